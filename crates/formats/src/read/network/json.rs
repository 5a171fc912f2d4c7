//! Node-link JSON, as networkx, D3, Cytoscape and graphology write it, and springscale's own results.

use std::collections::{BTreeMap, HashSet};

use serde_json::value::RawValue;
use serde_json::{Map, Value};

use super::attributes::{Attribute, Element};
use super::{Network, dimod, set_graph_attribute};
use crate::error::excerpt;
use crate::read::draft::Draft;
use crate::read::{ReadOptions, words};
use crate::text::Lines;
use crate::{Error, Kind, limits};

const LISTS: [&str; 3] = ["edges", "links", "coins"];

/// The top object. Its members stay text, so that each element of a list knows its line.
struct Document<'a> {
    text: &'a str,
    members: BTreeMap<String, &'a RawValue>,
}

pub(in crate::read) fn read(text: &str, options: &ReadOptions, draft: &mut Draft) -> Result<(), Error> {
    check_nesting(text)?;
    if text.trim_start().starts_with('[') {
        return Err(Error::invalid(
            "this is a JSON or Python list in brackets, but node-link JSON is an object with `links` or `edges`",
        ));
    }
    if text.trim_start().trim_start_matches('{').trim_start().starts_with('\'') {
        return Err(Error::invalid(
            "this is a printed Python dictionary; write a row for each entry, with no brackets",
        ));
    }
    let mut document =
        Document { text, members: serde_json::from_str(text).map_err(|error| malformed(&error).at(error.line()))? };
    match document.member("type").as_str() {
        Some("BinaryQuadraticModel") => return dimod::read(text, draft),
        Some(other @ ("SampleSet" | "ConstrainedQuadraticModel" | "DiscreteQuadraticModel")) => {
            return Err(Error::invalid(format!("this is dimod's {other}; only a BinaryQuadraticModel is read")));
        }
        _ => document.declare(draft)?,
    }
    document.descend();
    let lists: Vec<_> = LISTS.into_iter().filter(|key| document.members.contains_key(*key)).collect();
    let list = match lists[..] {
        ["coins"] if draft.kind == Kind::Graph => return Err(Error::invalid("the JSON holds coins, not a graph")),
        [list] => list,
        [] => return Err(Error::invalid("the JSON has no `links`, `edges` or `coins`")),
        _ => return Err(Error::ambiguous(format!("the JSON has both `{}` and `{}`; keep one", lists[0], lists[1]))),
    };

    let mut network = Network::default();
    let (mut by_name, mut by_number) = (false, false);
    for element in document.elements(list)? {
        let (element, line) = element?;
        let (ends, members) = parts(element, list == "coins").map_err(|error| error.at(line))?;
        by_name |= ends.iter().any(Value::is_string);
        by_number |= ends.iter().any(Value::is_number);
        network.edges.all.push(Element { ends: ends.map(|end| spelled(&end)), attributes: attributes(&members), line });
    }

    let mut numbered_nodes = false;
    for (position, node) in document.elements("nodes")?.enumerate() {
        let (node, line) = node?;
        // Without ids, links refer to nodes by name if they hold text, and otherwise by position.
        let name = || ["name", "label"].iter().find_map(|key| node.get(key)).filter(|_| by_name);
        let own = node.get("id").or(node.get("key")).or_else(name).or(Some(&node).filter(|node| !node.is_object()));
        let id = own.cloned().unwrap_or(position.into());
        numbered_nodes |= id.is_number();
        draft.declared.names |= id.is_string();
        network.nodes.all.push(Element::node(spelled(&id), node.as_object().map(attributes).unwrap_or_default(), line));
    }
    draft.declared.names |= by_name && network.nodes.all.is_empty();
    if !network.nodes.all.is_empty() && by_number && !by_name && !numbered_nodes {
        link_by_position(&mut network);
    }
    network.add_to(draft, options)
}

/// Takes the ends of the links for positions among the nodes, unless all are ids.
fn link_by_position(Network { nodes, edges, places }: &mut Network) {
    let ids: HashSet<&String> = nodes.all.iter().map(|node| &node.ends[0]).collect();
    if !edges.all.iter().flat_map(|edge| &edge.ends).all(|end| ids.contains(end)) {
        *places = Some((0..nodes.all.len()).map(|position| (position.to_string(), position)).collect());
    }
}

