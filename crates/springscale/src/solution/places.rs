//! From the names of ids to their places in `0..n`.

use std::collections::{HashMap, HashSet};

use formats::{Id, Ids};

/// More ids than this come from a count in a file's header, and not from names.
pub(crate) const MOST_LABELS: usize = 1 << 24;

/// The place of each of `names`. A run of numbers takes no time, however long it is.
pub(super) fn places<'a>(
    ids: &Ids,
    names: impl Iterator<Item = &'a Id<'static>>,
) -> Result<HashMap<Id<'static>, usize>, String> {
    let in_a_run = |name: &Id| match (name, (!ids.is_empty()).then(|| ids.id(0))?) {
        (&Id::Number(number), Id::Number(first)) => usize::try_from(number.checked_sub(first)?)
            .ok()
            .filter(|&place| place < ids.len() && ids.id(place) == *name),
        _ => None,
    };
    let (mut places, mut wanted) = (HashMap::new(), HashSet::new());
    for name in names {
        match in_a_run(name) {
            Some(place) => drop(places.insert(name.clone(), place)),
            None => drop(wanted.insert(name.clone())),
        }
    }
    for place in 0..ids.len().min(MOST_LABELS) {
        if wanted.is_empty() {
            break;
        }
        places.extend(wanted.take(&owned(ids.id(place))).map(|name| (name, place)));
    }
    match wanted.into_iter().min() {
        Some(name) => Err(format!("the id {:?} is not among the {} ids", name.to_string(), ids.len())),
        None => Ok(places),
    }
}

pub(super) fn owned(id: Id<'_>) -> Id<'static> {
    match id {
        Id::Number(number) => Id::Number(number),
        Id::Name(name) => Id::Name(name.into_owned().into()),
    }
}
