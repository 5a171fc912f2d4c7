//! Ending a small search by determining every weight, where that is cheaper than searching on and checking.
//!
//! Each possible term is one unknown, and each reading an equation. Once there are as many independent readings as
//! unknowns, a box of the right kind has no other explanation, so the result needs no random check. It is only compared
//! with a few more sets, in case the box is of another kind. The readings of the search count too, so the whole costs
//! as much as asking everything, plus the readings that told nothing new, plus the comparisons.

use std::cell::OnceCell;

use oracle::{Order, Set};
use revisions::Rules;

use crate::basis::Basis;
use crate::tuning::probes::FOR_ROUNDING;
use crate::{Estimate, Halt, Model, Pace, Passed, Session};

const PHASE: &str = "outright";
/// Solving takes time in the cube of the unknowns, and beyond this many for each id of a term, the check is a small part
/// of the cost.
const MOST_UNKNOWNS: usize = 512;
/// A search may cost this share more than asking everything, and so many queries. Less would end more searches that
/// were about to succeed for less.
const ALLOWANCE: (f64, f64) = (0.15, 8.0);
/// The random sets compared hold this many ids in 64. A term of three ids then lies in about a third of them.
const TICKETS: u32 = 44;
/// Noisy readings of few decimals often agree by chance, so they are compared on at least this many sets.
const FEWEST_FOR_FEW_DECIMALS: usize = 8;

/// What the readings of a small problem determine.
pub(crate) struct Ledger {
    n: usize,
    model: Model,
    basis: Basis,
    /// The places in the session's log of the readings in the basis.
    independent: Vec<usize>,
    /// The number of the log's readings that have been looked at.
    entered: usize,
    /// Worked out when first needed.
    omissions: OnceCell<Vec<Vec<usize>>>,
    stage: Stage,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    /// The problem is too large, the revision does not complete, or completing has failed.
    Off,
    BetweenPasses,
    InPass,
    /// A pass was ended because its next round would have used up the allowance.
    Overdrawn,
    Complete,
}

impl Ledger {
    pub fn new(n: usize, model: Model, rules: Rules) -> Self {
        let unknowns = if model == Model::Coins { n } else { n.saturating_mul(n.saturating_add(1)) / 2 };
        let is_on = rules.tuning.completes_small_problems && unknowns <= MOST_UNKNOWNS * model.degree() as usize;
        let stage = if is_on { Stage::BetweenPasses } else { Stage::Off };
        Self {
            n,
            model,
            basis: Basis::new(unknowns),
            independent: Vec::new(),
            entered: 0,
            omissions: OnceCell::new(),
            stage,
        }
    }

    /// Whether every term was weighed alone, so that the result has met few sets that could show rounding.
    pub fn was_weighed_alone(&self) -> bool {
        self.stage == Stage::Complete && self.independent.is_empty()
    }

    /// The further readings that may tell nothing new, if completing is to stay within the allowance.
    fn room(&mut self, log: &[(Set, f64)]) -> usize {
        self.enter(log);
        (self.allowance() as usize).saturating_sub(self.redundant() + self.omissions().len())
    }

    /// Whether so many probing readings would leave half of the allowance. They may pass the [`room`](Self::room) that is
    /// left, since with fewer, rounding goes unseen and the error bounds are wrong.
    pub fn has_room_for(&self, readings: usize) -> bool {
        self.stage == Stage::Off || 2.0 * readings as f64 <= self.allowance()
    }

    fn allowance(&self) -> f64 {
        ALLOWANCE.0 * (self.basis.unknowns() + 1) as f64 + ALLOWANCE.1
    }

    /// The ids of every possible term: the single ids and then, for a graph, the pairs.
    fn terms(&self) -> impl Iterator<Item = Vec<usize>> + use<> {
        let pairs = (0..self.n).flat_map(|v| (0..v).map(move |u| vec![u, v]));
        (0..self.n).map(|id| vec![id]).chain(pairs).take(self.basis.unknowns())
    }

    /// The places of the [`terms`](Self::terms) inside `set`.
    fn inside(&self, set: &Set) -> Vec<usize> {
        let ids = set.to_vec();
        let ending = |&v: &usize| ids.iter().take_while(move |&&u| u < v).map(move |u| self.n + v * (v - 1) / 2 + u);
        let pairs = ids.iter().flat_map(ending).take_while(|_| self.model == Model::Graph);
        ids.iter().copied().chain(pairs).collect()
    }

