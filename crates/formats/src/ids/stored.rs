//! Ids as serde writes and reads them.

use std::borrow::Cow;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::{Id, Ids};
use crate::{Error, limits};

#[derive(Serialize, Deserialize)]
struct Stored<'a> {
    n: usize,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    first: Option<i64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    labels: Option<Cow<'a, [Id<'static>]>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    names: Vec<(usize, Cow<'a, str>)>,
}

impl Serialize for Ids {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let names = self.display_names.iter().map(|(&position, name)| (position, name.into())).collect();
        let labels = self.first().is_none().then(|| self.listed().into());
        Stored { n: self.n, first: self.first().filter(|&first| first != 0), labels, names }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Ids {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Stored::deserialize(deserializer)?.checked().map_err(de::Error::custom)
    }
}

impl Stored<'_> {
    fn checked(self) -> Result<Ids, Error> {
        let n = limits::check_n(self.n as u64)?;
        let ids = match (self.labels, self.first.unwrap_or(0)) {
            (Some(labels), 0) => Ids::from_ids(labels.into_owned(), n)?,
            (None, first) if first.checked_add(n as i64).is_some() => Ids::numbered_from(first, n),
            (_, first) => return Err(Error::invalid(format!("these ids cannot count from {first}"))),
        };
        Ok(ids.with_display_names(self.names.into_iter().map(|(position, name)| (position, name.into_owned()))))
    }
}
