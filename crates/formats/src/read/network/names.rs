//! The names that a file gives its nodes beside their ids.

use std::collections::{HashMap, HashSet};

use super::Network;
use super::attributes::Elements;
use crate::Error;
use crate::error::excerpt;
use crate::read::draft::Draft;
use crate::read::words;

const USUAL: &[&str] = &["name", "label", "title"];
/// The most attributes that are tried for names when no usual one has any.
const TRIED: usize = 20;

/// Makes an attribute the id of every node.
pub(super) fn rename(network: &mut Network, attribute: &str) -> Result<(), Error> {
    let attribute = network.nodes.chosen(attribute, "node")?;
    let mut names = HashMap::new();
    for node in &mut network.nodes.all {
        let id = excerpt(&node.ends[0]);
        let fault = |cause: String| Error::invalid(format!("the node {id} {cause}")).at(node.line);
        let name = node.get(attribute)?.ok_or_else(|| fault(format!("has no {}", excerpt(attribute))))?.to_owned();
        if names.contains_key(&node.ends[0]) {
            return Err(fault("is listed twice".to_owned()));
        }
        names.insert(std::mem::replace(&mut node.ends[0], name), names.len());
    }
    network.places.get_or_insert(names);
    Ok(())
}

/// Keeps the nodes' names for the report, and tells how to make them the ids. The nodes have the first places.
pub(super) fn display(nodes: &Elements, draft: &mut Draft) {
    let names = |attribute: &str| -> Vec<(usize, &str)> {
        nodes.all.iter().enumerate().filter_map(|(place, node)| Some((place, node.get(attribute).ok()??))).collect()
    };
    let telling =
        |attribute: &str| names(attribute).into_iter().find(|&(place, name)| name != nodes.all[place].ends[0]);
    let identifies = |attribute: &&str| {
        let distinct: HashSet<&str> = names(attribute).into_iter().map(|(_, name)| name).collect();
        distinct.len() == nodes.all.len() && !words::is_remark(attribute) && !words::is_drawing(attribute)
    };
    let usual = USUAL.iter().copied();
    let mut candidates = usual.chain(nodes.texts().into_iter().take(TRIED).filter(identifies));
    let Some((attribute, (place, name))) = candidates.find_map(|it| Some((it, telling(it)?))) else { return };
    draft.notes.push(format!(
        "the node {} has the {} {}; to make such names the ids, give --names {}",
        excerpt(&nodes.all[place].ends[0]),
        excerpt(attribute),
        excerpt(name),
        excerpt(attribute).trim_matches('`'),
    ));
    draft.display_names = names(attribute).into_iter().map(|(place, name)| (place, name.to_owned())).collect();
}
