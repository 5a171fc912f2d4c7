//! The cell that lists a pool's items: words between spaces, in quotes where they need them.

use std::collections::{BTreeSet, HashSet};

use super::Medium;
use super::conversions::{is_converted, is_plain_number};
use crate::Ids;
use crate::error::excerpt;

/// Excel's limit on a cell in UTF-16 units, less one for the apostrophe that guards a formula.
const LONGEST_CELL: usize = 32_766;

/// A word for each item. In CSV, where a cell has no type, quotes also keep a spreadsheet from converting it.
fn spelled(labels: &[String], medium: Medium) -> Vec<String> {
    let at_risk = medium == Medium::Csv && is_converted(labels);
    let word = |label: &String| {
        if label.contains(|c: char| c.is_whitespace() || c == '"') || at_risk && !is_plain_number(label) {
            format!("\"{}\"", label.replace('"', "\"\""))
        } else {
            label.clone()
        }
    };
    labels.iter().map(word).collect()
}

fn labels(items: &[usize], ids: &Ids) -> Vec<String> {
    items.iter().map(|&item| ids.id(item).to_string()).collect()
}

/// One item in a cell of its own.
pub(super) fn label(label: String, medium: Medium) -> String {
    if medium == Medium::Csv && is_converted(&label.split(' ').collect::<Vec<_>>()) {
        format!("\"{label}\"")
    } else {
        label
    }
}

/// All the items in one cell.
pub(super) fn cell(items: &[usize], ids: &Ids, medium: Medium) -> String {
    spelled(&labels(items, ids), medium).join(" ")
}

/// The items in as many cells as a spreadsheet needs for them.
pub(super) fn cells(items: &[usize], ids: &Ids, medium: Medium) -> Vec<String> {
    let labels = labels(items, ids);
    let (mut cells, mut start, mut length) = (Vec::new(), 0, 0);
    for (at, word) in spelled(&labels, medium).iter().enumerate() {
        let units = word.encode_utf16().count();
        if at > start && length + units > LONGEST_CELL {
            cells.push(spelled(&labels[start..at], medium).join(" "));
            (start, length) = (at, 0);
        }
        length += units + 1;
    }
    cells.push(spelled(&labels[start..], medium).join(" "));
    cells
}

fn words(cell: &str) -> BTreeSet<String> {
    let (mut words, mut word, mut in_quotes) = (BTreeSet::new(), String::new(), false);
    let mut characters = cell.chars().chain([' ']).peekable();
    while let Some(c) = characters.next() {
        match c {
            '"' if in_quotes && characters.next_if_eq(&'"').is_some() => word.push('"'),
            '"' => in_quotes = !in_quotes,
            c if c.is_whitespace() && !in_quotes => words.extend((!word.is_empty()).then(|| std::mem::take(&mut word))),
            c => word.extend(c.to_lowercase()),
        }
    }
    words
}

/// An item that a returned cell adds to its pool or lacks, if the cell is a list of items at all. What a spreadsheet
/// has garbled is not: the row's code still vouches for the pool.
pub(super) fn difference(returned: &str, items: &[usize], ids: &Ids) -> Option<String> {
    let asked = cell(items, ids, Medium::Workbook);
    let (listed, wanted) = (words(returned), words(&asked));
    let is_cut_short = asked.len() > LONGEST_CELL && returned.len() >= LONGEST_CELL / 2;
    // `1 234` is one number where spaces group digits.
    let is_joined = returned == asked.replace(' ', "");
    if listed == wanted || listed.is_empty() || is_cut_short || is_joined || is_converted(&labels(items, ids)) {
        return None;
    }
    let names: HashSet<String> = ids.listed().iter().map(|id| id.to_string().to_lowercase()).collect();
    let is_numbered = |word: &str| {
        let offset = word.parse::<i64>().ok().zip(ids.first()).and_then(|(number, first)| number.checked_sub(first));
        offset.and_then(|offset| usize::try_from(offset).ok()).is_some_and(|offset| offset < ids.len())
    };
    if !listed.iter().all(|word| names.contains(word) || is_numbered(word)) {
        return None;
    }
    let missing = items.iter().map(|&item| ids.id(item)).find(|id| !listed.contains(&id.to_string().to_lowercase()));
    let lacks = missing.map(|id| format!("lacks {}", excerpt(&id.to_string())));
    lacks.or_else(|| listed.difference(&wanted).next().map(|word| format!("adds {}", excerpt(word))))
}
