//! Which cells that weigh zero to keep: they may hide items that cancel, and cost a share of a query on each level.

use std::collections::HashMap;

use crate::cell::Cell;
use crate::forecast::Forecast;
use crate::split::{Strategy, Workshop};

/// Zero cells that could share a query are kept while this many of them are expected to hide items. Lower spends more
/// in the first pass, and less in repairs.
const WORTH_KEEPING: f64 = 0.2;
/// Past this many zero cells in a line, each costs its own share of a query.
const MOST_SHARING: usize = 64;
/// A loss costs this many times more where items cluster: they make many small searches, each of which must be tested
/// for what it may have dropped.
const CLUSTERED_STAKE: f64 = 2.5;

/// A row or a column of cells, which can always share a query.
#[derive(PartialEq, Eq, Hash)]
enum Line {
    Span { family: usize, start: usize },
    Fixed { family: usize, start: usize },
}

fn lines(cell: &Cell) -> [Line; 2] {
    let family = cell.family;
    [Line::Span { family, start: cell.span.start }, Line::Fixed { family, start: cell.fixed.start }]
}

/// Drops the cells that weigh zero, unless they may hide enough items to pay for the query that they would share. Adds
/// the items that may be lost with them to `missed[family]`.
pub fn drop_empty(cells: &mut Vec<Cell>, forecast: &Forecast, workshop: &Workshop, missed: &mut [f64]) {
    let hidden_in = |cell: &Cell| if cell.total.is_zero() { forecast.hidden_chance(cell.area()) } else { 0.0 };
    let hidden: Vec<f64> = cells.iter().map(hidden_in).collect();
    let mut zeros_in: HashMap<Line, usize> = HashMap::new();
    let may_hide = cells.iter().zip(&hidden).filter(|&(_, &hidden)| hidden > 0.0);
    may_hide.flat_map(|(cell, _)| lines(cell)).for_each(|line| *zeros_in.entry(line).or_default() += 1);
    // Only tasks for small whole weights take cells that weigh zero.
    let can_share = forecast.lattice.is_some() || !workshop.rules.tuning.prices_lone_zeros;
    let most_sharing = if workshop.strategy == Strategy::Joint && can_share { MOST_SHARING } else { 1 };
    let mut hidden = hidden.into_iter();
    cells.retain(|cell| {
        let hidden = hidden.next().unwrap_or(0.0);
        if !cell.total.is_zero() || (cell.kept_levels > 0 && cell.area() > 1.0) {
            return true;
        }
        let longest_line = lines(cell).iter().filter_map(|line| zeros_in.get(line)).max();
        let sharing = longest_line.map_or(1, |&count| count.min(most_sharing));
        let stake = if forecast.clustered && sharing > 1 { CLUSTERED_STAKE } else { 1.0 };
        let kept = stake * hidden * sharing as f64 >= WORTH_KEEPING;
        if !kept {
            // It takes two to cancel.
            missed[cell.family] += 2.0 * hidden;
        }
        kept
    });
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use oracle::Cancel;
    use revisions::Revision;

    use super::*;
    use crate::forecast::{Memory, Split};
    use crate::testing::{MARGIN, MATH, coin_cells, exact};

    /// The cells kept and the items missed, of 20 with these totals in turn and 60 that weigh zero.
    fn kept(totals: &[f64], strategy: Strategy) -> (usize, f64) {
        let (mut cells, mut memory) =
            (coin_cells(&[totals.repeat(20 / totals.len()), vec![0.0; 60]].concat(), 64), Memory::new(MATH));
        memory.begin(1e6, None);
        let split =
            |at: usize| Split::new([64.0; 2], [totals[at % totals.len()], f64::from(at.is_multiple_of(4))].map(exact));
        memory.record(&Vec::from_iter((0..40).map(split)));
        let forecast = memory.forecast(&Vec::from_iter(cells.iter().map(|cell| cell.total)), &MARGIN);
        let mut missed = [0.0];
        let workshop = Workshop::new(strategy, 1, Revision::LATEST.rules(), Cancel::new());
        drop_empty(&mut cells, &forecast, &workshop, &mut missed);
        (cells.len(), missed[0])
    }

    #[test]
    fn zero_cells_stay_only_if_weights_can_cancel_and_they_can_share_a_query() {
        assert_eq!(kept(&[1.0, -1.0], Strategy::Joint), (80, 0.0));
        assert!(matches!(kept(&[1.0, -1.0], Strategy::Direct), (20, missed) if missed > 1.0));
        assert!(matches!(kept(&[1.0, 1.0], Strategy::Joint), (20, missed) if missed < 0.01));
        assert!(matches!(kept(&[1.0, -1.0, PI, -PI], Strategy::Joint), (20, missed) if missed > 0.5));
    }
}
