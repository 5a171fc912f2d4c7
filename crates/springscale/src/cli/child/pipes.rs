//! A thread for each pipe of a child, so that a full pipe never blocks the other two.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::process::{ChildStderr, ChildStdin, ChildStdout};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::Builder;
use std::time::Duration;

use oracle::Set;

/// Room for any f64 in plain decimals.
pub const LONGEST_ANSWER: usize = 4096;
const STDERR_BYTES_KEPT: usize = 2000;
const STDERR_LINES_SHOWN: usize = 12;

pub enum Event {
    Line(String),
    /// A line went past [`LONGEST_ANSWER`].
    Endless,
    /// The output ended. An unfinished line is dropped, since a number that is cut short is still a number.
    End,
}

/// Writes each set that is sent as a line, and closes the pipe when the sender is dropped.
pub fn write_queries(stdin: ChildStdin) -> io::Result<Sender<Set>> {
    let (sender, sets) = mpsc::channel::<Set>();
    Builder::new().spawn(move || -> io::Result<()> {
        let mut pipe = BufWriter::with_capacity(1 << 16, stdin);
        let mut digits = itoa::Buffer::new();
        for set in sets {
            for (place, id) in set.to_vec().into_iter().enumerate() {
                if place > 0 {
                    pipe.write_all(b" ")?;
                }
                pipe.write_all(digits.format(id).as_bytes())?;
            }
            pipe.write_all(b"\n")?;
            pipe.flush()?;
        }
        Ok(())
    })?;
    Ok(sender)
}

/// Reports each line, trimmed, for as long as `report` accepts them.
pub fn read_answers(stdout: ChildStdout, report: impl Fn(Event) -> bool + Send + 'static) -> io::Result<()> {
    Builder::new().spawn(move || {
        let mut pipe = BufReader::new(stdout);
        loop {
            let mut line = Vec::new();
            let _ends_like_any_other = pipe.by_ref().take(LONGEST_ANSWER as u64).read_until(b'\n', &mut line);
            if !line.ends_with(b"\n") {
                return report(if line.len() == LONGEST_ANSWER { Event::Endless } else { Event::End });
            }
            if !report(Event::Line(String::from_utf8_lossy(&line).trim_start_matches('\u{feff}').trim().to_owned())) {
                return false;
            }
        }
    })?;
    Ok(())
}

/// The end of what a child has written to stderr.
pub struct StderrTail {
    bytes: Arc<Mutex<VecDeque<u8>>>,
    ended: Receiver<()>,
}

impl StderrTail {
    pub fn follow(mut stderr: ChildStderr) -> io::Result<Self> {
        let bytes = Arc::new(Mutex::new(VecDeque::new()));
        let (end, ended) = mpsc::channel();
        let shared = Arc::clone(&bytes);
        Builder::new().spawn(move || {
            let mut chunk = [0; 8192];
            while let Ok(length @ 1..) = stderr.read(&mut chunk) {
                let mut tail = shared.lock().unwrap_or_else(PoisonError::into_inner);
                tail.extend(&chunk[..length]);
                let excess = tail.len().saturating_sub(STDERR_BYTES_KEPT);
                tail.drain(..excess);
            }
            end.send(())
        })?;
        Ok(Self { bytes, ended })
    }

    /// The last lines, once the pipe has ended or `patience` has run out.
    pub fn settled(&self, patience: Duration) -> String {
        let _ = self.ended.recv_timeout(patience);
        let mut bytes = self.bytes.lock().unwrap_or_else(PoisonError::into_inner);
        let text = String::from_utf8_lossy(bytes.make_contiguous());
        let lines: Vec<&str> = text.trim_end().lines().collect();
        lines[lines.len().saturating_sub(STDERR_LINES_SHOWN)..].join("\n")
    }
}
