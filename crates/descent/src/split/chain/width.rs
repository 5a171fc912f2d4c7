//! How hard a chain's decoder works.

/// The beam's width times the items known of. A wider beam saves a few queries in a hundred and takes time in
/// proportion, so large searches get less of it.
const BEAM_WORK: usize = 8_000_000;
const WIDTHS: (usize, usize) = (256, 4096);
/// One pruning may discard the mass of this many average assignments of a full beam, and never more than this chance.
/// More keeps the list short and fast, and loses the truth more often.
const PRUNED: (f64, f64) = (1.6, 3e-3);
/// A second try keeps this many times the assignments, and discards this many times less. What the first lost is
/// mostly one very unlikely share.
const WIDENING: (usize, f64) = (8, 1000.0);

#[derive(Clone, Copy, Debug)]
pub struct Width {
    /// The most assignments kept.
    pub most: usize,
    /// The chance that one pruning may discard.
    pub loss: f64,
}

impl Width {
    /// For a search that knows of so many items.
    pub fn for_search(items: usize) -> Self {
        let most = (BEAM_WORK / items.max(1)).clamp(WIDTHS.0, WIDTHS.1);
        Self { most, loss: (PRUNED.0 / most as f64).min(PRUNED.1) }
    }

    /// For a second try.
    pub(super) fn widened(self) -> Self {
        Self { most: WIDENING.0 * self.most, loss: self.loss / WIDENING.1 }
    }
}
