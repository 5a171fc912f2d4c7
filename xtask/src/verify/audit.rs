//! Follows the coin algorithm step by step, knowing the hidden coins.

use std::collections::BTreeMap;

use coins::oracle::{Set, Term, Terms};
use coins::paper::{Event, Level};
use libm::{exp2, log2, pow};

use super::preliminaries::later_share;
use super::table::Tally;
use super::trial::{ALPHA, Items, same_weight};

/// What was seen, over any number of runs. A level is judged only where the hypotheses of Lemma 3.3 hold.
#[derive(Default)]
pub struct Findings {
    /// Levels that broke those hypotheses.
    pub skipped_levels: Tally,
    /// Rounds with such a level.
    pub skipping_rounds: Tally,
    /// For each level, the largest last sum of equation (1), over `α`.
    pub tails: Vec<f64>,
    /// First wrong guesses at a set that did not really split.
    pub unexplained_errors: Tally,
    /// Tests that failed although every guess up to `s` was right.
    pub false_alarms: Tally,
    /// By level, tests that passed although a guess up to `s` was wrong.
    pub forward: BTreeMap<u32, Tally>,
    /// For each walk, the first wrong guesses that it corrected, over `h_q`.
    pub corrections: Vec<f64>,
    /// For each walk, its steps over the bound of Lemma 3.6.
    pub lengths: Vec<f64>,
    /// Walks that left a wrong weight or were given up.
    pub bad_walks: Tally,
    /// Even levels with a wrong weight.
    pub bad_even_levels: Tally,
    /// Rounds that broke (b) or (c) of Lemma 3.7.
    pub bad_rounds: Tally,
    /// The `q` of each round.
    pub rounds: Vec<f64>,
}

pub struct Audit<'a> {
    findings: &'a mut Findings,
    hidden: Terms,
    /// The hidden coins that are not yet declared.
    remaining: BTreeMap<usize, f64>,
    q: usize,
    /// The coins of weight at least `α` that are alone in their set of level 0.
    alone: Vec<usize>,
    /// Whether a level of this round was skipped.
    skipped: bool,
    watched: Option<Watched>,
}

struct Watched {
    /// `w(A_{i,j})`, from `j = 1`.
    truth: Vec<f64>,
    walks: bool,
    step_bound: f64,
    correction_bound: f64,
    steps: u32,
    corrections: u32,
}

impl<'a> Audit<'a> {
    pub fn new(hidden: &Items, findings: &'a mut Findings) -> Self {
        Self {
            findings,
            hidden: Terms::new(hidden.iter().map(|&(id, _, weight)| Term::new(id, id, weight)).collect()),
            remaining: hidden.iter().map(|&(id, _, weight)| (id, weight)).collect(),
            q: 0,
            alone: Vec::new(),
            skipped: false,
            watched: None,
        }
    }

    pub fn hear(&mut self, event: Event<'_>) {
        match event {
            Event::Partitioned { q, sets, .. } => {
                let lone = sets.iter().map(|set| self.coins_in(set)).filter(|coins| coins.len() == 1).flatten();
                self.alone = lone.filter(|coin| coin.weight.abs() >= ALPHA).map(|coin| coin.u).collect();
                self.q = q;
            }
            Event::Guessed(level) => self.guessed(level),
            Event::Tested { level, s, passed, .. } => self.tested(level, s.max(0) as usize, passed),
            Event::Settled(level) => self.end_level(Some(level)),
            Event::Declared(coins) => self.declared(coins),
            _ => {}
        }
    }

    fn coins_in(&mut self, set: &Set) -> Vec<Term> {
        self.hidden.inside(set).into_iter().map(|place| self.hidden.as_slice()[place]).collect()
    }

