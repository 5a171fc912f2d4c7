//! What the formats share that have a header of counts and then rows of numbers.

use std::collections::HashSet;

use serde_json::Value;

use super::ReadOptions;
use super::draft::Draft;
use crate::declaration::Declaration;
use crate::error::excerpt;
use crate::ids::check_name;
use crate::text::Numbers;
use crate::{Error, Id, Ids, limits};

/// A line that is not empty.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub number: usize,
    pub text: &'a str,
}

/// A format's lines, with its comments set apart.
pub(super) struct Source<'a> {
    pub lines: Vec<Line<'a>>,
    comments: Vec<Line<'a>>,
    numbers: Numbers,
}

impl<'a> Line<'a> {
    pub fn words(&self) -> Vec<&'a str> {
        self.text.split_whitespace().take_while(|word| !word.starts_with(['#', '%'])).collect()
    }

    pub fn error(&self, cause: impl Into<String>) -> Error {
        Error::invalid(cause).at(self.number)
    }

    pub fn expected(&self, form: &str) -> Error {
        self.error(format!("expected `{form}`, but found {}", excerpt(self.text)))
    }

    pub fn count(&self, word: &str) -> Result<u64, Error> {
        word.parse().map_err(|_| self.error(format!("{} is not a count", excerpt(word))))
    }

    pub fn size(&self, word: &str) -> Result<usize, Error> {
        limits::check_n(self.count(word)?).map_err(|error| error.at(self.number))
    }

    /// The position of an id among the `n` that start at `first`.
    pub fn position(&self, word: &str, first: usize, n: usize) -> Result<usize, Error> {
        let position = word.parse::<usize>().ok().and_then(|id| id.checked_sub(first)).filter(|&position| position < n);
        position.ok_or_else(|| {
            self.error(format!("{} is not an id: the header declares {n}, counted from {first}", excerpt(word)))
        })
    }
}

impl<'a> Source<'a> {
    /// Splits text whose comments start with `#`, `%` or one of `markers`.
    pub fn of(text: &'a str, markers: &[char], options: &ReadOptions) -> Result<Self, Error> {
        limits::check_lines(text)?;
        if options.columns.is_some() {
            return Err(Error::invalid("this format has fixed columns; leave --columns out, or give --format list"));
        }
        let lines = text.lines().zip(1..).map(|(text, number)| Line { number, text: text.trim() });
        let (comments, lines): (Vec<_>, Vec<_>) = lines
            .filter(|line| !line.text.is_empty())
            .partition(|line| line.text.starts_with(['#', '%']) || line.text.starts_with(markers));
        let last_words = lines.iter().filter_map(|line| line.text.split_whitespace().next_back());
        Ok(Self { numbers: Numbers::of(last_words, options.text.decimal, false), lines, comments })
    }

    /// The first line that `is_header` takes, and the lines after it. Those before it are titles.
    pub fn header(
        &self,
        form: &str,
        draft: &mut Draft,
        is_header: impl Fn(&str) -> bool,
    ) -> Result<(Line<'a>, &[Line<'a>]), Error> {
        const MOST_TITLES: usize = 3;
        let is_title = |line: &&Line| {
            !is_header(line.text) && line.text.split_whitespace().take(2).all(|word| word.parse::<f64>().is_err())
        };
        let titles = self.lines.iter().take(MOST_TITLES).take_while(is_title).count();
        match (self.lines.get(titles), self.lines.first()) {
            (Some(header), _) if is_header(header.text) => {
                let skipped =
                    |title: &Line| format!("line {}: skipped {} as a title", title.number, excerpt(title.text));
                draft.notes.extend(self.lines[..titles].iter().map(skipped));
                Ok((*header, &self.lines[titles + 1..]))
            }
            (_, Some(first)) => Err(first.expected(form)),
            (_, None) => Err(Error::invalid(format!("the file ends before its header, `{form}`"))),
        }
    }

    pub fn weight(&self, line: &Line, word: &str) -> Result<f64, Error> {
        self.numbers.parse(word, line.number)
    }

    /// Numbers the `n` positions from `first`, unless springscale's own comments give them other ids.
    pub fn declare_ids(&self, first: usize, n: usize, draft: &mut Draft) -> Result<(), Error> {
        let (mut listed, mut seen) = (Vec::new(), HashSet::new());
        for line in &self.comments {
            let Some(comment) = line.text[1..].trim_start().strip_prefix("springscale ") else { continue };
            if let Some(json) = comment.strip_prefix("id ") {
                let id = own_id(json).filter(|id| listed.len() < n && seen.insert(id.to_string()));
                listed.push(id.ok_or_else(|| line.error(format!("{} is not a new id for a row", excerpt(json))))?);
            } else if let Some(declared) = Declaration::parse(comment).map_err(|error| error.at(line.number))? {
                draft.declared = declared;
            }
        }
        draft.ids = Some(if listed.is_empty() {
            Ids::numbered_from(draft.declared.first.unwrap_or(first as i64), n)
        } else {
            Ids::listing(listed, n)
        });
        Ok(())
    }
}

fn own_id(json: &str) -> Option<Id<'static>> {
    match serde_json::from_str(json).ok()? {
        Value::String(name) if check_name(&name).is_ok() => Some(Id::Name(name.into())),
        other => other.as_i64().map(Id::Number),
    }
}

pub(super) fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
}
