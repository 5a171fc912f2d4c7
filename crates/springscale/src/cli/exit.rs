//! The exit statuses that scripts rely on.

use std::process::ExitCode;

use crate::Status;
use crate::cli::interrupt::Interrupted;

#[derive(Clone, Copy, Debug)]
pub enum Exit {
    /// Verified, or for a command that runs no search, done.
    Success,
    /// Bad usage, or a file that cannot be read or written.
    BadInput,
    Unverified,
    OracleFailed,
    Interrupted(Interrupted),
}

impl Exit {
    pub fn of(status: Status) -> Self {
        if status.is_success() { Self::Success } else { Self::Unverified }
    }
}

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> Self {
        Self::from(match exit {
            Exit::Success => 0,
            Exit::BadInput => 2,
            Exit::Unverified => 3,
            Exit::OracleFailed => 4,
            Exit::Interrupted(interrupted) => interrupted.exit_status(),
        })
    }
}
