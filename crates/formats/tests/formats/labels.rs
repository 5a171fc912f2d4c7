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
#[case("a\tx\nb\ty\n", "line 1: `a x` has several columns; head the one to use with `label`")]
#[case("My plate\n\na\nb\n", "line 1: `My plate` may be a title or a label; put `# ` before a title, or give -n")]
#[case("\n", "the file has no labels")]
fn labels_files(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(labels(text.as_bytes(), None), expected);
}

#[rstest]
#[case("name\nage\n", "name|age")]
#[case("sample\na\nb\n", "a|b")]
#[case("a\nb\nc\n", "the file has 3 labels, but n is 2")]
fn n_settles_the_header(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(labels(text.as_bytes(), Some(2)), expected);
}

#[test]
fn labels_are_decoded_like_lists() {
    assert_eq!(labels(b"Zo\xeb\r\nBo\r\n", None), "Zoë|Bo");
    assert_eq!(labels(b"\xff\xfeZ\0\xeb\0\n\0B\0", None), "Zë|B");
}
