use formats::{Kind, ReadOptions, terms};
use rstest::rstest;

use crate::{assert_has, fixture, options, outcome, spelled};

#[rstest]
#[case::tabs("4.5\n0\t1.5\n1\t2\t3\t-2\n")]
#[case::spaces_in_any_order("3 1 2 -2\n0 1.5\n4.5\n")]
#[case::declared("# n=4 m=2\n4.5\n0\t1.5\n1\t2\t3\t-2\n")]
#[case::declared_offset("# n=4 offset=4.5\n0 1.5\n1 2 3 -2\n")]
#[case::padded_by_a_spreadsheet("Model 7;;;\n;;;\n4,5;;;\n0;1,5;;\n1;2;3;-2\n")]
#[case::ragged_header("ids weight\n4.5\n0 1.5\n1 2 3 -2\n")]
#[case::pandas(",a,b,c,weight\n0,,,,4.5\n1,0.0,,,1.5\n2,1.0,2.0,3.0,-2.0\n")]
#[case::pandas_without_names(",0,1,2,3\n0,4.5,,,\n1,0.0,1.5,,\n2,1.0,2.0,3.0,-2.0\n")]
#[case::r("\"\",\"V1\",\"V2\",\"V3\",\"V4\"\n\"1\",NA,NA,NA,4.5\n\"2\",0,NA,NA,1.5\n\"3\",1,2,3,-2\n")]
#[case::r_table("\"i\" \"j\" \"k\" \"w\"\n\"1\" NA NA NA 4.5\n\"2\" 0 NA NA 1.5\n\"3\" 1 2 3 -2\n")]
#[case::weight_first("Weight (kJ),node1,node2,node3,notes\n4.5,,,,\n1.5,0,,,sure\n-2,1,2,3,\n")]
#[case::numbered_rows("term,node1,node2,node3,effect\n1,,,,4.5\n2,0,,,1.5\n3,1,2,3,-2\n")]
#[case::tuples("(),4.5\n\"(0,)\",1.5\n\"(1, 2, 3)\",-2\n")]
#[case::frozensets("term\tcoef\nfrozenset()\t4.5\nfrozenset({0})\t1.5\nfrozenset({1, 2, 3})\t-2\n")]
#[case::sets_in_a_cell("order,ids,weight\n0,,4.5\n1,0,1.5\n3,1 2 3,-2\n")]
#[case::r_sets("\"subset\" \"shap\"\n\"1\" \"()\" 4.5\n\"2\" \"(0,)\" 1.5\n\"3\" \"(1, 2, 3)\" -2\n")]
#[case::r_sets_without_row_names("\"term\" \"coef\"\n\"(Intercept)\" 4.5\n\"0\" 1.5\n\"1:2:3\" -2\n")]
#[case::saved_twice(",Unnamed: 0,term,coef,Remarks\n0,7,,4.5,\n1,9,0,1.5,sure\n2,4,1 2 3,-2,\n")]
#[case::spaces_between_tabs("\tterm\tcoef\n0\t0\t1.5\n1\t1 2 3\t-2\n2\t()\t4.5\n")]
#[case::json_result(
    r#"{"version":1,"n":4,"offset":4.5,"terms":[{"ids":[0],"weight":1.5},{"ids":[1,2,3],"weight":-2}]}"#
)]
fn one_list_in_many_spellings(#[case] text: &str) {
    assert_eq!(outcome(text, ""), "n=4: 4.5; 0 1.5; 1+2+3 -2");
}

