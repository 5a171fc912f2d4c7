//! A list of terms, held in memory.

use crate::declaration::check_basis;
use crate::error::counted;
use crate::{Error, Ids, Instance, Kind, limits};

/// A set of positions with a weight.
#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    positions: Vec<usize>,
    weight: f64,
    error: Option<f64>,
}

/// Terms of any order over the positions `0..n`, with their ids and a constant.
///
/// # Examples
/// ```
/// use formats::Ids;
/// use formats::terms::{Term, TermList};
///
/// let list = TermList::new(Ids::range(9), [Term::new([7, 1, 3], 2.0), Term::new([8], -1.0), Term::new([], 4.5)])?;
/// assert_eq!((list.terms()[1].positions(), list.offset()), (&[1, 3, 7][..], 4.5));
/// # Ok::<(), formats::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct TermList {
    ids: Ids,
    terms: Vec<Term>,
    offset: f64,
    partial: bool,
    spin: bool,
}

impl Term {
    /// Takes the positions in any order. One that repeats counts once.
    pub fn new(positions: impl IntoIterator<Item = usize>, weight: f64) -> Self {
        let mut positions: Vec<usize> = positions.into_iter().collect();
        positions.sort_unstable();
        positions.dedup();
        Self { positions, weight, error: None }
    }

    /// Sets how far the weight may be off. Tables then get an `error` column.
    #[must_use]
    pub fn with_error(self, error: impl Into<Option<f64>>) -> Self {
        Self { error: error.into(), ..self }
    }

    /// The positions, ascending.
    pub fn positions(&self) -> &[usize] {
        &self.positions
    }

    /// The number of positions.
    pub fn order(&self) -> usize {
        self.positions.len()
    }

    /// What the term adds to the reading of a set that holds all its positions.
    pub fn weight(&self) -> f64 {
        self.weight
    }

    /// How far the weight may be off, if that is known.
    pub fn error(&self) -> Option<f64> {
        self.error
    }
}

impl TermList {
    /// Takes terms in any order, and drops those of weight 0. A term with no position is the offset.
    ///
    /// # Errors
    /// If a position is out of range, a set repeats, a weight is not finite, or an error is negative or not finite.
    pub fn new(ids: Ids, terms: impl IntoIterator<Item = Term>) -> Result<Self, Error> {
        let n = limits::check_n(ids.len() as u64)?;
        let mut terms: Vec<Term> = terms.into_iter().filter(|term| term.weight != 0.0).collect();
        terms.sort_by(|a, b| (a.order(), &a.positions).cmp(&(b.order(), &b.positions)));
        let mut previous = None;
        for Term { positions, weight, error } in &terms {
            if let Some(position) = positions.last().filter(|&&position| position >= n) {
                return Err(Error::invalid(format!("position {position} is outside 0..{n}")));
            }
            if !weight.is_finite() {
                return Err(Error::invalid(format!("the weight of {positions:?} is {weight}")));
            }
            if let Some(error) = error.filter(|error| !(0.0..f64::INFINITY).contains(error)) {
                return Err(Error::invalid(format!("the error of {positions:?} is {error}")));
            }
            if previous.replace(positions) == Some(positions) {
                return Err(Error::invalid(format!("{positions:?} is given twice")));
            }
        }
        let offset = if terms.first().is_some_and(|term| term.order() == 0) { terms.remove(0).weight } else { 0.0 };
        Ok(Self { ids, terms, offset, partial: false, spin: false })
    }

    /// Sets the constant term, which is the reading of the empty set.
    #[must_use]
    pub fn with_offset(self, offset: f64) -> Self {
        Self { offset, ..self }
    }

    /// Marks a result that was not verified. Every file written from it says so.
    #[must_use]
    pub fn with_partial(self, partial: bool) -> Self {
        Self { partial, ..self }
    }

    /// Marks the weights as Fourier (Ising) coefficients. Every file written from it says so, and
    /// only [`read_either_basis`](super::read_either_basis) takes such a file.
    #[must_use]
    pub fn with_spin(self, spin: bool) -> Self {
        Self { spin, ..self }
    }

    /// The number of items, those in no term included.
    pub fn n(&self) -> usize {
        self.ids.len()
    }

    /// The id of each position.
    pub fn ids(&self) -> &Ids {
        &self.ids
    }

    /// The non-zero terms but for the constant, sorted by order and then by positions.
    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    /// The highest order of a term, or 0 if there is none.
    pub fn order(&self) -> usize {
        self.terms.last().map_or(0, Term::order)
    }

    /// The constant term.
    pub fn offset(&self) -> f64 {
        self.offset
    }

    /// Whether this is a result that was not verified.
    pub fn is_partial(&self) -> bool {
        self.partial
    }

    /// Whether the weights are Fourier (Ising) coefficients.
    pub fn is_spin(&self) -> bool {
        self.spin
    }

    /// The same weights as coins or as a graph, without their errors.
    ///
    /// # Errors
    /// If a term has more ids than a coin or an edge, or the weights are of spins.
    pub fn to_instance(&self, kind: Kind) -> Result<Instance, Error> {
        check_basis(self.spin)?;
        if self.order() > kind.id_columns() {
            let (ids, entry) = (counted(self.order(), "id"), kind.entry_noun());
            return Err(Error::invalid(format!("a term has {ids}, which no {entry} has")));
        }
        let entry = |term: &Term| (term.positions[0], term.positions[term.order() - 1], term.weight);
        let instance = Instance::new(kind, self.ids.clone(), self.terms.iter().map(entry))?;
        Ok(instance.with_offset(self.offset).with_partial(self.partial))
    }

    /// The positions that some term holds, in order.
    pub(crate) fn touched(&self) -> Vec<usize> {
        Term::new(self.terms.iter().flat_map(|term| term.positions.iter().copied()), 0.0).positions
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.terms.iter().any(|term| term.error.is_some())
    }
}

impl From<&Instance> for TermList {
    fn from(instance: &Instance) -> Self {
        let mut terms: Vec<Term> = instance.entries().iter().map(|&(u, v, weight)| Term::new([u, v], weight)).collect();
        // The entries are sorted by position already.
        terms.sort_by_key(Term::order);
        let (offset, partial) = (instance.offset(), instance.is_partial());
        Self { ids: instance.ids().clone(), terms, offset, partial, spin: false }
    }
}
