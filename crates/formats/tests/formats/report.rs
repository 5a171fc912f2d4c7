use formats::terms::{self, Term, TermList};
use formats::{FitSummary, Generator, Ids, Instance, Report};
use rstest::rstest;

fn page(result: &Instance) -> String {
    checked(&Report::new(result).with_phase("search", 1200, 9).with_phase("check", 34, 1).with_progress([(600, 2)]))
}

fn checked(report: &Report) -> String {
    let html = report.to_html();
    assert!(html.len() < 1 << 20);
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

#[track_caller]
fn assert_has(html: &str, parts: &[&str]) {
    for part in parts {
        assert!(html.contains(part), "{part} is missing");
    }
}

#[test]
fn pictures_show_display_names_and_tables_add_the_id() {
    let ids = || Ids::from_names(["n11", "n55"]).unwrap().with_display_names([(0, "Valjean & co".to_owned())]);
    let graph = Instance::graph(ids(), [(0, 1, 2.0)]).unwrap();
    let (list, coins) = (TermList::from(&graph), Instance::coins(ids(), [(0, 2.0)]).unwrap());
    for html in [page(&graph), page(&coins), checked(&Report::of_terms(&list))] {
        assert_has(&html, &[">Valjean &amp; co</text>", ">n55</text>", "<td>Valjean &amp; co (n11)"]);
    }
}

#[test]
fn the_upset_plot_puts_the_heaviest_term_first() {
    let terms = [Term::new([0], 1.0), Term::new([0, 1, 2], -3.0).with_error(0.5), Term::new([0, 2], 2.0)];
    let list = TermList::new(Ids::from_names(["a", "b", "c"]).unwrap(), terms).unwrap();
    let html = checked(&Report::of_terms(&list).with_phase("search", 12, 3).with_shapley([(1, -1.0, 0.0)]));
    let columns: Vec<_> =
        html.split("class=\"column ").skip(1).map(|rest| rest.split("</title>").next().unwrap()).collect();
    assert_eq!(columns, ["minus\"><title>a · b · c: -3", "plus\"><title>a · c: 2", "plus\"><title>a: 1"]);
    assert_has(
        &html,
        &[
            "3 terms of order 1 to 3 on 3 items",
            "<dd>4.00</dd>",
            "1 (50% of the weight)",
            "<td>0.5</td>",
            "<title>b: -1<",
        ],
    );
}

#[rstest]
#[case(100_000, 20_000, 3, "of 20,000 terms")]
#[case(5000, 300, 1000, "1,000 items, 40 are drawn")]
#[case(0, 0, 1, "No non-zero term")]
fn a_page_on_terms_stays_small(#[case] n: usize, #[case] m: usize, #[case] order: usize, #[case] part: &str) {
    let list = terms::Generator::new(n, m, order).generate().unwrap();
    assert_has(&checked(&Report::of_terms(&list).with_shapley((0..n).map(|at| (at, at as f64, 0.0)))), &[part]);
}

#[test]
fn a_large_fit_is_thinned_and_says_so() {
    let fit = FitSummary::new(Ids::range(5000))
        .with_r2(0.99996, [0.9, 0.99999])
        .with_effects((0..4000).map(|at| (vec![at, at + 1], at as f64)))
        .with_held_out((0..50_000).map(|at| (f64::from(at), f64::from(at))))
        .with_learning_curve([(50_000, 0.99996), (100, -7.0)])
        .with_forecast(0.99998);
    let html = checked(&Report::of_fit(&fit).with_status("fitted").with_shapley((0..5000).map(|at| (at, 2.0, 0.25))));
    assert_has(&html, &["R² = 0.99996", "status neutral", "2.00 ± 0.50", "4,970 smaller values, with a sum of 9940"]);
    assert_has(&html, &["3999 · 4000: 3999", "45 of 3,999", "of 50,000 sets", "100,000: 0.99998", "Values below"]);
    assert!(!html.contains("Queries by phase"));
}

#[rstest]
fn a_fit_with_extreme_numbers_stays_on_the_page(#[values(0.0, 5e-324, f64::MAX, f64::INFINITY, f64::NAN)] x: f64) {
    let fit = FitSummary::new(Ids::from_names(["<img>", "b", "c"]).unwrap())
        .with_r2(-x, [-x, x])
        .with_effects([(vec![0, 1, 2], x), (vec![0], -x), (vec![0, 9], 1.0), (vec![], 1.0)])
        .with_held_out([(x, -x)])
        .with_learning_curve([(0, x), (1, -x)])
        .with_forecast(x);
    let html = checked(&Report::of_fit(&fit).with_shapley([(0, x, x), (1, -1.0, x), (9, 1.0, 0.0)]));
    assert!(html.contains("<title>b: -1") && !html.contains("<img"));
}

#[test]
fn a_fragment_styles_only_itself() {
    let fragment = Report::new(&Generator::graph(5, 4).generate().unwrap()).to_html_fragment();
    let style = fragment.split_once("<style>").unwrap().1.split_once("</style>").unwrap().0;
    let selectors =
        style.lines().filter_map(|line| line.split_once('{')).flat_map(|(selectors, _)| selectors.split(','));
    assert!(
        selectors.map(str::trim).all(|selector| selector.starts_with(".springscale") || selector.starts_with("@media"))
    );
    assert!(fragment.contains("4 edges") && !fragment.contains("<body"));
}
