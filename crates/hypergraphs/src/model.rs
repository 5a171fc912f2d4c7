//! The terms that a search holds.

use std::collections::BTreeMap;
use std::ops::Bound;

use evidence::Estimate;
use oracle::Sum;
use smallvec::SmallVec;

use crate::subset::Subset;

/// The ids of a term, ascending.
pub(crate) type Ids = SmallVec<[usize; 4]>;

/// `ids` less the one at `place`.
pub(crate) fn face(ids: &[usize], place: usize) -> Ids {
    ids[..place].iter().chain(&ids[place + 1..]).copied().collect()
}

/// Terms other than the constant. Unlike an [`oracle::Polynomial`], it changes cheaply one term at a time.
#[derive(Clone, Debug, Default)]
pub(crate) struct Model {
    pub terms: BTreeMap<Ids, Estimate>,
}

impl Model {
    /// The total of the terms inside `set`, in time that follows the terms whose first id it holds.
    pub fn sum(&self, set: &Subset) -> Estimate {
        let mut sum = Sum::default();
        for range in set.ranges() {
            let bounds = (Bound::Included(&[range.start][..]), Bound::Excluded(&[range.end][..]));
            let inside = self.terms.range::<[usize], _>(bounds).filter(|(ids, _)| set.holds(ids));
            inside.for_each(|(_, weight)| sum.add(weight.value, weight.variance));
        }
        sum.into()
    }

    pub fn len(&self) -> usize {
        self.terms.len()
    }

    pub fn has_both_signs(&self) -> bool {
        let signs = || self.terms.values().map(|weight| weight.value > 0.0);
        signs().any(|positive| positive) && signs().any(|positive| !positive)
    }
}

impl FromIterator<(Ids, Estimate)> for Model {
    fn from_iter<I: IntoIterator<Item = (Ids, Estimate)>>(terms: I) -> Self {
        Self { terms: terms.into_iter().collect() }
    }
}
