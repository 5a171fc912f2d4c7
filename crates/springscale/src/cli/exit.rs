//! The exit statuses that scripts rely on.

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

    pub fn status(self) -> u8 {
        match self {
            Self::Success => 0,
            Self::BadInput => 2,
            Self::Unverified => 3,
            Self::OracleFailed => 4,
            Self::Interrupted(interrupted) => interrupted.exit_status(),
        }
    }
}
