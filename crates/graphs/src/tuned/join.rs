//! The way up: finding the edges between the halves of blocks.

use descent::{Cell, halves};
use evidence::{Estimate, Halt};
use oracle::Set;

use super::Pass;
use super::between::Between;
use super::blocks::Join;

impl Pass<'_, '_> {
    /// Makes all the joins of one level together; false if a fault is known to be left.
    pub(super) fn join(&mut self, joins: &mut [Join]) -> Result<bool, Halt> {
        let cell = |(family, join): (usize, &Join)| {
            let [left, right] = halves(&join.block);
            Cell::new(family, right, left, join.between)
        };
        let doubts =
            self.find_between(joins.iter().enumerate().map(cell).collect(), self.attempt.dig().saturating_sub(2))?;
        joins.iter_mut().zip(doubts).for_each(|(join, doubt)| join.doubt += doubt);

        self.make_sure(joins)
    }

    /// Finds the columns of each cell, then the rows of each column. Cells come in the order of their families.
    pub(super) fn find_between(&mut self, cells: Vec<Cell>, dig: u32) -> Result<Vec<f64>, Halt> {
        let mut doubts = vec![0.0; cells.last().map_or(0, |cell| cell.family + 1)];
        let cells = cells.into_iter().map(|cell| cell.kept_for(dig)).collect();
        self.engine.learn_weights(self.session.found());
        let [columns_phase, rows_phase] = ["columns", "rows"].map(|name| self.phase(name));
        let mut scale =
            Between { session: self.session, order: &self.order, readings: &mut self.readings, phase: columns_phase };
        let columns = self.engine.descend(&mut scale, cells, &mut doubts)?;
        scale.phase = rows_phase;
        let edges =
            self.engine.descend(&mut scale, columns.into_iter().map(Cell::transposed).collect(), &mut doubts)?;
        let ends = |edge: &Cell| [edge.span.start, edge.fixed.start].map(|position| self.order.id_at(position));
        let mut weights: Vec<Estimate> = edges.iter().map(|edge| edge.total).collect();
        if self.attempt.number > 0 {
            // Whatever else is still missing may have misled this search. Weighing each edge alone makes sure that a
            // repair never adds errors of its own.
            let pairs: Vec<Set> = edges.iter().map(|edge| Set::from_ids(self.session.n, ends(edge))).collect();
            weights = self.session.residuals("repair", &pairs)?;
        }
        self.session.add_found(edges.iter().map(ends).zip(weights).map(|([u, v], weight)| weight.term([u, v])));
        Ok(doubts)
    }
}
