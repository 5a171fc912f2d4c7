//! GraphML. Nested graphs are flattened, and no DTD or external entity is ever loaded.

use std::collections::HashMap;
use std::rc::Rc;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion, escape};

use super::attributes::{Attribute, Element};
use super::{Network, set_graph_attribute};
use crate::error::excerpt;
use crate::read::ReadOptions;
use crate::read::draft::Draft;
use crate::text::Lines;
use crate::{Error, limits};

/// An element that is open.
enum Open {
    Graph,
    /// Its index among the nodes.
    Node(usize),
    /// Its index among the edges.
    Edge(usize),
    /// The name of the attribute that it declares, and for what.
    Key(Rc<str>, String),
    /// A `<data>` or `<default>`: the name of its attribute, and its text so far.
    Value(Rc<str>, String),
    Other,
}

#[derive(Default)]
struct Document {
    open: Vec<Open>,
    graphs: usize,
    names_of_keys: HashMap<String, Rc<str>>,
    network: Network,
}

pub(in crate::read) fn read(text: &str, options: &ReadOptions, draft: &mut Draft) -> Result<(), Error> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let (mut document, mut lines) = (Document::default(), Lines::of(text));
    loop {
        let line = lines.at(reader.buffer_position() as usize);
        let step = match reader.read_event().map_err(|error| malformed(error).at(line))? {
            Event::Start(tag) => document.start(&tag, line),
            Event::End(_) => document.end(draft),
            Event::Text(text) => document.text(&text.xml10_content()),
            Event::CData(text) => document.text(&text.xml10_content()),
            Event::GeneralRef(name) => {
                let reference = format!("&{};", name.xml10_content());
                escape::unescape(&reference).map_err(malformed).and_then(|text| document.text(&text))
            }
            Event::Eof if !document.open.is_empty() => {
                Err(Error::invalid("the XML ends inside an element; is it cut short?"))
            }
            Event::Eof if document.graphs == 0 => Err(Error::invalid("there is no <graph> element")),
            Event::Eof => break,
            _ => Ok(()),
        };
        step.map_err(|error| error.at(line))?;
    }
    document.network.add_to(draft, options)
}

fn malformed(error: impl ToString) -> Error {
    Error::invalid(format!("malformed XML: {}", error.to_string().chars().take(200).collect::<String>()))
}

fn attribute(tag: &BytesStart, name: &str) -> Result<Option<String>, Error> {
    let Some(found) = tag.try_get_attribute(name).map_err(malformed)? else { return Ok(None) };
    Ok(Some(found.normalized_value(XmlVersion::Implicit1_0).map_err(malformed)?.into_owned()))
}

/// Some writers put a weight or a label on the element itself.
fn own_attributes(tag: &BytesStart) -> Result<Vec<Attribute>, Error> {
    let mut attributes = Vec::new();
    for found in tag.attributes().with_checks(false) {
        let found = found.map_err(malformed)?;
        let name = found.key.into_inner();
        if !["id", "source", "target", "sourceport", "targetport"].contains(&name) && !name.starts_with("parse.") {
            let value = found.normalized_value(XmlVersion::Implicit1_0).map_err(malformed)?;
            attributes.push(Attribute::new(name, value, false));
        }
    }
    Ok(attributes)
}

impl Document {
    fn start(&mut self, tag: &BytesStart, line: usize) -> Result<(), Error> {
        limits::check_nesting(self.open.len() + 1)?;
        let element = tag.local_name().into_inner();
        let required =
            |name| attribute(tag, name)?.ok_or_else(|| Error::invalid(format!("this <{element}> has no {name}")));
        let opened = match (self.open.last(), element) {
            (None, "graphml") => Open::Other,
            (None, _) => {
                return Err(Error::invalid(format!(
                    "the root element is {}, so this is not GraphML",
                    excerpt(element)
                )));
            }
            (_, "key") if self.open.len() == 1 => {
                let id = required("id")?;
                let name: Rc<str> = attribute(tag, "attr.name")?.unwrap_or_else(|| id.clone()).into();
                self.names_of_keys.insert(id, name.clone());
                Open::Key(name, attribute(tag, "for")?.unwrap_or("all".to_owned()))
            }
            (Some(Open::Key(name, _)), "default") => Open::Value(name.clone(), String::new()),
            // yEd keeps a label among the settings of its drawing.
            (_, "NodeLabel") => Open::Value("label".into(), String::new()),
            (_, "graph") => {
                self.graphs += usize::from(self.open.len() == 1);
                if self.graphs > 1 {
                    return Err(Error::ambiguous("a second graph starts here; keep one graph in a file"));
                }
                Open::Graph
            }
            (Some(Open::Graph), "node") => {
                let nodes = &mut self.network.nodes.all;
                nodes.push(Element::node(required("id")?, own_attributes(tag)?, line));
                Open::Node(nodes.len() - 1)
            }
            (Some(Open::Graph), "edge") => {
                let (ends, edges) = ([required("source")?, required("target")?], &mut self.network.edges.all);
                edges.push(Element { ends, attributes: own_attributes(tag)?, line });
                Open::Edge(edges.len() - 1)
            }
            (Some(Open::Graph), "hyperedge") => {
                return Err(Error::invalid("hyperedges are not read: an edge joins two vertices"));
            }
            (Some(Open::Graph | Open::Node(_) | Open::Edge(_)), "data") => {
                let key = required("key")?;
                Open::Value(self.names_of_keys.get(&key).cloned().unwrap_or(key.into()), String::new())
            }
            _ => Open::Other,
        };
        self.open.push(opened);
        Ok(())
    }

    fn text(&mut self, text: &str) -> Result<(), Error> {
        match self.open.last_mut() {
            Some(Open::Value(_, value)) => value.push_str(text),
            None if !text.trim().is_empty() => {
                return Err(malformed(format!("{} is outside any element", excerpt(text.trim()))));
            }
            _ => {}
        }
        Ok(())
    }

    fn end(&mut self, draft: &mut Draft) -> Result<(), Error> {
        let Some(Open::Value(name, value)) = self.open.pop() else { return Ok(()) };
        let Network { nodes, edges, .. } = &mut self.network;
        let attribute = Attribute::new(name, value, false);
        match self.open.iter().rfind(|open| !matches!(open, Open::Value(..) | Open::Other)) {
            Some(&Open::Node(node)) => nodes.all[node].attributes.push(attribute),
            Some(&Open::Edge(edge)) => edges.all[edge].attributes.push(attribute),
            Some(Open::Key(_, scope)) if scope == "node" => nodes.defaults.push(attribute),
            // A key for all is commonly an edge's that does not say so.
            Some(Open::Key(_, scope)) if scope == "edge" || scope == "all" => edges.defaults.push(attribute),
            _ => set_graph_attribute(&attribute.name, &attribute.value, draft)?,
        }
        Ok(())
    }
}
