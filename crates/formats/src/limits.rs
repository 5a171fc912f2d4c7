//! Sizes past which input is refused. Memory follows the bytes read, never a count that a header claims.

use crate::{Error, ErrorKind};

/// The largest file, in bytes.
pub const FILE_BYTES: usize = 256 << 20;
/// The most bytes that a `.gz` file or a workbook may unpack to.
pub const UNPACKED_BYTES: usize = FILE_BYTES;
/// The longest line, in bytes. GraphML, GML and JSON may stand on one line of any length.
pub const LINE_BYTES: usize = 1 << 20;
/// The deepest nesting in GraphML, GML and JSON.
pub const NESTING: usize = 100;
/// The most coins or vertices.
pub const N: u64 = 1_000_000_000_000;
/// The most coins or edges that a [`Generator`](crate::Generator) makes.
pub const GENERATED: usize = 10_000_000;

pub(crate) fn exceeded(message: String) -> Error {
    Error::new(ErrorKind::Limit, message)
}

pub(crate) fn check_n(n: u64) -> Result<usize, Error> {
    let within = usize::try_from(n).ok().filter(|_| n <= N);
    within.ok_or_else(|| exceeded(format!("n = {n} is past the limit of {N} coins or vertices")))
}

pub(crate) fn check_file(bytes: u64) -> Result<(), Error> {
    if bytes > FILE_BYTES as u64 {
        return Err(exceeded(format!("the file is past the limit of {} MiB", FILE_BYTES >> 20)));
    }
    Ok(())
}

pub(crate) fn check_unpacked(bytes: u64) -> Result<(), Error> {
    if bytes > UNPACKED_BYTES as u64 {
        return Err(exceeded(format!("unpacked, the file is past the limit of {} MiB", UNPACKED_BYTES >> 20)));
    }
    Ok(())
}

pub(crate) fn check_lines(text: &str) -> Result<(), Error> {
    match text.lines().position(|line| line.len() > LINE_BYTES) {
        Some(at) => Err(exceeded(format!("the line is past the limit of {} MiB", LINE_BYTES >> 20)).at(at + 1)),
        None => Ok(()),
    }
}

pub(crate) fn check_nesting(depth: usize) -> Result<(), Error> {
    if depth > NESTING {
        return Err(exceeded(format!("the nesting is past the limit of {NESTING} levels")));
    }
    Ok(())
}
