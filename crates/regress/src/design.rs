//! Which weights each reading adds up.

use std::ops::Range;

/// What a reading says about the true value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Bound {
    /// It is the value, but for noise.
    #[default]
    Equal,
    /// The value is no higher, as at an instrument's floor.
    AtMost,
    /// The value is no lower, as at its ceiling.
    AtLeast,
}

/// One reading: `blank(time) + gain·(the weights in the row)`, plus noise.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Row {
    /// What was read.
    pub value: f64,
    /// What that says.
    pub bound: Bound,
    /// 1 for a sum; for a mean, one over the size of the set.
    pub gain: f64,
    /// When it was read, in any unit, from 0 on.
    pub time: f64,
    /// The chance with which each item was drawn into the row; `None` unless it was drawn afresh and at random.
    pub density: Option<f64>,
}

impl Row {
    /// A plain sum, read at time 0, of a set that was not drawn at random.
    pub fn new(value: f64) -> Self {
        Self { value, bound: Bound::Equal, gain: 1.0, time: 0.0, density: None }
    }

    /// The same reading, of a set that holds each item with the chance `density`.
    #[must_use]
    pub fn drawn(self, density: f64) -> Self {
        Self { density: Some(density), ..self }
    }
}

/// Readings of sets of items. Each item has an unknown weight, and so has each of some pairs of them, which counts when
/// both are in the set. The unknowns are numbered: first the items, then the pairs. See the [crate] example.
#[derive(Clone, Debug)]
pub struct Design {
    pub(crate) items: usize,
    pub(crate) pairs: Vec<[usize; 2]>,
    /// For each unknown, the rows that hold it.
    pub(crate) columns: Vec<Vec<u32>>,
    pub(crate) rows: Vec<Row>,
    /// The share of the items that each row holds.
    pub(crate) shares: Vec<f64>,
    is_member: Vec<bool>,
}

/// An item's entry in a row is `slope·x + shift`, where `x` is 1 if the row holds it, and a pair's is the product of its
/// items'. Two such codings go through the design at once: the entries less their mean, and the squares of those.
#[derive(Clone, Copy)]
pub(crate) struct Coding {
    slope: Both,
    shift: Both,
}

/// A value for the entries, and one for their squares.
pub(crate) type Both = [f64; 2];

impl Coding {
    pub fn centred(density: f64) -> Self {
        Self { slope: [1.0, 1.0 - 2.0 * density], shift: [-density, density * density] }
    }
}

fn add(a: Both, b: Both) -> Both {
    [a[0] + b[0], a[1] + b[1]]
}

fn mul(a: Both, b: Both) -> Both {
    [a[0] * b[0], a[1] * b[1]]
}

impl Design {
    /// A design with no rows yet. The `pairs` are sorted, and repeats count once.
    ///
    /// # Panics
    /// If a pair names an item outside `0..items`.
    pub fn new(items: usize, mut pairs: Vec<[usize; 2]>) -> Self {
        assert!(pairs.iter().flatten().all(|&item| item < items), "a pair names an item that does not exist");
        pairs.sort_unstable();
        pairs.dedup();
        let columns = vec![Vec::new(); items + pairs.len()];
        Self { items, pairs, columns, rows: Vec::new(), shares: Vec::new(), is_member: vec![false; items] }
    }

    /// Adds the reading of the set of `members`, which must be distinct.
    ///
    /// # Panics
    /// If a member is no item.
    pub fn push(&mut self, members: &[usize], row: Row) {
        let at = self.rows.len() as u32;
        members.iter().for_each(|&item| self.is_member[item] = true);
        for &item in members {
            self.columns[item].push(at);
            for pair in self.pairs_from(item).filter(|&pair| self.is_member[self.pairs[pair][1]]) {
                self.columns[self.items + pair].push(at);
            }
        }
        members.iter().for_each(|&item| self.is_member[item] = false);
        self.rows.push(row);
        self.shares.push(members.len() as f64 / self.items.max(1) as f64);
    }

    fn pairs_from(&self, item: usize) -> Range<usize> {
        self.pairs.partition_point(|pair| pair[0] < item)..self.pairs.partition_point(|pair| pair[0] <= item)
    }

    /// The number of unknowns.
    pub fn unknowns(&self) -> usize {
        self.columns.len()
    }

    /// The readings, in the order given.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// The two items of an unknown; for an item's own weight, that item twice.
    pub fn ends(&self, unknown: usize) -> [usize; 2] {
        unknown.checked_sub(self.items).map_or([unknown; 2], |pair| self.pairs[pair])
    }

    /// The unknown with these [`ends`](Self::ends), if there is one.
    pub fn unknown(&self, ends: [usize; 2]) -> Option<usize> {
        if ends[0] == ends[1] { Some(ends[0]) } else { Some(self.items + self.pairs.binary_search(&ends).ok()?) }
    }

