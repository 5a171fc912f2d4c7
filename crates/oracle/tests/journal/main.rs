//! Journals and ask/tell, driven by a small adaptive search.

mod ask_tell;
mod refusals;
mod resuming;

use std::path::PathBuf;

use oracle::journal::Problem;
use oracle::{Meter, Oracle, Order, Set, Stop};
use tempfile::TempDir;

const N: usize = 600;

fn problem() -> Problem {
    Problem::new("coins", N).oracle("scale").setting("seed", 1)
}

fn scratch() -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run.jsonl");
    (folder, path)
}

fn weigh(ids: &[usize]) -> f64 {
    ids.iter().map(|&id| 0.1 * id as f64).sum()
}

/// Each round depends on the one before, asks one set twice, and has sets for both spellings.
fn search(oracle: &mut dyn Oracle) -> Result<Vec<f64>, Stop> {
    let mut meter = Meter::new(oracle, None);
    let mut readings = vec![0.0_f64];
    for _ in 0..3 {
        let seed = readings[readings.len() - 1].to_bits();
        let scattered = Set::from_positions(&Order::natural(N).shuffled(seed), [0..3, 9..11]);
        let round = [Set::full(N), Set::empty(N), Set::full(N), scattered, Set::full(N).sampled(seed)];
        readings.extend(meter.ask("all", &round)?);
    }
    Ok(readings)
}

const QUERIES: usize = 15;

fn expected() -> Vec<f64> {
    search(&mut oracle::from_fn(weigh)).unwrap()
}
