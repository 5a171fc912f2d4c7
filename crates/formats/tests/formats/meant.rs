//! Files as other tools and people write them: each is read as meant, or refused with the flag that settles it.

use formats::{Duplicates, Format, Ids, Kind, ReadOptions, Vartype};
use rstest::rstest;

use crate::{coins, graph, notes, outcome};

const CITIES: &str = "n=3: Oslo Rome 2.5; Oslo Lima 4; Rome Lima -1";
const UNWEIGHTED: &str = "n=3: Oslo Rome 1; Oslo Lima 1; Rome Lima 1";
const NUMBERED: &str = "n=3: 0 1 2.5; 0 2 4; 1 2 -1";

fn options() -> ReadOptions {
    ReadOptions::default()
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "{text:?} lacks {part:?}");
}

#[rstest]
#[case::pandas_names(",0,1,2\n0,Oslo,Rome,2.5\n1,Rome,Lima,-1.0\n2,Oslo,Lima,4.0\n", CITIES)]
#[case::pandas_no_index("0,1,2\nOslo,Rome,2.5\nRome,Lima,-1.0\nOslo,Lima,4.0\n", CITIES)]
#[case::pandas_pairs("0\t1\nOslo\tRome\nRome\tLima\nOslo\tLima\n", UNWEIGHTED)]
#[case::pandas_no_header("0,Oslo,Rome,2.5\n1,Rome,Lima,-1.0\n2,Oslo,Lima,4.0\n", CITIES)]
#[case::pandas_numbers(",0,1,2\n0,0,1,2.5\n1,1,2,-1.0\n2,0,2,4.0\n", NUMBERED)]
#[case::pandas_numbers_no_header("0,0,1,2.5\n1,1,2,-1.0\n2,0,2,4.0\n", NUMBERED)]
#[case::saved_twice(",Unnamed: 0,p,q,toll\n0,0,0,1,2.5\n1,4,1,2,-1\n2,5,0,2,4\n", NUMBERED)]
#[case::filtered("index,here,there\n3,Oslo,Rome\n8,Rome,Lima\n9,Oslo,Lima\n", UNWEIGHTED)]
#[case::unknown_counter("Zeile,Wer,Wen\n1,Oslo,Rome\n2,Rome,Lima\n3,Oslo,Lima\n", UNWEIGHTED)]
#[case::counter_before_ends("k,from,to\n1,Oslo,Rome\n2,Rome,Lima\n3,Oslo,Lima\n", UNWEIGHTED)]
#[case::counter_after_ends("from,to,link_id\nOslo,Rome,17\nRome,Lima,4\nOslo,Lima,9\n", UNWEIGHTED)]
#[case::counter_before_twins("k,a,b\n1,0,1\n2,1,2\n3,0,2\n", "n=3: 0 1 1; 0 2 1; 1 2 1")]
#[case::counter_headed_by_hash("#,From,To\n1,Oslo,Rome\n2,Rome,Lima\n3,Oslo,Lima\n", UNWEIGHTED)]
#[case::r_default_names("\"V1\",\"V2\"\n\"Oslo\",\"Rome\"\n\"Rome\",\"Lima\"\n\"Oslo\",\"Lima\"\n", UNWEIGHTED)]
#[case::r_table("\"p\" \"q\" \"toll\"\n\"1\" 0 1 2.5\n\"2\" 1 2 -1\n\"5\" 0 2 4\n", NUMBERED)]
#[case::r_table_unquoted("from\tto\n1\tOslo\tRome\n2\tRome\tLima\n3\tOslo\tLima\n", UNWEIGHTED)]
#[case::r_table_with_made_up_names("V1\tV2\tV3\n1\t0\t1\t2.5\n2\t1\t2\t-1\n3\t0\t2\t4\n", NUMBERED)]
#[case::r_quotes_only_the_header("\"0\" \"1\" \"2\"\n0 1 2.5\n1 2 -1\n0 2 4\n", NUMBERED)]
#[case::printed_frame("   p  q  toll\n0  0  1   2.5\n1  1  2  -1.0\n2  0  2   4.0\n", NUMBERED)]
#[case::index_reset("index,0,1,2\n0,0,1,2.5\n1,1,2,-1\n2,0,2,4\n", NUMBERED)]
#[case::unknown_names_after_a_corner(",bait,prey\n0,Oslo,Rome\n1,Rome,Lima\n2,Oslo,Lima\n", UNWEIGHTED)]
#[case::stacked_matrix(",,0\n0,1,2.5\n0,2,4\n1,2,-1\n", NUMBERED)]
#[case::stacked_and_reset(",level_0,level_1,0\n0,0,1,2.5\n1,0,2,4\n2,1,2,-1\n", NUMBERED)]
#[case::matrix_with_respelled_columns(
    "\"\",\"oslo\",\"XRome\",\"Li.ma\"\n\"Oslo\",0,2.5,4\n\"Rome\",2.5,0,-1\n\"Lima\",4,-1,0\n",
    CITIES
)]
#[case::matrix_from_savetxt("# Oslo,Rome,Lima\n0,2.5,4\n2.5,0,-1\n4,-1,0\n", CITIES)]
#[case::matrix_with_numbered_rows("5,0,1,0,0\n6,1,0,0,0\n7,0,0,0,2\n9,0,0,2,0\n", "n=4: 5 6 1; 7 9 2")]
#[case::matrix_with_numbered_columns("5,6,7,9\n0,1,0,0\n1,0,0,0\n0,0,0,2\n0,0,2,0\n", "n=4: 5 6 1; 7 9 2")]
#[case::table_of_terms("# n=3 m=2 version=1\n# ids\tweight\n1\t2\n0\t2\t4\n", "n=3: 0 2 4; 1 1 2")]
#[case::savetxt("# weight i j\n2.5e+00 0.0e+00 1.0e+00\n-1.0e+00 1.0e+00 2.0e+00\n4.0e+00 0.0e+00 2.0e+00\n", NUMBERED)]
#[case::savetxt_times("# src dst time cost\n0 1 1700 2.5\n1 2 1701 -1\n0 2 1702 4\n", NUMBERED)]
#[case::weight_first("cost,p,q\n2.5,0,1\n-1,1,2\n4,0,2\n", NUMBERED)]
#[case::colons("0 1: 2.5\n1 2: -1\n0 2: 4\n", NUMBERED)]
#[case::nested_dictionary(
    "0 1 {'d': {'weight': 2.5}}\n1 2 {'k': 'a, b', 'weight': -1}\n0 2 {\"weight\": np.int64(4)}\n",
    NUMBERED
)]
#[case::matrix(",Oslo,Rome,Lima\nOslo,0,2.5,4\nRome,2.5,0,-1\nLima,4,-1,0\n", CITIES)]
#[case::matrix_in_another_order("Tolls\ncity;Oslo;Rome;Lima\nLima;4;-1;\nRome;2,5;;\nOslo;;;\n", CITIES)]
#[case::matrix_without_row_labels("Oslo,Rome,Lima\n0,2.5,4\n2.5,0,-1\n4,-1,0\n", CITIES)]
#[case::matrix_from_r("\"Oslo\" \"Rome\" \"Lima\"\n\"Oslo\" 0 2.5 4\n\"Rome\" 0 0 -1\n\"Lima\" 0 0 0\n", CITIES)]
#[case::matrix_from_pandas(",0,1,2\n0,0.0,2.5,4.0\n1,2.5,0.0,-1.0\n2,4.0,-1.0,0.0\n", NUMBERED)]
#[case::matrix_without_index("0,1,2\n0.0,2.5,4.0\n2.5,0.0,-1.0\n4.0,-1.0,0.0\n", NUMBERED)]
#[case::bare_triangle("0 2.5 4\n0 0 -1\n0 0 0\n", NUMBERED)]
#[case::metis("% c\n4 2 11\n7 2 5\n0 1 5 3 6\n0 2 6\n1\n", "n=4: 1 1 7; 1 2 5; 2 3 6; 4 4 1")]
#[case::metis_with_a_loner("4 2\n3\n\n1 4\n3\n", "n=4: 1 3 1; 3 4 1")]
#[case::parallel_arcs("0 1 2\n1 0 2\n0 1 3\n1 0 3\n", "n=2: 0 1 5")]
#[case::cytoscape(r#"{"elements":{"nodes":[{"data":{"id":"a"}},{"data":{"id":"b"}}],"edges":[{"data":{"source":"a","target":"b","weight":2}}]}}"#, "n=2: a b 2")]
#[case::graphology(r#"{"nodes":[{"key":"a","attributes":{"weight":3}},{"key":"b"}],"edges":[{"source":"a","target":"b","attributes":{"weight":2},"font":{"weight":700}}]}"#, "n=2: a a 3; a b 2")]
#[case::nested_gml(
    "graph [ node [ id 0 weight 3 value 9 ] node [ id 1 ] edge [ source 0 target 1 data [ weight 2 ] ] ]",
    "n=2: 0 0 3; 0 1 2"
)]
fn read_as_meant(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(graph(text), expected);
}

