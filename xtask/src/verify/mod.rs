//! `cargo xtask verify`: the paper's claims against seeded measurements.

mod audit;
mod coin_runs;
mod coin_steps;
mod graph_runs;
mod graph_steps;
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

/// The numbers of the statements that an experiment has rows for, and the experiment.
type Experiment = (&'static [&'static str], fn(Effort) -> Result<Vec<Row>>);

const EXPERIMENTS: [Experiment; 16] = [
    (&["1.1"], graph_runs::growth),
    (&["1.2"], coin_runs::growth),
    (&["1.2", "3.8"], coin_runs::single_runs),
    (&["1.3"], coin_runs::repeated_runs),
    (&["2.1", "2.2"], preliminaries::search_matrix),
    (&["2.3", "2.4"], preliminaries::tails),
    (&["3.1"], coin_runs::binary_search),
    (&["3.2"], random_sets::split_trees),
    (&["3.3", "3.4", "3.5", "3.6", "3.7"], coin_steps::rounds),
    (&["4.1"], graph_runs::binary_search),
    (&["4.2"], graph_runs::random_graphs),
    (&["4.3"], random_sets::partitions),
    (&["4.4"], graph_steps::algorithm_a),
    (&["4.5"], random_sets::samples),
    (&["4.6"], graph_steps::algorithm_b),
    (&["4.7"], graph_runs::concatenation),
];

/// Prints the rows of `statements`, or with none given, runs the scenarios and prints every row. Fails if a scenario
/// moved or a measurement contradicts the paper.
pub fn run(full: bool, statements: &[String]) -> Result<()> {
    for number in statements {
        let known = EXPERIMENTS.iter().any(|(numbers, _)| numbers.contains(&number.as_str()));
        ensure!(known, "the paper has no statement {number}; give a number such as 4.3");
    }
    // The table is printed even so, since it says which part of an algorithm moved a scenario.
    let scenarios = if statements.is_empty() { crate::scenarios::run() } else { Ok(()) };
    let wanted = |number: &str| statements.is_empty() || statements.iter().any(|given| given == number);
    let chosen = EXPERIMENTS.into_iter().filter(|(numbers, _)| numbers.iter().copied().any(wanted));
    let workers = Vec::from_iter(chosen.map(|(_, experiment)| std::thread::spawn(move || experiment(Effort { full }))));
    let mut rows = Vec::new();
    for worker in workers {
        rows.extend(worker.join().map_err(|_| anyhow!("a measurement panicked"))??);
    }
    rows.retain(|row| wanted(row.number()));
    rows.sort_by_key(Row::number);
    print!("\n{}", table::render(&rows));
    let mismatches = table::count(&rows, Verdict::Mismatch);
    ensure!(mismatches == 0, "{mismatches} measurements contradict the paper");
    scenarios
}