    fn enter(&mut self, log: &[(Set, f64)]) {
        for (at, (set, _)) in log.iter().enumerate().skip(self.entered) {
            if self.basis.take(self.inside(set)) {
                self.independent.push(at);
            }
        }
        self.entered = log.len();
    }

    /// The readings that told nothing new. The first, of the empty set, told the offset.
    fn redundant(&self) -> usize {
        self.entered.saturating_sub(self.independent.len() + 1)
    }

    fn omissions(&self) -> &[Vec<usize>] {
        self.omissions.get_or_init(|| omissions(self.n, self.model))
    }

    /// The number of sets that [`Session::sets_to_compare`] gives.
    fn comparisons(&self) -> usize {
        if self.independent.is_empty() {
            self.model.probe_signs().len().min(1 << self.n.min(3))
        } else {
            self.omissions().len()
        }
    }

    /// Whether completing would exceed the allowance after this round. Short searches are spared the time that it takes to tell.
    fn is_overdrawn_by(&mut self, log: &[(Set, f64)], round: &[Set]) -> bool {
        if (log.len() + round.len() + self.omissions().len()) as f64 <= self.allowance() {
            return false;
        }
        let room = self.room(log);
        round.len() > room && {
            let mut basis = self.basis.clone();
            round.iter().filter(|set| !basis.take(self.inside(set))).count() > room
        }
    }

    /// Whether completing is called for: it costs no more than a `check` and `more` queries, or a check that failed would
    /// use up the allowance.
    fn is_due(&mut self, log: &[(Set, f64)], check: usize, more: usize) -> bool {
        let otherwise = check + more;
        let may_be_cheaper = self.stage == Stage::BetweenPasses && self.basis.unknowns() <= log.len() + otherwise;
        (may_be_cheaper || self.stage == Stage::Overdrawn) && {
            let (room, lacking) = (self.room(log), self.basis.lacking());
            self.stage == Stage::Overdrawn || lacking + self.comparisons() <= otherwise || check > lacking + room
        }
    }
}

/// For each of a few sets, the positions in `0..n` that it leaves out. A position is left out of one set more than a
/// term has ids, and no two are left out together twice. So for any term and any other id, some set holds the term and
/// lacks the id.
fn omissions(n: usize, model: Model) -> Vec<Vec<usize>> {
    let mut sets: Vec<Vec<usize>> = Vec::new();
    for position in 0..n {
        let mut chosen = Vec::new();
        while !choose_disjoint(&sets, model.degree() as usize + 1, &mut chosen) {
            sets.push(Vec::new());
        }
        chosen.into_iter().for_each(|at| sets[at].push(position));
    }
    sets
}

/// Extends `chosen` to the places of `count` sets that share no member; false if there are none.
fn choose_disjoint(sets: &[Vec<usize>], count: usize, chosen: &mut Vec<usize>) -> bool {
    for at in (0..chosen.last().copied().unwrap_or(sets.len())).rev() {
        if chosen.iter().all(|&other| sets[other].iter().all(|member| sets[at].binary_search(member).is_err())) {
            chosen.push(at);
            if chosen.len() == count || choose_disjoint(sets, count, chosen) {
                return true;
            }
            chosen.pop();
        }
    }
    false
}

