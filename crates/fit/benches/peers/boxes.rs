//! Black boxes whose truth is known: complete tables, and lists of terms.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use oracle::Set;

/// Up to this many items, R² is measured on every set.
const TABLE_ITEMS: usize = 14;
/// The fair sets on which it is measured otherwise.
const TEST_SETS: u64 = 8192;

enum Truth {
    Table(Vec<f64>),
    Terms(Vec<(Vec<usize>, f64)>),
    /// Item `i` of the inner box is item `i · stride`, and the other items do nothing.
    Spread {
        inner: Box<BlackBox>,
        stride: usize,
    },
}

pub struct BlackBox {
    pub n: usize,
    truth: Truth,
}

impl BlackBox {
    /// Reads `tables/NAME.txt` or `terms/NAME.tsv`. `NAME@N` spreads its items evenly among `N`.
    pub fn load(data: &Path, name: &str) -> Result<Self> {
        if let Some((name, n)) = name.split_once('@') {
            let (inner, n) = (Box::new(Self::load(data, name)?), n.parse()?);
            ensure!(n >= inner.n, "{name} has more than {n} items");
            return Ok(Self { n, truth: Truth::Spread { stride: n / inner.n, inner } });
        }
        let table = data.join(format!("tables/{name}.txt"));
        let path = if table.exists() { table.clone() } else { data.join(format!("terms/{name}.tsv")) };
        let text = fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))?;
        let mut lines = text.lines();
        let n = lines.next().and_then(|line| line.strip_prefix("# n=")?.split(' ').next()).context("no `# n=` line")?;
        let term = |line: &str| {
            let mut fields: Vec<&str> = line.split('\t').collect();
            let weight = fields.pop().context("an empty line")?.parse()?;
            Ok((fields.iter().map(|id| id.parse()).collect::<Result<_, _>>()?, weight))
        };
        let truth = if path == table {
            Truth::Table(lines.map(str::parse).collect::<Result<_, _>>()?)
        } else {
            Truth::Terms(lines.map(term).collect::<Result<_>>()?)
        };
        Ok(Self { n: n.parse()?, truth })
    }

    pub fn read(&self, ids: &[usize]) -> f64 {
        match &self.truth {
            Truth::Table(table) => table[ids.iter().map(|id| 1 << id).sum::<usize>()],
            Truth::Terms(terms) => {
                let mut is_in = vec![false; self.n];
                ids.iter().for_each(|&id| is_in[id] = true);
                terms.iter().filter(|term| term.0.iter().all(|&id| is_in[id])).map(|term| term.1).sum()
            }
            Truth::Spread { inner, stride } => {
                let ids = ids.iter().filter(|&id| id % stride == 0).map(|id| id / stride);
                inner.read(&ids.filter(|&id| id < inner.n).collect::<Vec<_>>())
            }
        }
    }

    /// All sets if they are few, and else fair ones, with their readings.
    pub fn tests(&self) -> Vec<(Set, f64)> {
        let n = self.n;
        let sets: Vec<Set> = if n <= TABLE_ITEMS {
            (0..1 << n).map(|bits| Set::from_ids(n, (0..n).filter(|id| bits >> id & 1 == 1))).collect()
        } else {
            (0..TEST_SETS).map(|seed| Set::full(n).sampled(seed)).collect()
        };
        sets.iter().map(Set::to_vec).map(|ids| (Set::from_ids(n, ids.clone()), self.read(&ids))).collect()
    }

    pub fn shapley(&self) -> Vec<f64> {
        let mut values = vec![0.0; self.n];
        match &self.truth {
            Truth::Terms(terms) => {
                for (ids, weight) in terms {
                    ids.iter().for_each(|&id| values[id] += weight / ids.len() as f64);
                }
            }
            Truth::Table(table) => {
                let mut weights = vec![1.0 / self.n as f64];
                (1..self.n).for_each(|size| weights.push(weights[size - 1] * size as f64 / (self.n - size) as f64));
                for (id, value) in values.iter_mut().enumerate() {
                    for set in (0..table.len()).filter(|set| set >> id & 1 == 0) {
                        *value += weights[set.count_ones() as usize] * (table[set | 1 << id] - table[set]);
                    }
                }
            }
            Truth::Spread { inner, stride } => {
                inner.shapley().into_iter().enumerate().for_each(|(id, value)| values[id * stride] = value);
            }
        }
        values
    }
}
