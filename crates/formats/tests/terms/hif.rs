use rstest::rstest;

use crate::{assert_has, outcome};

/// One edge `e` on `a`, `b` and `c`, after other members.
fn hif(members: &str) -> String {
    let incidences = ["a", "b", "c"].map(|node| format!(r#"{{"edge": "e", "node": "{node}", "weight": 1.0}}"#));
    format!("{{{members}\n\"incidences\": [{}]}}", incidences.join(","))
}

#[rstest]
#[case("", "", "n=3: a+b+c 1")]
#[case(r#""edges": [{"edge": "e", "weight": -2.5}],"#, "", "n=3: a+b+c -2.5")]
#[case(r#""edges": [{"edge": "e", "weight": 1, "attrs": {"weight": "2.5", "cost": 3}}],"#, "", "n=3: a+b+c 2.5")]
#[case(r#""edges": [{"edge": "e", "attrs": {"year": 2020, "name": "x"}}],"#, "", "n=3: a+b+c 1")]
#[case(r#""edges": [{"edge": "e", "attrs": {"fit": {"beta": 3}}}],"#, "columns=fit.beta", "n=3: a+b+c 3")]
#[case(r#""edges": [{"edge": "e", "attrs": {"cost": 3}}],"#, "columns=ids", "n=3: a+b+c 1")]
#[case(r#""edges": [{"edge": "none", "weight": 4}],"#, "", "n=3: 4; a+b+c 1")]
#[case(r#""nodes": [{"node": "z", "weight": 1}, {"node": "b", "attrs": {"weight": 7}}],"#, "", "n=4: b 7; b+a+c 1")]
#[case(r#""metadata": {"springscale": "n=2 m=0", "offset": -1},"#, "", "n=3: -1; a+b+c 1")]
#[case("", "labels=c/b/a/z", "n=4: c+b+a 1")]
fn weights_are_found_where_tools_put_them(#[case] members: &str, #[case] words: &str, #[case] wanted: &str) {
    assert_eq!(outcome(&hif(members), words), wanted);
}

#[rstest]
#[case(hif(r#""edges": [{"edge": "e", "attrs": {"cost": 3}}],"#), &["`cost`", "--columns"])]
#[case(hif(r#""edges": [{"edge": "e", "attrs": {"weight": {"mean": 3}}}],"#), &["`weight.mean`"])]
#[case(hif(r#""edges": [{"edge": "e", "weight": 2, "attrs": {"weight": 3}}],"#), &["keep one"])]
#[case(hif(r#""edges": [{"edge": "e", "weight": "heavy"}],"#), &["not a number"])]
#[case(hif("\"edges\": [{\"edge\": \"e\"},\n{\"edge\": \"e\"}],"), &["line 2", "also on line 1"])]
#[case(hif(r#""weights": [2],"#), &["`weights`"])]
#[case(hif(r#""edges": {},"#), &["not a list"])]
#[case(r#"{"incidences": [{"edge": 0, "node": 1, "weight": 2}]}"#.into(), &["incidence", "--columns"])]
#[case(r#"{"incidences": [{"edge": 0, "node": 1}, {"edge": 0, "node": "1"}]}"#.into(), &["string and as a number"])]
#[case(r#"{"incidences": [{"node": 1}]}"#.into(), &["`edge` is missing"])]
#[case(r#"{"incidences": [{"edge": 0, "node": 1}"#.into(), &["malformed JSON"])]
fn doubtful_files_are_refused(#[case] text: String, #[case] parts: &[&str]) {
    assert_has(&outcome(&text, ""), parts);
}
