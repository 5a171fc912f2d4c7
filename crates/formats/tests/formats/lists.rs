use formats::text::{Decimal, Delimiter, Encoding, TextOptions};
use formats::{Columns, Duplicates, ErrorKind, Kind, ReadOptions, limits};
use rstest::rstest;

use crate::{assert_starts, coins, graph, notes, outcome};

const FRIENDS: &str = "n=3: Zoë Bo 1.5; Bo Cy -2";

#[rstest]
#[case::spaces("Zoë Bo 1.5\nBo  Cy\t-2")]
#[case::tabs("Zoë\tBo\t1.5\nBo\tCy\t-2\n")]
#[case::padded_commas("Zoë , \"Bo\" , 1.5\n Bo, Cy, -2 \n")]
#[case::bars("Zoë|Bo|1.5\nBo|Cy|-2\n")]
#[case::mark_and_crlf("\u{feff}source,target,weight\r\nZoë,Bo,1.5\r\nBo,Cy,-2\r\n")]
#[case::carriage_returns("Zoë,Bo,1.5\rBo,Cy,-2\r")]
#[case::semicolons("Von;Nach;Gewicht\nZoë;Bo;1,5\nBo;Cy;-2\n")]
#[case::spaces_and_decimal_commas("Zoë Bo 1,5\nBo Cy -2\n")]
#[case::quoted_decimal_commas("Zoë,Bo,\"1,5\"\nBo,Cy,\"-2,0\"\n")]
#[case::excel_separator("sep=;\nZoë;Bo;1,5\nBo;Cy;-2\n")]
#[case::title("Who knows whom, 2024\n\nu,v,weight\nZoë,Bo,1.5\nBo,Cy,-2\n")]
#[case::padded_titles("Survey;;\nExported today;;\n;;\nA;B;Kraft\nZoë;Bo;1,5\n;;\nBo;Cy;-2\n;;\n")]
#[case::title_with_a_year("Results for 2024\nu v weight\nZoë Bo 1.5\nBo Cy -2\n")]
#[case::title_without_header("Survey\nZoë,Bo,1.5\nBo,Cy,-2\n")]
#[case::columns_in_any_order("Weight,Type,Target,Source\n1.5,x,Bo,Zoë\n-2,y,Cy,Bo\n")]
#[case::pandas_index(",a,b,weight\n0,Zoë,Bo,1.5\n1,Bo,Cy,-2\n")]
#[case::empty_last_field("u,v,weight,note\nZoë,Bo,1.5,\nBo,Cy,-2,old\n")]
#[case::comments("# SNAP\n% KONECT\nZoë Bo 1.5 # close\n\n# \"open\nBo Cy -2\n")]
#[case::typeset_numbers("Zoë,Bo,+15E-1\nBo,Cy,\u{2212}2\n")]
#[case::networkx("Zoë Bo {'weight': 1.5}\nBo Cy {'kind': 'x', 'weight': -2}\n")]
fn saved_forms_give_the_clean_result(#[case] text: &str) {
    assert_eq!(graph(text), FRIENDS);
}

#[test]
fn encodings_give_the_clean_result() {
    let text = "Zoë,Bo,1.5\r\nBo,Cy,-2\r\n";
    for text in [text.to_owned(), format!("\u{feff}{text}")] {
        for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(graph(text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()), FRIENDS);
        }
    }
    assert_eq!(
        graph(format!("\u{feff}{text}").chars().flat_map(|c| u32::from(c).to_le_bytes()).collect::<Vec<_>>()),
        FRIENDS
    );
    let western = b"Zo\xeb,Bo,1.5\nBo,Cy,-2\n";
    assert_eq!(graph(western), FRIENDS);
    assert_starts(&notes(western), "line 1: not UTF-8, so read as windows-1252");
}

#[test]
fn other_code_pages_must_be_named() {
    assert_eq!(graph(b"c \xc8\xe2\xe0\xed\np edge 2 1\ne 1 2\n"), "n=2: 1 2 1");
    let cyrillic = b"a,b,1\n\xc8\xe2\xe0\xed,b,2\n";
    assert_starts(&graph(cyrillic), "line 2: `Èâàí,b,2` is not UTF-8; name the code page");
    let text = TextOptions::default().with_encoding("cp1251".parse::<Encoding>().unwrap());
    assert_eq!(outcome(cyrillic, Kind::Graph, &ReadOptions::default().with_text(text)), "n=3: a b 1; b Иван 2");
}

