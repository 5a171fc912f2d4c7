//! Telling an instrument whose range ends from an oracle of the wrong kind. Both fail probes, but the first only where
//! a reading lies at the end of the range.

use oracle::Set;

use crate::probe::Probe;
use crate::tuning::pile_up::{CLEAR_PROBES, FEWEST_READINGS, LIGHT_SETS, LIGHT_SHARE, PROBES_OF_LIGHT_SETS};
use crate::{Cause, Halt, Limit, Session};

impl Session<'_> {
    /// The limit that explains why a probe failed, although its readings repeat.
    pub(crate) fn pile_up(&mut self, failed: &Probe) -> Result<Option<Cause>, Halt> {
        let blank = self.offset.value;
        let readings = || self.log.iter().map(|&(_, reading)| reading);
        let ends =
            [(Limit::Ceiling, readings().fold(blank, f64::max)), (Limit::Floor, readings().fold(blank, f64::min))];
        // A set and a part of it that both read the extreme have both run into it.
        let is_piled = |&(_, end): &(Limit, f64)| end != blank && failed.count(end) > 1 && self.may_be_limit(end);
        if let Some((limit, end)) = ends.into_iter().find(is_piled) {
            return Ok(Some(Cause::pile_up(limit, end, end)));
        }
        let Some(nearest) = self.nearest_beside_blank().filter(|_| failed.count(blank) > 0) else { return Ok(None) };
        let mut clear: Vec<Probe> = Vec::new();
        for _ in 0..2 * self.model.degree() {
            let probes = self.ask_probes(&vec![Set::full(self.n); CLEAR_PROBES.saturating_sub(clear.len())])?;
            clear.extend(probes.into_iter().filter(|probe| probe.count(blank) == 0));
        }
        let adds_up = clear.len() >= CLEAR_PROBES && clear.iter().all(|probe| probe.miss.is_none());
        let nearest = self.nearest_beside_blank().unwrap_or(nearest);
        Ok(adds_up.then(|| Cause::pile_up(if nearest > blank { Limit::Floor } else { Limit::Ceiling }, blank, nearest)))
    }

    /// Whether an extreme reading is more than the weight of one item among others of the opposite sign.
    fn may_be_limit(&self, end: f64) -> bool {
        let shares = self.log.iter().map(|&(_, reading)| (reading - self.offset.value) / (end - self.offset.value));
        shares.clone().all(|share| share >= 0.0) || shares.clone().any(|share| share > 0.0 && share < 1.0)
    }

    /// Whether small readings may be shown as the blank: they pile up there, and unless `on_no_evidence`, the search
    /// holds an item far lighter than any reading shows.
    pub(crate) fn may_hide_small_readings(&self, on_no_evidence: bool) -> bool {
        let hides = |nearest: f64| self.found.lightest() < LIGHT_SHARE * (nearest - self.offset.value).abs();
        self.nearest_beside_blank().is_some_and(|nearest| on_no_evidence || hides(nearest))
    }

    /// Whether several readings share the value that lies furthest from the blank, as at the end of a range.
    pub(crate) fn has_pile_at_extreme(&self) -> bool {
        let distances = || self.log.iter().map(|&(_, reading)| (reading - self.offset.value).abs());
        let furthest = distances().fold(0.0, f64::max);
        let count = distances().filter(|&distance| distance == furthest).count();
        self.rules().studies_instrument && furthest > 0.0 && count >= 2 * FEWEST_READINGS
    }

    /// Probes sets that read little. Those of all ids read too much to show what becomes of small readings.
    pub(crate) fn probe_light_sets(&mut self) -> Result<(), Halt> {
        let distance = |reading: f64| (reading - self.offset.value).abs();
        let reach = LIGHT_SETS * self.nearest_beside_blank().map_or(0.0, distance);
        let mut light: Vec<&(Set, f64)> =
            self.log.iter().filter(|&&(_, reading)| distance(reading) > 0.0 && distance(reading) <= reach).collect();
        light.sort_by(|a, b| a.1.total_cmp(&b.1));
        light.dedup_by_key(|(_, reading)| *reading);
        let spread = (0..PROBES_OF_LIGHT_SETS).filter_map(|at| light.get(at * light.len() / PROBES_OF_LIGHT_SETS));
        let sets: Vec<Set> = spread.map(|(set, _)| set.clone()).collect();
        self.worst_miss(&sets)?.map_or(Ok(()), |failed| Err(self.explain(failed)))
    }

    /// The reading nearest to the blank, if many sets read the blank and all others lie on one side of it.
    fn nearest_beside_blank(&self) -> Option<f64> {
        let blank = self.offset.value;
        let beside = || self.log.iter().map(|&(_, reading)| reading).filter(|&reading| reading != blank);
        let piled = self.log.len() - beside().count() >= FEWEST_READINGS;
        let one_sided = beside().all(|reading| reading > blank) || beside().all(|reading| reading < blank);
        beside().filter(|_| piled && one_sided).min_by(|a, b| (a - blank).abs().total_cmp(&(b - blank).abs()))
    }
}
