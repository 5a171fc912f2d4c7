//! Arguments that are out of range.

/// An argument is out of range; the message names it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{name} must be {expected}, not {value}")]
pub struct Error {
    name: &'static str,
    expected: &'static str,
    value: String,
}

pub(crate) fn require(
    holds: bool,
    name: &'static str,
    expected: &'static str,
    value: impl ToString,
) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error { name, expected, value: value.to_string() }) }
}

pub(crate) fn require_probability(p: f64) -> Result<(), Error> {
    require((0.0..=1.0).contains(&p), "the probability", "between 0 and 1", p)
}