#[rstest]
#[case("a b c\nb d\n", "", "n=4: b+d 1; a+b+c 1")]
#[case("1 2 3\n2 4\n", "columns=ids", "n=4: 2+4 1; 1+2+3 1")]
#[case("0 1 2 1.5 0.25\n", "columns=ids,weight,error", "n=3: 0+1+2 1.5~0.25")]
#[case("a,b,c,mass,p\n0,1,2,1.5,0.25\n", "columns=ids,mass", "n=3: 0+1+2 1.5")]
#[case("0 2 5 1.5\n", "n=9", "n=9: 0+2+5 1.5")]
#[case("0 2 1.5\n1 -1\n", "labels=a/b/c/d", "n=4: b -1; a+c 1.5")]
#[case("1 3 1.5\n", "labels=a/b/c first=1", "n=3: a+c 1.5")]
#[case("c a 1.5\n", "labels=a/b/c", "n=3: a+c 1.5")]
#[case("a b c 1\nc b a 2.5\n", "", "n=3: a+b+c 3.5")]
#[case("a b c 1\nc b a 2.5\n", "duplicates=first", "n=3: a+b+c 1")]
#[case("a b c 1\nc b a 2.5\n", "duplicates=last", "n=3: a+b+c 2.5")]
#[case("a b c 0.1\na b c 0.2\na b c -0.3\n", "", "n=3: ")]
#[case("a b 2\nb a 2\na a 5\n", "", "n=2: a 5; a+b 2")]
#[case("term,estimate,se\n(Intercept),2,0.5\nx,1,0.5\nx:y:z,3,1\n", "", "n=3: 2; x 1~0.5; x+y+z 3~1")]
#[case("name,mass\nNew York,2\nRome,3\n", "", "n=2: New York 2; Rome 3")]
#[case("a b {'weight': 2.5}\nb c {'weight': 1}\n", "", "n=3: a+b 2.5; b+c 1")]
#[case("7 2\n3 7 1\n1 2 5\n1 3 1\n", "", "n=4: 7 2; 1+2 5; 1+3 1; 3+7 1")]
#[case("# vartype=SPIN\n0 0 1\n0 1 2\n", "", "n=2: 1; 0 -2; 1 -4; 0+1 8")]
#[case(",a,b,c\na,0,2.5,0\nb,2.5,0,-1\nc,0,-1,0\n", "", "n=3: a+b 2.5; b+c -1")]
#[case("a b 1\n#c b 2\n", "comments=no", "n=3: a+b 1; b+#c 2")]
#[case("a b 1\n#c b 2\n", "comments=yes", "n=2: a+b 1")]
#[case("0,1,2,3\n4,5,6,0.5\n", "header=yes", "n=3: 4+5+6 0.5")]
fn other_tables_are_read_as_meant(#[case] text: &str, #[case] words: &str, #[case] wanted: &str) {
    assert_eq!(outcome(text, words), wanted);
}

