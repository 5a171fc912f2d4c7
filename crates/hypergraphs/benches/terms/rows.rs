//! The functions that are measured.

use std::error::Error;
use std::path::{Path, PathBuf};

use crate::hidden::{Hidden, Weights};

/// The most queries for each term of the real functions that have a target.
const TARGETS: [(&str, f64); 8] = [
    ("boosted_cancer_d3", 4.5),
    ("boosted_digits_d4", 4.5),
    ("boosted_digits_d6", 6.0),
    ("forest_cancer_d6", 5.0),
    ("e_coli_core", 14.0),
    ("email_enron", 5.5),
    ("diseasome", 5.2),
    ("contact_high_school", 3.8),
];

/// The standard deviation of the noise that is put beside weights of size 1 or more.
const NOISE: f64 = 0.01;

/// The most queries that a row may take.
#[derive(Clone, Copy)]
pub enum Target {
    PerTerm(f64),
    /// 1.25 times those of the search for coins or for a graph, plus 200.
    OwnSearch,
}

pub struct Row {
    pub name: String,
    pub hide: Box<dyn Fn(u64) -> Hidden>,
    pub target: Option<Target>,
    pub most_seconds: f64,
    /// The standard deviation of normal noise, of which the search is not told.
    pub noise: f64,
    /// Whether the search goes on from the readings of a search for a graph.
    pub follows_graph: bool,
    pub has_baseline: bool,
}

impl Row {
    fn new(name: String, hide: impl Fn(u64) -> Hidden + 'static) -> Self {
        let hide = Box::new(hide);
        Self { name, hide, target: None, most_seconds: 30.0, noise: 0.0, follows_graph: false, has_baseline: false }
    }

    fn random(group: &str, n: usize, m: usize, order: usize, weights: Weights) -> Self {
        let name = format!("{group} n={n} m={m} order={order} {weights:?}").to_lowercase();
        Self::new(name, move |seed| Hidden::random(n, m, order..=order, weights, seed))
    }
}

/// A row for each `.tsv` file in `folder`, and the generated ones.
pub fn all(folder: &Path) -> Result<Vec<Row>, Box<dyn Error>> {
    let compared = files(folder)?.into_iter().chain(random()).map(|row| Row { has_baseline: row.noise == 0.0, ..row });
    Ok(compared.chain(low_orders()).chain(nearly_graphs()).chain(noisy()).chain(large()).collect())
}

/// The name and the path of each file with this extension, sorted.
pub fn files_in(folder: &Path, wanted: &str) -> Vec<(String, PathBuf)> {
    let mut paths: Vec<_> = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == wanted));
    paths.sort();
    if paths.is_empty() {
        eprintln!("skipping real functions: {} has no .{wanted} files", folder.display());
    }
    paths.into_iter().map(|path| (path.file_stem().unwrap_or_default().to_string_lossy().into_owned(), path)).collect()
}

fn files(folder: &Path) -> Result<Vec<Row>, Box<dyn Error>> {
    let mut rows = Vec::new();
    for (name, path) in files_in(folder, "tsv") {
        let hidden = read(&path).map_err(|error| format!("{}: {error}", path.display()))?;
        let target = TARGETS.iter().find(|(target, _)| *target == name).map(|&(_, most)| Target::PerTerm(most));
        if hidden.terms.values().all(|weight| weight.abs() >= 1.0) {
            let hidden = hidden.clone();
            rows.push(Row { noise: NOISE, ..Row::new(format!("noise {name}"), move |_| hidden.clone()) });
        }
        rows.push(Row { target, ..Row::new(format!("file {name}"), move |_| hidden.clone()) });
    }
    Ok(rows)
}

fn random() -> [Row; 8] {
    let row = |n, m, order, weights| Row::random("random", n, m, order, weights);
    [
        Row { target: Some(Target::PerTerm(8.0)), ..row(256, 256, 3, Weights::Real) },
        Row { target: Some(Target::PerTerm(18.0)), ..row(1024, 1024, 4, Weights::Unit) },
        row(256, 256, 3, Weights::Counts),
        row(256, 256, 3, Weights::PlusMinusOne),
        row(64, 256, 3, Weights::Real),
        row(100, 100, 6, Weights::Real),
        Row::new("random trees n=300 depth=4".into(), |seed| Hidden::ensemble(300, 100, 4, seed)),
        Row::new("random trees n=2000 depth=4".into(), |seed| Hidden::ensemble(2000, 100, 4, seed)),
    ]
}

fn low_orders() -> impl Iterator<Item = Row> {
    let sizes = [(384, 1, 1), (384, 8, 1), (1_000_000, 1000, 1), (60, 1, 2), (60, 80, 2), (1024, 1024, 2)];
    let rows = sizes.into_iter().flat_map(|size| [Weights::Real, Weights::Unit].map(|weights| (size, weights)));
    rows.map(|((n, m, order), of)| Row { target: Some(Target::OwnSearch), ..Row::random("low", n, m, order, of) })
}

/// Graphs with a few terms of order 3, afresh and after a search for a graph has failed.
fn nearly_graphs() -> impl Iterator<Item = Row> {
    let cases = [(200, 1, Weights::Real), (200, 1, Weights::Unit), (200, 20, Weights::Real), (8000, 1, Weights::Real)];
    let cases = cases.into_iter().flat_map(|case| [(case, "afresh"), (case, "after graph")]);
    cases.map(|((n, triples, weights), start)| {
        let hide = move |seed| {
            let mut hidden = Hidden::random(n, 150, 2..=2, weights, seed);
            hidden.terms.extend(Hidden::random(n, triples, 3..=3, weights, !seed).terms);
            hidden
        };
        let name = format!("handover n={n} edges=150 triples={triples} {weights:?} {start}").to_lowercase();
        Row { follows_graph: start != "afresh", ..Row::new(name, hide) }
    })
}

fn noisy() -> impl Iterator<Item = Row> {
    let real = [(384, 8, 1), (60, 80, 2), (30, 40, 3), (256, 256, 3), (5000, 50, 3), (500, 2000, 3)]
        .map(|size| (size, Weights::Real));
    let rows = real.into_iter().chain([((100, 100, 4), Weights::Unit)]);
    rows.map(|((n, m, order), of)| Row { noise: NOISE, ..Row::random("noise", n, m, order, of) })
}

fn large() -> impl Iterator<Item = Row> {
    let rows = [Weights::Real, Weights::Unit].into_iter().flat_map(|weights| [(1000, weights), (10_000, weights)]);
    rows.map(|(m, weights)| Row { most_seconds: 60.0, ..Row::random("scale", 100_000, m, 3, weights) })
}

/// Reads `# n=<ids>`, and then one term a line: its ids and its weight.
fn read(path: &Path) -> Result<Hidden, Box<dyn Error>> {
    let text = std::fs::read_to_string(path)?;
    let n = text.split_whitespace().find_map(|word| word.strip_prefix("n=")).ok_or("no n= in the header")?.parse()?;
    let mut hidden = Hidden { n, ..Hidden::default() };
    for line in text.lines().filter(|line| !line.starts_with('#')) {
        if let [ids @ .., weight] = &line.split_whitespace().collect::<Vec<_>>()[..] {
            hidden.terms.insert(ids.iter().map(|id| id.parse()).collect::<Result<_, _>>()?, weight.parse()?);
        }
    }
    Ok(hidden)
}
