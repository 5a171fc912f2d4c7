//! Labels and sets, to and from Python.

use pyo3::prelude::*;
use springscale::oracle::Set;
use springscale::{Id, Ids};

use crate::errors::invalid;

/// A label as files store it.
#[derive(FromPyObject, IntoPyObject)]
pub enum Name {
    Number(i64),
    Text(String),
}

pub fn named(n: usize, names: Option<Vec<Name>>) -> PyResult<Ids> {
    let Some(names) = names else {
        let limit = formats::limits::N;
        return if n as u64 <= limit { Ok(Ids::range(n)) } else { Err(invalid(format!("n is at most {limit}"))) };
    };
    let id = |name| match name {
        Name::Number(number) => Id::Number(number),
        Name::Text(text) => Id::Name(text.into()),
    };
    Ids::from_ids(names.into_iter().map(id).collect(), n).map_err(invalid)
}

/// `None` for the numbers `0..n`.
pub fn names(ids: &Ids) -> Option<Vec<Name>> {
    let name = |place| match ids.id(place) {
        Id::Number(number) => Name::Number(number),
        Id::Name(text) => Name::Text(text.into_owned()),
    };
    (*ids != Ids::range(ids.len())).then(|| (0..ids.len()).map(name).collect())
}

/// The sets of a table that has `rows` rows of `n` bytes, each 0 or 1.
pub fn of_masks(masks: &[u8], rows: usize, n: usize) -> PyResult<impl Iterator<Item = Set>> {
    if rows.checked_mul(n) != Some(masks.len()) {
        return Err(invalid(format!("the table does not have {rows} rows of {n} items")));
    }
    Ok((0..rows).map(move |row| Set::from_ids(n, (0..n).filter(|id| masks[row * n + id] != 0))))
}
