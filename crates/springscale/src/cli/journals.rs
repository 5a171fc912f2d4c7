//! Binds journals to the command line's problems, and words their errors.

use std::path::Path;

use anyhow::{Result, anyhow};
use formats::{Ids, Instance};
use oracle::journal::{Error, Journal, Problem};

use crate::cli::args::Settings;
use crate::cli::search::Model;

/// What a journal calls the black box of `ask` and `tell`.
pub const BY_HAND: &str = "by hand";
const HIDDEN: &str = "hidden items ";
/// More ids than this come from a count in a header, and not from names.
const MOST_LABELS: usize = 1 << 24;

pub fn problem(model: Model, ids: &Ids, settings: &Settings, oracle: &str) -> Problem {
    let n = ids.len();
    let named = if *ids == Ids::range(n) || n > MOST_LABELS { 0 } else { n };
    settings.describe(model, n).oracle(oracle).labels((0..named).map(|id| ids.id(id).to_string()).collect())
}

/// The ids that [`problem`] stored.
pub fn ids(problem: &Problem) -> Result<Ids> {
    Ok(if problem.labels.is_empty() { Ids::range(problem.n) } else { Ids::from_names(&problem.labels)? })
}

/// Names a simulated oracle by its content, so that its file may move but not change.
pub fn name_of_hidden(hidden: &Instance) -> String {
    let entries = hidden.entries().iter().flat_map(|&(u, v, weight)| [u as u64, v as u64, weight.to_bits()]);
    format!("{HIDDEN}{:016x}", digest(entries.chain([hidden.offset().to_bits()])))
}

/// A hash that must never change, since journals and worksheets hold its values. It is not cryptographic.
pub fn digest(words: impl IntoIterator<Item = u64>) -> u64 {
    words.into_iter().fold(0, |state: u64, word| {
        let product = u128::from((state ^ word).wrapping_add(0x9E37_79B9_7F4A_7C15)) * 0xD1B5_4A32_D192_ED03;
        product as u64 ^ (product >> 64) as u64
    })
}

pub fn open(path: &Path, problem: &Problem, carry_over: bool) -> Result<Journal> {
    let refusal = match Journal::open(path, problem) {
        Err(refusal @ Error::OtherRun(_)) => refusal,
        opened => return opened.map_err(about(path)),
    };
    let mut recorded = oracle::journal::Reader::open(path).map_err(about(path))?;
    recorded.try_for_each(|record| record.map(drop)).map_err(about(path))?;
    let oracles = [&recorded.problem().oracle, &problem.oracle];
    if oracles[0] != oracles[1] && oracles.iter().all(|oracle| oracle.starts_with(HIDDEN)) {
        Err(about(path)(Error::OtherProblem("it was made for other hidden items".to_owned())))
    } else if carry_over {
        Journal::carry_over(path, problem).map_err(about(path))
    } else {
        let advice = "Use another journal or, if the black box is the same, add --carry-over to keep its answers";
        Err(anyhow!("{}. {advice}", about(path)(refusal)))
    }
}

/// Names the file in a journal's error.
pub fn about(path: &Path) -> impl Fn(Error) -> anyhow::Error {
    move |error| anyhow!("journal {}: {:#}", path.display(), anyhow::Error::new(error))
}
