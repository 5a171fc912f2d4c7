use formats::ReadOptions;
use rstest::rstest;

fn labels(bytes: &[u8], n: Option<usize>) -> String {
    match formats::parse_labels(bytes, &ReadOptions::default().with_n(n)) {
        Ok(read) => (0..read.value.len()).map(|at| read.value.id(at).to_string()).collect::<Vec<_>>().join("|"),
        Err(error) => error.to_string(),
    }
}

#[rstest]
#[case("C#\n#1\nSmith, Jo\n$(date) x\n", "C#|#1|Smith, Jo|$(date) x")]
#[case("\u{feff}a\r\n\r\n# remark\r\n\"b, c\"\r\n", "a|b, c")]
#[case("Smith, Jo\nLee, Al\n", "Smith, Jo|Lee, Al")]
#[case("label\na\nb\n", "a|b")]
#[case("Plate 7;\n;\nName;\na;\nb;\n", "a|b")]
#[case("age\nname\nheight\n", "age|name|height")]
#[case("Plate 7\nid;name;mass\n1;b;2,5\n0;a;1\n", "a|b")]
#[case("2\tb c\n1\ta\n", "a|b c")]
#[case("30\n10\n", "30|10")]
#[case("a\nb\na\n", "line 3: the label `a` is also on line 1")]
#[case("id,label\n0,a\n1,\n", "line 3: an id is empty")]
#[case(
    "a\tx\nb\ty\n",
    "line 1: `a x` has several columns; choose one with --label-column, by name or from 1; `line` takes whole lines"
)]
#[case("My plate\n\na\nb\n", "line 1: `My plate` may be a title or a label; put `# ` before a title, or give -n")]
#[case("\n", "the file has no labels")]
fn labels_files(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(labels(text.as_bytes(), None), expected);
}

#[rstest]
#[case("name\nage\n", "name|age")]
#[case("sample\na\nb\n", "a|b")]
#[case("a\nb\nc\n", "the file has 3 labels, but n is 2; --label-header yes skips a header")]
fn n_settles_the_header(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(labels(text.as_bytes(), Some(2)), expected);
}

#[test]
fn labels_are_decoded_like_lists() {
    assert_eq!(labels(b"Zo\xeb\r\nBo\r\n", None), "Zoë|Bo");
    assert_eq!(labels(b"\xff\xfeZ\0\xeb\0\n\0B\0", None), "Zë|B");
}

#[rstest]
#[case::coded("Tube\nT1\nT2\n", "T1|T2")]
#[case::two_words("Gene symbol\nTP53\nEGFR\n", "TP53|EGFR")]
#[case::identifier("patient_id\nP-1\nP-2\n", "P-1|P-2")]
#[case::under_a_title("Run 7\n\nWell\nA1\nA2\n", "A1|A2")]
#[case::pandas("0\nfig\nyew\n", "fig|yew")]
#[case::pandas_with_index(",0\n0,fig\n4,yew\n", "fig|yew")]
#[case::r("\"x\"\n\"fig\"\n\"yew\"\n", "fig|yew")]
#[case::r_frame("V1\nfig\nyew\n", "fig|yew")]
#[case::r_table("\"x\"\n\"1\" \"fig tree\"\n\"2\" \"yew\"\n", "fig tree|yew")]
#[case::r_named_column("\"name\" \"age\"\n\"1\" \"fig\" 3\n\"2\" \"yew\" 4\n", "fig|yew")]
#[case::table("Volume,Barcode\n5,ACGT\n5,TTGA\n", "ACGT|TTGA")]
#[case::well_and_sample("Well,Sample ID\nA1,S-1\nA2,S-2\n", "S-1|S-2")]
#[case::plate("Row\t1\t2\t3\nA\ta\tb\tc\nB\td\t\t\n", "a|b|c|d")]
#[case::one_row("fig,yew,oak\n", "fig|yew|oak")]
#[case::chemicals("1,3-butadiene\n2,2'-bipyridine\n", "1,3-butadiene|2,2'-bipyridine")]
#[case::tuples("(0,0)\n(0,1)\n(1,0)\n", "(0,0)|(0,1)|(1,0)")]
#[case::two_word_labels("Sample A\nControl B\n", "Sample A|Control B")]
#[case::spaced_table("Barcode Volume\nAC 5\nTG 5\n", "AC|TG")]
#[case::axes("x\ny\nz\n", "x|y|z")]
#[case::numbers("0\n1\n2\n", "0|1|2")]
#[case::variables("customer_id\nage\nincome\n", "customer_id|age|income")]
#[case::control("blank\nS-1\nS-2\nS-3\n", "blank|S-1|S-2|S-3")]
fn headers_and_tables_are_no_labels(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(labels(text.as_bytes(), None), expected);
}

fn column(name: &str) -> ReadOptions {
    ReadOptions::default().with_label_column(name.to_owned())
}

#[rstest]
#[case("Röhrchen\nS-1\nS-2\nS-3\n", "--label-header", ReadOptions::default().with_header(true), &["S-1", "S-2", "S-3"])]
#[case("Barcode,Strain\nAC,k12\nTG,b21\n", "--label-column", column("strain"), &["k12", "b21"])]
#[case("Baum,Alter\nfig,5\nyew,7\n", "--label-column", column("1"), &["fig", "yew"])]
#[case("fig,5\nyew,7\n", "--label-column", column("1"), &["fig", "yew"])]
#[case("a,x\nb,x\nc,x\n", "--label-column", column("line"), &["a,x", "b,x", "c,x"])]
#[case(",1,2\nA,a,b\nB,c,d\n", "--label-column down", column("down"), &["a", "c", "b", "d"])]
#[case("age\n# of kids\n", "--comments", ReadOptions::default().with_comments(false), &["age", "# of kids"])]
fn a_doubt_names_its_flag(
    #[case] text: &str,
    #[case] flag: &str,
    #[case] settled: ReadOptions,
    #[case] expected: &[&str],
) {
    let said = formats::parse_labels(text.as_bytes(), &ReadOptions::default());
    let said = said.map_or_else(|error| error.to_string(), |read| read.notes.concat());
    assert!(said.contains(flag), "{said}");
    assert_eq!(
        formats::parse_labels(text.as_bytes(), &settled).unwrap().value,
        formats::Ids::from_names(expected.to_vec()).unwrap()
    );
}
