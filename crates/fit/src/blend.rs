//! The model: the process and the rules, mixed in the shares that best predict readings held out from both.

use oracle::{Cancel, Cancelled};
use rand::SeedableRng;
use rand_pcg::Pcg64;

use crate::dense::{dot, mean};
use crate::model::Process;
use crate::process::{self, Posterior};
use crate::rules::Committee;
use crate::sample::Sample;
use crate::{Model, accuracy, parallel};

/// With more rows than this, those that the process's settings never saw suffice to judge it.
const CROSS_FIT_ROWS: usize = 3072;
/// The fresh sets at which the process is asked how sure it is.
const PROBES: usize = 256;
/// Settings that saw a row flatter it, and those from the other half are poorer than the model's. A held-out miss lies
/// this far from the first towards the second.
const BLIND_SHARE: f64 = 0.8;
/// The shares are multiples of one over this.
const SHARE_STEPS: usize = 40;

/// A number for each predictor: the warped process, the plain process, the rules, and the rules with the process on
/// their residuals.
type Predictors = [f64; 4];

pub(crate) struct Blend {
    pub model: Model,
    /// The prediction for each row by a model that had not seen it.
    pub held_out: Vec<f64>,
    /// The squared error that the model is expected to make on a fresh set like each row's.
    pub losses: Vec<f64>,
    /// The share of a held-out squared error that averaging the rules is estimated to remove.
    pub averaging_gain: f64,
    /// The weight of each row in a mean over fresh sets: none if its prediction is not quite held out.
    pub weights: Vec<f64>,
    /// The error on a fresh set over that on a held-out one.
    pub spacing_gain: f64,
    pub shapley_errors: Vec<f64>,
}

pub(crate) fn learn(sample: &Sample, seed: u64, cancel: &Cancel) -> Result<Blend, Cancelled> {
    let (rows, level, rng) = (sample.len(), mean(&sample.values), &mut Pcg64::seed_from_u64(!seed));
    let (settings, halves) = process::learn(sample, rng, cancel)?;
    let mut weights = sample.weights.clone();
    if rows > CROSS_FIT_ROWS {
        halves.iter().flat_map(|half| &half.rows).for_each(|&row| weights[row] *= f64::EPSILON);
    }
    // Every drawn row matters alike to the purpose that it was drawn for, unless all sets like it have been read.
    let stake = |row: usize| {
        if sample.weights[row] > 0.0 { weights[row] / sample.weights[row] * sample.unseen(row).max(0.01) } else { 0.0 }
    };
    let stakes: Vec<f64> = (0..rows).map(stake).collect();
    let committee = Committee::learn(sample, &stakes, rng, cancel)?;

    let less = |trend: &Vec<f64>| sample.values.iter().zip(trend).map(|(value, trend)| value - trend).collect();
    let targets: Vec<Vec<f64>> = std::iter::once(&vec![level; rows]).chain(&committee.predictions).map(less).collect();
    let crossed = halves.iter().rev().filter(|_| rows <= CROSS_FIT_ROWS).map(|half| (&half.settings, None));
    let probes = sample.unread_fair_sets(PROBES, rng);
    let posteriors = parallel::map(
        std::iter::once((&settings, Some(&probes[..]))).chain(crossed).collect(),
        |(settings, probes)| Posterior::new(sample, settings, &targets, probes, cancel),
    );
    let posteriors: Vec<Posterior> = posteriors.into_iter().collect::<Result<_, _>>()?;
    let mut misses: Vec<Predictors> = (0..rows).map(|row| misses_at(sample, &posteriors[0], &committee, row)).collect();
    for (half, blind) in halves.iter().zip(&posteriors[1..]) {
        for &row in &half.rows {
            let blind = misses_at(sample, blind, &committee, row);
            misses[row] = std::array::from_fn(|at| misses[row][at] + BLIND_SHARE * (blind[at] - misses[row][at]));
        }
    }

    let (shares, averaging_gain) = best_shares(&misses, &stakes, committee.averaging_gain);
    let held_out: Vec<f64> =
        misses.iter().zip(&sample.values).map(|(misses, value)| value - dot(misses, &shares)).collect();
    let losses = misses.iter().map(|misses| dot(misses, &shares)).map(|miss| miss * miss * (1.0 - averaging_gain));
    let losses: Vec<f64> = losses.collect();
    let readings = accuracy::denoised(sample, &held_out, &losses);
    let model = assemble(sample, &posteriors[0], &committee, shares, &readings);
    let shapley_errors = accuracy::shapley_errors(sample, &posteriors[0], &committee, shares[2] + shares[3], &losses);
    let spacing_gain = if probes.is_empty() {
        1.0
    } else {
        mean(&posteriors[0].probe_variances) * weights.iter().sum::<f64>()
            / dot(&weights, &posteriors[0].miss_variances)
    };
    Ok(Blend { model, held_out, losses, averaging_gain, spacing_gain, weights, shapley_errors })
}

