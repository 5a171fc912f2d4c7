//! The distribution of one cell's share.

use revisions::{Math, powi};

/// Shares less likely than this are left to the decoder's allowance for surprises, which keeps its lists short.
const NEGLIGIBLE: f64 = 1e-7;

/// What a cell's left share may be, in units.
#[derive(Clone, Debug)]
pub struct SharePrior {
    /// Values and their chances, likeliest first.
    pub options: Vec<(i16, f64)>,
    /// In bits.
    pub entropy: f64,
    pub variance: f64,
}

impl SharePrior {
    /// Takes the values and their odds.
    pub fn new(mut options: Vec<(i16, f64)>, math: Math) -> Self {
        let sum: f64 = options.iter().map(|&(_, chance)| chance).sum();
        options.iter_mut().for_each(|(_, chance)| *chance /= sum);
        options.retain(|&(_, chance)| chance > NEGLIGIBLE);
        options.sort_by(|a, b| b.1.total_cmp(&a.1));
        let mean: f64 = options.iter().map(|&(share, chance)| chance * f64::from(share)).sum();
        let entropy = options.iter().map(|&(_, chance)| -chance * math.log2(chance)).sum();
        let variance = options.iter().map(|&(share, chance)| chance * powi(f64::from(share) - mean, 2)).sum();
        Self { options, entropy, variance }
    }

    /// The chance that the share does not lie between zero and `total`.
    pub fn chance_outside(&self, total: i32) -> f64 {
        let inside = total.min(0)..=total.max(0);
        self.options.iter().filter(|(share, _)| !inside.contains(&i32::from(*share))).map(|(_, chance)| chance).sum()
    }

    /// The information in a share, in bits.
    pub fn surprise(&self, share: i16, math: Math) -> f64 {
        -math.log2(self.options.iter().find(|&&(option, _)| option == share).map_or(NEGLIGIBLE, |&(_, chance)| chance))
    }
}
