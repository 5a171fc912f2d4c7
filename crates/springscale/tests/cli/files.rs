//! What goes in and what comes out.

use rstest::rstest;

use crate::bench::{Bench, Ran};

const FRIENDS: &str = "Ada,Bo,1.5\nBo,C# fan,-0.25\nAda,Ada,3\n";

#[rstest]
#[case("")]
#[case(" --bounds")]
fn the_table_reads_back(#[case] flags: &str) {
    let bench = Bench::new();
    bench.write("friends", FRIENDS);
    let plain = bench.run("graph --hidden friends").exits(0);
    assert_eq!(plain.rows(), ["Ada\tAda\t3", "Ada\tBo\t1.5", "Bo\tC# fan\t-0.25"]);
    bench.write("table", bench.run(&format!("graph --hidden friends{flags}")).exits(0).stdout);
    assert_eq!(bench.run("graph --hidden table").exits(0).stdout, plain.stdout);
}

#[test]
fn output_and_report_go_to_their_files() {
    let bench = Bench::new();
    bench.write("friends", FRIENDS);
    assert_eq!(bench.run("graph --hidden friends --output found.csv --report found.html").exits(0).stdout, "");
    assert_eq!(bench.read("found.csv"), "u,v,weight\nAda,Ada,3\nAda,Bo,1.5\nBo,C# fan,-0.25\n");
    assert!(bench.read("found.html").contains("C# fan"));
}

#[test]
fn a_result_that_cannot_be_saved_is_printed() {
    let bench = Bench::new();
    std::fs::create_dir(bench.path("out")).unwrap();
    let ran = bench.run_with("coins BOX -n 60 --output out/found.csv", &[("LIFE", "9"), ("THEN", "rm -rf out")]);
    assert_eq!(ran.exits(2).says("out/found.csv").rows().len(), 3);
}

#[test]
fn the_reading_flags_reach_the_reader() {
    let bench = Bench::new();
    bench.write("odd", b"when|amount|who\n1|1,250|Zo\xeb\n2|2,5|Zo\xeb\n");
    let flags = "--format list --header yes --columns who,amount --duplicates first --delimiter bar --decimal comma";
    let ran = bench.run(&format!("coins --hidden odd {flags} --encoding windows-1252")).exits(0);
    assert_eq!(ran.rows(), ["Zoë\t1.25"]);
}

#[rstest]
#[case("2 1.5\n", Ok("cy\t1.5"))]
#[case("cy 1.5\n", Ok("cy\t1.5"))]
#[case("cy 1.5\nal 0\nbo 0\n", Ok("cy\t1.5"))]
#[case("3 1.5\n", Err("`3` is not among the 3 labels"))]
#[case("di 1.5\n", Err("`di` is not among the 3 labels"))]
fn labels_meet_a_hidden_file_by_number_or_by_name(#[case] hidden: &str, #[case] expected: Result<&str, &str>) {
    let bench = Bench::new();
    bench.write("labels", "al\nbo\ncy\n");
    bench.write("hidden", hidden);
    let ran = bench.run("coins --hidden hidden --labels labels");
    match expected {
        Ok(row) => assert_eq!(ran.exits(0).rows(), [row]),
        Err(message) => drop(ran.exits(2).says(message)),
    }
}

#[test]
fn generate_repeats_itself_for_a_seed() {
    let generate = |seed| Bench::new().run(&format!("generate graph -n 30 -m 9 --shape star --seed {seed}")).exits(0);
    assert_eq!(generate(1).rows().len(), 9);
    assert_eq!(generate(1).stdout, generate(1).stdout);
    assert_ne!(generate(1).stdout, generate(2).stdout);
}

#[test]
fn completions_know_the_flags() {
    assert!(Bench::new().run("completions bash").exits(0).stdout.contains("--max-queries"));
}

#[rstest]
#[case("coins BOX -n 60")]
#[case("coins BOX -n 60 --json")]
#[case("generate coins -n 100000 -m 10000")]
#[case("ask coins -n 9 --journal j")]
#[case("completions zsh")]
#[case("--help")]
fn a_closed_pipe_is_no_error(#[case] line: &str) {
    let bench = Bench::new();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    Ran::from(bench.command(line).stderr(writer.try_clone().unwrap()).stdout(writer).output().unwrap()).exits(0);
}

const GML: &str = r#"graph [ node [ id 0 label "al" size 2 ] node [ id 1 label "bo" ] edge [ source 0 target 1 ] ]"#;

#[rstest]
#[case("graph --names label --vertex-weights size", GML, "", &["al\tal\t2", "al\tbo\t1"])]
#[case("coins --vartype spin --comments no", "al,1\n#bo,2\n", "", &["al\t2", "\"#bo\"\t4"])]
#[case("coins --labels labels --first 1", "1 5\n", "al\nbo\n", &["al\t5"])]
#[case("coins --labels labels --label-column 2 --label-header yes", "0 5\n", "p,q\nx,al\ny,bo\n", &["al\t5"])]
#[case("coins --labels labels --header yes", "p,q\n0,5\n", "al\nbo\n", &["al\t5"])]
fn flags_settle_what_a_file_means(
    #[case] line: &str,
    #[case] hidden: &str,
    #[case] labels: &str,
    #[case] rows: &[&str],
) {
    let bench = Bench::new();
    bench.write("hidden", hidden);
    bench.write("labels", labels);
    assert_eq!(bench.run(&format!("{line} --hidden hidden")).exits(0).rows(), rows);
}
