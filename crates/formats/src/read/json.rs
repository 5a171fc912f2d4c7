//! Node-link JSON, as networkx and D3 write it, and springscale's own results.

use std::collections::BTreeMap;

use serde_json::Value;
use serde_json::value::RawValue;

use super::ReadOptions;
use super::draft::Draft;
use super::vertices::{Link, add_links, declare_vertex};
use crate::declaration::Declaration;
use crate::error::excerpt;
use crate::text::Lines;
use crate::{Error, Kind, limits};

/// The top object. Its members stay text, so that each element of a list knows its line.
struct Document<'a> {
    text: &'a str,
    members: BTreeMap<String, &'a RawValue>,
}

pub(super) fn read(text: &str, options: &ReadOptions, draft: &mut Draft) -> Result<(), Error> {
    check_nesting(text)?;
    if text.trim_start().starts_with('[') {
        return Err(Error::invalid(
            "the JSON is a list, but node-link JSON is an object with `nodes` and `links` or `edges`",
        ));
    }
    let document =
        Document { text, members: serde_json::from_str(text).map_err(|error| malformed(&error).at(error.line()))? };
    document.declare(draft)?;
    let lists: Vec<_> =
        ["edges", "links", "coins"].into_iter().filter(|key| document.members.contains_key(*key)).collect();
    let list = match lists[..] {
        ["coins"] if draft.kind == Kind::Graph => return Err(Error::invalid("the JSON holds coins, not a graph")),
        [list] => list,
        [] => return Err(Error::invalid("the JSON has no `links`, `edges` or `coins`")),
        _ => return Err(Error::ambiguous(format!("the JSON has both `{}` and `{}`; keep one", lists[0], lists[1]))),
    };

    let nodes: Vec<(Value, usize)> = document.elements("nodes")?.collect::<Result<_, _>>()?;
    let (mut links, mut by_name, mut by_number) = (Vec::new(), false, false);
    for element in document.elements(list)? {
        let (element, line) = element?;
        let (ends, attributes) = parts(element, list == "coins").map_err(|error| error.at(line))?;
        by_name |= ends.iter().any(Value::is_string);
        by_number |= ends.iter().any(Value::is_number);
        let [source, target] = ends.map(|end| spelled(&end));
        links.push(Link { source, target, attributes, line });
    }

    let mut numbered_nodes = false;
    for (position, (node, line)) in nodes.iter().enumerate() {
        // Without ids, links refer to nodes by name if they hold text, and otherwise by position.
        let name = || ["name", "label"].iter().find_map(|key| node.get(key)).filter(|_| by_name);
        let own = node.get("id").or_else(name).or(Some(node).filter(|node| !node.is_object()));
        let id = own.cloned().unwrap_or(position.into());
        numbered_nodes |= id.is_number();
        draft.declared.names |= id.is_string();
        declare_vertex(draft, &spelled(&id), *line)?;
    }
    let is_declared = |end: &String| draft.knows(end);
    let by_position = !nodes.is_empty() && by_number && !by_name && !numbered_nodes;
    if by_position && !links.iter().all(|link| is_declared(&link.source) && is_declared(&link.target)) {
        for link in &mut links {
            for end in [&mut link.source, &mut link.target] {
                let node = end.parse().ok().and_then(|position: usize| draft.spelled.get(position));
                let missing = || Error::invalid(format!("there is no node at position {}", excerpt(end))).at(link.line);
                *end = node.ok_or_else(missing)?.text.clone();
            }
        }
    }
    draft.declared.names |= by_name && nodes.is_empty();
    add_links(&links, &[], options, draft)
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
            serde_json::from_str(raw.get()).map(|value| (value, line)).map_err(|error| malformed(&error).at(line))
        }))
    }

    fn member(&self, key: &str) -> Value {
        self.members.get(key).and_then(|raw| serde_json::from_str(raw.get()).ok()).unwrap_or_default()
    }

    /// Takes n and the offset from a file of `--output`, or from what `--json` printed.
    fn declare(&self, draft: &mut Draft) -> Result<(), Error> {
        if let Some(line) = self.member("graph")["springscale"].as_str() {
            draft.declared = Declaration::parse(line)?.unwrap_or_default();
        } else if !self.members.contains_key("nodes") {
            for key in ["version", "n", "offset", "status"].into_iter().filter(|key| !self.member(key).is_null()) {
                draft.declared.set(key, &spelled(&self.member(key)))?;
            }
        }
        Ok(())
    }
}

type Parts = ([Value; 2], Vec<(String, String)>);

/// The two ends of a link, or a coin twice, and the other members.
fn parts(element: Value, coin: bool) -> Result<Parts, Error> {
    let mut members = match element {
        Value::Object(members) => members,
        Value::Array(values) => {
            let keys: &[&str] = if coin { &["coin", "weight"] } else { &["u", "v", "weight"] };
            keys.iter().map(|&key| key.to_owned()).zip(values).collect()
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
    let attributes =
        members.into_iter().filter(|(_, value)| !value.is_null()).map(|(key, value)| (key, spelled(&value)));
    Ok(([source, target], attributes.collect()))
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
