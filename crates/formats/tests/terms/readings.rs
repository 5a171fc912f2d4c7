use formats::readings;
use rstest::rstest;

use crate::{assert_has, fixture, names, options};

/// The ids and the rows on one line, `a+b+c: a+c 1.5; 2`, or the error.
fn outcome(text: &str, words: &str) -> String {
    let data = match readings::parse(text.as_bytes(), &options(words)) {
        Ok(read) => read.value,
        Err(error) => return error.to_string(),
    };
    let row = |(set, reading): &(Vec<usize>, f64)| format!("{} {reading}", names(data.ids(), set)).trim().to_owned();
    let all = names(data.ids(), &(0..data.n()).collect::<Vec<_>>());
    format!("{all}: {}", data.rows().iter().map(row).collect::<Vec<_>>().join("; "))
}

#[rstest]
#[case::plain("a,b,c,yield\n1,1,0,1.5\n0,0,0,2\n0,1,1,-3\n1,1,0,1.25\n")]
#[case::pandas(
    ",a,b,c,y\n7,True,True,False,1.5\n3,False,False,False,2.0\n0,False,True,True,-3.0\n1,True,True,False,1.25\n"
)]
#[case::pandas_twice(
    ",Unnamed: 0,a,b,c,y\n0,0,1.0,1.0,0.0,1.5\n1,1,0.0,0.0,0.0,2\n2,2,0.0,1.0,1.0,-3\n3,3,1.0,1.0,0.0,1.25\n"
)]
#[case::r_table(
    "\"y\" \"a\" \"b\" \"c\"\n\"1\" 1.5 TRUE TRUE FALSE\n\"2\" 2 FALSE FALSE FALSE\n\"3\" -3 FALSE TRUE TRUE\n\"4\" NA TRUE TRUE TRUE\n\"5\" 1.25 TRUE TRUE FALSE\n"
)]
#[case::savetxt(
    "# a b c y\n1.0e+00 1.0e+00 0.0e+00 1.5e+00\n0.0e+00 0.0e+00 0.0e+00 2.0e+00\n0.0e+00 1.0e+00 1.0e+00 -3.0e+00\n1.0e+00 1.0e+00 0.0e+00 1.25e+00\n"
)]
#[case::spreadsheet("Trial 3;;;;;\nNr.;a;b;c;Ertrag (g);notes\n1;x;x;;1,5;\n2;;;;2;dry\n3;;x;x;-3;\n4;x;x;;1,25;\n")]
#[case::coded_design("run,a,b,c,response\n4,1,1,-1,1.5\n2,-1,-1,-1,2\n3,-1,1,1,-3\n1,1,1,-1,1.25\n")]
#[case::row_names("strain,a,b,c,od,sd\nK1,+,+,-,1.5,0.1\nK2,-,-,-,2,0.2\nK3,-,+,+,-3,0.1\nK4,+,+,-,1.25,0.3\n")]
#[case::joined("a,b,c,y\n1,1,0,1.5\n0,0,0,2\na,b,c,y\n0,1,1,-3\n1,1,0,1.25\n")]
#[case::python_lists(",set,value\n0,\"['a', 'b']\",1.5\n1,[],2\n2,\"['c', 'b']\",-3\n3,\"['a', 'b']\",1.25\n")]
#[case::r_vectors("subset\ty\nc(\"a\", \"b\")\t1.5\ncharacter(0)\t2\nc(\"b\", \"c\")\t-3\nc(\"a\", \"b\")\t1.25\n")]
#[case::semicolons_in_csv("genes,growth\na;b,1.5\nWT,2\nb;c,-3\na;b,1.25\n")]
#[case::plus("mix,y\na + b,1.5\nnone,2\nb + c,-3\na + b,1.25\n")]
#[case::export(
    "round,query,code,size,items,reading,replaced\n1,1,bpgmskm-mzjjpdddps,2,a b,1.5,\n1,2,bpgmskm-mzjjpdddpt,0,,2,\n1,3,bpgmskm-mzjjpdddpz,2,b c,-3,was 3\n1,4,bpgmskm-mzjjpdddpb,2,a b,1.25,\n"
)]
fn named_items_in_many_spellings(#[case] text: &str) {
    assert_eq!(outcome(text, ""), "a+b+c: a+b 1.5; 2; b+c -3; a+b 1.25");
}

