//! Random sets, of a size that keeps their readings inside the instrument's range.

use evidence::{Halt, Limit, Session};
use oracle::{Order, Set};
use regress::Bound;

use crate::readings::{Query, Reading};
use crate::search::Search;
use crate::tuning::draw::{DENSEST, FIRST_ROUND, MOST_CLIPPED, NEAR_BLANK, TRIAL_ROUND};
use crate::tuning::repeats::{AT_ONCE, ENOUGH};

const PHASE: &str = "sample";
/// [`Set::dealt`] gives densities in 64ths, which is fine enough down to this one.
const SPARSEST_DEALT: f64 = 1.0 / 16.0;

/// `size` ids at random.
pub(crate) fn set_of_size(session: &mut Session, size: usize) -> Set {
    Set::from_positions(&Order::natural(session.n).shuffled(session.fresh_seed()), std::iter::once(0..size))
}

impl Search<'_, '_> {
    /// Reads the blank and the first random sets. With a limited range, it tries densities until one suits.
    pub fn open(&mut self) -> Result<(), Halt> {
        let settings = self.session.settings();
        let is_limited = settings.floor.or(settings.ceiling).is_some();
        let mut round =
            Vec::from_iter(self.readings.all.is_empty().then(|| Query::New(Set::empty(self.session.n), None)));
        while is_limited && self.density * self.session.n as f64 > 1.0 && self.density < DENSEST {
            round.extend(self.random_sets(TRIAL_ROUND));
            self.ask(PHASE, std::mem::take(&mut round))?;
            if !self.adjust_density(TRIAL_ROUND) {
                break;
            }
        }
        let count = FIRST_ROUND.min(self.everything() as usize + AT_ONCE);
        round.extend(self.random_sets(count));
        let first = self.readings.all.len() + round.len() - count;
        round.extend((first..).take(AT_ONCE).map(Query::Again));
        self.ask(PHASE, round)
    }

    /// Reads `count` more random sets, and some repeats if those are in question.
    pub fn sample(&mut self, count: usize, with_repeats: bool) -> Result<(), Halt> {
        if self.pools.is_some() {
            self.adjust_density(self.readings.drawn().count());
        }
        let mut round = self.random_sets(count);
        round.extend(self.repeats_if(with_repeats));
        self.ask(PHASE, round)
    }

    /// A few repeats of the latest random sets, if they are wanted or too few have been read.
    pub fn repeats_if(&self, are_wanted: bool) -> Vec<Query> {
        let all = &self.readings.all;
        let is_due = self.readings.gaps().count() < if are_wanted { ENOUGH } else { AT_ONCE };
        let places = (0..all.len()).rev().filter(|&at| !all[at].set.is_empty() && all[at].row.bound == Bound::Equal);
        places.filter(|&at| all[at].first == at).take(if is_due { AT_ONCE } else { 0 }).map(Query::Again).collect()
    }

    fn random_sets(&mut self, count: usize) -> Vec<Query> {
        let (n, density) = (self.session.n, self.density);
        let most = self.pools.and_then(|pools| pools.most_in_pool);
        let mut draw = |_| {
            let set = if density >= SPARSEST_DEALT && most.is_none() {
                let tickets = (64.0 * density).round().min(63.0) as u32;
                Set::full(n).dealt(self.session.fresh_seed(), (1 << tickets) - 1)
            } else {
                set_of_size(self.session, ((density * n as f64).round() as usize).clamp(1, most.unwrap_or(usize::MAX)))
            };
            Query::New(set, Some(density))
        };
        (0..count).map(&mut draw).collect()
    }

    /// Moves the density away from a limit that clips too many of the `latest` sets. Returns whether it did.
    fn adjust_density(&mut self, latest: usize) -> bool {
        let Some((limit, share)) = self.most_clipped(latest).filter(|&(_, share)| share > MOST_CLIPPED) else {
            return false;
        };
        let settings = self.session.settings();
        let end = if limit == Limit::Floor { settings.floor } else { settings.ceiling }.unwrap_or(0.0);
        let from_blank = |value: f64| (value - self.readings.all[0].row.value).abs();
        let reach = self.readings.all.iter().map(|reading| from_blank(reading.row.value)).fold(0.0, f64::max);
        if from_blank(end) <= NEAR_BLANK * reach {
            // Once sets were made smaller for one limit, they would only run into it again.
            let may_grow = self.density >= 0.5 || self.pools.is_some();
            self.density = if may_grow { DENSEST.min(4.0 * self.density) } else { self.density };
            return may_grow;
        }
        self.density /= if share == 1.0 && self.session.model().degree() == 1 { 4.0 } else { 2.0 };
        true
    }

    /// The limit that clips the larger share of the `latest` random sets, with that share.
    pub fn most_clipped(&self, latest: usize) -> Option<(Limit, f64)> {
        let latest: Vec<&Reading> = self.readings.drawn().rev().take(latest).collect();
        let share = |bound| latest.iter().filter(|at| at.row.bound == bound).count() as f64 / latest.len() as f64;
        let shares = [(Limit::Floor, share(Bound::AtMost)), (Limit::Ceiling, share(Bound::AtLeast))];
        shares.into_iter().filter(|&(_, share)| share > 0.0).max_by(|a, b| a.1.total_cmp(&b.1))
    }
}