#[rstest]
#[case::hash_in_a_label("C# F#m 2\nF#m a#b 3\n", "n=3: C# F#m 2; F#m a#b 3")]
#[case::hashtags("#rust,#go,2\nc,#rust,3\n", "n=3: #rust #go 2; #rust c 3")]
#[case::empty_weight("a,b,\nb,c,3\n", "n=3: a b 1; b c 3")]
#[case::one_based("3 1\n1 2\n", "n=3: 1 2 1; 1 3 1")]
#[case::numeric_order("100 9 1\n9 -20 2\n", "n=3: -20 9 2; 9 100 1")]
#[case::zero_padded_names("007 7 1\n", "n=2: 007 7 1")]
#[case::numpy_ids("0.000e+00 1.000e+01 2.5\n", "n=2: 0 10 2.5")]
#[case::declared_isolated("# n=6 m=1\n1\t4\t2\n", "n=6: 1 4 2")]
#[case::declared_one_based("# n=4\n1 4 2\n", "n=4: 1 4 2")]
#[case::snap_isolated("# Nodes: 5 Edges: 1\n# FromNodeId\tToNodeId\n70\t90\n", "n=5: 70 90 1")]
#[case::declared_empty("# n=9 m=0\n", "n=9: ")]
#[case::vertex_weight("0 0 4\n0 1 1\n", "n=2: 0 0 4; 0 1 1")]
#[case::unweighted_header("from,to\na,b\nb,c\n", "n=3: a b 1; b c 1")]
#[case::vertices_named_like_a_header("u v\nv w\n", "n=3: u v 1; v w 1")]
#[case::unknown_header_over_numbers("left right\n1 2\n2 3\n", "n=3: 1 2 1; 2 3 1")]
#[case::time_is_no_weight("source,target,timestamp\n1,2,1700000000\n", "n=2: 1 2 1")]
#[case::spaces_in_labels("Ann Lee,Bo Ray,1\nBo Ray,Cy,2\n", "n=3: Ann Lee Bo Ray 1; Bo Ray Cy 2")]
#[case::numbers_with_decimal_commas("0 1 1,5\n1 2 2,25\n", "n=3: 0 1 1.5; 1 2 2.25")]
#[case::tabs_and_spaces("0\t1 5\n1\t2 6\n", "n=3: 0 1 5; 1 2 6")]
#[case::one_row_typed_with_spaces("a b 1\nb\tc\t2\nc\td\t3\n", "n=4: a b 1; b c 2; c d 3")]
#[case::grouped_digits("a;b;1.234,5\nb;c;2.000\n", "n=3: a b 1234.5; b c 2000")]
#[case::settled_by_the_column("a\tb\t1,234\nb\tc\t0,5\n", "n=3: a b 1.234; b c 0.5")]
#[case::both_directions("0 1 2\n1 0 2\n1 1 7\n1 2 3\n2 1 3\n", "n=3: 0 1 2; 1 1 7; 1 2 3")]
#[case::some_in_both_directions("0 1 2\n1 0 2\n1 2 3\n", "n=3: 0 1 4; 1 2 3")]
#[case::repeats_that_cancel("0 1 0.1\n0 1 0.2\n1 0 -0.3\n", "n=2: ")]
#[case::first_weight_empty("3\t1\t\n1\t2\t5\n", "n=3: 1 2 5; 1 3 1")]
fn edge_lists(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(graph(text), expected);
}