    /// The rows that hold an unknown.
    pub fn rows_of(&self, unknown: usize) -> impl Iterator<Item = usize> + '_ {
        self.columns[unknown].iter().map(|&row| row as usize)
    }

    /// For each row, the sum of its entries times the unknowns' `values`.
    pub(crate) fn forward(&self, codings: &[Coding], values: &[Both]) -> Vec<Both> {
        let (singles, pairs) = values.split_at(self.items);
        let total = |values: &[Both]| values.iter().copied().fold([0.0; 2], add);
        let (inside, all) = (self.scatter(0, singles), total(singles));
        let mut sums: Vec<Both> =
            codings.iter().zip(inside).map(|(row, inside)| add(mul(row.slope, inside), mul(row.shift, all))).collect();
        if !pairs.is_empty() {
            let (both, one) = (self.scatter(self.items, pairs), self.scatter(0, &self.degrees(pairs)));
            let all = total(pairs);
            for (at, (sum, &Coding { slope, shift })) in sums.iter_mut().zip(codings).enumerate() {
                let touched = mul(slope, add(mul(slope, both[at]), mul(shift, one[at])));
                *sum = add(*sum, add(touched, mul(mul(shift, shift), all)));
            }
        }
        sums
    }

    /// For each unknown, the sum of its entries times the rows' `values`.
    pub(crate) fn backward(&self, codings: &[Coding], values: &[Both]) -> Vec<Both> {
        let scaled = |factor: fn(&Coding) -> Both| -> Vec<Both> {
            codings.iter().zip(values).map(|(coding, &value)| mul(factor(coding), value)).collect()
        };
        let total = |values: Vec<Both>| values.into_iter().fold([0.0; 2], add);
        let (inside, all) = (scaled(|row| row.slope), total(scaled(|row| row.shift)));
        let mut sums: Vec<Both> = (0..self.items).map(|item| add(self.gather(item, &inside), all)).collect();
        if !self.pairs.is_empty() {
            let (both, one) = (scaled(|row| mul(row.slope, row.slope)), scaled(|row| mul(row.slope, row.shift)));
            let all = total(scaled(|row| mul(row.shift, row.shift)));
            let one: Vec<Both> = (0..self.items).map(|item| self.gather(item, &one)).collect();
            let pairs = self.pairs.iter().zip(self.items..);
            sums.extend(pairs.map(|(&[u, v], at)| add(add(self.gather(at, &both), all), add(one[u], one[v]))));
        }
        sums
    }

    /// For each item, the sum of the `values` of its pairs.
    pub(crate) fn degrees(&self, values: &[Both]) -> Vec<Both> {
        let mut degrees = vec![[0.0; 2]; self.items];
        for (ends, &value) in self.pairs.iter().zip(values) {
            ends.iter().for_each(|&item| degrees[item] = add(degrees[item], value));
        }
        degrees
    }

    fn scatter(&self, first: usize, values: &[Both]) -> Vec<Both> {
        let mut sums = vec![[0.0; 2]; self.rows.len()];
        for (column, &value) in self.columns[first..].iter().zip(values) {
            column.iter().for_each(|&row| sums[row as usize] = add(sums[row as usize], value));
        }
        sums
    }

    fn gather(&self, unknown: usize, values: &[Both]) -> Both {
        // Two running sums, since one would wait for each addition before it starts the next.
        let (twos, rest) = self.columns[unknown].as_chunks::<2>();
        let mut sums = [rest.first().map_or([0.0; 2], |&row| values[row as usize]), [0.0; 2]];
        for &[first, second] in twos {
            sums = [add(sums[0], values[first as usize]), add(sums[1], values[second as usize])];
        }
        add(sums[0], sums[1])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_products_agree_with_the_entries_written_out() {
        let mut design = Design::new(3, vec![[1, 2], [0, 1]]);
        let sets: [&[usize]; 4] = [&[0, 1], &[2], &[], &[0, 1, 2]];
        sets.iter().for_each(|set| design.push(set, Row::new(0.0)));
        let densities = [0.5, 0.25, 0.1, 0.7];
        let entry = |row: usize, unknown: usize| {
            let centred = |item| f64::from(sets[row].contains(&item)) - densities[row];
            let [u, v] = design.ends(unknown);
            if u == v { centred(u) } else { centred(u) * centred(v) }
        };
        let codings = densities.map(Coding::centred);
        for (row, unknown) in (0..4).flat_map(|row| (0..5).map(move |unknown| (row, unknown))) {
            let only = |at: usize, len| (0..len).map(|other| [f64::from(other == at); 2]).collect::<Vec<_>>();
            let (forward, backward) =
                (design.forward(&codings, &only(unknown, 5)), design.backward(&codings, &only(row, 4)));
            let expected = entry(row, unknown);
            for [plain, squared] in [forward[row], backward[unknown]] {
                assert!((plain - expected).abs() < 1e-12 && (squared - expected * expected).abs() < 1e-12);
            }
        }
    }
}
