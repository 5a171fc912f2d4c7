//! Turns Ctrl-C into an error, so that answers are saved and children are stopped on the way out.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::{fmt, io};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

/// Holds the number of the signal received, or 0.
#[derive(Clone, Default)]
pub struct Interrupt(Arc<AtomicUsize>);

#[derive(Clone, Copy, Debug)]
pub struct Interrupted {
    signal: u8,
}

impl Interrupt {
    /// From now on a first signal is only noted; a second one ends the process.
    pub fn catch() -> io::Result<Self> {
        let interrupt = Self::default();
        let seen = Arc::new(AtomicBool::new(false));
        for signal in [SIGINT, SIGTERM] {
            flag::register_conditional_default(signal, Arc::clone(&seen))?;
            flag::register(signal, Arc::clone(&seen))?;
            flag::register_usize(signal, Arc::clone(&interrupt.0), signal as usize)?;
        }
        // With a handler, a file size limit is an error like a full disk, and not the end of the process.
        #[cfg(unix)]
        flag::register(signal_hook::consts::SIGXFSZ, Arc::default())?;
        Ok(interrupt)
    }

    pub fn check(&self) -> Result<(), Interrupted> {
        match self.0.load(Ordering::Relaxed) {
            0 => Ok(()),
            signal => Err(Interrupted { signal: signal as u8 }),
        }
    }
}

impl Interrupted {
    /// What a shell reports for a process that this signal ended.
    pub fn exit_status(self) -> u8 {
        128 + self.signal
    }
}

impl fmt::Display for Interrupted {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "interrupted")
    }
}

impl std::error::Error for Interrupted {}