#[rstest]
#[case("17 2.5\n4 -1\n5 0\n", "n=3: 4 -1; 17 2.5")]
#[case("# n=1000000000 m=1\n17 2.5\n", "n=1000000000: 17 2.5")]
#[case("Plate 7\nsample;weight (g)\nA 1;2,5\nB#2;3\n", "n=2: A 1 2.5; B#2 3")]
#[case("coin,weight\nSample 1,5\nSample 2,7\n", "n=2: Sample 1 5; Sample 2 7")]
#[case("4\n9\n", "n=2: 4 1; 9 1")]
#[case("a,2\nb,\n", "line 2: this coin has no weight, though others have; write 0 if it has none")]
#[case("u,v,weight\n0,1,2\n", "line 1: `u,v,weight` heads an edge list, not a coin list")]
#[case("a,2\nb,3\nTotal,5\n", "line 3: `Total,5` looks like the sum of the rows above; remove it, or rename the coin")]
#[case("a,2\nb,3\ntotal,9\n", "n=3: a 2; b 3; total 9")]
#[case(
    "0\n2.5\n0\n",
    "line 2: `2.5` looks like a weight with no coin; give --format vector, or --columns 1 if it is an id"
)]
fn coin_lists(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(coins(text), expected);
}

#[rstest]
#[case("", "the file is empty")]
#[case("0 1 2\n1 2 x\n", "line 2: `x` is not a number")]
#[case("0 1 oops\n1 2 3\n2 3 4\n", "line 1: `oops` is not a number")]
#[case("a b nan\nc d 1\n", "line 1: `nan` is not a finite number")]
#[case("0 1 1e999\n", "line 1: `1e999` is not a finite number")]
#[case("0 1 1e308\n0 1 1e308\n", "line 2: `0 1` is also on line 1, and the sum")]
#[case("a,b,1\nTotal,,1\n", "line 2: `Total,,1` has no id in column 2")]
#[case("a,b,1\n\"c,d,2\ne,f,3\n", "line 2: a quote opens here")]
#[case("a\tb\t1,234\n", "line 1: `1,234` may be 1234 or 1.234")]
#[case("a;b;1.234\nb;c;2,5\n", "line 1: `1.234` may be 1.234 or 1234")]
#[case("a;b;1.5\nb;c;2,5\n", "line 2: `2,5` does not have the decimal point")]
#[case("a b 1,5\nb c 2,5\n", "line 1: the comma in `a b 1,5` may be")]
#[case("u,v,w\na,b,1,5\n", "line 2: `a,b,1,5` has 4 fields, but line 1 has 3")]
#[case("a,b,2\nb,c,1,5\n", "line 2: `b,c,1,5` has 4 fields, but line 1 has 3")]
#[case("Results for 2024\n0 1 2\n1 2 3\n2 3 4\n", "line 1: `Results for 2024` may be a title")]
#[case("3 2.5\n4 1\n", "line 1: `3 2.5` looks like a coin")]
#[case("# n=3 m=2\n0 1 1\n", "line 1: the header promises 2 entries, but the file has only 1")]
#[case("# n=2\n0 1 1\n1 2 1\n", "the header declares n = 2, but the file has 3")]
#[case("# n=2 m=0 version=2\n", "line 1: the file has format version 2")]
#[case("a\u{1b}[2J b 1\n", "line 1: `a [2J` holds the control character U+001B")]
#[case("graph g {\n a -- b\n}\n", "this is Graphviz DOT")]
#[case("source,weight\na,1\nb,2\n", "line 1: `source,weight` heads a coin list")]
#[case("Results for 2024\n\na b 1\nb c 2\n", "line 1: `Results for 2024` may be a title")]
#[case("// saved today\n{\n}", "line 1: malformed JSON")]
#[case("Edges 2024\n0 1\n1 2\n2 3\n", "line 1: `Edges 2024` may be a title")]

fn faults_name_the_line_and_the_cause(#[case] text: &str, #[case] start: &str) {
    assert_starts(&graph(text), start);
}

#[rstest]
#[case("0 1 2\n1 0 2\n", "every pair is listed in both directions")]
#[case("0 1 2\n1 0 3\n", "line 2: repeats of 1 pair are summed")]
#[case("a,b,\nb,c,3\n", "line 1: no weight, so it counts as 1")]
#[case("0,1,2,99\n", "the ids are in column 1 and column 2, and the weights in column 3")]
#[case("#a b 1\nb c 2\n", "line 1: skipped `#a b 1` as a comment")]
#[case("Survey\nu,v,weight\na,b,1\n", "line 1: skipped `Survey` as a title")]
#[case("Dev a 1\nDEV b 1\n", "line 2: `DEV` and `Dev` on line 1 differ only")]
#[case("Zo\u{eb} a 1\nZoe\u{308} b 1\n", "line 2: `Zoe\u{308}` and `Zo\u{eb}` on line 1 differ only")]
#[case("Wer,Wen\na,b\nb,c\n", "line 1: took `Wer,Wen` as an edge")]
fn assumptions_are_noted(#[case] text: &str, #[case] start: &str) {
    assert_starts(&notes(text), start);
}

