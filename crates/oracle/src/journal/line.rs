//! The lines of a journal file.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::Problem;
use super::members::Members;
use crate::Set;

pub(super) const FORMAT: &str = "springscale-journal";
pub(super) const VERSION: u64 = 1;
/// Room for a bitmap of the most ids, or for millions of labels.
pub(super) const LONGEST_LINE: u64 = 1 << 28;

/// A set, and where a search asked for it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Query {
    /// Its place among the search's queries, from 1.
    pub number: u64,
    /// Its round, from 1.
    pub round: u64,
    /// The set to measure.
    pub set: Set,
}

/// One answer in a journal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Record {
    /// What was asked.
    pub query: Query,
    /// What was answered.
    pub reading: f64,
    /// Whether this replaces the last reading before it with the same number and set.
    pub corrects: bool,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Header {
    pub format: String,
    pub version: u64,
    pub id: String,
    /// None means 1.
    pub revision: Option<u64>,
    pub problem: Problem,
}

/// From here on, the journal serves this problem. A result or a memo rides on such a line, which every release can read.
#[derive(Serialize)]
pub(super) struct ChangeLine<'a> {
    pub problem: &'a Problem,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub revision: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ended: Option<&'a Ending>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub memos: Option<&'a Memos>,
}

impl<'a> ChangeLine<'a> {
    pub fn of(problem: &'a Problem) -> Self {
        Self { problem, revision: None, ended: None, memos: None }
    }
}

/// What callers keep in the journal, by name.
pub(super) type Memos = BTreeMap<String, Box<RawValue>>;

/// What a search made of the answers.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Ending {
    /// The digest of the answers at the time, so that a line edited since then does not go unnoticed.
    pub answers: String,
    pub result: Box<RawValue>,
}

#[derive(Serialize)]
pub(super) struct AnswerLine<'a> {
    pub query: u64,
    pub round: u64,
    pub reading: f64,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub corrects: bool,
    #[serde(flatten)]
    pub members: &'a Members,
}

impl AnswerLine<'_> {
    /// No answer line is longer than this, its members aside.
    pub const MOST_BYTES: usize = 128;
}

/// Any line after the header. Unknown fields are ignored, so that later releases can add some.
#[derive(Deserialize)]
pub(super) struct BodyLine {
    problem: Option<Problem>,
    revision: Option<u64>,
    ended: Option<Ending>,
    #[serde(default)]
    memos: Memos,
    query: Option<u64>,
    round: Option<u64>,
    reading: Option<f64>,
    #[serde(default)]
    corrects: bool,
    ids: Option<String>,
    bits: Option<String>,
}

pub(super) enum Entry {
    Answer(Record),
    Change { problem: Problem, revision: Option<u64>, ended: Option<Ending>, memos: Memos },
}

impl BodyLine {
    pub fn into_entry(self, n: usize) -> Result<Entry, String> {
        if let Some(problem) = self.problem {
            problem.validate().map_err(|error| error.to_string())?;
            if problem.n != n {
                return Err("it changes n".to_owned());
            }
            return Ok(Entry::Change { problem, revision: self.revision, ended: self.ended, memos: self.memos });
        }
        let (Some(number), Some(round), Some(reading)) = (self.query, self.round, self.reading) else {
            return Err("an answer needs \"query\", \"round\" and \"reading\"".to_owned());
        };
        let members = match (self.ids, self.bits) {
            (Some(list), None) => Members::Ids(list),
            (None, Some(bitmap)) => Members::Bits(bitmap),
            _ => return Err("an answer needs either \"ids\" or \"bits\"".to_owned()),
        };
        let query = Query { number, round, set: members.to_set(n)? };
        Ok(Entry::Answer(Record { query, reading, corrects: self.corrects }))
    }
}
