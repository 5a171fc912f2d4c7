//! The two spellings of a set in a journal, and the fingerprint that finds it again.

use std::fmt::Write;
use std::ops::Range;

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use serde::Serialize;

use crate::order::mix;
use crate::{Order, Set};

/// 128 bits that depend only on a set's members.
pub(super) type Fingerprint = [u64; 2];

pub(super) fn fingerprint(set: &Set) -> Fingerprint {
    set.iter().fold([0, 0], |[first, second]: Fingerprint, id| {
        let mixed = mix(0, id as u64);
        [first.wrapping_add(mixed), second.wrapping_add(mix(mixed, 0))]
    })
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Members {
    /// Ids and inclusive runs, such as `0-3 7`.
    Ids(String),
    /// Base64 of a bitmap in which id `i` is bit `i % 8` of byte `i / 8`.
    Bits(String),
}

impl Members {
    /// Spells `set` as a list, unless the list is long and a bitmap is shorter.
    pub(super) fn of(set: &Set) -> Self {
        const ALWAYS_LISTED: usize = 64;
        let ids = set.to_vec();
        let bitmap_bytes = ids.last().map_or(0, |last| last / 8 + 1);
        let mut list = String::new();
        for run in ids.chunk_by(|id, next| id + 1 == *next) {
            let gap = if list.is_empty() { "" } else { " " };
            let _infallible = match run {
                [first, .., last] => write!(list, "{gap}{first}-{last}"),
                _ => write!(list, "{gap}{}", run[0]),
            };
            if list.len() > ALWAYS_LISTED.max(bitmap_bytes * 4 / 3) {
                let mut bitmap = vec![0u8; bitmap_bytes];
                ids.iter().for_each(|id| bitmap[id / 8] |= 1 << (id % 8));
                return Self::Bits(BASE64.encode(bitmap));
            }
        }
        Self::Ids(list)
    }

    pub(super) fn text_len(&self) -> usize {
        let (Self::Ids(text) | Self::Bits(text)) = self;
        text.len()
    }

    pub(super) fn to_set(&self, n: usize) -> Result<Set, String> {
        let runs = match self {
            Self::Ids(list) => list.split_whitespace().map(parse_run).collect::<Result<_, _>>()?,
            Self::Bits(text) => runs_in(&BASE64.decode(text).map_err(|_| "\"bits\" is not base64")?),
        };
        match runs.iter().find(|run| run.end > n) {
            Some(run) => Err(format!("id {} is not below n = {n}", run.end - 1)),
            None => Ok(Set::from_positions(&Order::natural(n), runs)),
        }
    }
}

fn parse_run(word: &str) -> Result<Range<usize>, String> {
    let (first, last) = word.split_once('-').unwrap_or((word, word));
    match (first.parse::<usize>(), last.parse::<usize>()) {
        (Ok(first), Ok(last)) if first <= last => Ok(first..last.saturating_add(1)),
        _ => Err(format!("{word:?} is neither an id nor a run of ids")),
    }
}

fn runs_in(bitmap: &[u8]) -> Vec<Range<usize>> {
    let mut runs = Vec::new();
    for (at, &byte) in bitmap.iter().enumerate() {
        let mut rest = u32::from(byte);
        while rest != 0 {
            let start = rest.trailing_zeros();
            let end = start + (rest >> start).trailing_ones();
            runs.push(at * 8 + start as usize..at * 8 + end as usize);
            rest &= u32::MAX << end;
        }
    }
    runs
}