#[rstest]
#[case(Duplicates::Sum, "n=2: 0 1 5")]
#[case(Duplicates::First, "n=2: 0 1 2")]
#[case(Duplicates::Last, "n=2: 0 1 3")]
#[case(Duplicates::Once, "line 2: `1 0` is also on line 1 with another weight, so it cannot count once")]
#[case(Duplicates::Error, "line 2: `1 0` is also on line 1")]
fn duplicates_can_be_overridden(#[case] rule: Duplicates, #[case] expected: &str) {
    assert_eq!(outcome("0 1 2\n1 0 3\n", Kind::Graph, &ReadOptions::default().with_duplicates(rule)), expected);
}

#[rstest]
#[case("2,3,4", "n=2: a b 7")]
#[case("Who,whom,COST", "n=2: a b 7")]
#[case("who,whom", "n=2: a b 1")]
#[case("2,3,9", "no row has a weight in column 9")]
#[case("who", "--columns takes different columns, as U,V or U,V,WEIGHT")]
fn columns_can_be_chosen(#[case] columns: &str, #[case] expected: &str) {
    let options = ReadOptions::default().with_columns(columns.parse::<Columns>().unwrap());
    assert_eq!(outcome("day,who,whom,cost\n5,a,b,7\n", Kind::Graph, &options), expected);
}

#[test]
fn doubts_can_be_settled() {
    let with_text = |text| ReadOptions::default().with_text(text);
    let point = with_text(TextOptions::default().with_decimal(Decimal::Point));
    assert_eq!(outcome("a\tb\t1,234\n", Kind::Graph, &point), "n=2: a b 1234");
    let spaces = with_text(TextOptions::default().with_delimiter(Delimiter::Space));
    assert_eq!(outcome("a b 1,5\n", Kind::Graph, &spaces), "n=2: a b 1.5");
    let header = |header| ReadOptions::default().with_header(header);
    assert_eq!(outcome("cat,dog\na,b\n", Kind::Graph, &header(true)), "n=2: a b 1");
    assert_eq!(outcome("from,to\na,b\n", Kind::Graph, &header(false)), "n=4: from to 1; a b 1");
}

#[rstest]
#[case("7 3 1\n", 10, "n=10: 3 7 1")]
#[case("", 10, "n=10: ")]
#[case("# n=8\n7 3 1\n", 20, "n=20: 3 7 1")]
#[case("p edge 3 1\ne 1 3\n", 3, "n=3: 1 3 1")]
#[case("1 2 1\n2 3 1\n", 3, "line 2: with -n 3 the ids are the whole numbers below 3, but here is `3`")]
#[case("a b 1\n", 3, "line 1: with -n 3 the ids are the whole numbers below 3, but here is `a`")]
fn n_makes_the_ids_a_range(#[case] text: &str, #[case] n: usize, #[case] start: &str) {
    assert_starts(&outcome(text, Kind::Graph, &ReadOptions::default().with_n(n)), start);
}

#[test]
fn input_past_a_limit_is_refused() {
    let deep = limits::NESTING + 1;
    let texts = [
        "7".repeat(limits::LINE_BYTES + 1),
        format!("# n={}\n", limits::N + 1),
        format!("p edge {} 0\n", limits::N + 1),
        format!("{{\"nodes\": {}", "[".repeat(deep)),
        format!("<graphml>{}", "<a>".repeat(deep)),
        "graph [ ".repeat(deep),
    ];
    let options = ReadOptions::default();
    for text in texts {
        assert_eq!(formats::parse(text.as_bytes(), Kind::Graph, &options).unwrap_err().kind(), ErrorKind::Limit);
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(limits::FILE_BYTES as u64 + 1).unwrap();
    assert_eq!(formats::read(file.path(), Kind::Graph, &options).unwrap_err().kind(), ErrorKind::Limit);
}
