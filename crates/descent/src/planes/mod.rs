//! Finds the items of many cells that share one span, by asking all of them about the same halves of it.
//!
//! Halving parts such cells into ever smaller batches, and loses the items that cancel in a half. A [`plane`] is instead
//! half of the whole span, such as the positions with one bit set. A cell's weight in a plane is one unknown, so all
//! cells can always share a task. Each [`column`] works out its items from those weights: first in one plane for each
//! bit of a position, then in random ones for as long as it has rival [`account`]s.

mod account;
mod catalogue;
mod column;
mod placements;
mod plane;
mod sheet;

use std::collections::BTreeMap;
use std::sync::Arc;

use evidence::Halt;

use catalogue::Catalogue;
use column::{Column, Prospect};
use plane::PlaneScale;
use sheet::{Closed, Question, Sheet};

use crate::cell::{Cell, Scale};
use crate::forecast::{Forecast, Lattice};
use crate::split::{self, Strategy, Workshop};
use crate::units::Units;

/// A plane takes a range for every few positions, so planes suit spans of at most this many, or this many for each cell.
/// In longer ones, halving soon gives each cell a span of its own, which makes for better rows.
const LONGEST_SPAN: (usize, usize) = (1024, 8);
/// Planes are not used where more than this share of the cells hold too many items to list.
const MOST_CROWDED: f64 = 0.1;
/// A signed cell that planes give up on holds many items, whatever the forecast says of its halves. Those that weigh
/// zero are kept for this many levels.
const KEPT_IN_CROWDS: u32 = 4;

/// Takes the cells that suit planes out of `cells`, and returns their items as leaves. Those that turn out too crowded
/// are put back. Adds the expected number of wrong items to `missed[family]`.
pub fn locate(
    scale: &mut dyn Scale,
    cells: &mut Vec<Cell>,
    forecast: &mut Forecast,
    workshop: &mut Workshop,
    missed: &mut [f64],
) -> Result<Vec<Cell>, Halt> {
    let Some(lattice) = &forecast.lattice else { return Ok(Vec::new()) };
    let mut catalogue = Catalogue::new(lattice.weight_chances(), lattice.signed, workshop.rules.math);
    let (units, kept_levels) =
        (Units { unit: lattice.unit, margin: scale.margin() }, if lattice.signed { KEPT_IN_CROWDS } else { 0 });
    let mut families: BTreeMap<usize, Vec<Cell>> = BTreeMap::new();
    cells.drain(..).for_each(|cell| families.entry(cell.family).or_default().push(cell));
    let mut sheets: Vec<Sheet> =
        families.into_values().map(|family| sheet(family, lattice, &mut catalogue, cells)).collect();
    let mut closed = Closed::default();
    loop {
        sheets.retain(|sheet| !sheet.columns.is_empty());
        if sheets.is_empty() {
            cells.extend(closed.given_up.into_iter().map(|cell| cell.kept_for(kept_levels)));
            return Ok(closed.leaves);
        }
        ask(scale, &mut sheets, units, forecast, workshop, missed)?;
        for sheet in &mut sheets {
            workshop.cancel.check()?;
            sheet.close(&mut catalogue, units, &mut closed, missed);
        }
    }
}

/// The cells of one family that suit planes. The others go to `rest`.
fn sheet(family: Vec<Cell>, lattice: &Lattice, catalogue: &mut Catalogue, rest: &mut Vec<Cell>) -> Sheet {
    let (length, counts) = (family[0].span.len(), lattice.item_counts(family[0].area()));
    let suits = family.iter().all(|cell| cell.span == family[0].span)
        && (2..=LONGEST_SPAN.0.max(LONGEST_SPAN.1 * family.len())).contains(&length);
    let mut column = |cell: &Cell| {
        let total = lattice.units(cell.total.value).filter(|_| suits)?;
        Some(Column::new(Prospect { total, counts, length }, catalogue)).filter(|column| !column.is_crowded())
    };
    let columns: Vec<Option<Column>> = family.iter().map(&mut column).collect();
    let pays = columns.iter().filter(|column| column.is_none()).count() as f64 <= MOST_CROWDED * family.len() as f64;
    let mut open = Vec::new();
    for (cell, column) in family.into_iter().zip(columns) {
        match column.filter(|_| pays) {
            Some(column) => open.push((cell, column)),
            None => rest.push(cell),
        }
    }
    Sheet::new(open, length)
}

