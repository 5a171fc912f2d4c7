//! A mixture of the best experts, hedged so that data which fits none of them gets no overconfident forecast.

use std::collections::BTreeMap;

use revisions::Math;

use super::expert::{Case, Context, Expert, LEAST_CHANCE, relevances};

/// More experts than this add time and no accuracy.
pub const BEST_EXPERTS: usize = 4;
/// The weight that the best experts start with between them. The rest is a hedge, which costs a fraction of a bit a
/// cell where they are right and saves a failed decode where they are not.
const BEST_WEIGHT: f64 = 0.85;
/// The hedges: the very best expert at `2^shift` times its density, with their weights. The last two are *far off*.
const SHIFTS: [(i32, f64); 5] = [(-2, 0.04), (-1, 0.04), (1, 0.04), (2, 0.015), (4, 0.005)];
/// The weights of [`Case::if_clumped`] and [`Case::if_vague`].
const CLUMPED_AND_VAGUE: [f64; 2] = [0.02, 0.002];
/// Scores count for this much of their face value, since the splits of one level are not independent.
const TEMPERING: f64 = 0.7;
/// The starting weights count as this many splits. Fewer follow a cluster sooner, and chance too.
const START_COUNT: f64 = 16.0;
const MIXING_STEPS: usize = 10;

/// How often each case has given each share lately.
pub type Outcomes = BTreeMap<(Case, i32), f64>;

pub struct Panel {
    experts: Vec<Expert>,
    /// For each context, the weight of each expert, and then those of the clumped and the vague forecast.
    mixtures: [Vec<f64>; Context::ALL.len()],
    signed: bool,
    math: Math,
}

impl Panel {
    /// Takes at least one expert, with their scores, best first.
    pub fn fit(scored: &[(f64, Expert)], outcomes: &Outcomes, signed: bool, math: Math) -> Self {
        let (experts, start) = chosen(scored, math);
        let predictions = |case: &Case, share: i32| {
            let relevant = experts.iter().zip(relevances(&experts, &start, case));
            let chances = relevant.map(|(expert, relevance)| relevance * expert.conditional(case, share));
            chances.chain([case.if_clumped(share), case.if_vague(share, signed, math)]).collect()
        };
        let mixtures = Context::ALL.map(|context| {
            let in_context = outcomes.iter().filter(|((case, _), _)| case.context() == context);
            mixed(&start, in_context.map(|((case, share), &count)| (count, predictions(case, *share))).collect())
        });
        Self { experts, mixtures, signed, math }
    }

    /// The most weight that non-zero cells give to the far-off experts and to the clumped and the vague forecast.
    pub fn far_off_weight(&self) -> f64 {
        let far_off = |context: Context| self.mixtures[context as usize][self.experts.len() - 2..].iter().sum();
        [Context::Alone, Context::WithSibling].map(far_off).into_iter().fold(0.0, f64::max)
    }

    pub fn add_vagueness(&mut self, weight: f64) {
        self.mixtures.iter_mut().for_each(|mixture| mixture[self.experts.len() + 1] += weight);
    }

    /// The odds of each share of a case.
    pub fn share_odds(&self, case: Case) -> impl Fn(i32) -> f64 {
        let (experts, mixture) = (&self.experts, &self.mixtures[case.context() as usize]);
        let relevant = experts.iter().zip(mixture).zip(relevances(experts, mixture, &case));
        let scales: Vec<f64> = relevant
            .map(|((expert, weight), relevance)| weight * relevance / expert.marginal(&case).max(LEAST_CHANCE))
            .collect();
        move |share| {
            experts.iter().zip(&scales).map(|(expert, scale)| scale * expert.joint(&case, share)).sum::<f64>()
                + mixture[experts.len()] * case.if_clumped(share)
                + mixture[experts.len() + 1] * case.if_vague(share, self.signed, self.math)
        }
    }

    /// The mean of a figure over the experts, as they are mixed for cells that are not zero.
    pub fn mean_of(&self, figure: impl Fn(&Expert) -> f64) -> f64 {
        let [alone, with_sibling] =
            [Context::Alone, Context::WithSibling].map(|context| &self.mixtures[context as usize]);
        let weights = || (0..self.experts.len()).map(|at| alone[at] + with_sibling[at]);
        self.experts.iter().zip(weights()).map(|(expert, weight)| weight * figure(expert)).sum::<f64>()
            / weights().sum::<f64>()
    }

    /// The chance that a cell which weighs zero hides items.
    pub fn hidden_chance(&self, log_area: i32) -> f64 {
        let chances = self.experts.iter().map(|expert| expert.shape.hidden_chance(log_area, expert.log_density));
        chances.zip(&self.mixtures[Context::Zero as usize]).map(|(chance, weight)| chance * weight).sum()
    }
}

/// The best experts, the very best at other densities, and the weights that mixing starts from.
fn chosen(scored: &[(f64, Expert)], math: Math) -> (Vec<Expert>, Vec<f64>) {
    let (top_score, best) = &scored[0];
    let best_few = || scored.iter().take(BEST_EXPERTS);
    let belief = |score: f64| math.exp(TEMPERING * (score - top_score));
    let sum: f64 = best_few().map(|(score, _)| belief(*score)).sum();
    let leaders = best_few().map(|(score, expert)| (expert.clone(), BEST_WEIGHT * belief(*score) / sum));
    let hedges =
        SHIFTS.map(|(shift, weight)| (Expert { log_density: best.log_density + shift, ..best.clone() }, weight));
    let (experts, mut weights): (Vec<Expert>, Vec<f64>) = leaders.chain(hedges).unzip();
    weights.extend(CLUMPED_AND_VAGUE);
    (experts, weights)
}

/// Expectation maximisation over the weights. An observation is a count, and the chance that each member gave it.
fn mixed(start: &[f64], observations: Vec<(f64, Vec<f64>)>) -> Vec<f64> {
    let mut weights = start.to_vec();
    for _ in 0..MIXING_STEPS {
        let mut credit: Vec<f64> = start.iter().map(|weight| START_COUNT * weight).collect();
        for (count, chances) in &observations {
            let total: f64 = chances.iter().zip(&weights).map(|(chance, weight)| chance * weight).sum();
            let parts =
                chances.iter().zip(&weights).map(|(chance, weight)| count * chance * weight / total.max(LEAST_CHANCE));
            credit.iter_mut().zip(parts).for_each(|(credit, part)| *credit += part);
        }
        let sum: f64 = credit.iter().sum();
        weights = credit.iter().map(|credit| credit / sum).collect();
    }
    weights
}
