//! One way to explain a cell's weights in the planes.

use std::rc::Rc;

use super::catalogue::{Catalogue, Weights};
use super::plane::Plane;
use crate::stats::bell;

/// A crowd's weight in a plane lies within this many standard deviations of half its total.
const CROWD_REACH: f64 = 4.0;

pub enum Account {
    /// Items of these weights, anywhere.
    Weighed(Rc<Weights>),
    /// The same, at one of some lists of positions, which stand one after the other and are equally likely.
    Placed(Rc<Weights>, Vec<u32>),
    /// More items than are listed. Their weight in any plane has this distribution.
    Crowd(Vec<(i32, f64)>),
}

impl Account {
    /// So many items of the catalogue's weights, with this total.
    pub fn crowd(total: i32, items: f64, catalogue: &Catalogue) -> Self {
        let (middle, variance) = (f64::from(total) / 2.0, items * catalogue.moments[1] / 4.0);
        let reach = CROWD_REACH * variance.sqrt();
        let is_possible = |weight: &i32| catalogue.signed || (0..=total).contains(weight);
        let weights = ((middle - reach) as i32..=(middle + reach) as i32).filter(is_possible);
        Self::Crowd(
            weights.map(|weight| (weight, bell(f64::from(weight) - middle, variance, catalogue.math))).collect(),
        )
    }

    /// The lists of positions that it tells apart.
    pub fn placements(&self) -> usize {
        match self {
            Self::Placed(weights, positions) => positions.len().checked_div(weights.values.len()).unwrap_or(1),
            _ => 1,
        }
    }

    /// Calls `visit` with each weight that the cell could have in the plane, and a part of its chance.
    pub fn for_each_weight(&self, plane: &Plane, mut visit: impl FnMut(i32, f64)) {
        match self {
            Self::Placed(weights, positions) if !positions.is_empty() => {
                let (lists, chance) = (positions.chunks(weights.values.len()), 1.0 / self.placements() as f64);
                lists.for_each(|list| visit(weights.sum_where(list, |position| plane.holds(position)), chance));
            }
            Self::Weighed(weights) | Self::Placed(weights, _) => {
                let chance = 1.0 / weights.sums.len() as f64;
                weights.sums.iter().for_each(|&sum| visit(sum, chance));
            }
            Self::Crowd(chances) => chances.iter().for_each(|&(weight, chance)| visit(weight, chance)),
        }
    }

    /// Keeps the placements that have this weight in the plane, and returns the chance that it gave the weight.
    pub fn narrow(&mut self, plane: &Plane, weight: i32) -> f64 {
        let mut chance = 0.0;
        self.for_each_weight(plane, |ours, own| chance += if ours == weight { own } else { 0.0 });
        if let Self::Placed(weights, positions) = self {
            let fits = |list: &&[u32]| weights.sum_where(list, |position| plane.holds(position)) == weight;
            *positions = positions.chunks(weights.values.len().max(1)).filter(fits).flatten().copied().collect();
        }
        chance
    }
}