/// One step. The answers are learned as the left shares of cells that stand in for the real ones: each plane has a
/// family of them, whose span is read as the plane and the rest.
fn ask(
    scale: &mut dyn Scale,
    sheets: &mut [Sheet],
    units: Units,
    forecast: &mut Forecast,
    workshop: &mut Workshop,
    missed: &mut [f64],
) -> Result<(), Halt> {
    let (mut sides, mut families, mut stand_ins, mut asked) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for (at, sheet) in sheets.iter_mut().enumerate() {
        workshop.cancel.check()?;
        for Question { plane, priors } in sheet.questions(workshop) {
            for (column, prior) in priors {
                let Cell { fixed, total, .. } = sheet.columns[column].0.clone();
                let stand_in = Cell::new(sides.len(), PlaneScale::span_for(sides.len()), fixed, total);
                stand_ins.push(Cell { prior: Some(Arc::new(prior)), ..stand_in });
                asked.push((at, column, plane.clone()));
            }
            sides.push(plane.sides(sheet.columns[0].0.span.start));
            families.push(sheet.columns[0].0.family);
        }
    }
    let mut wrong = vec![0.0; sides.len()];
    let mut scale = PlaneScale { scale, planes: sides };
    let shares = split::left_shares(&mut scale, &stand_ins, (forecast, Strategy::Joint), workshop, &mut wrong)?;
    families.into_iter().zip(wrong).for_each(|(family, wrong)| missed[family] += wrong);
    for ((sheet, column, plane), share) in asked.into_iter().zip(shares) {
        sheets[sheet].columns[column].1.observe(&plane, units.whole(&share.left));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use evidence::{Estimate, Margin};
    use oracle::{Cancel, Monomial};
    use rand::{RngExt, SeedableRng};
    use rand_pcg::Pcg64;
    use revisions::Revision;
    use rstest::rstest;

    use super::*;
    use crate::testing::{MARGIN, exact};
    use crate::{Engine, Query, Split};

    const ROWS: std::ops::Range<usize> = 1000..1300;
    const COLUMNS: usize = 200;

    /// Weights by their column and row.
    struct Grid {
        items: BTreeMap<[usize; 2], f64>,
        queries: usize,
    }

    impl Grid {
        fn random(signs: &[f64]) -> Self {
            let mut rng = Pcg64::seed_from_u64(1);
            let item = |at: usize| ([rng.random_range(0..COLUMNS), rng.random_range(ROWS)], signs[at % signs.len()]);
            Self { items: (0..COLUMNS).map(item).collect(), queries: 0 }
        }

        fn weight(&self, Query { spans, fixed, .. }: &Query) -> Estimate {
            let holds = |ranges: &[std::ops::Range<usize>], at| ranges.iter().any(|range| range.contains(at));
            let inside = self.items.iter().filter(|([column, row], _)| holds(fixed, column) && holds(spans, row));
            exact(inside.map(|(_, weight)| weight).sum())
        }

        /// What a descent finds, with planes or without, once it has seen how pairs of columns split.
        fn found(&mut self, has_planes: bool) -> BTreeMap<[usize; 2], f64> {
            let mut cells = Vec::from_iter((0..COLUMNS).map(|at| Cell::new(0, ROWS, at..at + 1, Estimate::ZERO)));
            cells.iter_mut().for_each(|cell| cell.total = self.weight(&cell.query()));
            let mut engine = Engine::new(Strategy::Joint, 1, Revision::LATEST.rules(), Cancel::new());
            engine.begin(1e6, None);
            engine.learn_weights(&Vec::<Monomial>::from_iter(
                self.items.iter().map(|(&ids, &weight)| exact(weight).term(ids)),
            ));
            engine.record(&Vec::from_iter(
                cells.chunks(2).map(|pair| Split::new([300.0; 2], [pair[0].total, pair[1].total])),
            ));
            let descend = if has_planes { Engine::descend_together } else { Engine::descend };
            let leaves = descend(&mut engine, self, cells, &mut [0.0]).unwrap();
            let live = leaves.iter().filter(|leaf| !leaf.total.is_zero());
            live.map(|leaf| ([leaf.fixed.start, leaf.span.start], leaf.total.value)).collect()
        }
    }

    impl Scale for Grid {
        fn weigh(&mut self, round: Vec<Query>) -> Result<Vec<Estimate>, Halt> {
            self.queries += round.len();
            Ok(round.iter().map(|query| self.weight(query)).collect())
        }

        fn margin(&self) -> Margin {
            MARGIN
        }
    }

    #[rstest]
    fn planes_find_every_item_in_fewer_queries_than_halving(#[values(&[1.0][..], &[1.0, -1.0])] signs: &[f64]) {
        let (mut halved, mut together) = (Grid::random(signs), Grid::random(signs));
        halved.found(false);
        assert_eq!(together.found(true), halved.items);
        assert!(together.queries < halved.queries, "{} against {}", together.queries, halved.queries);
    }

    #[test]
    fn a_hub_among_light_columns_is_left_to_halving() {
        let mut grid = Grid::random(&[1.0]);
        grid.items.extend(ROWS.step_by(7).map(|row| ([5, row], 1.0)));
        assert_eq!(grid.found(true), grid.items);
    }
}
