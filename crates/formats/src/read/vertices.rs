//! What the formats share that list vertices, and edges with named attributes.

use std::collections::BTreeSet;

use super::ReadOptions;
use super::draft::Draft;
use crate::Error;
use crate::error::{counted, excerpt};
use crate::text::Numbers;

/// An edge whose weight is not chosen yet.
pub(super) struct Link {
    pub source: String,
    pub target: String,
    pub attributes: Vec<(String, String)>,
    pub line: usize,
}

pub(super) fn declare_vertex(draft: &mut Draft, id: &str, line: usize) -> Result<(), Error> {
    let known = draft.spelled.len();
    draft.lists_vertices = true;
    match draft.place(id, line)? {
        place if place < known => {
            Err(Error::invalid(format!("the node {} is also on line {}", excerpt(id), draft.spelled[place].line))
                .at(line))
        }
        _ => Ok(()),
    }
}

/// Adds the links, once every vertex is declared. `defaults` stand in for attributes that a link lacks.
pub(super) fn add_links(
    links: &[Link],
    defaults: &[(String, String)],
    options: &ReadOptions,
    draft: &mut Draft,
) -> Result<(), Error> {
    let attributes = || links.iter().flat_map(|link| &link.attributes).chain(defaults);
    let names: BTreeSet<&str> = attributes().map(|(name, _)| name.as_str()).collect();
    let name = match options.columns.as_ref().map(|columns| &columns.0[..]) {
        Some([name]) if names.contains(name.as_str()) || links.is_empty() => Some(name.as_str()),
        Some([name]) => return Err(Error::invalid(format!("no edge has the attribute {}", excerpt(name)))),
        Some(_) => {
            return Err(Error::invalid("for this format --columns takes one name, that of the weight attribute"));
        }
        None => ["weight", "value"].into_iter().find_map(|usual| {
            names.get(usual).or_else(|| names.iter().find(|name| name.eq_ignore_ascii_case(usual))).copied()
        }),
    };
    if name.is_none()
        && let Some((other, _)) = attributes().find(|(name, value)| {
            value.trim().parse::<f64>().is_ok() && !["id", "key", "index"].contains(&name.as_str())
        })
    {
        draft.notes.push(format!(
            "no edge has a `weight` or `value`, so all weigh 1; --columns can choose {}",
            excerpt(other)
        ));
    }

    let default = name.and_then(|name| value_of(name, defaults));
    let weights: Vec<Option<&str>> = links.iter().map(|link| value_of(name?, &link.attributes).or(default)).collect();
    let numbers = Numbers::of(weights.iter().flatten().copied(), options.text.decimal, false);
    let declared = draft.spelled.len();
    for (link, weight) in links.iter().zip(weights) {
        let weight = weight.map(|text| numbers.parse(text, link.line)).transpose()?;
        draft.link(&link.source, &link.target, weight, link.line)?;
    }
    if let Some(stray) = draft.spelled.get(declared).filter(|_| declared > 0) {
        let count = counted(draft.spelled.len() - declared, "vertex");
        draft.notes.push(format!(
            "line {}: {} is not among the nodes, and was added ({count} in all)",
            stray.line,
            excerpt(&stray.text)
        ));
    }
    Ok(())
}

fn value_of<'a>(name: &str, attributes: &'a [(String, String)]) -> Option<&'a str> {
    attributes.iter().filter(|(key, _)| key == name).map(|(_, value)| value.trim()).find(|value| !value.is_empty())
}
