//! The file's own names for the positions `0..n`.

mod stored;

use std::borrow::Cow;
use std::collections::{BTreeMap, HashSet};
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::error::excerpt;
use crate::{Error, limits};

/// What a file calls one coin or vertex. It is stored as a number or a string.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Id<'a> {
    /// A whole number.
    Number(i64),
    /// Any other text.
    Name(Cow<'a, str>),
}

/// The distinct ids of the positions `0..n`. A run of numbers takes no memory.
///
/// They are stored as `{"n": 5, "first": 1}` or `{"n": 3, "labels": ["a", 7]}`, with any display names as
/// `"names": [[0, "Ada"]]`.
///
/// # Examples
/// ```
/// use formats::{Id, Ids};
///
/// assert_eq!(Ids::range(1_000_000_000).id(7), Id::Number(7));
/// assert_eq!(Ids::from_names(["Ada", "Bo"])?.id(1).to_string(), "Bo");
/// # Ok::<(), formats::Error>(())
/// ```
#[derive(Clone, Debug, Eq)]
pub struct Ids {
    n: usize,
    listed: Vec<Id<'static>>,
    rest: Rest,
    display_names: BTreeMap<usize, String>,
}

/// Display names identify nothing, so they are not compared.
impl PartialEq for Ids {
    fn eq(&self, other: &Self) -> bool {
        (self.n, &self.listed, &self.rest) == (other.n, &other.listed, &other.rest)
    }
}

/// The ids of the positions after the listed ones.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Rest {
    NumberedFrom(i64),
    /// A header counts them but nothing names them; no listed name starts with this prefix.
    Unnamed(String),
}

impl Ids {
    /// The numbers `0..n`.
    pub fn range(n: usize) -> Self {
        Self::numbered_from(0, n)
    }

    /// These names, in this order.
    ///
    /// # Errors
    /// If a name is empty, repeats, or holds a control character other than a tab or a line feed.
    pub fn from_names(names: impl IntoIterator<Item = impl Into<String>>) -> Result<Self, Error> {
        let listed: Vec<_> = names.into_iter().map(|name| Id::Name(name.into().into())).collect();
        let n = listed.len();
        Self::from_ids(listed, n)
    }

    /// These ids, followed by as many unnamed ones (`unnamed-1`, …) as make `n`.
    ///
    /// # Errors
    /// Those of [`from_names`](Self::from_names), and if there are more than `n` ids or `n` is past the limit.
    pub fn from_ids(listed: Vec<Id<'static>>, n: usize) -> Result<Self, Error> {
        if listed.len() > limits::check_n(n as u64)? {
            return Err(Error::invalid(format!("n is {n}, but there are {} ids", listed.len())));
        }
        let mut seen = HashSet::new();
        for name in listed.iter().map(Id::to_string) {
            check_name(&name)?;
            if let Some(name) = seen.replace(name) {
                return Err(Error::invalid(format!("the label {} is used twice", excerpt(&name))));
            }
        }
        Ok(Self::listing(listed, n))
    }

    pub(crate) fn numbered_from(first: i64, n: usize) -> Self {
        Self { n, listed: Vec::new(), rest: Rest::NumberedFrom(first), display_names: BTreeMap::new() }
    }

    /// Distinct ids, followed by as many unnamed ones as make `n`.
    pub(crate) fn listing(listed: Vec<Id<'static>>, n: usize) -> Self {
        let taken = listed.iter().filter_map(|id| match id {
            Id::Name(name) => name.strip_prefix("unnamed"),
            Id::Number(_) => None,
        });
        let dashes = taken.map(|tail| tail.len() - tail.trim_start_matches('-').len()).max().unwrap_or(0) + 1;
        let rest = Rest::Unnamed(format!("unnamed{}", "-".repeat(dashes)));
        Self { n: n.max(listed.len()), listed, rest, display_names: BTreeMap::new() }
    }

    /// Sets the [display names](Self::display_name) of some positions.
    #[must_use]
    pub fn with_display_names(self, names: impl IntoIterator<Item = (usize, String)>) -> Self {
        Self { display_names: names.into_iter().collect(), ..self }
    }

    /// The number of positions, `n`.
    pub fn len(&self) -> usize {
        self.n
    }

    /// Whether `n` is 0.
    pub fn is_empty(&self) -> bool {
        self.n == 0
    }

    /// The id of a position.
    ///
    /// # Panics
    /// If `position` is not below `n`.
    pub fn id(&self, position: usize) -> Id<'_> {
        assert!(position < self.n, "position {position} is outside 0..{}", self.n);
        match (self.listed.get(position), &self.rest) {
            (Some(Id::Number(number)), _) => Id::Number(*number),
            (Some(Id::Name(name)), _) => Id::Name(Cow::Borrowed(name)),
            (None, Rest::NumberedFrom(first)) => Id::Number(first + position as i64),
            (None, Rest::Unnamed(prefix)) => Id::Name(format!("{prefix}{}", position - self.listed.len() + 1).into()),
        }
    }

    /// What people call a position, where the file says so beside its id: `Valjean` for a GraphML node `n11`.
    /// It is for drawings and reports. Unlike an id it may repeat, and it may hold any character.
    pub fn display_name(&self, position: usize) -> Option<&str> {
        self.display_names.get(&position).map(String::as_str)
    }

    /// The first id, if the ids are consecutive numbers.
    pub(crate) fn first(&self) -> Option<i64> {
        match self.rest {
            Rest::NumberedFrom(first) => Some(first),
            Rest::Unnamed(_) => None,
        }
    }

    /// The ids that are stored one by one. They take the first positions.
    pub(crate) fn listed(&self) -> &[Id<'static>] {
        &self.listed
    }
}

impl Id<'_> {
    /// The id as a JSON number or string.
    pub fn to_json(&self) -> serde_json::Value {
        match self {
            Self::Number(number) => (*number).into(),
            Self::Name(name) => name.as_ref().into(),
        }
    }
}

impl fmt::Display for Id<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(out),
            Self::Name(name) => name.fmt(out),
        }
    }
}

/// Refuses the names that some output format could not hold, before any query is paid for.
pub(crate) fn check_name(name: &str) -> Result<(), Error> {
    if name.trim().is_empty() {
        return Err(Error::invalid("an id is empty"));
    }
    let unwritable = |c: &char| c.is_control() && !matches!(c, '\t' | '\n') || matches!(c, '\u{fffe}' | '\u{ffff}');
    match name.chars().find(unwritable) {
        Some(c) => Err(Error::invalid(format!("{} holds the control character U+{:04X}", excerpt(name), c as u32))),
        None => Ok(()),
    }
}

/// The number that an id spells: `7`, or `7.0` and `7.0e+00` as numeric tools save it. `007` and `7e0` are names.
pub(crate) fn as_number(id: &str) -> Option<i64> {
    let digits = id.strip_prefix('-').unwrap_or(id).as_bytes();
    if !digits.first()?.is_ascii_digit() || id == "-0" || matches!(digits, [b'0', b'0'..=b'9', ..]) {
        return None;
    }
    let whole_float = || {
        let value = id.parse::<f64>().ok().filter(|_| id.contains('.'))?;
        (value.fract() == 0.0 && value.abs() < 1e15).then_some(value as i64)
    };
    id.parse().ok().or_else(whole_float)
}
