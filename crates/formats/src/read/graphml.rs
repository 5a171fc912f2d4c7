//! GraphML. Nested graphs are flattened, and no DTD or external entity is ever loaded.

use std::collections::HashMap;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion, escape};

use super::ReadOptions;
use super::draft::Draft;
use super::vertices::{Link, add_links, declare_vertex};
use crate::declaration::Declaration;
use crate::error::excerpt;
use crate::text::Lines;
use crate::{Error, limits};

/// An element that is open.
enum Open {
    Graph,
    /// The index of its link.
    Edge(usize),
    /// The name of the attribute that it declares for edges, if any.
    Key(Option<String>),
    /// A `<data>` or `<default>`: the name of its attribute, and its text so far.
    Value(String, String),
    Other,
}

#[derive(Default)]
struct Document {
    open: Vec<Open>,
    graphs: usize,
    names_of_keys: HashMap<String, String>,
    defaults: Vec<(String, String)>,
    links: Vec<Link>,
}

pub(super) fn read(text: &str, options: &ReadOptions, draft: &mut Draft) -> Result<(), Error> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let (mut document, mut lines) = (Document::default(), Lines::of(text));
    loop {
        let line = lines.at(reader.buffer_position() as usize);
        let step = match reader.read_event().map_err(|error| malformed(error).at(line))? {
            Event::Start(tag) => document.start(&tag, line, draft),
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
    add_links(&document.links, &document.defaults, options, draft)
}

fn malformed(error: impl ToString) -> Error {
    Error::invalid(format!("malformed XML: {}", error.to_string().chars().take(200).collect::<String>()))
}

fn attribute(tag: &BytesStart, name: &str) -> Result<Option<String>, Error> {
    let Some(found) = tag.try_get_attribute(name).map_err(malformed)? else { return Ok(None) };
    Ok(Some(found.normalized_value(XmlVersion::Implicit1_0).map_err(malformed)?.into_owned()))
}

impl Document {
    fn start(&mut self, tag: &BytesStart, line: usize, draft: &mut Draft) -> Result<(), Error> {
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
                let name = attribute(tag, "attr.name")?.unwrap_or_else(|| id.clone());
                self.names_of_keys.insert(id, name.clone());
                let for_edges = attribute(tag, "for")?.is_none_or(|scope| scope == "edge" || scope == "all");
                Open::Key(for_edges.then_some(name))
            }
            (Some(Open::Key(Some(name))), "default") => Open::Value(name.clone(), String::new()),
            (_, "graph") => {
                self.graphs += usize::from(self.open.len() == 1);
                if self.graphs > 1 {
                    return Err(Error::ambiguous("a second graph starts here; keep one graph in a file"));
                }
                Open::Graph
            }
            (Some(Open::Graph), "node") => {
                declare_vertex(draft, &required("id")?, line)?;
                Open::Other
            }
            (Some(Open::Graph), "edge") => {
                // Some writers put the weight on the element itself.
                let attributes =
                    attribute(tag, "weight")?.map(|weight| ("weight".to_owned(), weight)).into_iter().collect();
                self.links.push(Link { source: required("source")?, target: required("target")?, attributes, line });
                Open::Edge(self.links.len() - 1)
            }
            (Some(Open::Graph), "hyperedge") => {
                return Err(Error::invalid("hyperedges are not read: an edge joins two vertices"));
            }
            (Some(Open::Graph | Open::Edge(_)), "data") => {
                let key = required("key")?;
                Open::Value(self.names_of_keys.get(&key).cloned().unwrap_or(key), String::new())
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
        match (self.open.last(), name.as_str()) {
            (Some(&Open::Edge(link)), _) => self.links[link].attributes.push((name, value)),
            (Some(Open::Key(_)), _) => self.defaults.push((name, value)),
            (_, "springscale") => draft.declared = Declaration::parse(&value)?.unwrap_or_default(),
            (_, "offset") => draft.declared.set("offset", value.trim())?,
            _ => {}
        }
        Ok(())
    }
}