#[rstest]
#[case::bare("1 1 0 1.5\n0 0 0 2\n0 1 1 -3\n")]
#[case::bare_with_index("0,1,1,0,1.5\n1,0,0,0,2\n2,0,1,1,-3\n")]
#[case::pandas_without_names(",0,1,2,3\n0,1,1,0,1.5\n1,0,0,0,2\n2,0,1,1,-3\n")]
#[case::pandas_with_one_name("0,1,2,y\n1,1,0,1.5\n0,0,0,2\n0,1,1,-3\n")]
#[case::bits("110,1.5\n000,2\n011,-3\n")]
#[case::quoted_bits("genotype,brightness\n'110',1.5\n'000',2\n'011',-3\n")]
#[case::lost_zeros("set,y\n110,1.5\n0,2\n11,-3\n")]
#[case::masks("mask,y\n[ True  True False],1.5\n[False False False],2\n[False  True  True],-3\n")]
#[case::spaces_among_tabs("items\treading\n0 1\t1.5\n\t2\n1 2\t-3\n")]
#[case::numpy_scalars("\"(np.int64(0), np.int64(1))\",1.5\n(),2\n\"(np.int64(1), np.int64(2))\",-3\n")]
fn numbered_items_in_many_spellings(#[case] text: &str) {
    assert_eq!(outcome(text, ""), "0+1+2: 0+1 1.5; 2; 1+2 -3");
}

#[rstest]
#[case("# n=2\n5\n6\n7\n8.5\n", "", "0+1: 5; 0 6; 1 7; 0+1 8.5")]
#[case(",0\n10,1.5\n01,2\n", "header=yes", "0+1: 0 1.5; 1 2")]
#[case("5\n6\n", "labels=a", "a: 5; a 6")]
#[case("11,1.5\n1,2\n", "n=4", "0+1+2+3: 2+3 1.5; 3 2")]
#[case("x1,x2,y\n1,0,2.5\n", "labels=a/b", "a+b: a 2.5")]
#[case("b,a,y\n1,0,2.5\n", "labels=a/b/c", "a+b+c: b 2.5")]
#[case("set,y\n0 2,2.5\n", "labels=a/b/c", "a+b+c: a+c 2.5")]
#[case("a,b,outcome\n1,0,1\n0,1,0\n", "", "a+b: a 1; b 0")]
#[case("x,y,size,value\n1,0,1,2.5\n0,1,0,3\n", "", "x+y+size: x+size 2.5; y 3")]
#[case("a,b,day1,day2\n1,0,2.5,3.5\n0,1,4,5\n", "columns=day2", "a+b: a 3.5; b 5")]
#[case("mix,batch,y\na b,k,2.5\nb,l,3\n", "columns=mix,y", "a+b: a+b 2.5; b 3")]
#[case(
    "set,y\nchr1:5 chr2:7,1\nchr2:7 chr3:9,2\nchr1:5 chr3:9,3\n",
    "",
    "chr1:5+chr2:7+chr3:9: chr1:5+chr2:7 1; chr2:7+chr3:9 2; chr1:5+chr3:9 3"
)]
#[case(
    "query,code,size,items,reading\n1,bcdfgh-bcdfgh,2,\"\"\"New York\"\" a,b\",2\n",
    "",
    "New York+a,b: New York+a,b 2"
)]
#[case("query,code,size,items,reading\n1,bcdfgh-bcdfgh,2,1 2,2\n", "labels=2/1/0", "2+1+0: 2+1 2")]
fn other_tables_are_read_as_meant(#[case] text: &str, #[case] words: &str, #[case] wanted: &str) {
    assert_eq!(outcome(text, words), wanted);
}

