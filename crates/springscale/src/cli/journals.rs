//! Opens the command line's journals, and words what they have to say.

use std::path::Path;

use anyhow::{Result, anyhow, ensure};
use oracle::journal::{Error, History, Journal};

use crate::cli::console::say;
pub(crate) use crate::journals::ids;
use crate::{JournalUse, Resume, Search};

/// What a journal calls the black box of `ask` and `tell`.
pub const BY_HAND: &str = "by hand";
/// How the name of a simulated black box begins.
pub const HIDDEN: &str = "hidden items ";

/// A hash that must never change, since journals and worksheets hold its values. It is not cryptographic.
pub fn digest(words: impl IntoIterator<Item = u64>) -> u64 {
    words.into_iter().fold(0, |state: u64, word| {
        let product = u128::from((state ^ word).wrapping_add(0x9E37_79B9_7F4A_7C15)) * 0xD1B5_4A32_D192_ED03;
        product as u64 ^ (product >> 64) as u64
    })
}

pub fn open(path: &Path, search: &Search, black_box: &str, carry_over: bool) -> Result<Journal> {
    let open = |resume| match search.open_journal(path, black_box, resume) {
        Err(crate::Error::Journal(refusal)) => Ok(Err(refusal)),
        opened => opened.map(Ok),
    };
    let opened = match open(Resume::Same)? {
        Err(refusal) if may_carry_over(&refusal, path, search, black_box)? => {
            let advice = "Use another journal or, if the black box is the same, add --carry-over to keep its answers";
            ensure!(carry_over, "{}. {advice}", about(path)(refusal));
            open(Resume::CarryOver)?
        }
        opened => opened,
    };
    opened.inspect(|journal| warn_unless_locked(path, journal)).map_err(about(path))
}

pub fn reopen(path: &Path) -> Result<Journal> {
    Journal::reopen(path).inspect(|journal| warn_unless_locked(path, journal)).map_err(about(path))
}

fn warn_unless_locked(path: &Path, journal: &Journal) {
    if !journal.is_locked() {
        say!("warning: journal {} cannot be locked here, so see that no other run writes to it", path.display());
    }
}

fn may_carry_over(refusal: &Error, path: &Path, search: &Search, black_box: &str) -> Result<bool> {
    if !matches!(refusal, Error::OtherRun(_) | Error::OtherProblem(_)) {
        return Ok(false);
    }
    let history = History::read(path).map_err(about(path))?;
    let recorded = history.problem();
    let hands_over =
        !search.model.is_pairwise() && recorded.model != search.model.name() && recorded.n == search.ids.len();
    if matches!(refusal, Error::OtherProblem(_)) && !hands_over {
        return Ok(false);
    }
    if recorded.oracle != black_box && [&recorded.oracle, black_box].iter().all(|name| name.starts_with(HIDDEN)) {
        return Err(about(path)(Error::OtherProblem("it was made for other hidden items".to_owned())));
    }
    Ok(true)
}

/// The summary's line about the journal.
pub fn describe(JournalUse { reused, new, unused, warning }: &JournalUse) -> String {
    let mut text = format!("{reused} answers reused, {new} new");
    if *unused > 0 {
        text += &format!("; {unused} more are kept but were not asked for");
    }
    text + &warning.as_ref().map_or(String::new(), |warning| format!("; WARNING: {warning}"))
}

/// Names the file in a journal's error.
pub fn about(path: &Path) -> impl Fn(Error) -> anyhow::Error {
    move |error| anyhow!("journal {}: {:#}", path.display(), anyhow::Error::new(error))
}
