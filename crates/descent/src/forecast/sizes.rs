//! What the size of a total says about its cell: one that no single item would weigh holds several, and will soon split.

use super::densities::Densities;
use super::splits::Split;

/// A total is judged by this many recent splits, those nearest to it in size. More blur the edges of the weights' range.
const NEIGHBOURS: usize = 12;
/// It is *telling* if this many of them were true splits. A cell of two items gives half.
const TELLING: usize = 3;
/// Sizes are heeded only if the other cells split at most this often, as a share of what their density suggests. Else
/// parting the cells would only make blocks smaller.
const WORTH_PARTING: f64 = 0.7;
/// The prior that sizes mean nothing counts as this many true splits.
const STRENGTH: f64 = 2.0;

pub struct Sizes {
    /// The sizes of recent totals, in ascending order.
    sizes: Vec<f64>,
    /// For each place among them, the true splits before it.
    true_before: Vec<usize>,
    /// How often cells with telling totals split.
    telling_chance: f64,
    /// How often the others did, as a share of what their density suggests.
    plain_factor: f64,
}

impl Sizes {
    /// `None` unless the sizes of totals have foretold the splits.
    pub fn fit(splits: &[Split], densities: &Densities) -> Option<Self> {
        let size = |split: &Split| (split.totals[0] + split.totals[1]).abs();
        let mut splits: Vec<&Split> = splits.iter().filter(|split| size(split) > 0.0).collect();
        splits.sort_by(|a, b| size(a).total_cmp(&size(b)));
        let mut true_before = vec![0];
        splits
            .iter()
            .enumerate()
            .for_each(|(at, split)| true_before.push(true_before[at] + usize::from(split.is_true())));
        let sizes = splits.iter().map(|split| size(split)).collect();
        let fit = Self { sizes, true_before, telling_chance: 0.0, plain_factor: 1.0 };
        let mut chances = std::collections::BTreeMap::new();
        // The telling cells and their true splits; the true splits of the rest, and those expected.
        let (mut telling, mut plain) = ([2.0, 1.0], [STRENGTH; 2]);
        for (at, split) in splits.iter().enumerate() {
            let (is_true, areas) = (split.is_true(), split.log_areas.map(|log_area| revisions::powi(2.0, log_area)));
            // A split must not foretell itself.
            if fit.true_splits_near(at, NEIGHBOURS + 1) - usize::from(is_true) >= TELLING {
                telling = [telling[0] + split.weight, telling[1] + split.weight * f64::from(is_true)];
            } else {
                let chance = *chances.entry(split.log_areas).or_insert_with(|| densities.split_chance(areas));
                plain = [plain[0] + split.weight * f64::from(is_true), plain[1] + split.weight * chance];
            }
        }
        let fit = Self { telling_chance: telling[1] / telling[0], plain_factor: plain[0] / plain[1], ..fit };
        (fit.plain_factor < WORTH_PARTING).then_some(fit)
    }

    pub fn is_telling(&self, total: f64) -> bool {
        self.true_splits_near(self.sizes.partition_point(|&size| size < total.abs()), NEIGHBOURS) >= TELLING
    }

    /// The chance that a cell splits, if its density alone suggests `chance`.
    pub fn split_chance(&self, is_telling: bool, chance: f64) -> f64 {
        if is_telling { chance.max(self.telling_chance) } else { chance * self.plain_factor }
    }

    fn true_splits_near(&self, at: usize, count: usize) -> usize {
        let end = (at.saturating_sub(count / 2) + count).min(self.sizes.len());
        self.true_before[end] - self.true_before[end.saturating_sub(count)]
    }
}
