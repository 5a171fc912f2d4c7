//! Published files, which are not part of the repository. Without them these tests say so and pass.

use std::io::Write;
use std::path::{Path, PathBuf};

use formats::{Duplicates, Instance, Kind, ReadOptions};

fn data() -> Option<PathBuf> {
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data");
    if !data.is_dir() {
        // Past the test harness, which hides what a passing test prints.
        writeln!(std::io::stderr(), "skipped: there is no ../shared/data").unwrap();
    }
    data.is_dir().then_some(data)
}

fn summed(path: PathBuf) -> Instance {
    formats::read(path, Kind::Graph, &ReadOptions::default().with_duplicates(Duplicates::Sum)).unwrap().value
}

fn off_diagonal(graph: &Instance) -> Vec<(usize, usize, f64)> {
    graph.entries().iter().copied().filter(|(u, v, _)| u != v).collect()
}

#[test]
fn originals_equal_their_normalized_copies() {
    let Some(data) = data() else { return };
    let sources = std::fs::read_to_string(data.join("SOURCES.md")).unwrap();
    let rows =
        sources.lines().map(|line| line.split('|').map(|cell| cell.trim_matches([' ', '`'])).collect::<Vec<_>>());
    let mut compared = 0;
    for row in rows.filter(|row| row.len() > 7 && row[1].ends_with(".tsv")) {
        let (copy, original) = (summed(data.join("graphs").join(row[1])), summed(data.join("originals").join(row[2])));
        let stated: (usize, usize) = (row[6].parse().unwrap(), row[7].parse().unwrap());
        assert_eq!((copy.n(), copy.entries().len()), stated, "{}", row[1]);
        assert!(original.n() == copy.n() && off_diagonal(&original) == copy.entries(), "{} differs", row[2]);
        compared += 1;
    }
    assert_eq!(compared, data.join("originals").read_dir().unwrap().count());
}

#[test]
fn format_samples_match_what_other_readers_found() {
    let Some(folder) = data().map(|data| data.join("formats")) else { return };
    let expected = std::fs::read_to_string(folder.join("expected.tsv")).unwrap();
    for row in expected.lines().skip(1).map(|line| line.split('\t').collect::<Vec<_>>()) {
        let graph = summed(folder.join(row[0]));
        let edges = off_diagonal(&graph);
        let total = |entries: &[(usize, usize, f64)]| entries.iter().map(|entry| entry.2).sum::<f64>();
        let loops = graph.entries().len() - edges.len();
        let found = [
            (2, graph.n() as f64),
            (4, total(graph.entries())),
            (6, loops as f64),
            (7, edges.len() as f64),
            (8, total(&edges)),
        ];
        for (column, value) in found {
            assert!(
                (value - row[column].parse::<f64>().unwrap()).abs() < 1e-9,
                "{}: {value} in column {column}",
                row[0]
            );
        }
    }
    assert_eq!(expected.lines().count(), folder.read_dir().unwrap().count());
}