/// Each is like a case above, and means what it always did.
#[rstest]
#[case::path("a,b,c\n0,1,5\n1,2,7\n2,3,9\n", "n=4: 0 1 5; 1 2 7; 2 3 9")]
#[case::path_with_weights("x,y,weight\n1,2,1\n2,3,2\n3,4,3\n", "n=4: 1 2 1; 2 3 2; 3 4 3")]
#[case::tree("id,parent,depth\n1,0,1\n2,1,2\n3,1,2\n", "n=4: 0 1 1; 1 2 2; 1 3 2")]
#[case::counting_weights("from,to,n\na,b,1\nb,c,2\nc,d,3\n", "n=4: a b 1; b c 2; c d 3")]
#[case::first_edge("0,1,2\n1,2,3\n2,3,4\n", "n=4: 0 1 2; 1 2 3; 2 3 4")]
#[case::sentence("# weight in grams\n0 1 2\n1 2 3\n", "n=3: 0 1 2; 1 2 3")]
#[case::switched_off("a,b,2\n# a,c,9\nb,c,3\n", "n=3: a b 2; b c 3")]
#[case::lone_hash("1 2\n2 3\n3 1\n#\n1 1\n", "n=3: 1 1 1; 1 2 1; 1 3 1; 2 3 1")]
#[case::tuples_as_names("\"(0, 1)\",\"(0, 2)\",3\n", "n=2: (0, 1) (0, 2) 3")]
#[case::named_like_variables("v1,v2\nv3,v4\n", "n=4: v1 v2 1; v3 v4 1")]
fn look_alikes_keep_their_reading(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(graph(text), expected);
}

