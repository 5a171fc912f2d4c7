//! What the fuzz targets share: settings drawn from the input, and the bound on memory.

use formats::text::{Decimal, Delimiter, TextOptions};
use formats::{Duplicates, Error, Ids, Instance, Kind, Noted, Output, ReadOptions, Vartype};
use peak_alloc::PeakAlloc;

#[global_allocator]
static MEMORY: PeakAlloc = PeakAlloc;

/// A cell of one byte becomes an id with its name, line and places in several maps.
const BYTES_PER_BYTE: usize = 500;
const FIXED_BYTES: usize = 1 << 18;
const LONGEST_MESSAGE: usize = 1000;

/// Splits off the input's last line if it is `@` and settings, so that any sample file is a seed as it stands.
/// Each byte there changes one setting.
pub fn settings(input: &[u8]) -> (&[u8], ReadOptions) {
    let start = input.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
    match input[start..].strip_prefix(b"@") {
        Some(bytes) => (&input[..start], bytes.iter().take(4).fold(ReadOptions::default(), set)),
        None => (input, ReadOptions::default()),
    }
}

fn set(options: ReadOptions, &byte: &u8) -> ReadOptions {
    fn pick<T: Copy>(all: &[T], choice: usize) -> T {
        all[choice % all.len()]
    }
    let (choice, text) = (usize::from(byte / 16), TextOptions::default());
    let word = || pick(&["1", "2", "name", "label", "weight", "none", "line", "down"], choice).to_owned();
    match byte % 16 {
        0 => options.with_format(pick(formats::Format::ALL, choice)),
        1 => options.with_header(choice % 2 == 0),
        2 => options.with_columns(pick(&["1", "2,1", "2,3,1", "u,v,weight", "weight"], choice).parse().ok()),
        3 => options.with_n(choice),
        4 => options.with_first(pick(&[0, 1, -1, i64::MIN, i64::MAX], choice)),
        5 => options.with_labels(Ids::from_names(["a", "2", "b", "10"]).ok()),
        6 => options.with_duplicates(pick(Duplicates::ALL, choice)),
        7 => options.with_names(word()),
        8 => options.with_vertex_weights(word()),
        9 => options.with_label_column(word()),
        10 => options.with_vartype(Vartype::Spin),
        11 => options.with_comments(choice % 2 == 0),
        12 => options.with_text(text.with_delimiter(pick(Delimiter::ALL, choice))),
        13 => options.with_text(text.with_decimal(pick(Decimal::ALL, choice))),
        _ => options,
    }
}

/// Runs a reader on a file of `size` bytes, and checks its memory and the length of its messages.
pub fn bounded<T>(size: usize, read: impl FnOnce() -> Result<Noted<T>, Error>) -> Option<T> {
    MEMORY.reset_peak_usage();
    let before = MEMORY.current_usage();
    let result = read();
    let used = MEMORY.peak_usage().saturating_sub(before);
    assert!(used <= FIXED_BYTES + BYTES_PER_BYTE * size, "{used} bytes of memory for a file of {size}");
    let messages = result.as_ref().map_or_else(|error| vec![error.to_string()], |read| read.notes.clone());
    assert!(messages.iter().all(|message| message.chars().count() < LONGEST_MESSAGE), "{messages:?}");
    result.ok().map(|read| read.value)
}

/// Reads a file as coins and as a graph. What is read must be written, and read back with the same weights.
pub fn read_instances(bytes: &[u8], options: &ReadOptions) {
    for kind in [Kind::Coins, Kind::Graph] {
        let Some(instance) = bounded(bytes.len(), || formats::parse(bytes, kind, options)) else { continue };
        let mut written = Vec::new();
        formats::write(&mut written, &instance, Output::Table).expect("memory takes any write");
        let again = formats::parse(&written, kind, &ReadOptions::default()).expect("a written table reads back");
        assert_eq!(weights(&instance), weights(&again.value));
    }
}

fn weights(instance: &Instance) -> Vec<u64> {
    let mut weights: Vec<u64> = instance.entries().iter().map(|entry| entry.2.to_bits()).collect();
    weights.sort_unstable();
    weights
}

/// Whether a file is packed. The stated limit bounds its memory then, and not its size.
pub fn is_packed(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0x1f, 0x8b]) || bytes.starts_with(b"PK\x03\x04")
}
