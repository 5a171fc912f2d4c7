//! Tells the user how a child failed.

use std::fmt;
use std::process::ExitStatus;
use std::time::Duration;

use oracle::Set;

use super::pipes::LONGEST_ANSWER;
use crate::cli::console::{counted, printable};

pub const FLUSHING_HINT: &str =
    "It must end each answer with a newline and flush its output, as print(x, flush=True) does in Python.";
const IDS_SHOWN: usize = 40;
const CHARACTERS_SHOWN: usize = 80;

#[derive(Clone, Debug)]
pub enum Fault {
    /// The output ended; the status is there if the child also exited.
    Ended(Option<ExitStatus>),
    NotANumber(String),
    NotFinite(String),
    Unmeasured(String),
    /// The line, and why it does not fit the search's range.
    OutOfRange(String, String),
    Unasked(String),
    Endless,
    Silent(Duration),
}

#[derive(Debug)]
pub struct Failure {
    pub fault: Fault,
    /// Counted from 1, where there are several.
    pub job: Option<usize>,
    pub query: Option<Set>,
    pub stderr: String,
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.job {
            Some(job) => write!(out, "job {job} {}", self.fault)?,
            None => write!(out, "it {}", self.fault)?,
        }
        match self.query.as_ref().map(Set::to_vec) {
            Some(ids) if ids.is_empty() => write!(out, "\n  query: the empty set, sent as an empty line")?,
            Some(ids) => {
                write!(out, "\n  query ({}):", counted(ids.len() as u64, "id"))?;
                ids.iter().take(IDS_SHOWN).try_for_each(|id| write!(out, " {id}"))?;
                write!(out, "{}", if ids.len() > IDS_SHOWN { " ..." } else { "" })?;
            }
            None => {}
        }
        if !self.stderr.is_empty() {
            write!(out, "\n  its last stderr:")?;
            self.stderr.lines().try_for_each(|line| write!(out, "\n    {}", printable(line)))?;
        }
        match self.fault {
            Fault::Silent(_) => write!(out, "\n  {FLUSHING_HINT}"),
            Fault::NotANumber(_) | Fault::Unasked(_) => {
                write!(out, "\n  Its stdout must hold one number for each query and nothing else; log to stderr.")
            }
            Fault::Ended(Some(status)) if status.success() => {
                write!(out, "\n  It is started once, and must answer each line of its input with a whole line.")
            }
            _ => Ok(()),
        }
    }
}

impl std::error::Error for Failure {}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let excerpt = |line: &str| line.chars().take(CHARACTERS_SHOWN).collect::<String>();
        match self {
            Self::Ended(Some(status)) => match status.code() {
                Some(code) => write!(out, "exited with status {code}"),
                None => write!(out, "was killed ({status})"),
            },
            Self::Ended(None) => write!(out, "closed its output"),
            Self::NotANumber(line) => write!(out, "answered {:?}, which is not a number", excerpt(line)),
            Self::NotFinite(line) => write!(out, "answered {:?}, which is not a finite number", excerpt(line)),
            Self::Unmeasured(line) => {
                write!(out, "answered {:?}, an instrument's mark of a failed measurement", excerpt(line))
            }
            Self::OutOfRange(line, cause) => write!(out, "answered {:?}: {cause}", excerpt(line)),
            Self::Unasked(line) => write!(out, "printed {:?} when no query was waiting", excerpt(line)),
            Self::Endless => write!(out, "printed {LONGEST_ANSWER} bytes without ending the line"),
            Self::Silent(timeout) => write!(out, "was silent past the timeout of {} s", timeout.as_secs_f64()),
        }
    }
}
