//! The formats that list nodes and edges with named attributes: GraphML, GML, JSON and networkx's edge lists.

mod attributes;
mod dimod;
pub(super) mod gml;
pub(super) mod graphml;
pub(super) mod json;
mod names;
pub(super) mod python;

use std::collections::HashMap;

use self::attributes::Elements;
use super::draft::Draft;
use super::{ReadOptions, spin};
use crate::Error;
use crate::declaration::Declaration;
use crate::error::{counted, excerpt};
use crate::text::Numbers;

/// A file's nodes and edges, before their ids and weights are chosen.
#[derive(Default)]
struct Network {
    nodes: Elements,
    edges: Elements,
    /// The node that each end of an edge means, where the edges do not use the nodes' ids.
    places: Option<HashMap<String, usize>>,
}

impl Network {
    fn add_to(mut self, draft: &mut Draft, options: &ReadOptions) -> Result<(), Error> {
        if let Some(attribute) = &options.names {
            names::rename(&mut self, attribute)?;
            draft.declared.names = false;
        }
        self.declare_nodes(draft)?;
        if options.names.is_none() && options.labels.is_none() {
            names::display(&self.nodes, draft);
        }
        if let Some(word) = self.nodes.values("vartype")?.into_iter().flatten().next() {
            draft.vartype = Some(spin::vartype(word)?);
        }
        let weight = self.weight_attribute(draft, options)?;
        self.add_edges(weight, draft, options)?;
        self.add_vertex_weights(weight, draft, options)
    }

    fn declare_nodes(&self, draft: &mut Draft) -> Result<(), Error> {
        for (known, node) in self.nodes.all.iter().enumerate() {
            draft.lists_vertices = true;
            let place = draft.place(&node.ends[0], node.line)?;
            if place < known {
                let cause =
                    format!("the node {} is also on line {}", excerpt(&node.ends[0]), draft.spelled[place].line);
                return Err(Error::invalid(cause).at(node.line));
            }
        }
        Ok(())
    }

    fn weight_attribute<'a>(&self, draft: &mut Draft, options: &'a ReadOptions) -> Result<Option<&'a str>, Error> {
        match options.columns.as_ref().map(|columns| &columns.0[..]) {
            Some([name] | [_, _, name]) => return self.edges.chosen(name, "edge").map(Some),
            Some(_) => return Ok(None),
            None => {}
        }
        // dimod calls a weight a bias.
        let usual = ["weight", "value"].into_iter().chain(draft.vartype.map(|_| "bias"));
        let mut present = usual.filter(|name| self.edges.has(name));
        let (weight, rival) = (present.next(), present.next());
        if let Some((weight, rival)) = weight.zip(rival) {
            let pairs = self.edges.values(weight)?.into_iter().zip(self.edges.values(rival)?);
            if let Some((_, edge)) = pairs.zip(&self.edges.all).find(|(pair, _)| matches!(pair, (None, Some(_)))) {
                let cause = format!("this edge has a `{rival}`, and others a `{weight}`; choose one with --columns");
                return Err(Error::ambiguous(cause).at(edge.line));
            }
        }
        if let Some(other) = self.edges.other_quantity(weight) {
            let reading = weight.map_or("no edge has a `weight` or `value`, so all weigh 1".to_owned(), |weight| {
                format!("the weights are in `{weight}`")
            });
            draft.notes.push(format!("{reading}; --columns can choose {}", excerpt(other)));
        }
        Ok(weight)
    }

    fn add_edges(&self, weight: Option<&str>, draft: &mut Draft, options: &ReadOptions) -> Result<(), Error> {
        let declared = draft.spelled.len();
        for (edge, weight) in self.edges.all.iter().zip(weights(&self.edges, weight, options)?) {
            let mut place = |end: &String| match &self.places {
                Some(places) => places
                    .get(end)
                    .copied()
                    .ok_or_else(|| Error::invalid(format!("{} is none of the nodes", excerpt(end))).at(edge.line)),
                None => draft.place(end, edge.line),
            };
            let (u, v) = (place(&edge.ends[0])?, place(&edge.ends[1])?);
            draft.push(u, v, weight, edge.line);
        }
        if let Some(stray) = draft.spelled.get(declared).filter(|_| declared > 0) {
            let (id, count) = (excerpt(&stray.text), counted(draft.spelled.len() - declared, "vertex"));
            draft
                .notes
                .push(format!("line {}: {id} is not among the nodes, and was added ({count} in all)", stray.line));
        }
        Ok(())
    }

    fn add_vertex_weights(
        &self,
        of_edges: Option<&str>,
        draft: &mut Draft,
        options: &ReadOptions,
    ) -> Result<(), Error> {
        let attribute = match options.vertex_weights.as_deref() {
            Some("none") => return Ok(()),
            Some(name) => Some(self.nodes.chosen(name, "node")?),
            // A node's `value` is commonly its class, and D3's layout, which leaves `px`, calls the degree `weight`.
            None => (of_edges.into_iter().chain(["weight"]))
                .find(|&name| name != "value" && self.nodes.has(name) && !self.nodes.has("px")),
        };
        let note = match (attribute, self.nodes.other_quantity(attribute)) {
            _ if options.vertex_weights.is_some() => None,
            (Some(name), _) => {
                Some(format!("each node's {} is its weight; --vertex-weights none leaves it out", excerpt(name)))
            }
            (None, Some(other)) => {
                Some(format!("the nodes have no weights; --vertex-weights can choose {}", excerpt(other)))
            }
            (None, None) => None,
        };
        draft.notes.extend(note);
        for (place, weight) in weights(&self.nodes, attribute, options)?.into_iter().enumerate() {
            if weight.is_some_and(|weight| weight != 0.0) {
                draft.push(place, place, weight, self.nodes.all[place].line);
            }
        }
        Ok(())
    }
}

/// Takes what a file says of the graph as a whole.
fn set_graph_attribute(name: &str, value: &str, draft: &mut Draft) -> Result<(), Error> {
    match name {
        "springscale" => draft.declared = Declaration::parse(value)?.unwrap_or_default(),
        "offset" => draft.declared.set("offset", value.trim())?,
        "vartype" => draft.vartype = Some(spin::vartype(value.trim())?),
        _ => {}
    }
    Ok(())
}

fn weights(elements: &Elements, attribute: Option<&str>, options: &ReadOptions) -> Result<Vec<Option<f64>>, Error> {
    let values = attribute.map_or(Ok(vec![None; elements.all.len()]), |name| elements.values(name))?;
    let numbers = Numbers::of(values.iter().flatten().copied(), options.text.decimal, false);
    let parsed = values.iter().zip(&elements.all).map(|(value, it)| value.map(|text| numbers.parse(text, it.line)));
    parsed.map(Option::transpose).collect()
}
