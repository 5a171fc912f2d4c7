//! `cargo xtask verify`: the paper's claims against seeded measurements.

mod audit;
mod coin_runs;
mod coin_steps;
mod graph_runs;
mod preliminaries;
mod random_sets;
mod table;
mod trial;

use anyhow::{Result, anyhow, ensure};

use table::{Row, Verdict};

/// How much to measure.
#[derive(Clone, Copy)]
struct Effort {
    full: bool,
}

impl Effort {
    /// The seeds of an experiment that takes `quick` trials in a short run.
    fn seeds(self, quick: u64) -> std::ops::Range<u64> {
        0..if self.full { 5 * quick } else { quick }
    }

    /// The sizes of a growth experiment; the last is only for a full run.
    fn sizes(self, sizes: &[usize]) -> &[usize] {
        &sizes[..sizes.len() - usize::from(!self.full)]
    }
}

type Section = fn(Effort) -> Result<Vec<Row>>;

const SECTIONS: [Section; 5] =
    [preliminaries::rows, random_sets::rows, coin_steps::rows, coin_runs::rows, graph_runs::rows];

/// Runs the scenarios and prints the table. Fails if a scenario moved or a measurement contradicts the paper.
pub fn run(full: bool) -> Result<()> {
    // The table is printed even so, since it says which part of an algorithm moved a scenario.
    let scenarios = crate::scenarios::run();
    let workers = SECTIONS.map(|section| std::thread::spawn(move || section(Effort { full })));
    let mut rows = Vec::new();
    for worker in workers {
        rows.extend(worker.join().map_err(|_| anyhow!("a measurement panicked"))??);
    }
    rows.sort_by_key(Row::number);
    print!("\n{}", table::render(&rows));
    let mismatches = table::count(&rows, Verdict::Mismatch);
    ensure!(mismatches == 0, "{mismatches} measurements contradict the paper");
    scenarios
}
