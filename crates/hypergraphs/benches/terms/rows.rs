//! The functions that are measured.

use std::error::Error;
use std::path::Path;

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

pub struct Row {
    pub name: String,
    pub hide: Box<dyn Fn(u64) -> Hidden>,
    pub most_a_term: Option<f64>,
    /// A bound on uniform noise, of which the search is not told.
    pub noise: f64,
    pub has_baseline: bool,
}

impl Row {
    fn new(name: String, hide: impl Fn(u64) -> Hidden + 'static) -> Self {
        Self { name, hide: Box::new(hide), most_a_term: None, noise: 0.0, has_baseline: true }
    }

    fn random(n: usize, m: usize, order: usize, weights: Weights) -> Self {
        let name = format!("random n={n} m={m} order={order} {weights:?}").to_lowercase();
        Self::new(name, move |seed| Hidden::random(n, m, order..=order, weights, seed))
    }
}

/// A row for each `.tsv` file in `folder`, and the generated ones.
pub fn all(folder: &Path) -> Result<Vec<Row>, Box<dyn Error>> {
    let mut paths: Vec<_> = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "tsv"));
    paths.sort();
    if paths.is_empty() {
        eprintln!("skipping the real functions: {} has no .tsv files", folder.display());
    }
    let mut rows = Vec::new();
    for path in paths {
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let hidden = read(&path).map_err(|error| format!("{}: {error}", path.display()))?;
        let most_a_term = TARGETS.iter().find(|(target, _)| *target == name).map(|&(_, most)| most);
        rows.push(Row { most_a_term, ..Row::new(format!("file {name}"), move |_| hidden.clone()) });
    }
    let noisy = Row::random(256, 256, 3, Weights::Real);
    rows.extend([
        Row { most_a_term: Some(8.0), ..Row::random(256, 256, 3, Weights::Real) },
        Row { most_a_term: Some(18.0), ..Row::random(1024, 1024, 4, Weights::Unit) },
        Row::random(256, 256, 3, Weights::Counts),
        Row::random(256, 256, 3, Weights::PlusMinusOne),
        Row::random(64, 256, 3, Weights::Real),
        Row::random(100, 100, 6, Weights::Real),
        Row { name: format!("{} sd=0.01", noisy.name), noise: 0.01 * 3f64.sqrt(), has_baseline: false, ..noisy },
        Row::new("random trees n=300 depth=4".into(), |seed| Hidden::ensemble(300, 100, 4, seed)),
        Row { has_baseline: false, ..Row::random(100_000, 1000, 3, Weights::Real) },
        Row { has_baseline: false, ..Row::random(100_000, 10_000, 3, Weights::Real) },
        Row { has_baseline: false, ..Row::random(100_000, 1000, 3, Weights::Unit) },
        Row { has_baseline: false, ..Row::random(100_000, 10_000, 3, Weights::Unit) },
    ]);
    Ok(rows)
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