impl<'a> Document<'a> {
    fn elements(&self, key: &str) -> Result<impl Iterator<Item = Result<(Value, usize), Error>>, Error> {
        let (start, mut lines) = (self.text.as_ptr().addr(), Lines::of(self.text));
        let mut line_of = move |raw: &RawValue| lines.at(raw.get().as_ptr().addr() - start);
        let list: Vec<&'a RawValue> = match self.members.get(key) {
            Some(&raw) => serde_json::from_str(raw.get())
                .map_err(|_| Error::invalid(format!("`{key}` is not a list")).at(line_of(raw)))?,
            None => Vec::new(),
        };
        Ok(list.into_iter().map(move |raw| {
            let line = line_of(raw);
            let mut value: Value = serde_json::from_str(raw.get()).map_err(|error| malformed(&error).at(line))?;
            // Cytoscape wraps each element.
            let is_element =
                |value: &Value| ["id", "key", "source", "from", "u"].iter().any(|key| value.get(key).is_some());
            if !is_element(&value) && is_element(&value["data"]) {
                value = value["data"].take();
            }
            Ok((value, line))
        }))
    }

    fn member(&self, key: &str) -> Value {
        self.members.get(key).and_then(|raw| serde_json::from_str(raw.get()).ok()).unwrap_or_default()
    }

    /// Cytoscape and the JSON Graph Format keep their lists one level down.
    fn descend(&mut self) {
        for wrapper in ["elements", "graph"] {
            let inner = self.members.get(wrapper).and_then(|&raw| serde_json::from_str(raw.get()).ok());
            let has_edges =
                |members: &BTreeMap<String, &RawValue>| LISTS.iter().any(|list| members.contains_key(*list));
            if let Some(inner) = inner.filter(|inner| has_edges(inner) && !has_edges(&self.members)) {
                self.members = inner;
            }
        }
    }

    /// Takes n and the offset from the graph's attributes, or from what `--json` printed.
    fn declare(&self, draft: &mut Draft) -> Result<(), Error> {
        let graph = self.member("graph");
        for key in ["offset", "vartype", "springscale"].into_iter().filter(|&key| !graph[key].is_null()) {
            set_graph_attribute(key, &spelled(&graph[key]), draft)?;
        }
        if graph["springscale"].is_null() {
            let keys: &[&str] = if self.members.contains_key("nodes") {
                &["offset"]
            } else {
                &["version", "basis", "n", "offset", "status"]
            };
            for key in keys.iter().filter(|key| !self.member(key).is_null()) {
                draft.declared.set(key, &spelled(&self.member(key)))?;
            }
        }
        match self.member("vartype").as_str() {
            Some(word) => set_graph_attribute("vartype", word, draft),
            None => Ok(()),
        }
    }
}

/// The two ends of a link, or a coin twice, and the other members.
fn parts(element: Value, coin: bool) -> Result<([Value; 2], Map<String, Value>), Error> {
    let mut members = match element {
        Value::Object(members) => members,
        Value::Array(values) => {
            let keys: &[&str] = if coin { &["coin", "weight"] } else { &["u", "v", "weight"] };
            let places = (keys.len() + 1..).map(|place| format!("#{place}"));
            keys.iter().map(|&key| key.to_owned()).chain(places).zip(values).collect()
        }
        other => return Err(Error::invalid(format!("{} is not an object", excerpt(&other.to_string())))),
    };
    let mut end = |keys: &[&str]| {
        let end = keys.iter().find_map(|&key| members.remove(key)).filter(|end| !end.is_null());
        // D3 replaces an end with its node once it has drawn the graph.
        let end = end.map(|end| end.get("id").or(end.get("index")).cloned().unwrap_or(end));
        end.ok_or_else(|| Error::invalid(format!("`{}` is missing here", keys[0])))
    };
    let source = end(if coin { &["coin", "id"] } else { &["source", "u", "from"] })?;
    let target = if coin { source.clone() } else { end(&["target", "v", "to"])? };
    Ok(([source, target], members))
}

/// The members, with those of inner objects but for a drawing's settings.
fn attributes(members: &Map<String, Value>) -> Vec<Attribute> {
    let (mut attributes, mut objects) = (Vec::new(), vec![(members, false)]);
    while let Some((members, nested)) = objects.pop() {
        for (name, value) in members {
            match value {
                Value::Null => {}
                Value::Object(_) if words::is_drawing(name) => {}
                Value::Object(inner) => objects.push((inner, true)),
                _ => attributes.push(Attribute::new(name.as_str(), spelled(value), nested)),
            }
        }
    }
    attributes
}

fn spelled(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}

fn malformed(error: &serde_json::Error) -> Error {
    let message = error.to_string();
    let cause: String = message.split(" at line ").next().unwrap_or_default().chars().take(200).collect();
    Error::invalid(format!("malformed JSON in column {}: {cause}", error.column()))
}

fn check_nesting(text: &str) -> Result<(), Error> {
    let (mut depth, mut in_string, mut escaped) = (0usize, false, false);
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            _ if escaped => escaped = false,
            b'\\' => escaped = true,
            b'"' => in_string = !in_string,
            b'[' | b'{' if !in_string => {
                depth += 1;
                limits::check_nesting(depth).map_err(|error| error.at(Lines::of(text).at(at)))?;
            }
            b']' | b'}' if !in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    Ok(())
}