#[rstest]
#[case::series(",0\nfig,2.5\nyew,-1.0\n", "n=2: fig 2.5; yew -1")]
#[case::numbered_series(",0\n0,0\n1,4\n2,3\n", "n=3: 1 4; 2 3")]
#[case::names_in_the_index(",mean,sd\nfig,2.5,0.1\nyew,-1,0.2\n", "n=2: fig 2.5; yew -1")]
#[case::row_numbers("index,gene,effect\n0,fig,2.5\n1,yew,-1\n", "n=2: fig 2.5; yew -1")]
#[case::index_is_the_coin("index,effect\n0,2\n1,5\n", "n=2: 0 2; 1 5")]
#[case::r_vector("\"x\"\n\"fig\" 2.5\n\"yew\" -1\n", "n=2: fig 2.5; yew -1")]
#[case::savetxt("# weight,coin\n3,7\n5,9\n", "n=2: 7 3; 9 5")]
#[case::colons("2: 2.5\n7: -1\n", "n=2: 2 2.5; 7 -1")]
#[case::loci("chr1:12345\nchr2:777\n", "n=2: chr1:12345 1; chr2:777 1")]
#[case::header_with_a_digit("Probe,OD600\nfig,2.5\nyew,-1\n", "n=2: fig 2.5; yew -1")]
#[case::vector("0,0,2.5,0,-1\n", "n=5: 2 2.5; 4 -1")]
#[case::plate("Reader 2\n<>;1;2;3\nA;0;2,5;0\nB;;0;-1\n", "n=5: A2 2.5; B3 -1")]
#[case::sentence("# The total is zero, though not exactly.\n3\t0.1\n4\t-0.1\n", "n=2: 3 0.1; 4 -0.1")]
#[case::short_sentence("# mean effect, by gene\n3,2\n4,7\n", "n=2: 3 2; 4 7")]
#[case::label_like_a_problem_line("# n=1 m=1 version=1\n# coin\tweight\np qubo 5 5\t2\n", "n=1: p qubo 5 5 2")]
#[case::setting("# seed,42\nfig,2.5\nyew,-1\n", "n=2: fig 2.5; yew -1")]
fn coins_as_meant(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(coins(text), expected);
}

