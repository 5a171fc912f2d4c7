//! Why readings do not decode, so that a hopeless search ends early and names the cause.

use evidence::{Cause, Halt, Limit};
use oracle::Set;
use regress::Bound;

use crate::draw::set_of_size;
use crate::readings::{Query, Reading, median};
use crate::search::Search;
use crate::theory::Theory;
use crate::tuning::draw::MOST_CLIPPED;
use crate::tuning::patience::PROBE_QUERIES;
use crate::tuning::repeats::{BAD, NO_ACCIDENT};
use crate::tuning::size::MOST_WEIGHTS;

const PHASE: &str = "calibrate";
/// Readings pile up at a value if this many show it, and more than this many times as many as show any other.
const PILE: (usize, usize) = (3, 2);
/// Noise is quoted as a bound of this many standard deviations.
const NOISE_BOUND: f64 = 3.0;

impl Search<'_, '_> {
    /// Gives up if the oracle is of the wrong kind, or shows nothing but noise.
    pub fn diagnose(&mut self, theory: &Theory) -> Result<(), Halt> {
        let is_lacking = self.is_lacking;
        let is_blind = self.most_clipped(usize::MAX).is_some_and(|(_, share)| share > 2.0 * MOST_CLIPPED);
        if theory.items().is_empty() && (is_blind || !is_lacking && self.wanted.is_none()) {
            return Err(Halt::GiveUp(self.last_word()));
        }
        // Noise would not give one value so often.
        if let Some(cause) = self.pile_up().filter(|_| is_lacking && !self.readings.repeat_exactly()) {
            return Err(Halt::GiveUp(cause));
        }
        let explains_much = theory.fit.freedom > 2.0 * theory.items().len() as f64 && !theory.items().is_empty();
        if is_lacking && self.fails_probes(PROBE_QUERIES[usize::from(explains_much)])? {
            return Err(Halt::GiveUp(self.wrong_kind()));
        }
        Ok(())
    }

    /// The cause for readings that no items explain, although they repeat.
    pub fn wrong_kind(&self) -> Cause {
        self.pile_up().unwrap_or(self.session.model().violation())
    }

    /// The cause for a search that has run out of queries or rounds.
    pub fn last_word(&self) -> Cause {
        match self.most_clipped(usize::MAX).filter(|&(_, share)| share > MOST_CLIPPED / 2.0) {
            Some((limit, _)) => Cause::out_of_range(limit),
            None if self.is_lacking => self.pile_up().unwrap_or(Cause::NotSparse),
            None if self.readings.repeat_exactly() && !self.session.precision.has_few_decimals() => Cause::CheckFailed,
            None => self.drowned(),
        }
    }

    pub fn too_large(&self) -> Halt {
        let advice = if !self.session.settings().reads_plain_sums() {
            "the problem is too large to decode from means or within a limited range"
        } else if self.session.found().len() > MOST_WEIGHTS {
            "there are too many items to fit under noise; give a tolerance that bounds it"
        } else {
            return Halt::GiveUp(self.drowned());
        };
        Halt::GiveUp(Cause::Hypothesis(advice.into()))
    }

    fn drowned(&self) -> Cause {
        Cause::drowned(NOISE_BOUND * self.readings.repeat_sd(self.session))
    }

    /// The highest or the lowest reading, if many different sets show exactly that.
    fn pile_up(&self) -> Option<Cause> {
        let firsts = self.readings.all.iter().enumerate().filter(|&(at, reading)| reading.first == at);
        let measured = firsts.filter(|(_, reading)| reading.row.bound == Bound::Equal && !reading.set.is_empty());
        let mut values: Vec<f64> = measured.map(|(_, reading)| reading.value).collect();
        values.sort_by(f64::total_cmp);
        let runs: Vec<&[f64]> = values.chunk_by(|a, b| a == b).collect();
        let [lowest, inner @ .., highest] = &runs[..] else { return None };
        let usual = inner.iter().map(|run| run.len()).max()?;
        let ends = [(Limit::Floor, lowest, inner[0]), (Limit::Ceiling, highest, inner[inner.len() - 1])];
        let (limit, pile, nearest) = ends.into_iter().max_by_key(|(_, pile, _)| pile.len())?;
        // Where small readings show as the blank, the limit lies at the far side of the gap.
        let hides_small = pile[0] == self.readings.all[0].value;
        (pile.len() >= PILE.0 && pile.len() > PILE.1 * usual)
            .then(|| Cause::pile_up(limit, pile[0], if hides_small { nearest[0] } else { pile[0] }))
    }

    /// Whether some probe misses zero again and again, by more than the noise explains.
    fn fails_probes(&mut self, queries: usize) -> Result<bool, Halt> {
        let model = self.session.model();
        let (length, n) = (model.probe_signs().len(), self.session.n);
        let size = ((2.0 * self.density * n as f64).ceil() as usize).min(n);
        let mut round = Vec::new();
        for _ in 0..queries.div_ceil(length) {
            let whole = set_of_size(self.session, size);
            round.extend(
                model.probe_sets(&whole, self.session.fresh_seed()).into_iter().map(|set| Query::New(set, None)),
            );
        }
        round.push(Query::New(Set::empty(n), None));
        let first = self.readings.all.len();
        self.ask(PHASE, round)?;
        let blank = self.readings.all.len() - 1;
        let sd = self.readings.repeat_sd(self.session) * (length as f64 + 1.0).sqrt();
        let starts = (first..blank).step_by(length);
        let misses = starts.map(|start| (start, self.miss(start, blank).abs()));
        let Some((worst, _)) = misses.filter(|&(_, miss)| miss > BAD * sd).max_by(|a, b| a.1.total_cmp(&b.1)) else {
            return Ok(false);
        };
        let again = self.readings.all.len();
        let probe = (worst..worst + length).chain([blank]);
        self.ask(PHASE, std::iter::repeat_n(probe, NO_ACCIDENT).flatten().map(Query::Again).collect())?;
        let starts = (again..self.readings.all.len()).step_by(length + 1);
        let misses: Vec<f64> = starts.map(|start| self.miss(start, start + length)).collect();
        let typical = median(misses.iter().copied());
        let scatter = misses.iter().map(|miss| (miss - typical).abs()).fold(sd, f64::max);
        Ok(typical.abs() > BAD * scatter)
    }

    /// The alternating sum of the probe whose readings begin at `start`; 0 if one of them is only a bound.
    fn miss(&self, start: usize, blank: usize) -> f64 {
        let (signs, all) = (self.session.model().probe_signs(), &self.readings.all);
        let (probe, blank) = (&all[start..][..signs.len()], &all[blank]);
        let sum = |reading: &Reading| (reading.value - blank.value) / reading.row.gain;
        let is_measured = probe.iter().chain([blank]).all(|reading| reading.row.bound == Bound::Equal);
        let miss: f64 = probe.iter().zip(&signs).map(|(reading, sign)| sign * sum(reading)).sum();
        if is_measured { miss * probe[signs.len() - 1].row.gain } else { 0.0 }
    }
}
