//! Telling what separates a table's fields.

use super::{comment_text, looks_numeric};
use crate::Error;
use crate::choice::choice;
use crate::error::excerpt;

choice! {
    /// What separates the fields of a row.
    Delimiter {
        /// One tab.
        Tab = "tab" | "\t" | "\\t",
        /// A semicolon.
        Semicolon = "semicolon" | ";",
        /// A comma.
        Comma = "comma" | ",",
        /// A vertical bar.
        Bar = "bar" | "|",
        /// Any run of spaces and tabs.
        Space = "space" | " ",
    }
}

const SAMPLED_LINES: usize = 200;

/// A line with each quoted field replaced by a letter.
struct Sampled {
    line: usize,
    text: String,
}

impl Delimiter {
    pub(crate) fn as_char(self) -> char {
        match self {
            Self::Tab => '\t',
            Self::Semicolon => ';',
            Self::Comma => ',',
            Self::Bar => '|',
            Self::Space => ' ',
        }
    }

    /// The first delimiter that most lines have. Those that labels and numbers may hold come last.
    pub(crate) fn detect(text: &str) -> Result<Self, Error> {
        let sample = sample(text);
        let having = |delimiter: Self| sample.iter().filter(|line| line.text.contains(delimiter.as_char())).count();
        // Titles may outnumber the rows of a short table, but they never end it.
        let closes = |delimiter: Self| {
            let closing = sample.iter().rev().take_while(|line| line.text.contains(delimiter.as_char())).count();
            closing >= 2
                || closing == 1
                    && matches!(&sample[..], [title, row] if words(title) == 1 || words(title) != words(row))
        };
        let fits = |delimiter: &Self| having(*delimiter) * 2 > sample.len() || sample.len() < 8 && closes(*delimiter);
        match Self::ALL.iter().copied().find(fits) {
            Some(Self::Tab) if mixes_tabs_and_spaces(&sample) => Ok(Self::Space),
            Some(Self::Comma) => comma_or_space(&sample),
            Some(delimiter) => Ok(delimiter),
            None => Ok(Self::ALL.iter().copied().rev().max_by_key(|&delimiter| having(delimiter)).unwrap_or(Self::Tab)),
        }
    }
}

fn sample(text: &str) -> Vec<Sampled> {
    let mut sample: Vec<Sampled> = Vec::new();
    let mut inside_quotes = false;
    for (at, line) in text.lines().enumerate() {
        if !inside_quotes {
            if sample.len() == SAMPLED_LINES {
                break;
            }
            if line.trim().is_empty() || comment_text(line).is_some_and(|comment| !comment.contains('#')) {
                continue;
            }
            sample.push(Sampled { line: at + 1, text: String::new() });
        }
        let Some(Sampled { text: masked, .. }) = sample.last_mut() else { continue };
        let mut previous = ' ';
        for c in line.trim().chars() {
            match c {
                '"' if inside_quotes => inside_quotes = false,
                '"' if " \t;,|\"".contains(previous) => {
                    inside_quotes = true;
                    masked.push('q');
                }
                _ if inside_quotes => {}
                _ => masked.push(c),
            }
            previous = c;
        }
        // Remarks and networkx's attributes have punctuation of their own.
        if let Some(end) = [" # ", " {'"].iter().filter_map(|start| masked.find(start)).min()
            && !masked[..end].contains(['\t', ';', ','])
        {
            masked.truncate(end);
        }
    }
    sample
}

fn words(line: &Sampled) -> usize {
    line.text.split_whitespace().count()
}

fn all_numbers(line: &str) -> bool {
    line.split_whitespace().all(looks_numeric)
}

fn mixes_tabs_and_spaces(sample: &[Sampled]) -> bool {
    let numeric = || sample.iter().filter(|line| all_numbers(&line.text));
    let several = |field: &str| field.trim().contains(' ') && !looks_numeric(field);
    numeric().count() * 2 > sample.len() && numeric().any(|line| line.text.split('\t').any(several))
}

/// `a b 1,5` has three fields and a decimal comma, or two fields.
fn comma_or_space(sample: &[Sampled]) -> Result<Delimiter, Error> {
    let decimal = |line: &Sampled| {
        let mut spelled = line.text.split_whitespace().enumerate().filter(|(_, word)| word.contains(','));
        spelled.all(|(at, word)| at > 0 && looks_numeric(word) && !word.ends_with(',') && !word.starts_with(','))
    };
    let Some(start) = sample.iter().position(|line| line.text.contains(',') && decimal(line)) else {
        return Ok(Delimiter::Comma);
    };
    let (rows, first) = (&sample[start..], &sample[start]);
    let above = start.checked_sub(1).map(|at| &sample[at]);
    if !rows.iter().all(decimal) {
        return Ok(Delimiter::Comma);
    }
    let without_comma =
        above.into_iter().chain(rows).any(|line| !line.text.contains(',') && words(line) == words(first));
    if without_comma || rows.iter().all(|line| all_numbers(&line.text)) {
        return Ok(Delimiter::Space);
    }
    if above.is_some_and(|line| line.text.contains(',')) || rows.iter().any(|line| words(line) != words(first)) {
        return Ok(Delimiter::Comma);
    }
    Err(Error::ambiguous(format!(
        "the comma in {} may be a decimal mark or a delimiter; give --delimiter space or --delimiter comma",
        excerpt(&first.text)
    ))
    .at(first.line))
}
