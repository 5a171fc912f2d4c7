//! The random sets of a check.
//!
//! Fair sets of all ids may read too much: past a ceiling, or where the noise has grown. So the ids are dealt into
//! groups, and each *series* draws fair subsets of as many groups as an item has ids. Every item lies in some series.

use std::collections::BTreeMap;

use oracle::{Monomial, Order, Set};

pub(crate) struct Series {
    ids: Set,
    /// Ids that every set holds, to lift its reading over a floor.
    ballast: Vec<usize>,
}

impl Series {
    pub fn draw(&self, seed: u64) -> Set {
        let fair = self.ids.clone().sampled(seed);
        if self.ballast.is_empty() {
            fair
        } else {
            Set::from_ids(fair.universe(), fair.iter().chain(self.ballast.clone()))
        }
    }

    /// The chance of each id to be in a set, if that is the same for all.
    pub fn density(&self) -> Option<f64> {
        (self.ids.len() == self.ids.universe()).then_some(0.5)
    }
}

/// The ids in groups of about equal size and weight.
pub(crate) struct Groups {
    n: usize,
    degree: usize,
    count: usize,
    /// The group of each id that is in an item. The others are cut into ranges.
    listed: BTreeMap<usize, usize>,
    has_ballast: bool,
}

impl Groups {
    pub fn new((n, degree): (usize, usize), count: usize, items: &[Monomial], has_ballast: bool) -> Self {
        let mut loads = BTreeMap::new();
        for term in items {
            term.ids().iter().for_each(|&id| *loads.entry(id).or_insert(0.0) += term.weight.abs());
        }
        let mut heaviest: Vec<(usize, f64)> = loads.into_iter().collect();
        heaviest.sort_by(|a, b| b.1.total_cmp(&a.1));
        let mut totals = vec![0.0f64; count];
        let mut deal = |(id, load): (usize, f64)| {
            let lightest = (0..count).min_by(|&a, &b| totals[a].total_cmp(&totals[b])).unwrap_or(0);
            totals[lightest] += load;
            (id, lightest)
        };
        Self { n, degree, count, listed: heaviest.into_iter().map(&mut deal).collect(), has_ballast }
    }

    /// The groups of each series; for coins, the same one twice.
    pub fn choices(&self) -> Vec<[usize; 2]> {
        let partners = |second: usize| if self.degree == 1 { second..second + 1 } else { 0..second };
        (0..self.count).flat_map(|second| partners(second).map(move |first| [first, second])).collect()
    }

    pub fn series(&self, chosen: [usize; 2]) -> Series {
        let start = |group: usize| (group as u128 * self.n as u128 / self.count as u128) as usize;
        let (own, others): (Vec<usize>, Vec<usize>) =
            self.listed.keys().partition(|id| chosen.contains(&self.listed[id]));
        let mut ranges: Vec<_> = own.into_iter().map(|id| id..id + 1).collect();
        for group in chosen {
            let (mut from, end) = (start(group), start(group + 1));
            for cut in others.iter().copied().filter(|id| (start(group)..end).contains(id)).chain([end]) {
                ranges.push(std::mem::replace(&mut from, cut.saturating_add(1))..cut);
            }
        }
        let ids = Set::from_positions(&Order::natural(self.n), ranges.into_iter().filter(|range| !range.is_empty()));
        Series { ids, ballast: if self.has_ballast { others } else { Vec::new() } }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// An error in an item that no series holds would pass every check.
    #[test]
    fn every_possible_item_lies_in_some_series() {
        let items = [Monomial::new([0, 9], 3.0), Monomial::new([4], -1.0), Monomial::new([9, 10], 2.0)];
        for (degree, count) in [(1, 1), (1, 2), (1, 11), (2, 2), (2, 3), (2, 7)] {
            let groups = Groups::new((11, degree), count, &items, true);
            let series: Vec<Series> = groups.choices().into_iter().map(|chosen| groups.series(chosen)).collect();
            for (u, v) in (0..11).flat_map(|v| (0..=v).map(move |u| (u, v))).filter(|(u, v)| degree == 2 || u == v) {
                assert!(series.iter().any(|one| one.ids.contains(u) && one.ids.contains(v)), "{u} {v} of {count}");
            }
            assert!(series.iter().all(|one| one.ballast.iter().all(|&id| !one.ids.contains(id))));
        }
    }
}
