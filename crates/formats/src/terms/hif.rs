//! The Hypergraph Interchange Format, as XGI and HyperNetX write it.

use std::collections::{BTreeMap, HashMap};

use serde::Deserialize;
use serde_json::{Map, Value};

use super::draft::{Draft, Listed};
use super::header::{ALL_IDS, WEIGHT_NAMES};
use super::json::Document;
use crate::error::{counted, excerpt};
use crate::text::{looks_numeric, normalized, parse_number};
use crate::{Error, ReadOptions};

const KEYS: &[&str] = &["network-type", "metadata", "nodes", "edges", "incidences"];
/// Numeric attributes that are never a weight.
const HARMLESS: &[&str] = &["id", "key", "index", "time", "timestamp", "date", "year", "order", "size", "error"];

/// A node, an edge or an incidence.
#[derive(Deserialize)]
struct Record {
    #[serde(default)]
    node: Value,
    #[serde(default)]
    edge: Value,
    #[serde(flatten)]
    others: Map<String, Value>,
}

/// A record's values by name. Those in `attrs` go by their own names, and those nested deeper as `outer.inner`.
type Attributes = BTreeMap<String, Value>;

struct Edge {
    members: Vec<usize>,
    attributes: Attributes,
    line: usize,
}

pub(super) fn read(document: &mut Document, options: &ReadOptions, draft: &mut Draft) -> Result<(), Error> {
    declare(document, draft)?;
    let chosen = match options.columns.as_ref().map(|columns| &columns.0[..]) {
        None => None,
        Some([name]) => Some(name.as_str()),
        Some(_) => return Err(Error::invalid("for HIF --columns takes one name: the weight attribute, or `ids`")),
    };
    let mut weighted_nodes = Vec::new();
    for (record, line) in document.records::<Record>("nodes")? {
        let members = vec![document.place(&record.node, line, &mut draft.roster)?];
        weighted_nodes.push(Edge { members, attributes: record.attributes(line)?, line });
    }
    let edges = edges(document, chosen.is_some(), draft)?;
    draft.roster.is_complete = true;
    // The file may have grown since it was declared.
    draft.roster.declared.n = draft.roster.declared.n.map(|n| n.max(draft.roster.len()));

    let name = weight_name(&edges, chosen)?;
    let node_name = chosen.unwrap_or("weight");
    weighted_nodes.retain(|node| node.attributes.contains_key(node_name));
    if let Some(first) = weighted_nodes.first() {
        let (nodes, name) = (counted(weighted_nodes.len(), "node"), excerpt(node_name));
        draft.notes.push(format!("line {}: the {name} of {nodes} counts as a term of one id each", first.line));
    }
    let lacking: Vec<&Edge> = edges.iter().filter(|edge| edge.lacks(name.as_deref())).collect();
    if let Some(first) = lacking.first().filter(|_| lacking.len() < edges.len()) {
        let count = counted(lacking.len(), "edge");
        draft.notes.push(format!("line {}: no weight but 1, which is the default ({count} in all)", first.line));
    }
    if let Some(empty) = edges.iter().find(|edge| edge.members.is_empty()) {
        draft.notes.push(format!("line {}: an edge with no node counts as the constant term", empty.line));
    }
    let nodes = weighted_nodes.into_iter().map(|node| node.into_term(Some(node_name)));
    draft.terms =
        nodes.chain(edges.into_iter().map(|edge| edge.into_term(name.as_deref()))).collect::<Result<_, _>>()?;
    Ok(())
}

fn declare(document: &Document, draft: &mut Draft) -> Result<(), Error> {
    if let Some(key) = document.keys().find(|key| !KEYS.contains(key)) {
        return Err(Error::invalid(format!("HIF has no member {}; move it into `metadata`", excerpt(key))));
    }
    let metadata = document.member("metadata");
    draft.roster.declare(metadata["springscale"].as_str().unwrap_or_default())?;
    if !metadata["offset"].is_null() {
        draft.roster.declared.set("offset", metadata["offset"].to_string().trim_matches('"'))?;
    }
    match document.member("network-type").as_str() {
        Some("directed") => draft.notes.push("direction is ignored: a term holds an edge's head and tail".to_owned()),
        Some("asc") => draft.notes.push("only the simplices that are listed are terms, not their faces".to_owned()),
        _ => {}
    }
    Ok(())
}