#[rstest]
#[case::two_readings("a,b,day1,day2\n1,0,2.5,3.5\n0,1,4,5\n", "", &["`day1`", "`day2`", "--columns"])]
#[case::covariate("a,b,dose,y\n1,0,2.5,3.5\n0,1,4,5\n", "", &["`dose`", "--columns READING"])]
#[case::factor("a,b,y\n1,low,2\n0,high,3\n1,high,4\n", "", &["`b`", "--columns"])]
#[case::all_binary("a,b,c\n1,0,1\n0,1,0\n", "", &["--columns"])]
#[case::typo("a,b,y\n1,0,2\n0,2,3\n1,1,4\n0,1,5\n", "columns=y", &["line 3", "`2`", "`b`"])]
#[case::unknown_flag("a,b,y\n1,0,2\n0,,3\n", "", &["line 3", "empty cell"])]
#[case::bad_reading("1,0,2.x\n0,1,3\n1,1,4\n", "", &["line 1", "not a number"])]
#[case::failed_first_reading("set,reading\na b,#DIV/0!\na,1.5\nb c,2\nc,4\n", "", &["line 2", "not a number"])]
#[case::mistyped_first_reading("bits,y\n01,about 0.5\n10,1.5\n11,2\n00,4\n", "", &["line 2", "not a number"])]
#[case::overload("a,b,y\n1,0,2\n0,1,9.9E37\n", "", &["line 3", "overload"])]
#[case::spill("a,b,y\n1,0,2\n0,1,3,5\n", "", &["line 3", "columns of line 1"])]
#[case::spill_into_notes("a,b,y,notes\n1,0,2,\n0,1,1,250\n", "", &["line 3", "1,250"])]
#[case::twin_columns("a,a,y\n1,0,2\n0,1,3\n", "", &["two columns"])]
#[case::rounded_bits("bits,y\n1.01101E+17,2\n1.1E+16,3\n", "", &["line 2", "as text"])]
#[case::cut_bits("bits,y\n101101011010111000,2\n11010110101101100,3\n", "", &["15 digits"])]
#[case::uneven_bits("bits,y\n0110,2\n110,3\n", "", &["line 3", "length"])]
#[case::bad_bits("bits,y\n0110,2\n1100,3\n1O00,3\n", "", &["line 4", "0s and 1s"])]
#[case::printed_array("set,y\n[0 1 ... 8 9],2\n[1 2],3\n", "", &["cut short"])]
#[case::set_as_number("set;y\n1,2,3;2\n1.2;3\n", "", &["`1.2`"])]
#[case::row_names("strain,y\nK1,2\nK2,3\n", "", &["name the rows"])]
#[case::total("set,y\na b,2\nb c,3\nTotal,5\n", "", &["line 4", "`Total`"])]
#[case::hashtag("set,y\na b,2\n#c b,3\n", "", &["line 3", "comment"])]
#[case::repeated_member("set,y\na b a,2\n", "", &["twice"])]
#[case::ragged("0 1 2.5\n3 4 5 6 1.5\n2 3.5\n", "", &["one cell"])]
#[case::series(",0\na b,1.5\nb,2\n", "", &["line 1", "--header"])]
#[case::no_sets("5\n6\n7\n8.5\n", "", &["-n"])]
#[case::short_table("# n=2\n5\n6\n7\n", "", &["2^2"])]
#[case::gap_in_table("# n=2\n5\nNA\n7\n8\n", "", &["line 3"])]
#[case::wrong_n("1,0,2.5\n0,1,3\n", "n=3", &["2 items"])]
#[case::unfilled("query,code,size,items,reading\n1,bcdfgh-bcdfgh,2,a b,\n", "", &["no row has a reading"])]
#[case::changed_sheet("query,code,size,items,reading\n1,bcdfgh-bcdfgh,3,a b,2\n", "", &["line 2", "size"])]
fn doubtful_tables_are_refused(#[case] text: &str, #[case] words: &str, #[case] parts: &[&str]) {
    assert_has(&outcome(text, words), parts);
}

#[rstest]
#[case("a,b,y\n1,0,2\n0,1,\n", "line 3: no reading")]
#[case("set,y\n110,1.5\n11,-3\n", "leading zeros")]
#[case("a,b,y,sd\n1,0,2,0.5\n0,1,3,0.25\n", "not used: column `sd`")]
#[case("set,y\na b,1\nWT,2\n", "empty set")]
fn assumptions_are_noted(#[case] text: &str, #[case] part: &str) {
    assert_has(&readings::parse(text.as_bytes(), &options("")).unwrap().notes.join("\n"), &[part]);
}

#[test]
fn a_released_worksheet_and_the_fixture_are_read() {
    let read = |name: &str| readings::read(fixture(name), &options("")).unwrap();
    let sheet = read("released/65fe024/by-hand.csv").value;
    assert_eq!((sheet.rows().len(), sheet.rows()[0].0.len(), sheet.rows()[0].1), (10, 22, 3.0));
    let tastings = read("terms/tastings.csv");
    assert_eq!((tastings.value.n(), tastings.value.rows().len(), tastings.notes), (5, 40, vec![]));
}
