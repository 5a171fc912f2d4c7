//! GML: nested lists of keys and values.

use super::attributes::{Attribute, Element};
use super::{Network, set_graph_attribute};
use crate::error::excerpt;
use crate::read::draft::Draft;
use crate::read::{ReadOptions, words};
use crate::text::Lines;
use crate::{Error, limits};

#[derive(Clone, Copy)]
enum Token<'a> {
    Open,
    Close,
    Word(&'a str),
    Quoted(&'a str),
}

struct Tokens<'a> {
    text: &'a str,
    rest: &'a str,
    lines: Lines<'a>,
    /// The line of the last token.
    line: usize,
}

impl<'a> Tokens<'a> {
    fn next(&mut self) -> Result<Option<Token<'a>>, Error> {
        self.rest = self.rest.trim_start();
        while self.rest.starts_with('#') {
            self.rest = self.rest.split_once('\n').map_or("", |(_, after)| after.trim_start());
        }
        let rest = self.rest;
        let Some(first) = rest.chars().next() else { return Ok(None) };
        self.line = self.lines.at(self.text.len() - rest.len());
        let (token, length) = match first {
            '[' => (Token::Open, 1),
            ']' => (Token::Close, 1),
            '"' => {
                let (inside, _) = rest[1..].split_once('"').ok_or_else(|| self.error("a quote is never closed"))?;
                (Token::Quoted(inside), inside.len() + 2)
            }
            _ => {
                let end = rest.find(|c: char| c.is_whitespace() || "[]\"".contains(c)).unwrap_or(rest.len());
                (Token::Word(&rest[..end]), end)
            }
        };
        self.rest = &rest[length..];
        Ok(Some(token))
    }

    fn error(&self, cause: impl Into<String>) -> Error {
        Error::invalid(cause).at(self.line)
    }
}

pub(in crate::read) fn read(text: &str, options: &ReadOptions, draft: &mut Draft) -> Result<(), Error> {
    let mut tokens = Tokens { text, rest: text, lines: Lines::of(text), line: 1 };
    let (mut path, mut graphs, mut network) = (Vec::new(), 0, Network::default());
    // The attributes of the node or edge that is open, and its line.
    let (mut attributes, mut line) = (Vec::new(), 0);
    while let Some(token) = tokens.next()? {
        let key = match (token, &path[..]) {
            (Token::Word(key), _) if key.starts_with(|c: char| c.is_alphabetic() || c == '_') => key,
            (Token::Close, [_, ..]) => {
                match path[..] {
                    ["graph", "node"] => {
                        let id = take(&mut attributes, "id", line)?;
                        network.nodes.all.push(Element::node(id, std::mem::take(&mut attributes), line));
                    }
                    ["graph", "edge"] => {
                        let ends = [take(&mut attributes, "source", line)?, take(&mut attributes, "target", line)?];
                        network.edges.all.push(Element { ends, attributes: std::mem::take(&mut attributes), line });
                    }
                    _ => {}
                }
                path.pop();
                continue;
            }
            (Token::Word(found) | Token::Quoted(found), _) => {
                return Err(tokens.error(format!("expected a GML key, but found {}", excerpt(found))));
            }
            _ => return Err(tokens.error("expected a GML key, but found a bracket")),
        };
        match (tokens.next()?, &path[..]) {
            (Some(Token::Open), _) => {
                path.push(key);
                limits::check_nesting(path.len()).map_err(|error| error.at(tokens.line))?;
                graphs += usize::from(path == ["graph"]);
                if graphs > 1 {
                    return Err(
                        Error::ambiguous("a second graph starts here; keep one graph in a file").at(tokens.line)
                    );
                }
                if path.len() == 2 {
                    (attributes, line) = (Vec::new(), tokens.line);
                }
            }
            (Some(Token::Word(value) | Token::Quoted(value)), ["graph", "node" | "edge", inner @ ..])
                if !inner.first().is_some_and(|list| words::is_drawing(list)) =>
            {
                let value = quick_xml::escape::unescape(value).unwrap_or(value.into());
                attributes.push(Attribute::new(key, value, !inner.is_empty()));
            }
            (Some(Token::Word(value) | Token::Quoted(value)), ["graph"]) => {
                set_graph_attribute(key, value, draft).map_err(|error| error.at(tokens.line))?;
            }
            (Some(Token::Word(_) | Token::Quoted(_)), _) => {}
            (Some(Token::Close) | None, _) => {
                return Err(tokens.error(format!("the key {} has no value", excerpt(key))));
            }
        }
    }
    match (path.last(), graphs) {
        (Some(open), _) => Err(tokens.error(format!("the file ends inside {}; is it cut short?", excerpt(open)))),
        (None, 0) => Err(Error::invalid("there is no `graph [ … ]`")),
        _ => network.add_to(draft, options),
    }
}

fn take(attributes: &mut Vec<Attribute>, key: &str, line: usize) -> Result<String, Error> {
    let at = attributes.iter().position(|attribute| !attribute.nested && &*attribute.name == key);
    at.map(|at| attributes.remove(at).value).ok_or_else(|| Error::invalid(format!("`{key}` is missing here")).at(line))
}
