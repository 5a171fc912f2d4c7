//! Choosing the cheapest check: how many groups and repeats, which bet, and whether to read more first.
//!
//! A plan rests on the fit's guess at the noise. A poor guess costs queries, never correctness.

use evidence::{Bet, Halt};

use super::series::Groups;
use crate::search::Search;
use crate::theory::{Forecast, Theory};
use crate::tuning::check::{BAD_PRIOR, LEAST_UNREADABLE, LEEWAYS, SERIES_SAMPLED, SETS_SAMPLED, STAKES, TRIMMED};

/// Sizes of a standard normal error, each with the share of errors that it stands for.
const ERRORS: [(f64, f64); 8] =
    [(0.16, 0.25), (0.49, 0.25), (0.84, 0.2), (1.21, 0.14), (1.6, 0.09), (2.0, 0.045), (2.45, 0.02), (3.0, 0.005)];
/// Past these, no check is worth costing.
const MOST_REPEATS: usize = 1 << 24;
const MOST_SERIES: usize = 4096;

pub(crate) struct Plan {
    pub groups: Groups,
    pub bet: Bet,
    /// The error to rule out.
    pub target: f64,
    /// The readings of each set.
    pub repeats: usize,
    /// What a trial is expected to add to the logarithm of the winnings.
    pub growth: f64,
    /// The random sets to read first, so that the weights are better.
    pub more_sets: usize,
    /// The queries that it all takes.
    pub cost: f64,
}

/// What a trial would miss by, in weight.
#[derive(Clone, Copy)]
struct Sample {
    /// The variances from the noise and from the fit.
    noise: f64,
    doubt: f64,
    /// What is added to every miss; infinite for a set that cannot be read.
    bias: f64,
}

impl Search<'_, '_> {
    /// The cheapest way to rule out an error of `target`, if one costs less than `most`.
    pub fn plan(&mut self, theory: &mut Theory, target: f64, most: f64) -> Result<Option<Plan>, Halt> {
        let (model, settings) = (self.session.model(), self.session.settings());
        let problem @ (n, degree) = (self.session.n, model.degree() as usize);
        let is_limited = settings.floor.or(settings.ceiling).is_some();
        let has_pool_limit = self.pools.is_some_and(|pools| pools.most_in_pool.is_some());
        let gains_by_groups = !settings.reads_plain_sums() || has_pool_limit || theory.fit.noise.relative > 0.0;
        let (goal, rows) = (self.session.wager_goal(), self.readings.all.len());
        let shortest = goal / -libm::log(1.0 - 1.0 / model.leverage());
        let bad = (theory.fit.outliers.len() as f64 + BAD_PRIOR.0) / (rows as f64 + BAD_PRIOR.1);
        let unreadable = if self.pools.is_some() && (is_limited || has_pool_limit) { LEAST_UNREADABLE } else { 0.0 };
        let may_repeat = !self.readings.repeat_exactly() || self.pools.is_some();
        let (mut best, mut least): (Option<Plan>, f64) = (None, most);
        let counts = growing(degree).take_while(|&count| count == degree || (gains_by_groups && count <= n));
        for (count, has_ballast) in counts.flat_map(|count| [(count, false), (count, true)]) {
            let series = if degree == 1 { count } else { count * (count - 1) / 2 };
            if series > MOST_SERIES || series as f64 * shortest >= least {
                break;
            }
            if has_ballast && !(is_limited && count > degree) {
                continue;
            }
            let groups = Groups::new(problem, count, theory.items(), has_ballast);
            let samples = self.sample_trials(theory, &groups)?;
            let mut cheapest = None;
            let may_read_more = self.rounds_left() > 1;
            let more = [0].into_iter().chain(growing(rows.div_ceil(4)).take_while(|_| may_read_more));
            for more_sets in more.take_while(|&more| more < MOST_REPEATS) {
                let shrink = theory.fit.freedom / (theory.fit.freedom + more_sets as f64);
                for repeats in growing(1).take_while(|&repeats| repeats == 1 || (may_repeat && repeats < MOST_REPEATS))
                {
                    let queries = (series * repeats) as f64;
                    if more_sets as f64 + queries * shortest >= least {
                        break;
                    }
                    self.session.cancel().check()?;
                    let spoilt = unreadable + if repeats < TRIMMED { repeats as f64 * bad } else { bad }.min(0.5);
                    let miss = |&Sample { noise, doubt, bias }: &Sample| {
                        [(noise / repeats as f64 + doubt * shrink).sqrt() / target, bias / target]
                    };
                    let Some((bet, growth)) = best_bet(model.leverage(), &samples, miss, spoilt) else { continue };
                    let cost = more_sets as f64 + queries * goal / growth;
                    if cost < least {
                        (cheapest, least) = (Some((bet, repeats, growth, more_sets)), cost);
                    }
                }
            }
            if let Some((bet, repeats, growth, more_sets)) = cheapest {
                best = Some(Plan { groups, bet, target, repeats, growth, more_sets, cost: least });
            }
        }
        Ok(best)
    }

