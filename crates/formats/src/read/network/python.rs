//! networkx's edge lists, which end each row with a Python dictionary: `u v {'weight': 1.5}`.

use std::mem::take;

use super::Network;
use super::attributes::{Attribute, Element};
use crate::Error;
use crate::read::draft::Draft;
use crate::read::{ReadOptions, words};
use crate::text::Row;

pub(in crate::read) fn has_dictionary(row: &Row) -> bool {
    row.get(2).starts_with('{')
}

pub(in crate::read) fn read(rows: &[Row], options: &ReadOptions, draft: &mut Draft) -> Result<(), Error> {
    let mut network = Network::default();
    for row in rows {
        let rest = row.cells().skip(2).collect::<Vec<_>>().join(&row.delimiter().as_char().to_string());
        let attributes =
            if has_dictionary(row) { dictionary(&rest) } else { Some(vec![Attribute::new("weight", rest, false)]) };
        let unclosed =
            || Error::invalid(format!("the attributes of {} are never closed", row.excerpt())).at(row.line());
        let ends = [0, 1].map(|column| row.get(column).to_owned());
        network.edges.all.push(Element { ends, attributes: attributes.ok_or_else(unclosed)?, line: row.line() });
    }
    network.add_to(draft, options)
}

fn dictionary(text: &str) -> Option<Vec<Attribute>> {
    let (mut attributes, mut key, mut token) = (Vec::new(), None::<String>, String::new());
    // For each open brace, whether it is inside a drawing's settings.
    let (mut open, mut quote, mut brackets) = (Vec::<bool>::new(), None, 0usize);
    let mut chars = text.chars();
    while let Some(c) = chars.next() {
        match c {
            '\\' => token.extend(chars.next()),
            _ if quote == Some(c) => quote = None,
            _ if quote.is_some() => token.push(c),
            '\'' | '"' => quote = Some(c),
            '(' | '[' | ')' | ']' => {
                brackets = if matches!(c, '(' | '[') { brackets + 1 } else { brackets.checked_sub(1)? };
                token.push(c);
            }
            _ if brackets > 0 => token.push(c),
            ':' => key = Some(take(&mut token).trim().to_owned()),
            '{' => open.push(key.take().is_some_and(|key| words::is_drawing(&key)) || open.last() == Some(&true)),
            ',' | '}' => {
                let value = take(&mut token);
                if let Some(key) = key.take().filter(|_| open.last() == Some(&false) && value.trim() != "None") {
                    attributes.push(Attribute::new(key, value, open.len() > 1));
                }
                if c == '}' && open.pop().is_some() && open.is_empty() {
                    return Some(attributes);
                }
            }
            _ => token.push(c),
        }
    }
    None
}
