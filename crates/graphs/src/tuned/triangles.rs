//! Guessing the edges that would close a triangle, in graphs whose triangles tend to close.
//!
//! A join finds the rows of some columns first. Their neighbours then probably have edges to the same rows, and a right
//! guess costs a query or less where a descent takes three or four. What the guesses leave goes to a second descent.

use std::collections::{BTreeMap, BTreeSet};

use descent::{Cell, halves};
use evidence::{Estimate, Halt};
use oracle::{Monomial, Set};

use super::levels::{Join, pairs_among};
use super::pass::Pass;
use super::phase::Phase;

/// Guessing starts once this share of the paths of two edges is closed, and so many times more than by chance,
const CLOSED: (f64, f64) = (0.3, 3.0);
/// out of at least so many paths. So many for each vertex are looked at.
const PATHS: (usize, usize) = (32, 4);
/// A guess is made if its kind has been right this often. Below that, a descent finds the edge for less.
const WORTH_A_GUESS: f64 = 0.4;
/// Each kind starts with so many right guesses out of so many, and its record fades by this factor at each level.
const HOPE: [f64; 2] = [2.0, 3.0];
const FADING: f64 = 0.5;
/// A column has room for as many guesses as edges of this share of the mean weight would fill.
const LIGHT_EDGE: f64 = 0.3;
/// Right guesses suggest more, so guessing is repeated this often at most. Each time takes a few rounds.
const MOST_TURNS: usize = 3;
/// A vertex with more neighbours than this says little about any two of them, and takes long to go through.
const HUB: usize = 128;
/// Likeness is told apart in this many steps, and common neighbours up to this many doublings.
const KINDS: (f64, u32) = (6.0, 3);

/// The edges found, by vertex.
#[derive(Default)]
pub(super) struct Neighbours {
    of: BTreeMap<usize, Vec<usize>>,
    edges: f64,
    total_size: f64,
    /// The least and the greatest weight.
    range: Option<(f64, f64)>,
}

/// What a guess rests on: the doublings of its ends' common neighbours, and how alike their neighbourhoods are.
type Kind = (u32, u32);

/// For each kind, the right guesses and all guesses.
#[derive(Default)]
pub(super) struct Record(BTreeMap<Kind, [f64; 2]>);

/// Guessed rows of one column.
struct Guesses {
    /// The column's place.
    column: usize,
    rows: Vec<(usize, Kind)>,
}

impl Neighbours {
    /// `None` unless the edges inside the halves of the `joins` close many triangles. Whole weights of both signs
    /// cancel too often for a guess to be judged by its sum.
    pub fn if_triangles_close(found: &[Monomial], joins: &[Join]) -> Option<Self> {
        let mut graph = Self::default();
        graph.extend(found);
        let paths = graph.of.values().flat_map(|around| {
            let apart = around.len().div_ceil(2);
            around.iter().zip(&around[apart..]).take(PATHS.1)
        });
        let (closed, all) =
            paths.fold((0, 0), |(closed, all), (&u, &v)| (closed + usize::from(graph.has(u, v)), all + 1));
        let pairs: f64 = joins.iter().flat_map(|join| halves(&join.block)).map(|half| pairs_among(half.len())).sum();
        let least = CLOSED.0.max(CLOSED.1 * graph.edges / pairs.max(1.0));
        let may_cancel = graph.range.is_some_and(|(least, greatest)| least * greatest < 0.0)
            && found.iter().all(|term| term.weight.fract() == 0.0);
        (!may_cancel && all >= PATHS.0 && closed as f64 >= least * all as f64).then_some(graph)
    }

    pub fn extend(&mut self, found: &[Monomial]) {
        for term in found {
            let &[u, v] = term.ids() else { continue };
            for (end, other) in [(u, v), (v, u)] {
                let around = self.of.entry(end).or_default();
                around.insert(around.partition_point(|&earlier| earlier < other), other);
            }
            let (least, greatest) = self.range.unwrap_or((term.weight, term.weight));
            self.range = Some((least.min(term.weight), greatest.max(term.weight)));
            (self.edges, self.total_size) = (self.edges + 1.0, self.total_size + term.weight.abs());
        }
    }

    fn around(&self, vertex: usize) -> &[usize] {
        self.of.get(&vertex).map_or(&[], Vec::as_slice)
    }

    fn has(&self, u: usize, v: usize) -> bool {
        self.around(u).binary_search(&v).is_ok()
    }

    /// Takes out columns of which no two are neighbours, the heaviest first. Each column left has a neighbour among them.
    pub fn take_leaders(&self, columns: &mut Vec<Cell>) -> Vec<Cell> {
        let mut heaviest: Vec<&Cell> = columns.iter().collect();
        heaviest.sort_by(|a, b| b.total.value.abs().total_cmp(&a.total.value.abs()));
        let mut leaders = BTreeSet::new();
        for vertex in heaviest.into_iter().map(|column| column.fixed.start) {
            if !self.around(vertex).iter().any(|other| leaders.contains(other)) {
                leaders.insert(vertex);
            }
        }
        columns.extract_if(.., |column| leaders.contains(&column.fixed.start)).collect()
    }

