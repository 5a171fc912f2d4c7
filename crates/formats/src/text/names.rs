//! Finding a column by its name or its number.

use crate::Error;
use crate::error::excerpt;

/// A column's name, in lower case and with only its letters and digits.
pub(crate) fn normalized(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// A name without the unit that follows it in brackets, as in `Reading (ng/ul)`.
pub(crate) fn without_unit(name: &str) -> &str {
    name.find(['(', '[']).filter(|&bracket| bracket > 0).map_or(name, |bracket| &name[..bracket])
}

/// The columns that are called `name`, ignoring case, spaces and punctuation if none is exactly.
pub(crate) fn columns_named(names: &[&str], name: &str) -> Vec<usize> {
    let matching = |same: &dyn Fn(&str) -> bool| (0..names.len()).filter(|&at| same(names[at])).collect::<Vec<_>>();
    let (exact, loose) = (matching(&|cell| cell == name), normalized(name));
    if exact.is_empty() && !loose.is_empty() { matching(&|cell| normalized(cell) == loose) } else { exact }
}

/// The column of a number that counts from 1.
pub(crate) fn column_number(word: &str) -> Option<usize> {
    word.parse::<usize>().ok()?.checked_sub(1)
}

/// The column that a flag chooses, by its number or else by its name.
pub(crate) fn chosen_column(names: &[&str], word: &str) -> Result<Option<usize>, Error> {
    column_number(word).map_or_else(|| only_column(names, word), |column| Ok(Some(column)))
}

/// The column that is called `name`, unless several are.
pub(crate) fn only_column(names: &[&str], name: &str) -> Result<Option<usize>, Error> {
    match columns_named(names, name)[..] {
        [one, other, ..] => Err(Error::ambiguous(format!(
            "columns {} and {} are both named {}; choose one by its number",
            one + 1,
            other + 1,
            excerpt(name)
        ))),
        ref found => Ok(found.first().copied()),
    }
}

/// Whether a word in a column's name says that it holds free text.
pub(crate) fn names_notes(name: &str) -> bool {
    const NOTES: &[&str] = &["note", "notes", "comment", "comments", "remark", "remarks", "memo", "observations"];
    without_unit(name).split(|c: char| !c.is_alphabetic()).any(|word| NOTES.contains(&word.to_lowercase().as_str()))
}