#[rstest]
#[case::typo("0 1 2 1.5\n3 4 2.x\n", "", &["line 2", "not a number"])]
#[case::typo_on_top("a b 1.5x\nc d 2\n", "", &["line 1", "not a number"])]
#[case::lost_weight("a b 1.5\nb c\nc d 2\n", "", &["line 2", "not a number"])]
#[case::empty_weight("id1,id2,weight\na,b,\nb,c,2\n", "", &["line 2", "no weight"])]
#[case::cut_short("# n=9 m=2\n4.5\n0 1 2 1.5\n", "", &["line 1", "cut short"])]
#[case::unknown_column("a,b,c,weight,p\n0,1,2,1.5,3\n", "columns=ids,mass", &["no header names"])]
#[case::unknown_column("a1,a2,weight,layer\n0,1,1.5,3\n", "", &["`layer`", "--columns ids,NAME"])]
#[case::incidences("edge,node\ne1,a\ne1,b\ne2,a\n", "header=yes", &["`node`", "--columns"])]
#[case::spill("id1,id2,weight\na,b,1,5\n", "", &["line 2", "more cells"])]
#[case::error_column("0 1 1.5 0.01\n1 2 2.5 0.01\n", "", &["`1.5`", "--columns"])]
#[case::bare_hyperedges("0 1 2\n1 3\n2 4 5\n0 6\n3 4 7\n1 5 8\n", "", &["look like ids", "--columns ids"])]
#[case::numbered_header("0,1,2,3\n4,5,6,0.5\n", "", &["line 1", "--header"])]
#[case::indicators("1,0,1,2.5\n0,1,1,3.5\n", "", &["line 1", "fit --data"])]
#[case::vector("2.5\n3.5\n", "", &["line 2", "no id"])]
#[case::total("a b 1\nb c d 2\nTotal 3\n", "", &["line 3", "sum of the rows"])]
#[case::stray_name("0 1 1.5\n2 3 4 2.5\n5 O 1.5\n", "", &["line 3", "`O`"])]
#[case::hashtag("a b 1\n#c b 2\n", "", &["line 2", "comment or a term"])]
#[case::two_offsets("# n=2 offset=1\n2.5\n", "", &["offset"])]
#[case::repeat("a b c 1\nc b a 2\n", "duplicates=once", &["line 2", "also on line 1"])]
#[case::repeat("a b c 1\nc b a 1\n", "duplicates=error", &["line 2", "also on line 1"])]
#[case::outside("0 9 1.5\n", "n=9", &["line 1", "`9`"])]
#[case::no_label("a z 1.5\n", "labels=a/b", &["`z`", "labels"])]
#[case::later_version("# n=3 version=2\n", "", &["upgrade"])]
#[case::spins("# vartype=SPIN\n0 1 2 4.5\n", "", &["up to order 2"])]
#[case::dot("graph {\n a -- b\n}\n", "", &["DOT"])]
#[case::printed_dictionary("('a', 'b'): 1.5\n('b', 'c'): 2\n", "", &["printed tuple"])]
#[case::row_numbers("0,\"(0, 4)\",1.5\n1,\"(3,)\",2\n2,\"(1, 3)\",4\n", "", &["counts the rows"])]
#[case::edges_without_weights("0 1\n0 2\n1 2\n", "", &["--columns ids"])]
#[case::comma_in_doubt("0 2 4,1\n2 3,5\n", "", &["--delimiter comma"])]
#[case::deleted_weight("0\t1.5\n2\t3\t7\t\n1\t2\t4\n", "", &["line 2", "empty cell"])]
#[case::empty("\n", "", &["empty"])]
fn doubtful_tables_are_refused(#[case] text: &str, #[case] words: &str, #[case] parts: &[&str]) {
    assert_has(&outcome(text, words), parts);
}

#[rstest]
#[case("0 1 2\n2 3 1\n", "--columns ids")]
#[case("a b c\nb d\n", "weighs 1")]
#[case("a,1.5\na:b,2\n", "for one id")]
#[case("a b 1\nb a 2\n", "summed")]
#[case("My model\n0 1 2 1.5\n", "as a title")]
#[case("a,b,weight\nx,NA,1.5\n", "`NA`")]
fn assumptions_are_noted(#[case] text: &str, #[case] part: &str) {
    assert_has(&terms::parse(text.as_bytes(), &options("")).unwrap().notes.join("\n"), &[part]);
}

#[test]
fn files_of_coins_and_graphs_are_terms_too() {
    let rings = ["csv", "dimacs", "gml", "graphml", "gset", "json", "mtx", "qubo"];
    let graphs =
        rings.map(|ring| format!("formats/ring.{ring}")).into_iter().chain(["friends.tsv".into(), "qubo.tsv".into()]);
    let coins = ["coins.tsv", "formats/coins.csv"].map(|name| (name.to_owned(), Kind::Coins));
    for (name, kind) in graphs.map(|name| (name, Kind::Graph)).chain(coins) {
        let instance = formats::read(fixture(&name), kind, &ReadOptions::default()).unwrap().value;
        let list = terms::read(fixture(&name), &ReadOptions::default()).unwrap().value;
        assert_eq!(list, (&instance).into(), "{name}");
        assert_eq!(list.to_instance(kind).unwrap(), instance, "{name}");
    }
}

#[test]
fn the_fixtures_hold_what_they_say() {
    let read = |name: &str| terms::read(fixture(name), &ReadOptions::default()).unwrap();
    assert_eq!(read("terms/dressing.csv"), read("terms/dressing.hif"));
    assert_eq!(spelled(&read("terms/cancelling.tsv").value), "n=12: 2+5 1; 2+5+7 -1; 2+5+9 -1; 2+5+7+9 1");
    let list = read("terms/order-4.tsv").value;
    assert_eq!((list.n(), list.terms().len(), list.order(), list.offset()), (24, 10, 4, 1.5));
    assert_has(&list.to_instance(Kind::Graph).unwrap_err().to_string(), &["4 ids"]);
}
