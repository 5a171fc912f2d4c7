//! Files outside the crate: the fixtures, and published data. Without them these tests say so and pass.

use std::io::Write;
use std::path::{Path, PathBuf};

use formats::{Duplicates, Instance, Kind, ReadOptions};

const PUBLISHED: &str = "../../../shared/data";

fn outside(relative: &str) -> Option<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(relative);
    if !folder.is_dir() {
        // Past the test harness, which hides what a passing test prints.
        std::io::stderr().write_all(format!("skipped: there is no {}\n", folder.display()).as_bytes()).unwrap();
    }
    folder.is_dir().then_some(folder)
}

fn summed(path: PathBuf) -> Instance {
    formats::read(path, Kind::Graph, &ReadOptions::default().with_duplicates(Duplicates::Sum)).unwrap().value
}

fn off_diagonal(graph: &Instance) -> Vec<(usize, usize, f64)> {
    graph.entries().iter().copied().filter(|(u, v, _)| u != v).collect()
}

#[test]
fn originals_equal_their_normalized_copies() {
    let Some(data) = outside(PUBLISHED) else { return };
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
    let Some(folder) = outside(PUBLISHED).map(|data| data.join("formats")) else { return };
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

#[test]
fn the_fixtures_hold_one_ring_in_every_format() {
    let Some(folder) = outside("../../fixtures/formats") else { return };
    let ring = [(0, 1, 1.5), (0, 3, 3.0), (1, 2, -2.0), (2, 3, 1250.75), (3, 3, 0.25)];
    for extension in ["csv", "mtx", "gset", "dimacs", "qubo", "graphml", "gml", "json"] {
        assert_eq!(summed(folder.join("ring").with_extension(extension)).entries(), ring, "{extension}");
    }
    let options = ReadOptions::default();
    let labels = formats::read_labels(folder.join("labels.txt"), &options).unwrap().value;
    assert_eq!(&labels, summed(folder.join("ring.csv")).ids());
    let coins = formats::read(folder.join("coins.csv"), Kind::Coins, &options).unwrap().value;
    assert_eq!(crate::spelled(&coins), "n=4: Café 1 2.5; C#2 -1250.5; D4 3");
}
