//! Sums of weighted terms over lazy sets, in time that follows the set and not `n`.

use std::collections::HashMap;
use std::ops::Range;

use crate::order::range_holding;
use crate::{Monomial, Order, Set, Sum};

/// A list of terms of any order, indexed for summing over sets.
///
/// # Cost
/// For `m` terms, the first set in a new [`Order`] takes `O(m log m)`. A later one takes a binary search for each of
/// its ranges and each term that touches them; the total of the coins and edges inside its busiest range is remembered.
///
/// # Examples
/// ```
/// use oracle::{Monomial, Polynomial, Set};
///
/// let mut energy = Polynomial::new(vec![Monomial::new([0, 1, 2], 2.0), Monomial::new([1, 2], 3.0)]);
/// assert_eq!(energy.sum(&Set::from_ids(3, [1, 2])).value(), 3.0);
/// assert_eq!(energy.sum(&Set::full(3)).value(), 5.0);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Polynomial {
    terms: Vec<Monomial>,
    /// The indexes of the orders used last, newest first.
    indexes: Vec<Index>,
}

#[derive(Clone, Debug)]
struct Index {
    order: Order,
    /// One entry for each end of each coin and edge, sorted by position.
    ends: Vec<End>,
    /// One entry for each term of a higher order, at its first position; `other` is its place in `later_positions`.
    firsts: Vec<End>,
    later_positions: Vec<Vec<usize>>,
    /// The terms with no ids.
    constants: Vec<usize>,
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

impl Polynomial {
    /// Takes the terms as they are; repeats add up.
    pub fn new(terms: Vec<Monomial>) -> Self {
        Self { terms, indexes: Vec::new() }
    }

    /// The terms, in the order given.
    pub fn as_slice(&self) -> &[Monomial] {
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
            if is_kept(term, set) {
                sum.add(term.weight, term.variance);
            }
        }
        for term in self.indexes[0].other_orders_in(set).map(|term| &terms[term]).filter(|term| is_kept(term, set)) {
            sum.add(term.weight, term.variance);
        }
        sum
    }

    /// The places in [`as_slice`](Self::as_slice) of the terms inside `set`.
    pub fn inside(&mut self, set: &Set) -> Vec<usize> {
        self.index_first(&set.order);
        let ends = set.ranges.iter().flat_map(|range| ends_in(&self.indexes[0].ends, range));
        let inside = ends.filter(|end| end.leads_into(set)).map(|end| end.term);
        inside.chain(self.indexes[0].other_orders_in(set)).filter(|&term| is_kept(&self.terms[term], set)).collect()
    }

    fn index_first(&mut self, order: &Order) {
        if let Some(at) = self.indexes.iter().position(|index| index.order.is_same(order)) {
            self.indexes[..=at].rotate_right(1);
            return;
        }
        self.indexes.truncate(INDEXES_KEPT - 1);
        self.indexes.insert(0, Index::new(&self.terms, order));
    }
}

/// Whether the set's sampling spares all of the term's ids.
fn is_kept(term: &Monomial, set: &Set) -> bool {
    set.sample.is_none() || term.ids().iter().all(|&id| set.keeps(id))
}

impl Index {
    fn new(terms: &[Monomial], order: &Order) -> Self {
        let (mut ends, mut firsts) = (Vec::with_capacity(terms.len()), Vec::new());
        let (mut later_positions, mut constants) = (Vec::new(), Vec::new());
        for (term, monomial) in terms.iter().enumerate() {
            match *monomial.ids() {
                [] => constants.push(term),
                [id] => {
                    let position = order.position_of(id);
                    ends.push(End { position, other: position, term });
                }
                [u, v] => {
                    let (u, v) = (order.position_of(u), order.position_of(v));
                    ends.extend([End { position: u, other: v, term }, End { position: v, other: u, term }]);
                }
                ref ids => {
                    let mut positions: Vec<usize> = ids.iter().map(|&id| order.position_of(id)).collect();
                    positions.sort_unstable();
                    firsts.push(End { position: positions.remove(0), other: later_positions.len(), term });
                    later_positions.push(positions);
                }
            }
        }
        ends.sort_unstable_by_key(|end| (end.position, end.term));
        firsts.sort_unstable_by_key(|end| (end.position, end.term));
        Self { order: order.clone(), ends, firsts, later_positions, constants, inner_sums: HashMap::new() }
    }

    /// The terms that lie in the ranges of `set` and are neither coins nor edges.
    fn other_orders_in<'a>(&'a self, set: &'a Set) -> impl Iterator<Item = usize> + 'a {
        let ranges = if self.firsts.is_empty() { &[] } else { set.ranges.as_slice() };
        let is_inside = |first: &&End| {
            self.later_positions[first.other].iter().all(|&position| range_holding(&set.ranges, position).is_some())
        };
        let higher = ranges.iter().flat_map(|range| ends_in(&self.firsts, range)).filter(is_inside);
        higher.map(|first| first.term).chain(self.constants.iter().copied())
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