impl Session<'_> {
    /// Whether the problem is so small that the session itself keeps its cost near that of asking everything.
    pub fn limits_cost(&self) -> bool {
        self.ledger.stage != Stage::Off
    }

    /// Runs a pass, but ends it before a round that [`mind_allowance`](Self::mind_allowance) refuses. It then counts as
    /// having missed something.
    pub(crate) fn within_allowance(&mut self, pass: impl FnOnce(&mut Self) -> Result<f64, Halt>) -> Result<f64, Halt> {
        if self.ledger.stage != Stage::BetweenPasses {
            return pass(self);
        }
        self.ledger.stage = Stage::InPass;
        let missed = pass(self);
        if self.ledger.stage == Stage::Overdrawn {
            return Ok(1.0);
        }
        self.ledger.stage = Stage::BetweenPasses;
        missed
    }

    /// Refuses a round of a pass that repeats too much of what is known.
    pub(crate) fn mind_allowance(&mut self, round: &[Set]) -> Result<(), Halt> {
        if self.ledger.stage == Stage::InPass && self.is_exact() && self.ledger.is_overdrawn_by(&self.log, round) {
            self.ledger.stage = Stage::Overdrawn;
            return Err(Halt::Restart);
        }
        Ok(())
    }

    /// Determines every weight, if that costs no more than the check and, with the given chance, one more pass. It is
    /// tried once. `None` also if the comparisons disagree, and no probe shows why.
    pub(crate) fn complete_if_cheaper(&mut self, chance_of_pass: f64) -> Result<Option<Passed>, Halt> {
        // A pass that finds one or two items halves each of their ids' ranges.
        let least_pass = 2 * self.model.degree() * self.n.max(1).ilog2();
        let (check, more) = (self.check_size(), (chance_of_pass.min(1.0) * f64::from(least_pass)) as usize);
        if !(self.is_exact() && self.ledger.is_due(&self.log, check, more)) {
            return Ok(None);
        }
        self.ledger.stage = Stage::Off;
        let (mut sets, searched) = (self.sets_to_compare(), self.found().to_vec());
        let loosest = self.weigh_the_rest()?;
        if self.precision.has_few_decimals() {
            let more = sets.len()..FEWEST_FOR_FEW_DECIMALS.min(1 << self.n.min(3));
            sets.extend(more.map(|_| self.large_random_set()));
        }
        let Some(passed) = self.check_on(&sets, self.model.leverage(), Pace::AtOnce)? else {
            self.replace_found(searched);
            return self.probe(FOR_ROUNDING).map(|()| None);
        };
        // A weight within its error of zero was dropped, so twice that may be missing.
        self.resolution = self.resolution.map(|resolution| resolution.max(2.0 * self.margin().of(loosest)));
        self.ledger.stage = Stage::Complete;
        Ok(Some(passed))
    }

    /// Where every term is weighed alone, the whole set shows a term with too many ids, and random ones show several
    /// that cancel. After a search, such a term can pass for a part of itself, so each term is parted from each id.
    fn sets_to_compare(&mut self) -> Vec<Set> {
        let n = self.n;
        if self.ledger.independent.is_empty() {
            let random = (1..self.ledger.comparisons()).map(|_| self.large_random_set());
            return std::iter::once(Set::full(n)).chain(random).collect();
        }
        let order = Order::natural(n).shuffled(self.fresh_seed());
        let without = |omitted: &Vec<usize>| {
            Set::from_ids(n, (0..n).filter(|at| omitted.binary_search(at).is_err()).map(|at| order.id_at(at)))
        };
        self.ledger.omissions().iter().map(without).collect()
    }

    fn large_random_set(&mut self) -> Set {
        Set::full(self.n).dealt(self.fresh_seed(), (1 << TICKETS) - 1)
    }

    /// Weighs terms alone until all follow, and takes them as found. Returns the largest variance of a weight.
    fn weigh_the_rest(&mut self) -> Result<f64, Halt> {
        let Self { n, ledger, log, .. } = self;
        let alone = ledger.terms().map(|ids| Set::from_ids(*n, ids));
        let round: Vec<Set> = alone.filter(|set| ledger.basis.take(ledger.inside(set))).collect();
        let mut readings: Vec<f64> = ledger.independent.iter().map(|&at| log[at].1).collect();
        readings.extend(self.ask_raw(PHASE, &round)?);
        let sums: Vec<Estimate> = readings.into_iter().map(|reading| self.net(reading)).collect();
        let weights = self.ledger.basis.solve(&sums);
        self.replace_found(self.ledger.terms().zip(&weights).map(|(ids, weight)| weight.term(ids)));
        // No random check follows, which the errors of many items together could fail.
        self.polish_to(f64::INFINITY)?;
        Ok(weights.iter().map(|weight| weight.variance).fold(0.0, f64::max))
    }

    /// Under noise, a reading that repeats what is known is not wasted, and one for each unknown is too few.
    fn is_exact(&self) -> bool {
        !self.precision.is_noisy() && self.settings.tolerance.is_none_or(|bound| bound == 0.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn few_sets_part_every_term_from_every_other_id() {
        for (n, model, most) in [(96, Model::Coins, 15), (14, Model::Graph, 12), (44, Model::Graph, 21)] {
            let sets = omissions(n, model);
            assert!(sets.len() <= most, "{} sets for {n}", sets.len());
            let rules = revisions::Revision::LATEST.rules();
            for term in Ledger::new(n, model, rules).terms() {
                let holding: Vec<_> = sets.iter().filter(|out| term.iter().all(|id| !out.contains(id))).collect();
                assert!((0..n).all(|id| term.contains(&id) || holding.iter().any(|out| out.contains(&id))));
            }
        }
    }
}
