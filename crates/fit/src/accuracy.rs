//! How good a model is, from its errors on readings that it had not seen.

use crate::blend::Blend;
use crate::dense::{dot, mean, variance};
use crate::explain::{SetWeights, add_rules};
use crate::mask::Mask;
use crate::process::Posterior;
use crate::rules::Committee;
use crate::sample::{Sample, unseen_share};

/// The standard deviations either side of the centre that hold 90% of a normal distribution.
const NORMAL_90: f64 = 1.645;
/// Held-out errors share their training rows, so their mean varies this many times as much as if they did not.
const DEPENDENCE: f64 = 1.3;
/// The held-out error is itself off, in its logarithm: by this much, and by this share of what averaging was credited.
const LEAST_DOUBT: f64 = 0.1;
const DOUBT_OF_AVERAGING: f64 = 0.3;
/// A model that leaves less than this errs mostly on rare sets, which the readings may lack. So each decade below it
/// adds doubt, up to a few.
const NEARLY_EXACT: f64 = 0.05;
const DOUBT_A_DECADE: f64 = 0.15;
const MOST_DECADES: f64 = 3.0;
/// The mean of the rules is taken to have this share of the variance between their members.
const OF_MEMBERS_SPREAD: f64 = 0.3;

/// The share of the variance of fresh readings that a model leaves: 1 − R².
#[derive(Clone, Copy)]
pub(crate) struct Unexplained {
    pub share: f64,
    /// The standard error of its logarithm.
    pub log_error: f64,
}

impl Unexplained {
    pub fn new(sample: &Sample, blend: &Blend) -> Self {
        let noise = noise(sample, &blend.losses);
        let on_fresh_set = |row: usize| {
            let (count, unseen) = (sample.counts[row], sample.unseen(row));
            unseen * (blend.spacing_gain * blend.losses[row] + noise * (1.0 - 1.0 / count))
                + (1.0 - unseen) * noise * (1.0 + 0.5 / count)
        };
        let losses: Vec<f64> = (0..sample.len()).map(on_fresh_set).collect();
        let total: f64 = blend.weights.iter().sum();
        let weights: Vec<f64> = blend.weights.iter().map(|weight| weight / total).collect();
        let (squares, concentration) = (sample.deviations(&weights), dot(&weights, &weights));
        let (loss, spread) = (dot(&weights, &losses), dot(&weights, &squares));
        if loss == 0.0 || spread == 0.0 {
            return Self { share: if loss == 0.0 { 0.0 } else { 1.0 }, log_error: 0.0 };
        }
        let influences = (0..sample.len()).map(|row| weights[row] * (losses[row] / loss - squares[row] / spread));
        let sampling = influences.map(|influence| influence * influence).sum::<f64>() * DEPENDENCE;
        let share = loss / spread * (1.0 - concentration).max(0.5);
        let rarity = DOUBT_A_DECADE * libm::log10(NEARLY_EXACT / share).clamp(0.0, MOST_DECADES);
        let method = LEAST_DOUBT + DOUBT_OF_AVERAGING * blend.averaging_gain + rarity;
        Self { share, log_error: (sampling + concentration + method * method).sqrt() }
    }

    pub fn r2_interval(self) -> [f64; 2] {
        [NORMAL_90, -NORMAL_90].map(|reach| 1.0 - self.share * libm::exp(reach * self.log_error))
    }
}

/// The variance of one reading's noise. It cannot pass what the held-out errors leave room for.
fn noise(sample: &Sample, losses: &[f64]) -> f64 {
    let room = losses.iter().sum::<f64>() / sample.counts.iter().map(|count| 1.0 / count).sum::<f64>();
    // From few repeats the estimate is mostly too low, and trusting a noisy reading costs more than doubting one.
    let seen = sample.noise * (1.0 + 2.0 / sample.noise_freedom.max(1.0));
    if sample.noise_freedom > 30.0 { sample.noise } else { seen.min(room) }
}

/// The best guess at each row's true reading: its own, drawn towards the held-out prediction as far as it is noisy.
/// The empty and the full set keep theirs, since Shapley values must sum to the difference.
pub(crate) fn denoised(sample: &Sample, held_out: &[f64], losses: &[f64]) -> Vec<f64> {
    let (noise, loss) = (noise(sample, losses), mean(losses).max(f64::MIN_POSITIVE));
    let guess = |row: usize| {
        let doubt =
            if sample.sets[row].size().is_multiple_of(sample.n) { 0.0 } else { noise / sample.counts[row] / loss };
        sample.readings[row] + doubt.min(1.0) * sample.scale * (held_out[row] - sample.values[row])
    };
    (0..sample.len()).map(guess).collect()
}

/// The process's own standard errors, scaled by how the held-out errors compare with those that it expects. The noise
/// of the readings and the disagreement of the rules, which have `rules_share` of the model, add to them.
pub(crate) fn shapley_errors(
    sample: &Sample,
    posterior: &Posterior,
    committee: &Committee,
    rules_share: f64,
    losses: &[f64],
) -> Vec<f64> {
    let (n, unseen) = (sample.n, unseen_share(sample.n, &sample.sets));
    let stake =
        |(set, influence): (&Mask, &f64)| influence * if set.size() % n == 0 { 0.0 } else { unseen[set.size()] };
    let stakes: Vec<f64> = sample.sets.iter().zip(&posterior.influences).map(stake).collect();
    let scale = dot(&stakes, losses) / dot(&stakes, &posterior.miss_variances).max(f64::MIN_POSITIVE);
    let set_weights = SetWeights::new(n);
    let exposure = |row: usize| {
        let size = sample.sets[row].size();
        let (member, other) = set_weights.of_size(size);
        (size as f64 * member * member + (n - size) as f64 * other * other) / n as f64 / sample.counts[row]
    };
    let of_noise = noise(sample, losses) * (0..sample.len()).map(exposure).sum::<f64>();
    let of_member = |rules: &Vec<_>| {
        let mut values = vec![0.0; n];
        add_rules(rules, &mut values);
        values
    };
    let members: Vec<Vec<f64>> = committee.members.iter().map(of_member).collect();
    let error = |id: usize| {
        let of_rules =
            rules_share * rules_share * variance(&members.iter().map(|values| values[id]).collect::<Vec<_>>());
        let of_process = scale * posterior.shapley_variances[id].max(0.0);
        sample.scale * (of_process + OF_MEMBERS_SPREAD * of_rules + of_noise).sqrt()
    };
    (0..n).map(error).collect()
}