/// The edges that `edges` lists or `incidences` mention.
fn edges(document: &mut Document, weights_are_chosen: bool, draft: &mut Draft) -> Result<Vec<Edge>, Error> {
    let (mut edges, mut places) = (Vec::<Edge>::new(), HashMap::new());
    let key = |record: &Record, line| match &record.edge {
        Value::Null => Err(Error::invalid("`edge` is missing here").at(line)),
        id => Ok(id.to_string()),
    };
    for (record, line) in document.records::<Record>("edges")? {
        if let Some(first) = places.insert(key(&record, line)?, edges.len()) {
            let id = excerpt(&record.edge.to_string());
            return Err(Error::invalid(format!("the edge {id} is also on line {}", edges[first].line)).at(line));
        }
        edges.push(Edge { members: Vec::new(), attributes: record.attributes(line)?, line });
    }
    for (record, line) in document.records::<Record>("incidences")? {
        let place = *places.entry(key(&record, line)?).or_insert(edges.len());
        if place == edges.len() {
            edges.push(Edge { members: Vec::new(), attributes: Attributes::new(), line });
        }
        edges[place].members.push(document.place(&record.node, line, &mut draft.roster)?);
        if !weights_are_chosen
            && record.attributes(line)?.get("weight").is_some_and(|weight| number(weight) != Some(1.0))
        {
            return Err(Error::ambiguous(
                "an incidence has a weight, but a term has only one for all its ids; --columns weight takes the \
                 edges' weights alone, and --columns ids no weights",
            )
            .at(line));
        }
    }
    Ok(edges)
}

/// The attribute that weighs the edges. With none, they all weigh 1.
fn weight_name(edges: &[Edge], chosen: Option<&str>) -> Result<Option<String>, Error> {
    let attributes = || edges.iter().flat_map(|edge| edge.attributes.iter().map(move |attribute| (attribute, edge)));
    let find =
        |wanted: &dyn Fn(&str) -> bool| attributes().map(|((name, _), _)| name).find(|name| wanted(name)).cloned();
    match chosen {
        Some(ALL_IDS) => return Ok(None),
        Some(name) if name == "weight" || find(&|other| other == name).is_some() => return Ok(Some(name.to_owned())),
        Some(name) => return Err(Error::invalid(format!("no edge has the attribute {}", excerpt(name)))),
        None => {}
    }
    let usual = WEIGHT_NAMES.iter().take(2).find_map(|usual| find(&|name| normalized(name) == *usual));
    let is_numeric = |value: &Value| value.is_number() || value.as_str().is_some_and(looks_numeric);
    let other = attributes().find(|((name, value), _)| is_numeric(value) && !HARMLESS.contains(&&*normalized(name)));
    match (usual, other) {
        (None, Some(((name, _), edge))) => Err(Error::ambiguous(format!(
            "no edge has a `weight`, but {} holds numbers; give --columns with that name to weigh by it, or \
             --columns ids for weights of 1",
            excerpt(name)
        ))
        .at(edge.line)),
        (usual, _) => Ok(usual),
    }
}

impl Record {
    fn attributes(mut self, line: usize) -> Result<Attributes, Error> {
        // HyperNetX gives everything the weight 1 unless it is told otherwise.
        self.others.retain(|name, value| name != "weight" || number(value) != Some(1.0));
        let (mut attributes, mut pending) = (Attributes::new(), Vec::from_iter(self.others));
        while let Some((name, value)) = pending.pop() {
            match value {
                Value::Null => {}
                Value::Object(inner) if name == "attrs" => pending.extend(inner),
                Value::Object(inner) => {
                    pending.extend(inner.into_iter().map(|(key, value)| (nested(&name, &key), value)))
                }
                value
                    if attributes.get(&name).is_some_and(|other| {
                        *other != value && number(other).is_none_or(|other| Some(other) != number(&value))
                    }) =>
                {
                    let cause = format!("{} has one value here and another in `attrs`; keep one", excerpt(&name));
                    return Err(Error::ambiguous(cause).at(line));
                }
                value => drop(attributes.insert(name, value)),
            }
        }
        Ok(attributes)
    }
}

/// A long outer name is cut, or each of its members would copy it.
fn nested(outer: &str, inner: &str) -> String {
    const LONGEST: usize = 100;
    format!("{}.{inner}", &outer[..outer.floor_char_boundary(LONGEST)])
}

impl Edge {
    fn lacks(&self, name: Option<&str>) -> bool {
        name.is_none_or(|name| !self.attributes.contains_key(name))
    }

    fn into_term(self, name: Option<&str>) -> Result<Listed, Error> {
        let Self { members, attributes, line } = self;
        let weight = match name.and_then(|name| attributes.get(name)) {
            None => 1.0,
            Some(value) => number(value)
                .ok_or_else(|| Error::invalid(format!("{} is not a number", excerpt(&value.to_string()))).at(line))?,
        };
        Ok(Listed { members, weight, error: attributes.get("error").and_then(number), line })
    }
}

fn number(value: &Value) -> Option<f64> {
    value.as_f64().or_else(|| parse_number(value.as_str()?)).filter(|number: &f64| number.is_finite())
}
