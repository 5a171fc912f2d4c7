use formats::{Columns, Format, Kind, ReadOptions};
use rstest::rstest;

use crate::{assert_starts, coins, graph, notes, outcome};

/// A small file of each format, with what it holds.
pub const SAMPLES: &[(&str, &str)] = &[
    ("%%MatrixMarket matrix coordinate real symmetric\n% c\n4 4 2\n2 1 1.5\n3 3 -2\n", "n=4: 1 2 1.5; 3 3 -2"),
    ("%MatrixMarket matrix coordinate integer general\n2 2 2\n1 2 3\n2 1 3\n", "n=2: 1 2 3"),
    ("  %%MatrixMarket MATRIX Coordinate Pattern General\n\n3 3 1\n3 1\n", "n=3: 1 3 1"),
    ("%%MatrixMarket matrix array real symmetric\n3 3\n1\n0\n2\n0\n3\n4\n", "n=3: 1 1 1; 1 3 2; 2 3 3; 3 3 4"),
    ("%%MatrixMarket matrix array real general\n2 2\n0\n1\n2\n5\n", "n=2: 1 2 3; 2 2 5"),
    ("5 2 \n1 2 -1\n2 4 1\n", "n=5: 1 2 -1; 2 4 1"),
    ("3 1\n0 2 7\n", "n=3: 0 2 7"),
    ("c a comment\nc\np edge 4 2\ne 1 2\nc another\ne 2 3\nn 4 2.5\n", "n=4: 1 2 1; 2 3 1; 4 4 2.5"),
    ("p max 3 2\nn 1 s\nn 3 t\na 1 2 5\na 2 3 6\n", "n=3: 1 2 5; 2 3 6"),
    ("p min 2 1\nn 1 4\na 1 2 0 9 3\n", "n=2: 1 2 3"),
    ("c q\np qubo unconstrained 4 1 1\n0 0 -1.5\nc couplers\n0 2 2\n", "n=4: 0 0 -1.5; 0 2 2"),
    (
        r#"<graphml><key id="k" for="edge" attr.name="weight"><default>2.5</default></key>
        <key id="j" for="node" attr.name="weight"><default>9</default></key>
        <graph><edge source="a&amp;b" target="c"/><node id="c"/><node id="a&amp;b"/><node id="alone"/>
        <edge source="c" target="c"><data key="k"><![CDATA[ -1]]>&#48;</data></edge></graph></graphml>"#,
        "n=3: c c -1; c a&b 2.5; a&b a&b 9; alone alone 9",
    ),
    (
        r#"<?xml version="1.0"?><g:graphml xmlns:g="http://graphml.graphdrawing.org/xmlns"><g:graph>
        <g:node id="10"><g:graph><g:node id="2"/></g:graph></g:node><g:edge source="10" target="2"/></g:graph></g:graphml>"#,
        "n=2: 2 10 1",
    ),
    (
        "Creator \"x [\"\ngraph\n[ # note\n node [ id 1 label \"a ] #\" graphics [ id 9 ] ] node [ id 2 ] node [ id 3 ]\n edge [ source 2 target 1 value 0.5 ] ]",
        "n=3: 1 2 0.5",
    ),
    (r#"{"nodes":[{"id":"b"},{"id":"a"},{"id":"z"}],"links":[{"source":"a","target":"b","value":2}]}"#, "n=3: b a 2"),
    (r#"{"nodes":[{"id":5},{"id":3}],"edges":[{"source":5,"target":3,"weight":2,"value":9}]}"#, "n=2: 3 5 2"),
    (r#"{"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":1,"target":0}]}"#, "n=2: 0 1 1"),
    (r#"{"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":"b","target":"a"}]}"#, "n=2: a b 1"),
    (r#"{"nodes":[{"id":"a"},{"id":"b"}],"links":[{"source":1,"target":0}]}"#, "n=2: a b 1"),
    (r#"{"version":1,"n":9,"offset":0,"edges":[{"u":2,"v":7,"weight":0.1,"error":1e-9}]}"#, "n=9: 2 7 0.1"),
];

#[test]
fn each_format_is_detected_and_read() {
    for (text, expected) in SAMPLES {
        assert_eq!(graph(text), *expected, "{text}");
        let from_windows = format!("\u{feff}\n{text}\n\n").replace('\n', "\r\n");
        assert_eq!(graph(from_windows.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()), *expected);
    }
}

#[rstest]
#[case("%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 1\n", "line 2: the header promises 2 entries")]
#[case("%%MatrixMarket matrix coordinate real general\n3 3 1000000000000000000\n", "line 2: the header promises")]
#[case("%%MatrixMarket matrix array real general\n1000000000 1000000000\n1\n", "line 2: the header promises")]
#[case("%%MatrixMarket matrix array real general\n1 1\n1\n2\n", "line 4: more values than")]
#[case("%%MatrixMarket matrix coordinate real general\n3 3 1\n0 2 1\n", "line 3: `0` is not an id")]
#[case("%%MatrixMarket matrix coordinate real general\n3 3 1\n1 2\n", "line 3: expected `row column value`")]
#[case("%%MatrixMarket matrix coordinate real general\n3 4 0\n", "line 2: the matrix is 3 by 4")]
#[case("%%MatrixMarket matrix coordinate complex general\n", "line 1: `complex` matrices are not read")]
#[case("5 3\n1 2 1\n2 3 1\n", "line 1: the header promises 3 entries")]
#[case("1 2\n2 3 5\n1 3 4\n", "line 2: `2` is not an id: the header declares 1, counted from 1 (read as Gset")]
#[case("p edge 3 1000000000000000000\ne 1 2\n", "line 1: the header promises")]
#[case("p edge 3 1\ne 1 4\n", "line 2: `4` is not an id")]
#[case("p qubo 0 3 1 1\n0 0 1\n", "line 1: the header promises 2 entries")]
#[case("<graphml>\n<graph>\n<node id='a'/>", "line 3: the XML ends inside an element")]
#[case("<graphml><graph>\n<edge source='a'/></graph></graphml>", "line 2: this <edge> has no target")]
#[case("<graphml><graph/>\n<graph/></graphml>", "line 2: a second graph")]
#[case("<graphml><graph><node id='a'/>\n<node id='a'/></graph></graphml>", "line 2: the node `a` is also on line 1")]
#[case("<!DOCTYPE g [<!ENTITY e 'x'>]><graphml><graph><node id='&e;'/>", "line 1: malformed XML")]
#[case("<?xml version='1.0'?><gexf/>", "line 1: the root element is `gexf`")]
#[case("graph [\nedge [ source 1 ] ]", "line 2: `target` is missing")]
#[case("graph [\nnode [ id 1 ]", "line 2: the file ends inside `graph`")]
#[case("{\"links\": [\n{\"source\": 1, \"target\": 2, \"weight\": \"x\"}]}", "line 2: `x` is not a number")]
#[case("{\"links\": [\n{\"source\": 1,", "line 2: malformed JSON")]
#[case("{\"links\": [], \"edges\": []}", "the JSON has both")]
fn faults_name_the_line_and_the_cause(#[case] text: &str, #[case] start: &str) {
    assert_starts(&graph(text), start);
}

#[rstest]
#[case("%%MatrixMarket matrix array real general\n3 1\n0\n2.5\n0\n", "n=3: 2 2.5")]
#[case("%%MatrixMarket matrix coordinate real general\n1 9 1\n1 7 3\n", "n=9: 7 3")]
#[case("p qubo 0 3 0 1\n0 1 2\n", "line 2: an edge joins `0` and `1`, so this is a graph, not coins")]
fn coins_come_from_vectors(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(coins(text), expected);
}

#[test]
fn the_format_can_be_overridden() {
    assert_eq!(
        outcome("5 1\n1 2 3\n", Kind::Graph, &ReadOptions::default().with_format(Format::List)),
        "n=3: 1 2 3; 1 5 1"
    );
    assert_eq!(outcome("5 1\n1 2\n", Kind::Graph, &ReadOptions::default().with_format(Format::Gset)), "n=5: 1 2 1");
}

#[test]
fn another_attribute_can_be_the_weight() {
    let text = "graph [ edge [ source 0 target 1 cost 4 ] ]";
    assert_starts(&notes(text), "no edge has a `weight` or `value`, so all weigh 1; --columns can choose `cost`");
    let options = ReadOptions::default().with_columns("cost".parse::<Columns>().unwrap());
    assert_eq!(outcome(text, Kind::Graph, &options), "n=2: 0 1 4");
}

#[test]
fn xml_may_declare_its_code_page() {
    let text = b"<?xml version='1.0' encoding='windows-1251'?><graphml><graph><edge source='\xdf' target='b'/></graph></graphml>";
    assert_eq!(graph(text), "n=2: Я b 1");
}
