//! Sets as rows of 0 and 1.

use crate::{Order, Set};

/// Past this many ids, the table would outgrow the processor's caches, and no longer pay.
const MOST_IDS: usize = 1 << 22;
const UNKNOWN: u32 = u32::MAX;

/// Marks the members of sets in rows of bytes, for a black box that takes a matrix.
///
/// # Cost
/// Finding an id in a shuffled [`Order`] takes tens of nanoseconds, and the sets of a round mostly share one order. So
/// this remembers the ids of the last order, in 4 bytes each.
///
/// # Examples
/// ```
/// let mut row = [0; 4];
/// oracle::Masks::default().mark(&oracle::Set::from_ids(4, [3, 1]), &mut row);
/// assert_eq!(row, [0, 1, 0, 1]);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Masks {
    order: Option<Order>,
    /// The id at each position of that order, where it is known.
    ids: Vec<u32>,
}

impl Masks {
    /// Sets the byte of each member to 1, in a row of zeros.
    ///
    /// # Panics
    /// If `row` is shorter than the set's [universe](Set::universe).
    pub fn mark(&mut self, set: &Set, row: &mut [u8]) {
        let (order, row) = (&set.order, &mut row[..set.universe()]);
        let positions = set.ranges.iter().cloned().flatten();
        if order.is_natural() {
            return positions.for_each(|id| row[id] = set.keeps(id).into());
        }
        if row.len() > MOST_IDS {
            return set.iter().for_each(|id| row[id] = 1);
        }
        if !self.order.as_ref().is_some_and(|last| last.is_same(order)) {
            (self.order, self.ids) = (Some(order.clone()), vec![UNKNOWN; row.len()]);
        }
        for position in positions {
            let id = &mut self.ids[position];
            if *id == UNKNOWN {
                *id = order.id_at(position) as u32;
            }
            row[*id as usize] = set.keeps(*id as usize).into();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_has_the_members_whatever_came_before() {
        let (natural, mut masks) = (Order::natural(50), Masks::default());
        let (first, second) = (natural.shuffled(1), natural.shuffled(2));
        for order in [
            &first,
            &first,
            &natural,
            &second,
            &first.shuffled_within([0..9, 30..44], 3),
            &Order::natural(70).shuffled(1),
        ] {
            let plain = Set::from_positions(order, [3..20, 31..47]);
            for set in [plain.clone(), plain.sampled(4), Set::from_positions(order, [0..5, 40..50])] {
                let mut row = vec![0; set.universe()];
                masks.mark(&set, &mut row);
                assert_eq!(Vec::from_iter((0..row.len()).filter(|&id| row[id] == 1)), set.to_vec());
            }
        }
    }
}