#[rstest]
#[case(Kind::Graph, "0,1,2\n5,6,1.5\n6,7,3.0\n", options().with_header(true), "--header", "n=3: 5 6 1.5; 6 7 3")]
#[case(Kind::Graph, "6 3\n1 2\n2 3\n2 5\n", options().with_format(Format::Gset), "--format gset", "n=6: 1 2 1; 2 3 1; 2 5 1")]
#[case(Kind::Graph, "3,2\na,b,4\nb,c,5\n", options().with_header(true), "counts", "n=3: a b 4; b c 5")]
#[case(Kind::Graph, "a b c\nb c\nc\n", options().with_format(Format::AdjacencyList), "--format adjlist", "n=3: a b 1; a c 1; b c 1")]
#[case(Kind::Graph, "0: 1 2\n1: 0\n2: 0\n", options().with_format(Format::AdjacencyList), "--format adjlist", "n=3: 0 1 1; 0 2 1")]
#[case(Kind::Graph, "0 1 2\n1 0\n2 0\n", options().with_format(Format::AdjacencyList), "--format adjlist", "n=3: 0 1 1; 0 2 1")]
#[case(Kind::Graph, "0 1 0\n0 0 1\n1 0 0\n", options().with_format(Format::Matrix), "--format matrix", "n=3: 0 1 1; 0 2 1; 1 2 1")]
#[case(Kind::Graph, ",x,y,z\na,0,2,0\nb,3,0,0\n", options().with_format(Format::Matrix), "--format matrix", "n=5: x b 3; y a 2")]
#[case(Kind::Graph, "a -> b\nb -> c\n", options().with_columns("1,3".parse().ok()), "--columns 1,3", "n=3: a b 1; b c 1")]
#[case(Kind::Graph, "2.5 0 1\n4 1 2\n", options().with_columns("2,3,1".parse().ok()), "--columns", "n=3: 0 1 2.5; 1 2 4")]
#[case(Kind::Graph, "k,u,v\n2,a,b\n5,b,c\n9,a,c\n", options().with_columns("2,3".parse().ok()), "--columns 2,3", "n=3: a b 1; a c 1; b c 1")]
#[case(Kind::Graph, "u,v,weight,weight\na,b,1,2\n", options().with_columns("1,2,4".parse().ok()), "--columns", "n=2: a b 2")]
#[case(Kind::Graph, "0 1 6\n1 0 6\n0 1 6\n", options().with_duplicates(Duplicates::Once), "--duplicates", "n=2: 0 1 6")]
#[case(Kind::Coins, "age,1\n% fat,3\nheight,2\n", options().with_comments(false), "--comments", "n=3: age 1; % fat 3; height 2")]
#[case(Kind::Coins, "age 1\n#kids 3\n", options().with_comments(true), "--comments", "n=1: age 1")]
#[case(Kind::Coins, "fig,2.5g\nyew,1\noak,2\n", options().with_header(true), "line 1", "n=2: yew 1; oak 2")]
#[case(Kind::Coins, "W-1,high\nW-2,1\nW-3,2\n", options().with_header(true), "--header", "n=2: W-2 1; W-3 2")]
#[case(Kind::Coins, "0 = 2\n1 = 5\n", options().with_columns("1,3".parse().ok()), "--columns 1,3", "n=2: 0 2; 1 5")]
#[case(Kind::Coins, "0\n2.5\n0\n", options().with_format(Format::Matrix), "--format vector", "n=3: 1 2.5")]
#[case(Kind::Coins, "fig,yew,oak\n2.5,0,7\n", options().with_format(Format::Matrix), "--format matrix", "n=3: fig 2.5; oak 7")]
fn a_doubt_names_the_flag_that_settles_it(
    #[case] kind: Kind,
    #[case] text: &str,
    #[case] settled: ReadOptions,
    #[case] flag: &str,
    #[case] expected: &str,
) {
    assert_has(&formats::parse(text.as_bytes(), kind, &options()).unwrap_err().to_string(), flag);
    assert_eq!(outcome(text, kind, &settled), expected);
}