    /// Some trials of some series. Nothing is asked.
    fn sample_trials(&mut self, theory: &mut Theory, groups: &Groups) -> Result<Vec<Vec<Sample>>, Halt> {
        let (choices, time) = (groups.choices(), self.spent());
        // A noise that few readings have measured may well be larger.
        let caution = 1.0 + 3.0 / theory.fit.freedom;
        let mut samples = Vec::new();
        for &chosen in choices.iter().step_by(choices.len().div_ceil(SERIES_SAMPLED)) {
            self.session.cancel().check()?;
            let series = groups.series(chosen);
            let mut sample = |_| {
                let set = series.draw(self.session.fresh_seed());
                let Some(Forecast { gain, noise, .. }) = self.forecast_if_readable(theory, &set) else {
                    return Sample { noise: 0.0, doubt: 0.0, bias: f64::INFINITY };
                };
                let [noise, doubt] = [noise, theory.doubt(&set, gain, time)].map(|part| caution * part / (gain * gain));
                Sample { noise, doubt, bias: theory.rounding(self.session) / gain }
            };
            samples.push((0..SETS_SAMPLED).map(&mut sample).collect());
        }
        Ok(samples)
    }
}

/// `first`, and then each number about 1.4 times the one before.
fn growing(first: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(first), |&last| last.checked_add((last * 2 / 5).max(1)))
}

/// The bet that wins soonest in all series, with the harmonic mean of its growth. `miss` gives a trial's standard
/// deviation and bias as shares of the error, and the share `spoilt` of the trials is lost in any case.
fn best_bet(
    leverage: f64,
    samples: &[Vec<Sample>],
    miss: impl Fn(&Sample) -> [f64; 2],
    spoilt: f64,
) -> Option<(Bet, f64)> {
    let series: Vec<Vec<[f64; 2]>> = samples.iter().map(|trials| trials.iter().map(&miss).collect()).collect();
    // No bet gains where most trials miss by far more than the error's share.
    let is_lost = |&&[sd, bias]: &&[f64; 2]| (sd / 2.0 + bias) * leverage > 1.0;
    if series.iter().any(|trials| 3 * trials.iter().filter(is_lost).count() > 2 * trials.len()) {
        return None;
    }
    let growth = |bet: Bet| {
        let log_payout = |miss: f64| libm::log(bet.payout(miss, 1.0));
        let of_trial = |&[sd, bias]: &[f64; 2]| {
            ERRORS.iter().map(|&(size, share)| share * log_payout(size * sd + bias)).sum::<f64>()
        };
        let of_series = |trials: &Vec<[f64; 2]>| {
            let mean = trials.iter().map(of_trial).sum::<f64>() / trials.len() as f64;
            (1.0 - spoilt) * mean + spoilt * log_payout(f64::INFINITY)
        };
        series.len() as f64 / series.iter().map(|trials| 1.0 / of_series(trials).max(0.0)).sum::<f64>()
    };
    let bets = LEEWAYS.into_iter().flat_map(|leeway| STAKES.map(|stake| Bet::new(leverage, leeway, stake)));
    let rated = bets.map(|bet| (bet, growth(bet))).filter(|&(_, growth)| growth > 0.0);
    rated.reduce(|best, next| if next.1 > best.1 { next } else { best })
}
