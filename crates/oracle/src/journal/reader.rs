//! Reads a journal line by line.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use serde::Deserialize;

use super::line::{BodyLine, Ending, Entry, FORMAT, Header, LONGEST_LINE, Memos, VERSION};
use super::store::PADDING;
use super::{Error, Problem, Record};
use crate::Revision;

const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// Yields every record of a journal in the order written, holding one at a time. It takes no lock and changes nothing.
///
/// # Examples
/// ```no_run
/// for record in oracle::journal::Reader::open("run.jsonl")? {
///     let record = record?;
///     println!("{:?} weighs {}", record.query.set.to_vec(), record.reading);
/// }
/// # Ok::<(), oracle::journal::Error>(())
/// ```
#[derive(Debug)]
pub struct Reader {
    lines: Lines,
    pub(super) id: String,
    pub(super) problem: Problem,
    pub(super) revision: u64,
    pub(super) ended: Option<Ending>,
    pub(super) memos: Memos,
    /// Where the last complete record ends, before its line break.
    pub(super) sound_bytes: u64,
}

#[derive(Debug)]
struct Lines {
    input: BufReader<File>,
    current: Vec<u8>,
    count: u64,
    bytes: u64,
}

impl Reader {
    /// Opens a journal and reads its header.
    ///
    /// # Errors
    /// [`Error::Io`], [`Error::NotAJournal`], [`Error::Version`] or [`Error::Damaged`].
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::start(File::open(path)?)?.ok_or(Error::NotAJournal)
    }

    /// The problem as of the records read so far.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// Gives `None` for a file that is empty, or holds only the beginning of a header.
    pub(super) fn start(file: File) -> Result<Option<Self>, Error> {
        #[derive(Deserialize)]
        struct Stamp {
            format: String,
            version: u64,
        }
        let mut lines = Lines { input: BufReader::new(file), current: Vec::new(), count: 0, bytes: 0 };
        lines.advance().map_err(|error| if let Error::Io(_) = error { error } else { Error::NotAJournal })?;
        let text = lines.current.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&lines.current);
        let opening = format!("{{\"format\":\"{FORMAT}\"");
        let looks_like_ours = text.iter().zip(opening.as_bytes()).all(|(found, expected)| found == expected);
        match serde_json::from_slice::<Stamp>(text) {
            Ok(Stamp { format, version: VERSION }) if format == FORMAT => {}
            Ok(Stamp { format, version }) if format == FORMAT => return Err(Error::Version(version)),
            Err(error) if looks_like_ours && error.is_eof() && !lines.is_terminated() => return Ok(None),
            _ => return Err(Error::NotAJournal),
        }
        let header =
            serde_json::from_slice(text).map_err(|error| Error::Invalid(format!("its header is bad: {error}")));
        let Header { id, revision, problem, .. } = header?;
        problem.validate()?;
        let revision = revision.unwrap_or(Revision::V1.number());
        Ok(Some(Self {
            sound_bytes: lines.end_of_text(),
            lines,
            id,
            problem,
            revision,
            ended: None,
            memos: Memos::new(),
        }))
    }

    fn next_record(&mut self) -> Result<Option<Record>, Error> {
        while self.lines.advance()? {
            let line = match serde_json::from_slice::<BodyLine>(&self.lines.current) {
                Ok(line) => line,
                Err(_) if self.lines.is_blank_or_torn() => continue,
                Err(error) => return Err(self.lines.damaged(format!("it is no record (column {})", error.column()))),
            };
            let entry = line.into_entry(self.problem.n).map_err(|cause| self.lines.damaged(cause))?;
            self.sound_bytes = self.lines.end_of_text();
            match entry {
                Entry::Answer(record) => return Ok(Some(record)),
                Entry::Change { problem, revision, ended, memos } => {
                    self.memos.extend(memos);
                    (self.problem, self.ended) = (problem, ended);
                    self.revision = revision.unwrap_or(self.revision);
                }
            }
        }
        Ok(None)
    }
}

impl Iterator for Reader {
    type Item = Result<Record, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_record().transpose()
    }
}

impl Lines {
    fn advance(&mut self) -> Result<bool, Error> {
        self.current.clear();
        let length = self.input.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut self.current)? as u64;
        self.count += 1;
        self.bytes += length;
        // Reserved room may be of any length.
        if length == LONGEST_LINE && !self.current.ends_with(&[PADDING]) {
            return Err(self.damaged(format!("it is longer than {LONGEST_LINE} bytes")));
        }
        Ok(length > 0)
    }

    fn is_terminated(&self) -> bool {
        self.current.ends_with(b"\n")
    }

    /// A write that was cut short leaves either the last line unfinished, or reserved room inside a line.
    fn is_blank_or_torn(&self) -> bool {
        !self.is_terminated()
            || self.current.trim_ascii().is_empty()
            || self.current.windows(16).any(|bytes| bytes == [PADDING; 16])
    }

    fn end_of_text(&self) -> u64 {
        self.bytes - (self.current.len() - self.current.trim_ascii_end().len()) as u64
    }

    fn damaged(&self, cause: String) -> Error {
        Error::Damaged { line: self.count, cause }
    }
}
