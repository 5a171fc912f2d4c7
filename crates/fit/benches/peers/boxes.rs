//! Black boxes whose truth is known: complete tables, and lists of terms.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use oracle::Set;

/// The fair sets on which R² is measured for a list of terms, and the most sets for a table.
const TEST_SETS: usize = 8192;

pub enum Truth {
    Table(Vec<f64>),
    Terms(Vec<(Vec<usize>, f64)>),
}

pub struct BlackBox {
    pub n: usize,
    pub truth: Truth,
}

impl BlackBox {
    /// Reads `tables/NAME.txt` or `terms/NAME.tsv`.
    pub fn read(data: &Path, name: &str) -> Result<Self> {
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

    pub fn read_at(&self, ids: &[usize]) -> f64 {
        match &self.truth {
            Truth::Table(table) => table[ids.iter().map(|id| 1 << id).sum::<usize>()],
            Truth::Terms(terms) => {
                let mut is_in = vec![false; self.n];
                ids.iter().for_each(|&id| is_in[id] = true);
                terms.iter().filter(|term| term.0.iter().all(|&id| is_in[id])).map(|term| term.1).sum()
            }
        }
    }

    /// All sets if they are few, and else fair ones, with their readings.
    pub fn test_sets(&self) -> Vec<(Set, f64)> {
        let n = self.n;
        let sets: Vec<Set> = match &self.truth {
            Truth::Table(table) if table.len() <= 2 * TEST_SETS => {
                (0..table.len()).map(|bits| Set::from_ids(n, (0..n).filter(|id| bits >> id & 1 == 1))).collect()
            }
            Truth::Table(_) => (0..2 * TEST_SETS as u64).map(|seed| Set::full(n).sampled(seed)).collect(),
            Truth::Terms(_) => (0..TEST_SETS as u64 / 2).map(|seed| Set::full(n).sampled(seed)).collect(),
        };
        sets.iter().map(Set::to_vec).map(|ids| (Set::from_ids(n, ids.clone()), self.read_at(&ids))).collect()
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
        }
        values
    }
}
