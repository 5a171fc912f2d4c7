//! What `--json` prints.

use anyhow::Result;
use serde::Serialize;

use crate::cli::console::to_stdout;
pub(crate) use crate::solution::VERSION;

/// Prints `value` on one line of stdout.
pub fn print(value: &impl Serialize) -> Result<()> {
    to_stdout(|out| {
        serde_json::to_writer(&mut *out, value)?;
        Ok(writeln!(out)?)
    })
}
