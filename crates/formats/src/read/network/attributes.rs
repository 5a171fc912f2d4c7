//! The named values of nodes or of edges, and finding the one that is wanted.

use std::collections::BTreeSet;
use std::rc::Rc;

use crate::Error;
use crate::error::excerpt;
use crate::read::words;
use crate::text::looks_numeric;

pub(in crate::read) struct Attribute {
    /// Shared, since GraphML spells a name once for any number of values.
    pub name: Rc<str>,
    pub value: String,
    /// Whether it stands in an inner object, as in `{"data": {"weight": 2}}`.
    pub nested: bool,
}

/// The nodes, or the edges.
#[derive(Default)]
pub(in crate::read) struct Elements {
    pub all: Vec<Element>,
    /// They stand in for attributes that an element lacks.
    pub defaults: Vec<Attribute>,
}

pub(in crate::read) struct Element {
    /// A node has its id twice.
    pub ends: [String; 2],
    pub attributes: Vec<Attribute>,
    pub line: usize,
}

impl Attribute {
    pub fn new(name: impl Into<Rc<str>>, value: impl Into<String>, nested: bool) -> Self {
        Self { name: name.into(), value: value.into(), nested }
    }
}

impl Element {
    pub fn node(id: String, attributes: Vec<Attribute>, line: usize) -> Self {
        Self { ends: [id.clone(), id], attributes, line }
    }

    pub fn get(&self, name: &str) -> Result<Option<&str>, Error> {
        value_of(name, &self.attributes).map_err(|error| error.at(self.line))
    }
}

impl Elements {
    fn attributes(&self) -> impl Iterator<Item = &Attribute> {
        self.all.iter().flat_map(|element| &element.attributes).chain(&self.defaults)
    }

    pub fn has(&self, name: &str) -> bool {
        self.attributes().any(|attribute| attribute.name.eq_ignore_ascii_case(name))
    }

    /// The attribute that a flag names, perhaps by its path.
    pub fn chosen<'a>(&self, name: &'a str, noun: &str) -> Result<&'a str, Error> {
        let found = [name, name.rsplit('.').next().unwrap_or(name)].into_iter().find(|name| self.has(name));
        let missing = || Error::invalid(format!("no {noun} has the attribute {}", excerpt(name)));
        found.or(self.all.is_empty().then_some(name)).ok_or_else(missing)
    }

    /// Each element's value.
    pub fn values(&self, name: &str) -> Result<Vec<Option<&str>>, Error> {
        let default = value_of(name, &self.defaults)?;
        self.all.iter().map(|element| Ok(element.get(name)?.or(default))).collect()
    }

    /// An attribute besides `used` that holds numbers, and is not known to be something else than a weight.
    pub fn other_quantity(&self, used: Option<&str>) -> Option<&str> {
        let numeric = self.attributes().filter(|attribute| looks_numeric(&attribute.value));
        let names = distinct(numeric).into_iter().filter(|name| {
            let is_used = used.is_some_and(|used| used.eq_ignore_ascii_case(name));
            !is_used && !words::is_remark(name) && !words::is_drawing(name) && !words::heads_items(name)
        });
        names.min_by_key(|name| !words::is_quantity(name))
    }

    /// The names of the attributes that hold text.
    pub fn texts(&self) -> BTreeSet<&str> {
        distinct(self.attributes().filter(|attribute| !looks_numeric(&attribute.value)))
    }
}

fn distinct<'a>(attributes: impl Iterator<Item = &'a Attribute>) -> BTreeSet<&'a str> {
    attributes.map(|attribute| &*attribute.name).collect()
}

/// An outer attribute wins over a nested one, and the exact name over one in another case.
fn value_of<'a>(name: &str, attributes: &'a [Attribute]) -> Result<Option<&'a str>, Error> {
    let named = || attributes.iter().filter(|it| it.name.eq_ignore_ascii_case(name) && !it.value.trim().is_empty());
    let rank = |attribute: &Attribute| (attribute.nested, &*attribute.name != name);
    let Some(best) = named().min_by_key(|attribute| rank(attribute)) else { return Ok(None) };
    match named().find(|other| rank(other) == rank(best) && other.value.trim() != best.value.trim()) {
        Some(other) => Err(Error::ambiguous(format!(
            "{} is both {} and {} here; keep one",
            excerpt(name),
            excerpt(&best.value),
            excerpt(&other.value)
        ))),
        None => Ok(Some(best.value.trim())),
    }
}
