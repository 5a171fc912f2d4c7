//! Which cells may share a query.
//!
//! A query weighs all of `spans × fixed`, so it would also catch any live cell that has the span of one member and the
//! fixed part of another. A batch is a set of cells in which no subset has that fault.

use std::collections::BTreeMap;

use crate::cell::Cell;

/// A fixed part with this many cells is a batch of its own; in any other it would shut out all their spans.
const HUB: usize = 16;

/// The places of the cells of each family, sorted by span and then by fixed part.
pub fn families(cells: &[Cell]) -> Vec<Vec<usize>> {
    let mut order: Vec<usize> = (0..cells.len()).collect();
    order.sort_by_key(|&at| (cells[at].family, cells[at].span.start, cells[at].fixed.start));
    order.chunk_by(|&a, &b| cells[a].family == cells[b].family).map(<[usize]>::to_vec).collect()
}

/// Partitions the cells into batches, in each of which the cells of one span are adjacent.
pub fn batches(cells: &[Cell]) -> Vec<Vec<usize>> {
    families(cells).iter().flat_map(|family| family_batches(cells, family)).collect()
}

/// The cells that make a fixed part a hub, among so many cells in so many spans.
pub fn hub_size(cells: usize, spans: usize) -> usize {
    HUB.max(cells / spans / 2)
}

fn family_batches(cells: &[Cell], family: &[usize]) -> Vec<Vec<usize>> {
    let mut columns: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    family.iter().enumerate().for_each(|(place, &at)| columns.entry(cells[at].fixed.start).or_default().push(place));
    if columns.len() == 1 {
        return vec![family.to_vec()];
    }
    let non_zero = family.iter().filter(|&&at| !cells[at].total.is_zero()).count();
    let hub_size = hub_size(non_zero, family.chunk_by(|&a, &b| cells[a].span == cells[b].span).count());
    let mut batches = Vec::new();
    let mut column_of = vec![0; family.len()];
    let mut placed = vec![false; family.len()];
    for (column, places) in columns.values().enumerate() {
        let is_hub = places.iter().filter(|&&place| !cells[family[place]].total.is_zero()).count() >= hub_size;
        places.iter().for_each(|&place| (column_of[place], placed[place]) = (column, is_hub));
        if is_hub {
            batches.push(places.iter().map(|&place| family[place]).collect());
        }
    }
    let places: Vec<usize> = (0..family.len()).filter(|&place| !placed[place]).collect();
    let mut spans: Vec<&[usize]> = places.chunk_by(|&a, &b| cells[family[a]].span == cells[family[b]].span).collect();
    // For each column, the last batch that took a cell of it, and the last that took a span meeting it.
    let (mut taken, mut met) = (vec![usize::MAX; columns.len()], vec![usize::MAX; columns.len()]);
    while !spans.is_empty() {
        let (number, mut batch) = (batches.len(), Vec::new());
        spans.retain(|span| {
            let is_free = |&place: &usize| !placed[place] && met[column_of[place]] != number;
            let wanted = span.iter().filter(|&&place| !placed[place]).count();
            // Taking a few cells of a span shuts out as much as taking all, so most must be free.
            if span.iter().any(|&place| taken[column_of[place]] == number)
                || 2 * span.iter().filter(|place| is_free(place)).count() < wanted
            {
                return true;
            }
            for &place in *span {
                let column = column_of[place];
                if !placed[place] && met[column] != number {
                    (placed[place], taken[column]) = (true, number);
                    batch.push(family[place]);
                }
                met[column] = number;
            }
            span.iter().any(|&place| !placed[place])
        });
        batches.push(batch);
    }
    batches
}

/// The cells of a task in groups that share a span, and must therefore take the same half of it.
#[derive(Clone, Debug)]
pub struct SpanGroups {
    /// For each cell, the number of its group.
    pub of: Vec<usize>,
    pub sizes: Vec<usize>,
}

impl SpanGroups {
    pub fn new(cells: &[Cell], members: &[usize]) -> Self {
        let sizes: Vec<usize> = members.chunk_by(|&a, &b| cells[a].span == cells[b].span).map(<[usize]>::len).collect();
        Self::of_sizes(sizes)
    }

    pub fn of_sizes(sizes: Vec<usize>) -> Self {
        let of = sizes.iter().enumerate().flat_map(|(group, &size)| std::iter::repeat_n(group, size)).collect();
        Self { of, sizes }
    }

    /// Whether every cell may choose its half freely.
    pub fn are_singles(&self) -> bool {
        self.sizes.len() == self.of.len()
    }
}

#[cfg(test)]
pub mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::testing::exact;

    /// Cells of one place each in two families, and a hub.
    pub fn scattered_cells() -> Vec<Cell> {
        let mut rng = rand_pcg::Pcg64::seed_from_u64(1);
        let mut places: Vec<[usize; 3]> = (0..300).map(|_| [2, 200, 200].map(|end| rng.random_range(0..end))).collect();
        places.extend((0..2 * HUB).map(|row| [0, row, 500]));
        places.sort_unstable();
        places.dedup();
        let cell = |[family, row, column]: [usize; 3]| Cell::new(family, row..row + 1, column..column + 1, exact(1.0));
        places.into_iter().map(cell).collect()
    }

    /// Each cell is in one batch, and no query for two members of a batch catches a third cell.
    pub fn assert_catches_no_other(cells: &[Cell], batches: &[Vec<usize>]) {
        let places = Vec::from_iter(cells.iter().map(|cell| [cell.family, cell.span.start, cell.fixed.start]));
        let mut all = batches.concat();
        all.sort_unstable();
        assert!(all.into_iter().eq(0..places.len()));
        for (one, other) in batches.iter().flat_map(|batch| pairs(batch)) {
            let ([family, row, _], [others_family, _, column]) = (places[one], places[other]);
            let caught = places.binary_search(&[family, row, column]);
            assert!(family == others_family && caught.ok().is_none_or(|caught| caught == one || caught == other));
        }
    }

    #[test]
    fn no_batch_catches_a_cell_from_outside_and_few_batches_are_needed() {
        let cells = scattered_cells();
        let batches = batches(&cells);
        assert_catches_no_other(&cells, &batches);
        assert!(batches.len() < 20, "{}", batches.len());
        assert!(batches.iter().all(|batch| batch.is_sorted_by_key(|&member| cells[member].span.start)));
    }

    fn pairs(batch: &[usize]) -> impl Iterator<Item = (usize, usize)> {
        batch.iter().flat_map(move |&one| batch.iter().map(move |&other| (one, other)))
    }
}