#[rstest]
#[case("(1, 2)\n(2, 3)\n", "tuples")]
#[case("[(1, 2), (2, 3)]\n", "tuples")]
#[case("[[0 1]\n [1 2]]\n", "brackets")]
#[case("  (0, 1)\t2\n  (1, 2)\t3\n", "tuples")]
#[case("{(0, 1): 2.5}\n", "Python")]
#[case("{'a': 2.5}\n", "Python")]
#[case("1 First one\n2 Second\n#\n1 2 likes\n", "TGF")]
#[case("# a\nb 2\nc 3\n# b\nc 4\n", "LGL")]
#[case("# a\nx 2\ny 3\n# b\nx 4\n# c\n", "LGL")]
#[case("# n=4 m=1 version=1\n# ids\tweight\n0\t1\t2\t4\n", "springscale terms")]
#[case("# n=2 m=1 basis=spin\n0 1 4\n", "Fourier")]
#[case(r#"{"n": 2, "basis": "spin", "edges": [{"u": 0, "v": 1, "weight": 4}]}"#, "Fourier")]
#[case("          p    q\n0  New York Rome\n1      Oslo Lima\n", "printed table")]
#[case(",x,y,z\na,0,2.5,4\nb,2.5,0,-1\nc,4,-1,0\n", "--format matrix")]
#[case("% c\n*Network x\n*Vertices 2\n", "Pajek")]
#[case("/* a\nb */\nstrict digraph \"a b\"\n{\ngraph [ x=1 ]\n}", "DOT")]
#[case("\\ c\nMaximize\n x + y\nSubject To\nEnd\n", "LP")]
#[case("max: 3x + 2y;\nc1: x <= 4;\n", "LP")]
#[case("NAME t\nROWS\n N obj\nCOLUMNS\n x obj 1\nENDATA\n", "MPS")]
#[case("! c\nt\nQBN # type\nMaximize\n2\n", "QPLIB")]
#[case("{\"type\": \"SampleSet\"}", "dimod")]
#[case("# vartype=INTEGER\n0 1 2\n", "not BINARY or SPIN")]
#[case("graph [ edge [ source 0 target 1 weight 2 ] edge [ source 1 target 2 value 3 ] ]", "--columns")]
#[case("graph [ edge [ source 0 target 1 old [ weight 2 ] new [ weight 3 ] ] ]", "both `2` and `3`")]
fn what_is_not_read_is_named(#[case] text: &str, #[case] name: &str) {
    assert_has(&formats::parse(text.as_bytes(), Kind::Graph, &options()).unwrap_err().to_string(), name);
}

const NAMED: &str = r#"graph [ node [ id 7 label "b" size 2 ] node [ id 3 label "a" ] edge [ source 7 target 3 ] ]"#;

#[rstest]
#[case(NAMED, "n=2: 3 7 1", "--names label", options().with_names("label".to_owned()), "n=2: b a 1")]
#[case(NAMED, "n=2: 3 7 1", "--vertex-weights", options().with_vertex_weights("size".to_owned()), "n=2: 3 7 1; 7 7 2")]
#[case(r#"{"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":1,"target":0}]}"#, "n=2: 0 1 1", "--names name", options().with_names("name".to_owned()), "n=2: a b 1")]
#[case("graph [ node [ id 0 weight 2 ] ]", "n=1: 0 0 2", "--vertex-weights none", options().with_vertex_weights("none".to_owned()), "n=1: ")]
#[case("a b {'toll': 3}\n", "n=2: a b 1", "--columns", options().with_columns("1,2,toll".parse().ok()), "n=2: a b 3")]
#[case("# an Ising chain\n0 1 1\n", "n=2: 0 1 1", "--vartype spin", options().with_vartype(Vartype::Spin), "n=2: 0 0 -2; 0 1 4; 1 1 -2")]
#[case("0,0,4\n1,1,2\n2,1,3\n3,2,3\n", "n=4: 0 0 4; 1 1 2; 1 2 3; 2 3 3", "--columns 2,3", options().with_columns("2,3".parse().ok()), "n=5: 0 4 1; 1 2 1; 1 3 1; 2 3 1")]
#[case("0,1\n1,2\n", "n=3: 0 1 1; 1 2 1", "--header yes", options().with_header(true), "n=2: 1 2 1")]
#[case("0 1 1700000000\n", "n=2: 0 1 1700000000", "--columns", options().with_columns("1,2".parse().ok()), "n=2: 0 1 1")]
fn a_reading_that_stands_names_the_other(
    #[case] text: &str,
    #[case] kept: &str,
    #[case] flag: &str,
    #[case] other: ReadOptions,
    #[case] expected: &str,
) {
    assert_eq!((graph(text).as_str(), outcome(text, Kind::Graph, &other).as_str()), (kept, expected));
    assert_has(&notes(text), flag);
}

