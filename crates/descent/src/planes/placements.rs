//! Where some weights can be, given what they came to in each plane.

use revisions::powi;

use super::catalogue::Weights;
use super::plane::{Plane, positions_with};

/// A plane, and a cell's weight in it.
pub type Sighting = (std::rc::Rc<Plane>, i32);

/// A search through the bits of all items' words at once, from the top bit down.
pub struct Placer<'a> {
    weights: &'a Weights,
    /// For each bit, the subsets of the items that may have it set.
    subsets: Vec<Vec<usize>>,
    /// In the planes that came after those of the bits.
    later: &'a [Sighting],
    length: usize,
}

impl<'a> Placer<'a> {
    /// Takes the sightings in a span of this length, of which the first are those of the bits.
    pub fn new(weights: &'a Weights, sightings: &'a [Sighting], length: usize) -> Self {
        let (bits, later) = sightings.split_at(length.ilog2() as usize);
        let subsets =
            |(_, seen): &Sighting| (0..weights.sums.len()).filter(|&mask| weights.sums[mask] == *seen).collect();
        Self { weights, subsets: bits.iter().map(subsets).collect(), later, length }
    }

    /// For each depth from 1, about how many lists of words the search would try; and last, how many lists of positions.
    pub fn steps(&self) -> Vec<f64> {
        let twins = powi(self.length as f64 / (1u64 << self.subsets.len()) as f64, self.weights.values.len() as i32);
        let choices = self.subsets.iter().map(|subsets| subsets.len() as f64).chain([twins]);
        let step = |ways: &mut f64, (depth, choices): (usize, f64)| {
            *ways *= self.share_fitting(Some(depth)) * choices;
            Some(*ways)
        };
        choices.enumerate().scan(1.0 / self.weights.symmetries, step).collect()
    }

    /// About how many placements there are.
    pub fn ways(&self) -> f64 {
        self.steps()[self.subsets.len()] * self.share_fitting(None)
    }

    fn share_fitting(&self, depth: Option<usize>) -> f64 {
        let sightings = self.later.iter().filter(|(plane, _)| plane.depth() == depth);
        sightings.map(|&(_, seen)| self.weights.chance_of(seen)).product()
    }

    /// Every list of distinct positions that fits, one after the other. Items of equal weight come in ascending order.
    /// `None` if that takes more than so many `steps`: the estimate runs low for items that lie close together.
    pub fn placements(&self, mut steps: usize) -> Option<Vec<u32>> {
        let (mut found, values) = (Vec::new(), &self.weights.values);
        let tied = (1..values.len()).map(|at| usize::from(values[at - 1] == values[at]) << (at - 1)).sum();
        self.extend(&mut vec![0; values.len()], (0, tied), &mut steps, &mut found)?;
        Some(found)
    }

    /// Tries each next bit for `words` that have `depth` bits. `tied` marks each item that is like the next so far.
    fn extend(
        &self,
        words: &mut [u32],
        (depth, tied): (usize, usize),
        steps: &mut usize,
        found: &mut Vec<u32>,
    ) -> Option<()> {
        let Some(subsets) = self.subsets.get(depth) else { return self.settle(words, steps, found) };
        for &subset in subsets.iter().filter(|&&subset| subset & !(subset >> 1) & tied == 0) {
            *steps = steps.checked_sub(1)?;
            words.iter_mut().enumerate().for_each(|(item, word)| *word = 2 * *word + (subset >> item & 1) as u32);
            let fits = |(plane, seen): &Sighting| {
                plane.depth() != Some(depth + 1)
                    || self.weights.sum_where(words, |word| plane.holds_word(word)) == *seen
            };
            if self.later.iter().all(fits) {
                self.extend(words, (depth + 1, tied & !(subset ^ subset >> 1)), steps, found)?;
            }
            words.iter_mut().for_each(|word| *word /= 2);
        }
        Some(())
    }

    /// Tries each position that has an item's whole word.
    fn settle(&self, words: &[u32], steps: &mut usize, found: &mut Vec<u32>) -> Option<()> {
        let mut choices = [(0, 0); u32::BITS as usize];
        for (choice, &word) in choices.iter_mut().zip(words) {
            let positions = positions_with(word as usize, self.length);
            *choice = (positions.start as u32, positions.len() as u32);
        }
        let choices = &choices[..words.len()];
        for mut number in 0..choices.iter().map(|(_, count)| count).product() {
            *steps = steps.checked_sub(1)?;
            let start = found.len();
            for &(first, count) in choices {
                found.push(first + number % count);
                number /= count;
            }
            let list = &found[start..];
            let fits =
                |(plane, seen): &Sighting| self.weights.sum_where(list, |position| plane.holds(position)) == *seen;
            let are_distinct = || (1..list.len()).all(|at| !list[..at].contains(&list[at]));
            if !(self.later.iter().all(fits) && self.is_ordered(list) && are_distinct()) {
                found.truncate(start);
            }
        }
        Some(())
    }

    fn is_ordered(&self, list: &[u32]) -> bool {
        let values = &self.weights.values;
        (1..list.len()).all(|at| values[at - 1] < values[at] || list[at - 1] <= list[at])
    }
}
