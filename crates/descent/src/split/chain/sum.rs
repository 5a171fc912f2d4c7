//! The distribution of a weighted sum of shares.

use revisions::Math;

/// Chances below this are cut from the ends, which keeps convolutions short.
const NEGLIGIBLE: f64 = 1e-11;
/// Chances below this add nothing to the entropy that is worth a logarithm.
const FAINT: f64 = 1e-6;

pub struct SumPmf {
    pub least: i32,
    /// Of the sums from the least on.
    pub chances: Vec<f64>,
}

impl SumPmf {
    /// The sum of no shares.
    pub fn zero() -> Self {
        Self { least: 0, chances: vec![1.0] }
    }

    /// Where a sum stands among the chances; past their end if it has none.
    pub fn place(&self, sum: i32) -> usize {
        sum.wrapping_sub(self.least) as usize
    }

    pub fn at(&self, sum: i32) -> f64 {
        self.chances.get(self.place(sum)).copied().unwrap_or(0.0)
    }

    /// With one more share, which has at least one of these values.
    pub fn plus(&self, options: &[(i16, f64)], coefficient: i16) -> Self {
        let terms = options.iter().map(|&(share, chance)| (i32::from(coefficient) * i32::from(share), chance));
        let widen = |(least, most): (i32, i32), (term, _)| (least.min(term), most.max(term));
        let (least, most) = terms.clone().fold((i32::MAX, i32::MIN), widen);
        let mut sums = vec![0.0; self.chances.len() + (most - least) as usize];
        for (term, chance) in terms {
            sums[(term - least) as usize..].iter_mut().zip(&self.chances).for_each(|(sum, ours)| *sum += chance * ours);
        }
        sums.truncate(sums.iter().rposition(|&chance| chance > NEGLIGIBLE).map_or(0, |last| last + 1));
        let skipped = sums.iter().position(|&chance| chance > NEGLIGIBLE).unwrap_or(0);
        Self { least: self.least + least + skipped as i32, chances: sums.split_off(skipped) }
    }

    /// In bits.
    pub fn entropy(&self, math: Math) -> f64 {
        self.chances.iter().filter(|&&chance| chance > FAINT).map(|&chance| -chance * math.log2(chance)).sum()
    }

    /// The chance that two draws are equal.
    pub fn clash_chance(&self) -> f64 {
        self.chances.iter().map(|chance| chance * chance).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::MATH;

    #[test]
    fn two_fair_bits_clash_only_under_equal_coefficients() {
        let bit = [(0, 0.5), (1, 0.5)];
        let [equal, apart] = [-3, 5].map(|coefficient| SumPmf::zero().plus(&bit, -3).plus(&bit, coefficient));
        assert_eq!([-7, -6, -3, 0, 1].map(|sum| equal.at(sum)), [0.0, 0.25, 0.5, 0.25, 0.0]);
        assert_eq!([&equal, &apart].map(|sum| (sum.entropy(MATH), sum.clash_chance())), [(1.5, 0.375), (2.0, 0.25)]);
    }
}
