//! The codes that tie a worksheet's rows to a journal and to their sets.

use formats::sheets::Pool;
use oracle::journal::Query;

use crate::cli::journals::digest;

/// Makes the codes of one journal's rows. A code is the sheet's version, a mark of the journal and a mark of the query,
/// all in consonants, which no spreadsheet takes for a number or a date.
pub struct Codes {
    prefix: String,
}

impl Codes {
    const VERSION: char = 'b';

    pub fn of_journal(id: &str) -> Self {
        Self { prefix: format!("{}{}-", Self::VERSION, letters(digest(id.bytes().map(u64::from)), 6)) }
    }

    pub fn code(&self, query: &Query) -> String {
        let ids = query.set.to_vec().into_iter().map(|id| id as u64);
        format!("{}{}", self.prefix, letters(digest([query.number].into_iter().chain(ids)), 10))
    }

    pub fn pool(&self, query: &Query) -> Pool {
        Pool::new(query.round, query.number, self.code(query), query.set.to_vec())
    }

    pub fn is_ours(&self, code: &str) -> bool {
        code.starts_with(&self.prefix)
    }
}

fn letters(mut value: u64, count: usize) -> String {
    const ALPHABET: &[u8; 16] = b"bcdfghjkmnpqrstz";
    let next = || {
        value = value.rotate_left(4);
        char::from(ALPHABET[(value & 15) as usize])
    };
    std::iter::repeat_with(next).take(count).collect()
}