    /// The rows two steps from a column that are not `tried`, likeliest first, and as many as its total has room for.
    fn likely_rows(&self, column: &Cell, tried: &BTreeSet<[usize; 2]>) -> Vec<(usize, Kind)> {
        let v = column.fixed.start;
        let steps = self.around(v).iter().map(|&between| self.around(between)).filter(|around| around.len() <= HUB);
        let mut ends: Vec<usize> = steps.flatten().copied().filter(|u| column.span.contains(u)).collect();
        ends.sort_unstable();
        let untried = ends.chunk_by(usize::eq).filter(|run| !self.has(run[0], v) && !tried.contains(&[run[0], v]));
        let likeness = |run: &[usize]| {
            run.len() as f64 / (((self.around(run[0]).len() + 1) * (self.around(v).len() + 1)) as f64).sqrt()
        };
        let mut rows: Vec<(f64, &[usize])> = untried.map(|run| (likeness(run), run)).collect();
        rows.sort_by(|a, b| b.0.total_cmp(&a.0));
        let typical = self.common_weight().map_or(LIGHT_EDGE * self.total_size / self.edges, f64::abs);
        rows.truncate((column.total.value.abs() / typical).ceil() as usize);
        let kind =
            |(likeness, run): (f64, &[usize])| (run[0], (run.len().ilog2().min(KINDS.1), (KINDS.0 * likeness) as u32));
        rows.into_iter().map(kind).collect()
    }

    /// The weight of every edge, if they have but one.
    fn common_weight(&self) -> Option<f64> {
        self.range.filter(|(least, greatest)| least == greatest).map(|(weight, _)| weight)
    }
}

impl Record {
    fn is_worth(&self, kind: Kind) -> bool {
        let [right, all] = self.0.get(&kind).copied().unwrap_or_default();
        right + HOPE[0] >= WORTH_A_GUESS * (all + HOPE[1])
    }

    fn note(&mut self, kind: Kind, is_right: bool) {
        let [right, all] = self.0.entry(kind).or_default();
        (*right, *all) = (*right + f64::from(is_right), *all + 1.0);
    }
}

impl Pass<'_, '_> {
    /// Adds the edges of the `columns` that can be guessed, and takes them off their totals. Positions must be ids.
    pub(super) fn guess_rows(&mut self, columns: &mut [Cell], graph: &mut Neighbours) -> Result<(), Halt> {
        self.guesses.0.values_mut().for_each(|counts| *counts = counts.map(|count| FADING * count));
        let mut tried = BTreeSet::new();
        for _ in 0..MOST_TURNS {
            let mut guesses = Vec::new();
            for (at, column) in columns.iter().enumerate().filter(|(_, column)| !column.total.is_zero()) {
                let mut rows = graph.likely_rows(column, &tried);
                rows.retain(|&(_, kind)| self.guesses.is_worth(kind));
                tried.extend(rows.iter().map(|&(u, _)| [u, column.fixed.start]));
                guesses.extend((!rows.is_empty()).then_some(Guesses { column: at, rows }));
            }
            let edges = self.settle(guesses, columns, graph.common_weight())?;
            if edges.is_empty() {
                break;
            }
            graph.extend(&edges);
            self.session.add_found(edges);
        }
        Ok(())
    }

    /// Halves each list of guesses until all of a part are wrong or right, and returns the edges.
    fn settle(
        &mut self,
        guesses: Vec<Guesses>,
        columns: &mut [Cell],
        common: Option<f64>,
    ) -> Result<Vec<Monomial>, Halt> {
        let totals = self.weigh_guesses(&guesses, columns)?;
        let (mut open, mut edges): (Vec<(Guesses, Estimate)>, _) =
            (guesses.into_iter().zip(totals).collect(), Vec::new());
        while !open.is_empty() {
            let (margin, mut lefts, mut rights) = (self.session.margin(), Vec::new(), Vec::new());
            for (Guesses { column, mut rows }, total) in open {
                let (total, count) = (margin.cleared(total), rows.len() as f64);
                let is_full = |weight: f64| (total.value - count * weight).abs() <= margin.of(total.variance);
                if !total.is_zero() && rows.len() > 1 && !common.is_some_and(is_full) {
                    rights.push((Guesses { column, rows: rows.split_off(rows.len() / 2) }, total));
                    lefts.push(Guesses { column, rows });
                    continue;
                }
                rows.iter().for_each(|&(_, kind)| self.guesses.note(kind, !total.is_zero()));
                if !total.is_zero() {
                    let (column, each) = (&mut columns[column], Estimate { value: total.value / count, ..total });
                    edges.extend(rows.iter().map(|&(u, _)| each.term([u, column.fixed.start])));
                    column.total = margin.cleared(column.total - total);
                }
            }
            let shares = self.weigh_guesses(&lefts, columns)?;
            rights.iter_mut().zip(&shares).for_each(|((_, total), &share)| *total = *total - share);
            open = lefts.into_iter().zip(shares).chain(rights).collect();
        }
        Ok(edges)
    }

    fn weigh_guesses(&mut self, guesses: &[Guesses], columns: &[Cell]) -> Result<Vec<Estimate>, Halt> {
        let set = |Guesses { column, rows }: &Guesses| {
            Set::from_ids(self.session.n, rows.iter().map(|&(u, _)| u).chain([columns[*column].fixed.start]))
        };
        let sets: Vec<Set> = guesses.iter().map(set).collect();
        self.session.residuals(Phase::Guesses.name(), &sets)
    }
}