fn misses_at(sample: &Sample, posterior: &Posterior, committee: &Committee, row: usize) -> Predictors {
    let (value, misses, fold) = (sample.values[row], &posterior.misses[row], committee.folds[row]);
    let warped = posterior.warp.expected(posterior.warp.to_latent(value) - misses[0]);
    [value - warped, misses[1], value - committee.predictions[fold][row], misses[2 + fold]]
}

/// The shares with the least error, and the part of their held-out error that averaging the rules removes.
fn best_shares(misses: &[Predictors], stakes: &[f64], averaging_gain: f64) -> (Predictors, f64) {
    let moment =
        |left: usize, right: usize| misses.iter().zip(stakes).map(|(row, stake)| stake * row[left] * row[right]).sum();
    let moments: [Predictors; 4] = std::array::from_fn(|left| std::array::from_fn(|right| moment(left, right)));
    let mut best = (f64::INFINITY, [0.0, 0.0, 1.0, 0.0], 0.0);
    for warped in 0..=SHARE_STEPS {
        for plain in 0..=SHARE_STEPS - warped {
            for rules in (0..=SHARE_STEPS - warped - plain).rev() {
                let steps = [warped, plain, rules, SHARE_STEPS - warped - plain - rules];
                let shares = steps.map(|steps| steps as f64 / SHARE_STEPS as f64);
                let error = dot(&shares, &moments.map(|moments| dot(&moments, &shares)));
                let of_rules = shares[2] + shares[3];
                let gain = (of_rules * of_rules * moments[2][2].min(moments[3][3]) / error).min(1.0) * averaging_gain;
                if error * (1.0 - gain) < best.0 {
                    best = (error * (1.0 - gain), shares, gain);
                }
            }
        }
    }
    (best.1, best.2)
}

fn assemble(
    sample: &Sample,
    posterior: &Posterior,
    committee: &Committee,
    shares: Predictors,
    readings: &[f64],
) -> Model {
    let mut order: Vec<usize> = (0..sample.len()).collect();
    order.sort_by_key(|&row| &sample.sets[row]);
    let direct = |&row: &usize| {
        let weights = &posterior.weights[row];
        shares[1] * weights[1] + shares[3] * mean(&weights[2..2 + committee.members.len()])
    };
    let mut warp = posterior.warp.clone();
    warp.values.iter_mut().for_each(|value| *value *= shares[0]);
    Model {
        n: sample.n,
        centre: sample.centre,
        scale: sample.scale,
        rules: committee.merged(shares[2] + shares[3], shares[1] * mean(&sample.values)),
        sets: order.iter().map(|&row| sample.sets[row].clone()).collect(),
        readings: order.iter().map(|&row| readings[row]).collect(),
        process: (shares[2] < 1.0).then(|| Process {
            kernel: posterior.kernel.clone(),
            direct: order.iter().map(direct).collect(),
            latent: order.iter().map(|&row| posterior.weights[row][0]).collect(),
            latent_mean: posterior.mean,
            warp,
        }),
    }
}
