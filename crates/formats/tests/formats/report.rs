use formats::{Generator, Ids, Instance, Report};
use rstest::rstest;

fn page(result: &Instance) -> String {
    let report = Report::new(result).with_phase("search", 1200, 9).with_phase("check", 34, 1).with_progress([(600, 2)]);
    let html = report.to_html();
    assert!(!html.contains("NaN") && !html.contains("inf") && !html.contains("<script") && !html.contains("http:"));
    html
}

#[rstest]
#[case(Generator::graph(20, 30), "nodes and links", "211")]
#[case(Generator::graph(5000, 50_000), "adjacency matrix", "12,502,501")]
#[case(Generator::coins(1_000_000_000, 20_000), "weight of each non-zero coin", "1,000,000,001")]
#[case(Generator::coins(1, 1), "weight of each non-zero coin", "2")]
#[case(Generator::graph(0, 0), "No non-zero item", "1")]
fn the_picture_suits_the_result(#[case] generator: Generator, #[case] picture: &str, #[case] everything: &str) {
    let html = page(&generator.generate().unwrap());
    for part in [picture, "<dd>1,234</dd>", "1,200 in 9 rounds", &format!(">{everything}</text>")] {
        assert!(html.contains(part), "{part} is missing");
    }
    assert!(html.len() < 1 << 20);
}

#[test]
fn labels_stay_text_and_extreme_weights_stay_on_the_page() {
    let ids = || Ids::from_names(["<script>alert(1)</script>", "</title><img src=x>"]).unwrap();
    let graph = Instance::graph(ids(), [(0, 1, f64::MAX), (1, 1, -5e-324)]).unwrap();
    for result in [graph, Instance::coins(ids(), [(0, 1e308), (1, -1e308)]).unwrap()] {
        let html = page(&result);
        assert!(html.contains("&lt;script&gt;alert(1)") && !html.contains("<img"));
    }
}

#[test]
fn a_partial_result_is_a_warning() {
    let result = Generator::coins(9, 2).generate().unwrap();
    assert!(!page(&result).contains("status warning"));
    assert!(page(&result.with_partial(true)).contains("status warning\">unverified"));
}
