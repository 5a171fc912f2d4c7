//! What can go wrong with a journal.

use std::io;

/// Why a journal cannot be read or written. A journal that is refused is left as it was.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file system failed, as when the disk is full.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// Another writer holds the file.
    #[error("it is in use by another run")]
    InUse,
    /// The file does not begin with a journal's header.
    #[error("it is not a springscale journal")]
    NotAJournal,
    /// The header names a format version that this release does not know.
    #[error("it has format version {0}, which needs a newer springscale")]
    Version(u64),
    /// A complete line is not a valid record.
    #[error("line {line} is damaged: {cause}; mend or delete that line, and the other answers will be used")]
    #[non_exhaustive]
    Damaged {
        /// The line, counted from 1.
        line: u64,
        /// What is wrong with it.
        cause: String,
    },
    /// The model, `n` or the labels differ, so the answers mean something else. The text says how.
    #[error("it belongs to another problem: {0}")]
    OtherProblem(String),
    /// The oracle's name or a setting differs; see [`Journal::carry_over`](super::Journal::carry_over).
    #[error("it belongs to another problem: {0}")]
    OtherRun(String),
    /// The caller's data cannot be recorded. The text says why.
    #[error("{0}")]
    Invalid(String),
    /// An answer arrived and could not be written, so the error carries it.
    #[error("the reading {reading} of query {query} could not be written")]
    #[non_exhaustive]
    Unsaved {
        /// The query's number.
        query: u64,
        /// Its reading.
        reading: f64,
        /// The file system's error.
        source: io::Error,
    },
    /// The journal was begun under a revision of the searches that this release does not know, so it cannot be resumed.
    #[error("it follows revision {0} of the searches, which needs a newer springscale")]
    Revision(u64),
}
