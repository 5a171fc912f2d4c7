//! Functions that are not sparse, on which a search must stop.

use std::error::Error;
use std::path::Path;

use hypergraphs::{Options, default_limit};

use crate::measure::Stopwatch;
use crate::spy::Spy;

/// The closing checks do not count towards the limit, and take no more than this.
const CHECKS: u64 = 1000;

type Function = Box<dyn Fn(&[usize]) -> f64>;

pub struct Dense {
    pub name: String,
    n: usize,
    value: Function,
}

/// A row for each table of all values in `folder`, and for a few saturating sums.
pub fn all(folder: &Path) -> Result<Vec<Dense>, Box<dyn Error>> {
    let mut rows = Vec::new();
    for (name, path) in crate::rows::files_in(folder, "txt") {
        let text = std::fs::read_to_string(path)?;
        let table =
            text.lines().filter(|line| !line.starts_with('#')).map(str::parse).collect::<Result<Vec<f64>, _>>()?;
        let n = table.len().checked_ilog2().ok_or("a table is empty")? as usize;
        let value = Box::new(move |ids: &[usize]| table[ids.iter().map(|id| 1 << id).sum::<usize>()]);
        rows.push(Dense { name: format!("dense {name}"), n, value });
    }
    for n in [30, 200] {
        let dose =
            move |ids: &[usize]| ids.iter().map(|&id| libm::sin(1.0 + id as f64)).sum::<f64>() / (n as f64).sqrt();
        rows.push(Dense {
            name: format!("dense tanh n={n}"),
            n,
            value: Box::new(move |ids| libm::tanh(2.0 * dose(ids))),
        });
        let value = Box::new(move |ids: &[usize]| dose(ids).max(0.0));
        rows.push(Dense { name: format!("dense relu n={n}"), n, value });
    }
    Ok(rows)
}

impl Dense {
    /// Prints how a search ends, and returns whether it kept to its limit and asked no set twice.
    pub fn measure(&self, seed: u64) -> Result<bool, hypergraphs::Error> {
        let (mut spy, watch) = (Spy::new(oracle::from_fn(|ids| (self.value)(ids))), Stopwatch::start());
        let outcome = hypergraphs::find(self.n, &mut spy, &Options::new().seed(seed))?.outcome;
        let (seconds, queries, limit) = (watch.seconds(), outcome.account.queries, default_limit(self.n));
        let (repeats, terms) = (spy.repeats(), outcome.items.len());
        println!(
            "{}: {queries} queries of {limit}, {repeats} twice, {seconds:.1} s, {terms} terms, {}",
            self.name, outcome.status
        );
        Ok(repeats == 0 && queries <= limit + CHECKS)
    }
}