#[test]
fn display_names_follow_their_nodes() {
    let yed = r#"<graphml><graph><node id="n0"><data key="d"><y:ShapeNode><y:NodeLabel>Ada</y:NodeLabel></y:ShapeNode>
        </data></node><node id="n1"/></graph></graphml>"#;
    for (text, expected) in [(NAMED, [Some("a"), Some("b")]), (yed, [Some("Ada"), None])] {
        let read = formats::parse(text.as_bytes(), Kind::Graph, &options()).unwrap().value;
        assert_eq!([0, 1].map(|at| read.ids().display_name(at)), expected);
    }
}

#[test]
fn a_spin_model_keeps_its_energies() {
    let coo = "# vartype=SPIN\n# offset=10\n0 0 0.3\n2 2 -1\n0 1 0.7\n2 1 -2\n";
    let dimod = r#"{"type": "BinaryQuadraticModel", "variable_labels": [2, 0, 1], "variable_type": "SPIN", "offset": 10,
        "linear_biases": [-1, 0.3, 0], "quadratic_biases": [0.7, -2], "quadratic_head": [1, 0], "quadratic_tail": [2, 2]}"#;
    for text in [coo, dimod] {
        let model = formats::parse(text.as_bytes(), Kind::Graph, &options()).unwrap().value;
        for set in 0..8 {
            let has = |at: usize| set >> at & 1 == 1;
            let [a, b, c] = [0, 1, 2].map(|at| if has(at) { 1.0 } else { -1.0 });
            let inside: f64 = model.entries().iter().filter(|it| has(it.0) && has(it.1)).map(|it| it.2).sum();
            assert!(
                (model.offset() + inside - (10.0 + 0.3 * a - c + 0.7 * a * b - 2.0 * b * c)).abs() < 1e-12,
                "{text}"
            );
        }
    }
}

#[rstest]
#[case("1 5\n2 6\n", None, "n=3: b 5; c 6", "--first 1")]
#[case("1 5\n2 6\n", Some(1), "n=3: a 5; b 6", "")]
#[case("0 5\n2 6\n", None, "n=3: a 5; c 6", "")]
#[case("# n=3\n2 6\n", None, "n=3: c 6", "")]
#[case("3 4\n1 5\n2 6\n", None, "n=3: a 5; b 6; c 4", "")]
fn numbers_are_places_among_the_labels(
    #[case] text: &str,
    #[case] first: Option<i64>,
    #[case] expected: &str,
    #[case] note: &str,
) {
    let options = options().with_labels(Ids::from_names(["a", "b", "c"]).unwrap()).with_first(first);
    let read = formats::parse(text.as_bytes(), Kind::Coins, &options).unwrap();
    assert_eq!((crate::spelled(&read.value).as_str(), read.notes.is_empty()), (expected, note.is_empty()));
    assert_has(&read.notes.concat(), note);
}

#[test]
fn numbers_that_cannot_be_places_are_labels() {
    let labelled = options().with_labels(Ids::from_names(["30", "10", "20"]).unwrap());
    assert_eq!(outcome("10 1\n20 2\n30 3\n", Kind::Coins, &labelled), "n=3: 30 3; 10 1; 20 2");
    assert_eq!(outcome("3 2\n", Kind::Coins, &options().with_n(3).with_first(1)), "n=3: 3 2");
}

#[rstest]
#[case::json("[\n \"fig\",\n \"yew\"\n]")]
#[case::printed_frame("  tree  girth\n0  fig    2.5\n1  yew    4.0\n")]
#[case::saved_twice(",Unnamed: 0,x\n0,35,fig\n1,37,yew\n")]
#[case::r_table("\"x\"\n\"1\" \"fig\"\n\"2\" \"yew\"\n")]
fn labels_as_meant(#[case] text: &str) {
    assert_eq!(
        formats::parse_labels(text.as_bytes(), &options()).unwrap().value,
        Ids::from_names(["fig", "yew"]).unwrap()
    );
}

#[rstest]
#[case("['fig', 'yew']\n", "printed list")]
#[case("['fig' 'yew'\n 'oak']\n", "printed list")]
#[case("0    fig\n1    yew\ndtype: str\n", "printed list")]
#[case("0,2.5\n1,-1.25\n", "--label-column")]
fn what_holds_no_labels_is_refused(#[case] text: &str, #[case] cause: &str) {
    assert_has(&formats::parse_labels(text.as_bytes(), &options()).unwrap_err().to_string(), cause);
}
