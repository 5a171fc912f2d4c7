//! The way up: finding the edges between the halves of blocks.

use descent::{Cell, Strategy, halves};
use evidence::{Estimate, Halt};
use oracle::{Monomial, Set};

use super::between::Between;
use super::levels::Join;
use super::pass::Pass;
use super::phase::Phase;
use super::triangles::Neighbours;

/// A join keeps zero cells for this many levels fewer than the way down, which has already cut the graph that finely.
const LEVELS_DONE: u32 = 2;

impl Pass<'_, '_> {
    /// Makes all the joins of one level together.
    pub(super) fn join(&mut self, joins: &mut [Join], strategy: Strategy) -> Result<(), Halt> {
        let kept_levels = self.attempt.dig().saturating_sub(LEVELS_DONE);
        let cell = |(family, join): (usize, &Join)| {
            let [left, right] = halves(&join.block);
            Cell::new(family, right, left, join.between).kept_for(kept_levels)
        };
        let may_guess = self.session.rules().tuning.closes_triangles
            && strategy == Strategy::Joint
            && self.is_first()
            && !self.session.precision.is_noisy();
        let graph = may_guess.then(|| Neighbours::if_triangles_close(self.session.found(), joins)).flatten();
        let missed = self.find_between(joins.iter().enumerate().map(cell).collect(), graph)?;
        joins.iter_mut().zip(missed).for_each(|(join, missed)| join.missed += missed);
        Ok(())
    }

    /// Finds the columns of each cell, then the rows of each column, guessing some if `graph` has the edges found. Cells
    /// come in the order of their families. Returns the number of items that each family is expected to have missed.
    pub(super) fn find_between(&mut self, cells: Vec<Cell>, graph: Option<Neighbours>) -> Result<Vec<f64>, Halt> {
        let mut missed = vec![0.0; cells.last().map_or(0, |cell| cell.family + 1)];
        self.engine.learn_weights(self.session.found());
        let columns = self.descend(Phase::Columns, cells, &mut missed)?;
        let mut columns: Vec<Cell> = columns.into_iter().map(Cell::transposed).collect();
        if let Some(mut graph) = graph {
            let edges = self.find_rows(graph.take_leaders(&mut columns), &mut missed)?;
            graph.extend(&edges);
            self.session.add_found(edges);
            self.guess_rows(&mut columns, &mut graph)?;
        }
        let edges = self.find_rows(columns, &mut missed)?;
        self.session.add_found(edges);
        Ok(missed)
    }

    fn find_rows(&mut self, columns: Vec<Cell>, missed: &mut [f64]) -> Result<Vec<Monomial>, Halt> {
        let edges = self.descend(Phase::Rows, columns, missed)?;
        let ends = |edge: &Cell| [edge.span.start, edge.fixed.start].map(|position| self.order.id_at(position));
        let mut weights: Vec<Estimate> = edges.iter().map(|edge| edge.total).collect();
        if !self.is_first() {
            // Whatever else is still missing may have misled this search. Weighing each edge alone makes sure that a
            // repair never adds errors of its own.
            let pairs: Vec<Set> = edges.iter().map(|edge| Set::from_ids(self.session.n, ends(edge))).collect();
            weights = self.session.residuals(Phase::Repair.name(), &pairs)?;
        }
        Ok(edges.iter().map(ends).zip(weights).map(|(ends, weight)| weight.term(ends)).collect())
    }

    fn descend(&mut self, phase: Phase, cells: Vec<Cell>, missed: &mut [f64]) -> Result<Vec<Cell>, Halt> {
        // Until its first halves are weighed, nothing says how many columns a join has. A repair expects few.
        let holds_few = matches!(phase, Phase::Rows) || !self.is_first();
        let phase = self.charged_to(phase);
        let mut scale = Between { session: self.session, order: &self.order, readings: &mut self.readings, phase };
        if holds_few {
            self.engine.descend_together(&mut scale, cells, missed)
        } else {
            self.engine.descend(&mut scale, cells, missed)
        }
    }
}
