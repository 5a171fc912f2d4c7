//! The joint chances of a few shares that are whole numbers of units.

use super::level::Share;

/// Every assignment of some shares that fits the readings so far, with its chance.
#[derive(Default)]
pub(super) struct Cluster {
    pub shares: Vec<Share>,
    /// One row for each assignment, with a value for each share.
    values: Vec<u8>,
    chances: Vec<f64>,
}

/// A merge is given up past this many assignments.
const MOST_ASSIGNMENTS: usize = 1 << 17;

impl Cluster {
    /// One share that is `k` units with the chance `chances[k]`.
    pub fn single(share: Share, chances: Vec<f64>) -> Self {
        Self { shares: vec![share], values: (0..chances.len() as u8).collect(), chances }
    }

    /// The logarithm of the number of assignments.
    pub fn bits(&self) -> f64 {
        libm::log2(self.chances.len() as f64)
    }

    /// The chance that the likeliest assignment is wrong.
    pub fn doubt(&self) -> f64 {
        1.0 - self.chances.iter().copied().fold(0.0, f64::max)
    }

    /// The value of a share in each assignment.
    pub fn column(&self, share: Share) -> impl Iterator<Item = u8> + '_ {
        let place = self.shares.iter().position(|&other| other == share);
        place.into_iter().flat_map(|place| self.values[place..].iter().step_by(self.shares.len()).copied())
    }

    /// A zero for each assignment, to add columns to.
    pub fn no_sums(&self) -> Vec<u16> {
        vec![0; self.chances.len()]
    }

    /// The variance of a number that is given for each assignment.
    pub fn variance<T: Into<f64>>(&self, numbers: impl Iterator<Item = T>) -> f64 {
        let (mut first, mut mean, mut square) = (None, 0.0, 0.0);
        for (number, chance) in numbers.map(Into::into).zip(&self.chances) {
            let number = number - *first.get_or_insert(number);
            mean += chance * number;
            square += chance * number * number;
        }
        square - mean * mean
    }

    /// The combinations of assignments whose sums add up to `total`. Past a limit it lists only some,
    /// and is not [complete](Self::is_complete). `None` if there are none.
    pub fn merge(parts: &[(Self, Vec<u16>)], total: usize) -> Option<Self> {
        // Whether the parts from each one onward can add up to each sum.
        let mut reachable = vec![vec![false; total + 1]; parts.len() + 1];
        reachable[parts.len()][0] = true;
        for (at, (_, sums)) in parts.iter().enumerate().rev() {
            let mut distinct = sums.clone();
            distinct.sort_unstable();
            distinct.dedup();
            for sum in distinct.into_iter().map(usize::from) {
                for target in sum..=total {
                    reachable[at][target] |= reachable[at + 1][target - sum];
                }
            }
        }
        let shares = parts.iter().flat_map(|(cluster, _)| &cluster.shares).copied().collect();
        let mut merged = Self { shares, ..Self::default() };
        merged.extend(parts, &reachable[1..], &mut Vec::new(), total, 1.0);
        let mass: f64 = merged.chances.iter().sum();
        merged.chances.iter_mut().for_each(|chance| *chance = (*chance / mass).max(1e-12));
        (!merged.chances.is_empty()).then_some(merged)
    }

    pub fn is_complete(&self) -> bool {
        self.chances.len() <= MOST_ASSIGNMENTS
    }

    fn extend(
        &mut self,
        parts: &[(Self, Vec<u16>)],
        reachable: &[Vec<bool>],
        row: &mut Vec<u8>,
        left: usize,
        chance: f64,
    ) {
        let Some(((part, sums), later)) = parts.split_first() else {
            self.values.extend_from_slice(row);
            self.chances.push(chance);
            return;
        };
        for ((values, part_chance), &sum) in part.values.chunks(part.shares.len()).zip(&part.chances).zip(sums) {
            let left = left.checked_sub(usize::from(sum)).filter(|&left| reachable[0][left]);
            if let Some(left) = left.filter(|_| self.chances.len() <= MOST_ASSIGNMENTS) {
                row.extend_from_slice(values);
                self.extend(later, &reachable[1..], row, left, chance * part_chance);
                row.truncate(row.len() - values.len());
            }
        }
    }

    /// Removes the shares on which all assignments agree, and returns them with their values.
    pub fn take_certain(&mut self) -> Vec<(Share, u8)> {
        let width = self.shares.len();
        let first = self.values[..width].to_vec();
        let is_certain: Vec<bool> = (self.shares.iter().zip(&first))
            .map(|(&share, &value)| self.column(share).all(|other| other == value))
            .collect();
        let mut columns = is_certain.iter().cycle();
        self.values.retain(|_| columns.next() == Some(&false));
        let certain = self.shares.iter().copied().zip(first).zip(&is_certain).filter(|(_, certain)| **certain);
        let certain: Vec<(Share, u8)> = certain.map(|(settled, _)| settled).collect();
        self.shares.retain(|share| certain.iter().all(|(other, _)| other != share));
        certain
    }
}