    fn guessed(&mut self, level: &Level<'_>) {
        let (q, i, pairs) = (level.q() as f64, f64::from(level.i()), level.set_count() / 2);
        let sets: Vec<_> = (1..=2 * pairs).filter_map(|j| level.set(j)).map(|set| self.coins_in(&set)).collect();
        let truth: Vec<f64> = sets.iter().map(|coins| coins.iter().map(|coin| coin.weight).sum()).collect();
        let walks = i < (2.0 * log2(q)).ceil();
        let meets_hypotheses = (0..pairs).all(|r| {
            let total = level.u(2 * r + 1).zip(level.u(2 * r + 2)).map_or(f64::NAN, |(odd, even)| odd + even);
            let (odd, even) = (sets[2 * r].len(), sets[2 * r + 1].len());
            let sparse = if walks { odd.max(even) as f64 <= 1.0 + 2.0 * log2(q) / i } else { odd + even <= 1 };
            sparse && same_weight(total, truth[2 * r] + truth[2 * r + 1])
        });
        self.findings.skipped_levels.add(!meets_hypotheses);
        if !meets_hypotheses {
            self.skipped = true;
            return;
        }
        let (matrix, even) = (level.matrix(), Vec::from_iter(truth.iter().copied().skip(1).step_by(2)));
        let tails = (0..pairs).filter_map(|r| Some(later_share(matrix, &even[r + 1..=r + matrix.pivot(r)?.1]).abs()));
        self.findings.tails.push(tails.fold(0.0, f64::max) / ALPHA);
        if let Some(j) = first_wrong(level, &truth, truth.len()) {
            self.findings.unexplained_errors.add(same_weight(truth[j - 2], 0.0) || same_weight(truth[j - 1], 0.0));
        }
        let collisions = q / exp2(i + 1.0) + pow(q, 0.75);
        let step_bound = pairs as f64 / (i * i) + 4.0 * (i * i + 2.0) * collisions;
        self.watched =
            Some(Watched { truth, walks, step_bound, correction_bound: collisions, steps: 0, corrections: 0 });
    }

    fn tested(&mut self, level: &Level<'_>, s: usize, passed: bool) {
        let Some(watched) = &mut self.watched else { return };
        watched.steps += 1;
        match first_wrong(level, &watched.truth, s) {
            Some(j) => {
                self.findings.forward.entry(level.i()).or_default().add(passed);
                watched.corrections += u32::from(j == s && !passed);
            }
            None => self.findings.false_alarms.add(!passed),
        }
    }

    /// `settled` is `None` for a walk that was given up.
    fn end_level(&mut self, settled: Option<&Level<'_>>) {
        let Some(watched) = self.watched.take() else { return };
        let bad = settled.is_none_or(|level| first_wrong(level, &watched.truth, usize::MAX).is_some());
        if watched.walks {
            self.findings.bad_walks.add(bad);
            self.findings.lengths.push(f64::from(watched.steps) / watched.step_bound);
            self.findings.corrections.push(f64::from(watched.corrections) / watched.correction_bound);
        } else {
            self.findings.bad_even_levels.add(bad);
        }
    }

    fn declared(&mut self, coins: &[(usize, f64)]) {
        self.end_level(None);
        let mut right = true;
        for (id, weight) in coins {
            right &= self.remaining.remove(id).is_some_and(|truth| same_weight(truth, *weight));
        }
        let complete = self.alone.iter().all(|id| !self.remaining.contains_key(id));
        self.findings.bad_rounds.add(!(right && complete && 6 * self.remaining.len() <= 5 * self.q));
        self.findings.skipping_rounds.add(std::mem::take(&mut self.skipped));
        self.findings.rounds.push(self.q as f64);
    }
}

/// The smallest even `j ≤ last` with `u_j ≠ w(A_{i,j})`.
fn first_wrong(level: &Level<'_>, truth: &[f64], last: usize) -> Option<usize> {
    (2..=last.min(truth.len())).step_by(2).find(|&j| !level.u(j).is_some_and(|u| same_weight(u, truth[j - 1])))
}
