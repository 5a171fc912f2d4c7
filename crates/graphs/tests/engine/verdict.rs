//! Judging a result against the truth.

use std::collections::BTreeMap;

use graphs::oracle::Account;
use graphs::{Outcome, Status};

use crate::hidden::Hidden;

/// `Err` says what is wrong.
pub type Verdict = Result<(), String>;

/// An outcome of either problem.
#[derive(Clone, Debug, PartialEq)]
pub struct Found {
    /// The weight and the error bound of each item.
    pub items: BTreeMap<(usize, usize), (f64, f64)>,
    pub offset: f64,
    pub status: Status,
    pub resolution: Option<f64>,
    pub account: Account,
}

impl Found {
    pub fn new<Item>(outcome: Outcome<Item>, parts: impl Fn(&Item) -> ((usize, usize), f64, f64)) -> Self {
        let items: Vec<_> = outcome.items.iter().map(parts).map(|(ends, w, error)| (ends, (w, error))).collect();
        assert!(items.is_sorted_by(|a, b| a.0 < b.0), "items are sorted and distinct");
        let Outcome { offset, status, resolution, account, .. } = outcome;
        Self { items: items.into_iter().collect(), offset, status, resolution, account }
    }

    /// Whatever a verified result promises is so: its error bounds and its resolution hold.
    pub fn is_truthful(&self, hidden: &Hidden) -> Verdict {
        if !self.status.is_verified() {
            return Ok(());
        }
        let resolution = self.resolution.ok_or("verified without a resolution")?;
        let complete = hidden.items.keys().all(|ends| self.items.contains_key(ends));
        for (ends, &(weight, error)) in &self.items {
            let truth = hidden.items.get(ends).copied().unwrap_or(0.0);
            let holds = (weight - truth).abs() <= if complete { error.min(resolution) } else { resolution };
            require(holds, || format!("{ends:?} weighs {truth}, not {weight} ± {error:e}"))?;
        }
        let mut missing = hidden.items.iter().filter(|(ends, _)| !self.items.contains_key(ends));
        match missing.find(|(_, weight)| weight.abs() > resolution) {
            Some(item) => Err(format!("{item:?} is missing at a resolution of {resolution:e}")),
            None => Ok(()),
        }
    }

    pub fn is_exact(&self, hidden: &Hidden, relative: f64) -> Verdict {
        self.has_the_items(hidden, relative).and_then(|()| self.is_truthful(hidden))
    }

    /// Verified, with the same items, and each weight within `relative` of the truth.
    pub fn has_the_items(&self, hidden: &Hidden, relative: f64) -> Verdict {
        require(self.status.is_verified(), || self.summary())?;
        require(self.items.keys().eq(hidden.items.keys()), || format!("other items: {}", self.summary()))?;
        self.items.values().zip(hidden.items.values()).try_for_each(|(&(weight, _), truth)| {
            require((weight - truth).abs() <= relative * truth.abs(), || format!("{weight} for {truth}"))
        })
    }

    pub fn summary(&self) -> String {
        let Self { status, items, account, resolution, .. } = self;
        let phases: Vec<_> = account.phases.iter().map(|phase| format!("{} {}", phase.name, phase.queries)).collect();
        format!(
            "{status}; {} items, {} queries, resolution {resolution:?}; {}",
            items.len(),
            account.queries,
            phases.join(", ")
        )
    }
}

pub fn require(holds: bool, fault: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(fault()) }
}

/// Runs the seeds `0..runs`, of which at most `allowed` may fail.
#[track_caller]
pub fn all_but(allowed: usize, runs: u64, mut run: impl FnMut(u64) -> Verdict) {
    let faults: Vec<String> =
        (0..runs).filter_map(|seed| run(seed).err().map(|fault| format!("seed {seed}: {fault}"))).collect();
    assert!(
        faults.len() <= allowed,
        "{} of {runs} failed:\n{}",
        faults.len(),
        faults[..faults.len().min(4)].join("\n")
    );
}

#[track_caller]
pub fn every_seed(runs: u64, run: impl FnMut(u64) -> Verdict) {
    all_but(0, runs, run);
}
