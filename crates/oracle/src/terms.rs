//! Sums of weighted coins and edges over lazy sets, in time that follows the set and not `n`.

use std::collections::HashMap;
use std::ops::Range;

use crate::order::range_holding;
use crate::{Order, Set};

/// A weight that counts when both `u` and `v` are in a set. A coin or a vertex weight has `u == v`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Term {
    /// The smaller id.
    pub u: usize,
    /// The larger id.
    pub v: usize,
    /// The weight.
    pub weight: f64,
    /// The variance of the weight's error, where the weight is an estimate.
    pub variance: f64,
}

impl Term {
    /// A term whose weight is known exactly. The ids may come in either order.
    pub fn new(u: usize, v: usize, weight: f64) -> Self {
        Self { u: u.min(v), v: u.max(v), weight, variance: 0.0 }
    }

    /// The same term, with an error of this variance.
    #[must_use]
    pub fn with_variance(self, variance: f64) -> Self {
        Self { variance, ..self }
    }
}

/// A total of terms, added with compensation so that it is rounded only once.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sum {
    high: f64,
    low: f64,
    variance: f64,
}

impl Sum {
    /// Adds a value whose error has the given variance.
    pub fn add(&mut self, value: f64, variance: f64) {
        let sum = self.high + value;
        let absorbed = sum - self.high;
        self.low += (self.high - (sum - absorbed)) + (value - absorbed);
        self.high = sum;
        self.variance += variance;
    }

    /// The total.
    pub fn value(&self) -> f64 {
        self.high + self.low
    }

    /// The variance of the total, taking the errors as independent.
    pub fn variance(&self) -> f64 {
        self.variance
    }
}

/// A list of terms, indexed for summing over sets.
///
/// # Cost
/// For `m` terms, the first set in a new [`Order`] takes `O(m log m)`. A later one takes a binary search for each of
/// its ranges and each term that touches them; the total inside its busiest range is remembered.
///
/// # Examples
/// ```
/// use oracle::{Set, Term, Terms};
///
/// let mut path = Terms::new(vec![Term::new(0, 1, 2.0), Term::new(1, 2, 3.0)]);
/// assert_eq!(path.sum(&Set::from_ids(3, [1, 2])).value(), 3.0);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Terms {
    terms: Vec<Term>,
    /// The indexes of the orders used last, newest first.
    indexes: Vec<Index>,
}

#[derive(Clone, Debug)]
struct Index {
    order: Order,
    /// One entry for each end of each term, sorted by position.
    ends: Vec<End>,
    inner_sums: HashMap<Range<usize>, Sum>,
}

#[derive(Clone, Copy, Debug)]
struct End {
    position: usize,
    other: usize,
    term: usize,
}

const INDEXES_KEPT: usize = 4;
/// Ranges that touch fewer terms than this are summed again, which is as fast as looking them up.
const WORTH_REMEMBERING: usize = 32;

impl Terms {
    /// Takes the terms as they are; repeats add up.
    pub fn new(terms: Vec<Term>) -> Self {
        Self { terms, indexes: Vec::new() }
    }

    /// The terms, in the order given.
    pub fn as_slice(&self) -> &[Term] {
        &self.terms
    }

    /// The total of the terms inside `set`.
    pub fn sum(&mut self, set: &Set) -> Sum {
        self.index_first(&set.order);
        let (terms, Index { ends, inner_sums, .. }) = (&self.terms, &mut self.indexes[0]);
        let touching: Vec<&[End]> = set.ranges.iter().map(|range| ends_in(ends, range)).collect();
        let busiest = (0..touching.len())
            .max_by_key(|&at| touching[at].len())
            .filter(|&at| set.sample.is_none() && touching[at].len() >= WORTH_REMEMBERING);
        let mut sum = Sum::default();
        let mut remembered = 0..0;
        if let Some(at) = busiest {
            remembered = set.ranges[at].clone();
            sum = *inner_sums.entry(remembered.clone()).or_insert_with(|| {
                let inside = touching[at].iter().filter(|end| (end.position..remembered.end).contains(&end.other));
                inside.for_each(|end| sum.add(terms[end.term].weight, terms[end.term].variance));
                sum
            });
        }
        let others = touching.iter().enumerate().filter(|&(at, _)| Some(at) != busiest).flat_map(|(_, ends)| *ends);
        for end in others.filter(|end| remembered.contains(&end.other) || end.leads_into(set)) {
            let term = &terms[end.term];
            if set.keeps(term.u) && set.keeps(term.v) {
                sum.add(term.weight, term.variance);
            }
        }
        sum
    }

    /// The places in [`as_slice`](Self::as_slice) of the terms inside `set`.
    pub fn inside(&mut self, set: &Set) -> Vec<usize> {
        self.index_first(&set.order);
        let ends = set.ranges.iter().flat_map(|range| ends_in(&self.indexes[0].ends, range));
        let inside = ends.filter(|end| end.leads_into(set)).map(|end| end.term);
        inside.filter(|&term| set.keeps(self.terms[term].u) && set.keeps(self.terms[term].v)).collect()
    }

    fn index_first(&mut self, order: &Order) {
        if let Some(at) = self.indexes.iter().position(|index| index.order.is_same(order)) {
            self.indexes[..=at].rotate_right(1);
            return;
        }
        let mut ends = Vec::with_capacity(self.terms.len());
        for (term, &Term { u, v, .. }) in self.terms.iter().enumerate() {
            let position = order.position_of(u);
            let other = if u == v { position } else { order.position_of(v) };
            ends.push(End { position, other, term });
            if u != v {
                ends.push(End { position: other, other: position, term });
            }
        }
        ends.sort_unstable_by_key(|end| (end.position, end.term));
        self.indexes.truncate(INDEXES_KEPT - 1);
        self.indexes.insert(0, Index { order: order.clone(), ends, inner_sums: HashMap::new() });
    }
}

impl End {
    /// Whether this is the first end of a term whose other end lies in the ranges of `set`.
    fn leads_into(&self, set: &Set) -> bool {
        self.other == self.position || (self.other > self.position && range_holding(&set.ranges, self.other).is_some())
    }
}

fn ends_in<'a>(ends: &'a [End], range: &Range<usize>) -> &'a [End] {
    let from = &ends[ends.partition_point(|end| end.position < range.start)..];
    // Most ranges are short, so gallop before bisecting.
    let mut reach = 4;
    while reach < from.len() && from[reach].position < range.end {
        reach *= 4;
    }
    let near = &from[..reach.min(from.len())];
    &near[..near.partition_point(|end| end.position < range.end)]
}
