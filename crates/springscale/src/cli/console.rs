//! Writing for people: stdout that may be closed early, notes on stderr, and the progress bar.

use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::sync::LazyLock;
use std::time::Duration;

use anyhow::{Context, Result};
use formats::Noted;
use indicatif::{ProgressBar, ProgressStyle};

pub use crate::wording::{bound, counted, decimal};

/// Draws only while stderr is a terminal.
static BAR: LazyLock<ProgressBar> = LazyLock::new(ProgressBar::no_length);

/// Writes a line to stderr. Unlike `eprintln!`, it survives a closed pipe and keeps clear of the progress bar.
macro_rules! say {
    ($($text:tt)*) => { $crate::cli::console::write_line(&format!($($text)*)) };
}
pub(crate) use say;

macro_rules! note {
    ($($text:tt)*) => { $crate::cli::console::say!("note: {}", format_args!($($text)*)) };
}
pub(crate) use note;

pub fn write_line(line: &str) {
    let _nowhere_to_report = BAR.suspend(|| writeln!(io::stderr(), "{line}"));
}

/// Passes on what a reader had to say about a file.
pub fn noting<T>(path: &Path, read: Noted<T>) -> T {
    read.notes.iter().for_each(|remark| note!("{}: {remark}", path.display()));
    read.value
}

/// Runs `write` on a buffered stdout. A reader that has seen enough, as `head` has, is no error.
pub fn to_stdout(write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let mut out = BufWriter::new(Watched { stdout: io::stdout().lock(), closed: false });
    let written = write(&mut out).and_then(|()| out.flush().context("cannot write to stdout"));
    if out.get_ref().closed { Ok(()) } else { written }
}

/// Notes a closed pipe where it happens, since writers wrap the error in types of their own.
struct Watched {
    stdout: io::StdoutLock<'static>,
    closed: bool,
}

impl Watched {
    fn watch<T>(&mut self, result: io::Result<T>) -> io::Result<T> {
        result.inspect_err(|error| self.closed |= error.kind() == io::ErrorKind::BrokenPipe)
    }
}

impl Write for Watched {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.stdout.write(bytes);
        self.watch(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        let flushed = self.stdout.flush();
        self.watch(flushed)
    }
}

/// Shows the progress bar until it is dropped.
pub struct Progress(());

impl Progress {
    pub fn show() -> Self {
        let template = "{spinner} {elapsed_precise} round {prefix} [{bar:24}] {pos}/{len}  {wide_msg}";
        if let Ok(style) = ProgressStyle::with_template(template) {
            BAR.set_style(style.progress_chars("=> "));
        }
        if !BAR.is_hidden() {
            BAR.enable_steady_tick(Duration::from_millis(200));
        }
        Self(())
    }

    pub fn begin_round(&self, round: u64, queries: usize, so_far: String) {
        BAR.update(|state| {
            state.set_len(queries as u64);
            state.set_pos(0);
        });
        BAR.set_prefix(round.to_string());
        BAR.set_message(so_far);
    }

    pub fn count_answer(&self) {
        BAR.inc(1);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        BAR.finish_and_clear();
    }
}

/// Text from elsewhere, without the control characters that would steer a terminal.
pub fn printable(text: &str) -> String {
    text.chars().map(|character| if character.is_control() { ' ' } else { character }).collect()
}
