//! A rule: a condition that some items are in a set and some are not, like a path in a decision tree.

use std::collections::BTreeMap;

use crate::mask::Mask;

/// An item, and whether it must be in the set.
pub(crate) type Literal = (usize, bool);

/// Literals in ascending order. The rule with none holds for every set.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rule(pub Vec<Literal>);

impl Rule {
    pub fn holds(&self, set: &Mask) -> bool {
        self.0.iter().all(|&(id, inside)| set.contains(id) == inside)
    }

    pub fn and(&self, literal: Literal) -> Self {
        let mut literals = self.0.clone();
        literals.insert(literals.partition_point(|&held| held < literal), literal);
        Self(literals)
    }

    /// The rules with one literal fewer.
    pub fn faces(&self) -> impl Iterator<Item = Self> + '_ {
        (0..self.0.len()).map(|dropped| Self([&self.0[..dropped], &self.0[dropped + 1..]].concat()))
    }

    /// The items that must be in the set, or those that must not.
    pub fn ids(&self, inside: bool) -> Vec<usize> {
        self.0.iter().filter(|literal| literal.1 == inside).map(|literal| literal.0).collect()
    }
}

/// The total weight of the rules that hold for `set`.
pub(crate) fn total(rules: &[(Rule, f64)], set: &Mask) -> f64 {
    rules.iter().filter(|(rule, _)| rule.holds(set)).fold(0.0, |sum, (_, weight)| sum + weight)
}

/// The same function as a sum of terms, which are rules that only ask for items to be in the set.
pub(crate) fn to_terms(rules: &[(Rule, f64)]) -> BTreeMap<Vec<usize>, f64> {
    let mut terms = BTreeMap::new();
    for (rule, weight) in rules {
        let absent = rule.ids(false);
        for subset in 0..1u32 << absent.len() {
            let mut ids = rule.ids(true);
            ids.extend(absent.iter().enumerate().filter(|(at, _)| subset >> at & 1 == 1).map(|(_, id)| id));
            ids.sort_unstable();
            *terms.entry(ids).or_insert(0.0) += if subset.count_ones() % 2 == 0 { *weight } else { -weight };
        }
    }
    terms
}
