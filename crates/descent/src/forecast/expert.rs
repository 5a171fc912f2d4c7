//! Experts: each is one distribution of whole weights at one density of items, and predicts how a cell splits.

use std::rc::Rc;

use revisions::Math;

use super::shape::{CentredPmf, Shape};

/// Keeps a division by a chance finite.
pub const LEAST_CHANCE: f64 = 1e-300;
/// Added to a chance before it is scored, so that one outlier cannot rule out an expert that fits everything else.
pub const OUTLIER: f64 = 1e-5;
/// Floors that keep experts comparable where none explains a total, or where cells are all but surely empty.
const LEAST_SIZE_CHANCE: f64 = 1e-30;
const LEAST_NON_ZERO_CHANCE: f64 = 1e-12;

/// What the forecast of a share may depend on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Case {
    pub log_areas: [i32; 2],
    /// In units.
    pub total: i32,
    pub has_live_sibling: bool,
}

/// The kinds of cell for which experts are mixed apart, since they split differently where items cluster.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Context {
    Alone,
    WithSibling,
    Zero,
}

impl Context {
    pub const ALL: [Self; 3] = [Self::Alone, Self::WithSibling, Self::Zero];
}

impl Case {
    pub fn context(&self) -> Context {
        match (self.total, self.has_live_sibling) {
            (0, _) => Context::Zero,
            (_, true) => Context::WithSibling,
            (_, false) => Context::Alone,
        }
    }

    /// The chance of a share if the items lie together, as they often do in the user's order.
    pub fn if_clumped(&self, share: i32) -> f64 {
        (f64::from(share == 0) + f64::from(share == self.total)) / 2.0
    }

    /// The chance of a share if nothing is known but the total: flat between zero and the total and, for signed
    /// weights, falling off beyond, the more slowly the larger the total. It keeps every share possible.
    pub fn if_vague(&self, share: i32, signed: bool, math: Math) -> f64 {
        let size = f64::from(self.total.abs());
        let outside = f64::from((self.total.min(0) - share).max(share - self.total.max(0)).max(0));
        let decay = if signed && self.total != 0 { (size + 1.0) / (size + 4.0) } else { 0.0 };
        math.powf(decay, outside) / (size + 1.0 + 2.0 * decay / (1.0 - decay))
    }
}

#[derive(Clone)]
pub struct Expert {
    pub shape: Rc<Shape>,
    pub log_density: i32,
}

impl Expert {
    fn halves(&self, case: &Case) -> [&CentredPmf; 2] {
        case.log_areas.map(|log_area| self.shape.total(log_area, self.log_density))
    }

    /// The chance of the case's total and this share.
    pub fn joint(&self, case: &Case, share: i32) -> f64 {
        let [left, right] = self.halves(case);
        left.at(share) * right.at(case.total - share)
    }

    /// The chance of the case's total.
    pub fn marginal(&self, case: &Case) -> f64 {
        if case.log_areas[0] == case.log_areas[1] && case.log_areas[0] > 0 {
            return self.shape.total(case.log_areas[0] + 1, self.log_density).at(case.total);
        }
        let [left, right] = self.halves(case);
        left.sum_at(right, case.total)
    }

    /// The chance of this share, given the total.
    pub fn conditional(&self, case: &Case, share: i32) -> f64 {
        (self.joint(case, share) / self.marginal(case).max(LEAST_CHANCE)).min(1.0)
    }

    /// The chance of the case's total among cells that are not zero.
    fn size_chance(&self, case: &Case) -> f64 {
        if case.total == 0 {
            return 1.0;
        }
        let [left, right] = self.halves(case).map(|half| half.at(0));
        self.marginal(case) / (1.0 - left * right).max(LEAST_NON_ZERO_CHANCE)
    }

    /// How a cell split counts in full. The size of its total counts half, since hubs make it fit poorly.
    pub fn log_score(&self, case: &Case, share: i32, math: Math) -> f64 {
        math.ln((self.conditional(case, share) + OUTLIER) * (self.size_chance(case) + OUTLIER).sqrt())
    }
}

/// How well each expert explains the case's total, against their weighted mean. A large total thus hands its cell to
/// the experts of high density.
pub fn relevances(experts: &[Expert], weights: &[f64], case: &Case) -> Vec<f64> {
    let sizes: Vec<f64> = experts.iter().map(|expert| expert.size_chance(case) + LEAST_SIZE_CHANCE).collect();
    let mean = sizes.iter().zip(weights).map(|(size, weight)| size * weight).sum::<f64>()
        / weights[..sizes.len()].iter().sum::<f64>();
    sizes.iter().map(|size| size / mean).collect()
}
