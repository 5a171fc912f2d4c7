//! A coin list or a graph, held in memory.

use crate::error::counted;
use crate::{Error, Ids, limits};

/// Which of the two problems an instance poses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Weights on single items.
    Coins,
    /// Weights on pairs, and on single vertices.
    Graph,
}

/// Weighted coins or edges over the positions `0..n`, with their ids and a constant term.
///
/// # Examples
/// ```
/// use formats::{Ids, Instance};
///
/// let graph = Instance::graph(Ids::range(3), [(2, 0, 1.5), (1, 1, -4.0)])?.with_offset(10.0);
/// assert_eq!(graph.entries(), [(0, 2, 1.5), (1, 1, -4.0)]);
/// # Ok::<(), formats::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Instance {
    kind: Kind,
    ids: Ids,
    entries: Vec<(usize, usize, f64)>,
    offset: f64,
    partial: bool,
}

impl Kind {
    /// What an entry is called.
    pub(crate) fn entry_noun(self) -> &'static str {
        match self {
            Self::Coins => "coin",
            Self::Graph => "edge",
        }
    }

    /// What a position is called.
    pub(crate) fn position_noun(self) -> &'static str {
        match self {
            Self::Coins => "coin",
            Self::Graph => "vertex",
        }
    }

    /// The number of ids in a row of a list.
    pub(crate) fn id_columns(self) -> usize {
        match self {
            Self::Coins => 1,
            Self::Graph => 2,
        }
    }
}

impl Instance {
    /// Takes `(position, weight)` coins in any order, and drops those of weight 0.
    ///
    /// # Errors
    /// If a position is out of range or repeats, or a weight is not finite.
    pub fn coins(ids: Ids, coins: impl IntoIterator<Item = (usize, f64)>) -> Result<Self, Error> {
        Self::new(Kind::Coins, ids, coins.into_iter().map(|(at, weight)| (at, at, weight)))
    }

    /// Takes `(u, v, weight)` edges in any order, and drops those of weight 0. `u == v` is a vertex weight.
    ///
    /// # Errors
    /// If a position is out of range, a pair repeats, or a weight is not finite.
    pub fn graph(ids: Ids, edges: impl IntoIterator<Item = (usize, usize, f64)>) -> Result<Self, Error> {
        Self::new(Kind::Graph, ids, edges)
    }

    pub(crate) fn new(
        kind: Kind,
        ids: Ids,
        entries: impl IntoIterator<Item = (usize, usize, f64)>,
    ) -> Result<Self, Error> {
        let n = limits::check_n(ids.len() as u64)?;
        let non_zero = entries.into_iter().filter(|entry| entry.2 != 0.0);
        let mut entries: Vec<_> = non_zero.map(|(u, v, weight)| (u.min(v), u.max(v), weight)).collect();
        entries.sort_by_key(|&(u, v, _)| (u, v));
        let mut previous = None;
        for &(u, v, weight) in &entries {
            if v >= n {
                return Err(Error::invalid(format!("position {v} is outside 0..{n}")));
            }
            if !weight.is_finite() {
                return Err(Error::invalid(format!("the weight of ({u}, {v}) is {weight}")));
            }
            if previous.replace((u, v)) == Some((u, v)) {
                return Err(Error::invalid(format!("({u}, {v}) is given twice")));
            }
        }
        Ok(Self { kind, ids, entries, offset: 0.0, partial: false })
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

    /// Renames the positions.
    ///
    /// # Errors
    /// Unless there are `n` ids.
    pub fn with_ids(self, ids: Ids) -> Result<Self, Error> {
        if ids.len() != self.n() {
            let (labels, wanted) = (counted(ids.len(), "label"), counted(self.n(), self.kind.position_noun()));
            return Err(Error::invalid(format!("{labels} cannot name {wanted}")));
        }
        Ok(Self { ids, ..self })
    }

    /// Coins or a graph.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The number of coins or vertices, those without any weight included.
    pub fn n(&self) -> usize {
        self.ids.len()
    }

    /// The id of each position.
    pub fn ids(&self) -> &Ids {
        &self.ids
    }

    /// The non-zero `(u, v, weight)` entries, sorted, with `u <= v`. A coin or a vertex weight has `u == v`.
    pub fn entries(&self) -> &[(usize, usize, f64)] {
        &self.entries
    }

    /// The constant term.
    pub fn offset(&self) -> f64 {
        self.offset
    }

    /// Whether this is a result that was not verified.
    pub fn is_partial(&self) -> bool {
        self.partial
    }

    /// The positions that some entry touches, in order.
    pub(crate) fn touched(&self) -> Vec<usize> {
        let mut touched: Vec<usize> = self.entries.iter().flat_map(|&(u, v, _)| [u, v]).collect();
        touched.sort_unstable();
        touched.dedup();
        touched
    }
}
