//! The lists of weights that a cell with few items may hold, by their totals.

use std::collections::BTreeMap;
use std::rc::Rc;

use revisions::Math;

/// Weights this much rarer than the commonest are listed only alone.
const RARE: f64 = 4e-3;
/// A list has a sum for each subset, so none is longer than this: if weights have both signs, and if not. Halving
/// then loses nothing, and takes far less time than placing more items would.
const LONGEST: (usize, usize) = (8, 5);
/// Lists are as long as keeps them this few, over all totals: at first, and for a cell that these do not explain.
const MOST_LISTS: [usize; 2] = [20_000, 1_000_000];

/// Some weights, in ascending order.
pub struct Weights {
    pub values: Vec<i32>,
    /// The chance that as many items have just these weights.
    pub chance: f64,
    /// The orders in which the values read the same.
    pub symmetries: f64,
    /// The sum of each subset, by its bit mask.
    pub sums: Vec<i32>,
}

impl Weights {
    pub fn new(values: Vec<i32>, chance: f64) -> Self {
        let mut sums = vec![0; 1 << values.len()];
        (1..sums.len()).for_each(|mask| sums[mask] = sums[mask & (mask - 1)] + values[mask.trailing_zeros() as usize]);
        let symmetries = values.chunk_by(i32::eq).flat_map(|run| 1..=run.len()).product::<usize>() as f64;
        Self { values, chance, symmetries, sums }
    }

    /// The chance that a random subset has this sum.
    pub fn chance_of(&self, sum: i32) -> f64 {
        self.sums.iter().filter(|&&ours| ours == sum).count() as f64 / self.sums.len() as f64
    }

    /// The sum of those whose entries in `list` pass the test.
    pub fn sum_where(&self, list: &[u32], test: impl Fn(u32) -> bool) -> i32 {
        self.values.iter().zip(list).map(|(value, &entry)| value * i32::from(test(entry))).sum()
    }
}

pub struct Catalogue {
    /// Each weight and its chance, in ascending order.
    alphabet: Vec<(i32, f64)>,
    /// The most items in a list: at first, and at most.
    pub longest: [usize; 2],
    /// The mean and the mean square of a weight.
    pub moments: [f64; 2],
    pub signed: bool,
    pub math: Math,
    /// The lists that have been asked for, by their total and their greatest length.
    known: BTreeMap<(i32, usize), Vec<Rc<Weights>>>,
}

impl Catalogue {
    /// Takes each weight and its chance, in ascending order.
    pub fn new(mut alphabet: Vec<(i32, f64)>, signed: bool, math: Math) -> Self {
        let commonest = alphabet.iter().map(|&(_, chance)| chance).fold(0.0, f64::max);
        alphabet.retain(|&(_, chance)| chance > RARE * commonest);
        let longest = MOST_LISTS.map(|most| {
            let one_more = |lists: &mut usize, length| {
                *lists = *lists * (alphabet.len() + length - 1) / length;
                (*lists <= most).then_some(())
            };
            (1..=if signed { LONGEST.0 } else { LONGEST.1 }).scan(1, one_more).count()
        });
        let moment = |power| alphabet.iter().map(|&(weight, chance)| chance * f64::from(weight.pow(power))).sum();
        Self { longest, moments: [1, 2].map(moment), signed, math, alphabet, known: BTreeMap::new() }
    }

    /// The lists of at most `longest` weights that add up to `total`.
    pub fn adding_up_to(&mut self, total: i32, longest: usize) -> &[Rc<Weights>] {
        self.known.entry((total, longest)).or_insert_with(|| {
            let mut lists = Vec::new();
            extend(&self.alphabet, &mut Vec::new(), 1.0, (total, longest), &mut lists);
            if total != 0 && self.alphabet.iter().all(|&(weight, _)| weight != total) {
                // A total far beyond the usual weights is likelier to be a crowd of them.
                let chance = RARE / self.alphabet.len() as f64 * (self.moments[1] / f64::from(total * total)).min(1.0);
                lists.push(Rc::new(Weights::new(vec![total], chance)));
            }
            lists
        })
    }
}

/// Adds the lists that begin with `values`, whose chance is given, and add `left` with at most `room` more weights.
fn extend(
    alphabet: &[(i32, f64)],
    values: &mut Vec<i32>,
    chance: f64,
    (left, room): (i32, usize),
    lists: &mut Vec<Rc<Weights>>,
) {
    if left == 0 {
        lists.push(Rc::new(Weights::new(values.clone(), chance)));
    }
    let (Some(room), Some(&(heaviest, _))) = (room.checked_sub(1), alphabet.last()) else { return };
    for (at, &(weight, own)) in alphabet.iter().enumerate() {
        if (room as i32 * weight.min(0)..=room as i32 * heaviest.max(0)).contains(&(left - weight)) {
            values.push(weight);
            let orders = values.len() as f64 / values.iter().filter(|&&value| value == weight).count() as f64;
            extend(&alphabet[at..], values, chance * own * orders, (left - weight, room), lists);
            values.pop();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::MATH;

    #[test]
    fn each_list_comes_once_with_the_chance_of_all_its_orders() {
        let mut catalogue = Catalogue::new(vec![(-1, 0.5), (1, 0.5), (7, 1e-6)], true, MATH);
        let mut lists = |total| {
            Vec::from_iter(catalogue.adding_up_to(total, 4).iter().map(|list| (list.values.clone(), list.chance)))
        };
        assert_eq!(lists(0), [(vec![], 1.0), (vec![-1, -1, 1, 1], 0.375), (vec![-1, 1], 0.5)]);
        assert_eq!(lists(7), [(vec![7], RARE / 2.0 * (1.0 / 49.0))]);
    }
}
