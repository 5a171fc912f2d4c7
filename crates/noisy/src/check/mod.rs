//! The closing check, as a [wager](evidence::Wager) on fresh sets.

mod plan;
mod series;

use evidence::{Halt, Vouched};
use oracle::{Monomial, Set};
use regress::Bound;

use crate::readings::{Query, Reading};
use crate::search::Search;
use crate::theory::{Forecast, Theory};
use crate::tuning::check::{LEAST_WINNINGS, MARGINS, TRIMMED};
pub(crate) use plan::Plan;
use series::Series;

impl Search<'_, '_> {
    /// Makes trials until they rule out the plan's error in every series, or fall well short of the plan.
    pub fn check(&mut self, theory: &mut Theory, plan: &Plan) -> Result<Option<Vouched>, Halt> {
        let goal = self.session.wager_goal();
        let wager = self.session.wager(plan.bet);
        let series: Vec<Series> = plan.groups.choices().into_iter().map(|chosen| plan.groups.series(chosen)).collect();
        let rounding = theory.rounding(self.session);
        let mut misses = vec![Vec::new(); series.len()];
        loop {
            if let Some(vouched) = wager.vouch(&misses, plan.target) {
                return Ok(Some(vouched));
            }
            let shortfalls: Vec<f64> = misses.iter().map(|misses| wager.shortfall(misses, plan.target)).collect();
            let is_losing = |(misses, shortfall): (&Vec<f64>, &f64)| {
                goal - shortfall < LEAST_WINNINGS.0 * plan.growth * misses.len() as f64 - LEAST_WINNINGS.1
            };
            if misses.iter().zip(&shortfalls).any(is_losing) || self.rounds_left() == 0 {
                return Ok(None);
            }
            let (times, more) = MARGINS.get(self.rounds_left() as usize - 1).copied().unwrap_or((1.0, 0.0));
            let (mut round, mut asked) = (Vec::new(), Vec::new());
            for (at, shortfall) in shortfalls.into_iter().enumerate().filter(|&(_, shortfall)| shortfall > 0.0) {
                for _ in 0..((times * shortfall + more) / plan.growth).ceil() as usize {
                    let set = series[at].draw(self.session.fresh_seed());
                    // A set that cannot be read loses its bet, so it need not be asked.
                    let place = self.forecast_if_readable(theory, &set).map(|_| self.readings.all.len() + round.len());
                    if let Some(place) = place {
                        round.push(Query::New(set, series[at].density()));
                        round.extend((1..plan.repeats).map(|_| Query::Again(place)));
                    }
                    asked.push((at, place));
                }
            }
            if misses[0].is_empty() {
                round.extend(self.small_sets(theory));
            }
            if self.pools.is_some() {
                round.extend(self.repeats_if(false).into_iter().chain(self.rechecks(theory)));
            }
            self.ask("check", round)?;
            for (at, place) in asked {
                let readings = place.map(|place| &self.readings.all[place..][..plan.repeats]);
                misses[at].push(
                    readings.map_or(f64::INFINITY, |readings| miss(theory, readings) + rounding / readings[0].row.gain),
                );
            }
        }
    }

    /// The heaviest item alone, and all ids that are in an item. Fair sets are all of one size, so they cannot tell a sum
    /// from a mean. These do not enter the wager, but a result that misses them again and again does not pass.
    fn small_sets(&self, theory: &mut Theory) -> Vec<Query> {
        let (n, items) = (self.session.n, theory.items());
        let Some(heaviest) = items.iter().max_by(|a, b| a.weight.abs().total_cmp(&b.weight.abs())) else {
            return Vec::new();
        };
        let listed = items.iter().flat_map(Monomial::ids).copied();
        let sets = [Set::from_ids(n, heaviest.ids().iter().copied()), Set::from_ids(n, listed)];
        let readable = sets.into_iter().filter(|set| self.forecast_if_readable(theory, set).is_some());
        readable.map(|set| Query::New(set, None)).collect()
    }

    /// `None` if the set is too large for a pool, or is expected to read outside the range.
    fn forecast_if_readable(&self, theory: &mut Theory, set: &Set) -> Option<Forecast> {
        let forecast = theory.forecast(set, self.readings.gain(set), self.spent());
        let fits = self.pools.and_then(|pools| pools.most_in_pool).is_none_or(|most| set.len() <= most);
        (fits && self.readings.clip(forecast.value).0 == Bound::Equal).then_some(forecast)
    }
}

/// How far the readings of one set are from the theory, in weight. Infinite unless they are inside the range.
fn miss(theory: &mut Theory, readings: &[Reading]) -> f64 {
    let residual = |Reading { set, row, .. }: &Reading| match row.bound {
        Bound::Equal => (row.value - theory.forecast(set, row.gain, row.time).value) / row.gain,
        Bound::AtMost => f64::NEG_INFINITY,
        Bound::AtLeast => f64::INFINITY,
    };
    let mut residuals: Vec<f64> = readings.iter().map(residual).collect();
    residuals.sort_by(f64::total_cmp);
    let middle = &residuals[readings.len() / TRIMMED..readings.len() - readings.len() / TRIMMED];
    let mean = middle.iter().sum::<f64>() / middle.len() as f64;
    if mean.is_finite() { mean.abs() } else { f64::INFINITY }
}
