//! Ising models, whose variables are −1 and +1 where ours are 0 and 1.

use std::collections::BTreeMap;

use super::duplicates::sum_as_written;
use super::options::Vartype;
use crate::error::excerpt;
use crate::text::comment_text;
use crate::{Error, Instance};

type Entry = (usize, usize, f64);

/// Reads dimod's `SPIN` or `Vartype.BINARY`.
pub(super) fn vartype(word: &str) -> Result<Vartype, Error> {
    let name = word.rsplit('.').next().unwrap_or_default();
    name.parse().map_err(|_| Error::invalid(format!("the vartype is {}, not BINARY or SPIN", excerpt(word))))
}

/// The vartype in a comment such as `# vartype=SPIN`. A comment that only hints at spins gets a note.
pub(crate) fn in_comments(text: &str, notes: &mut Vec<String>) -> Result<Option<Vartype>, Error> {
    const OPENING_LINES: usize = 50;
    let (mut stated, mut hint) = (None, None);
    for (text, line) in text.lines().take(OPENING_LINES).zip(1..) {
        let Some(comment) = comment_text(text).or(text.strip_prefix("c ")).map(str::to_lowercase) else { continue };
        let setting = comment.split_once("vartype").and_then(|(_, rest)| rest.trim_start().strip_prefix(['=', ':']));
        let is_word = |c: char| c.is_alphanumeric() || c == '.';
        if let Some(word) = setting.and_then(|rest| rest.split(|c| !is_word(c)).find(|word| !word.is_empty())) {
            stated = Some(vartype(word.trim_end_matches('.')).map_err(|error| error.at(line))?);
        } else if comment.split(|c: char| !c.is_alphabetic()).any(|word| matches!(word, "ising" | "spin" | "spins")) {
            hint.get_or_insert(line);
        }
    }
    if let Some(line) = hint.filter(|_| stated.is_none()) {
        notes.push(format!("line {line}: read as 0/1 variables; if they are spins of ±1, give --vartype spin"));
    }
    Ok(stated)
}

/// The same energy for 0/1 variables.
pub(crate) fn rewritten(model: &Instance, notes: &mut Vec<String>) -> Result<Instance, Error> {
    let (entries, constant) = to_binary(model.entries());
    let offset = model.offset() + constant;
    if !offset.is_finite() {
        return Err(Error::invalid("the offset of this SPIN model overflows"));
    }
    notes.push(
        "the SPIN model was rewritten for 0/1 variables: an item in the set is +1, and the others are −1".to_owned(),
    );
    Ok(Instance::new(model.kind(), model.ids().clone(), entries)?.with_offset(offset).with_partial(model.is_partial()))
}

/// The same energy in terms of `x = (s + 1) / 2`: its entries, and what it adds to the offset.
fn to_binary(entries: &[Entry]) -> (Vec<Entry>, f64) {
    let (mut binary, mut linear, mut constants) = (Vec::new(), BTreeMap::<usize, Vec<f64>>::new(), Vec::new());
    for &(u, v, bias) in entries {
        if u == v {
            linear.entry(u).or_default().push(2.0 * bias);
            constants.push(-bias);
        } else {
            binary.push((u, v, 4.0 * bias));
            for end in [u, v] {
                linear.entry(end).or_default().push(-2.0 * bias);
            }
            constants.push(bias);
        }
    }
    binary.extend(linear.into_iter().map(|(at, parts)| (at, at, sum_as_written(parts))));
    (binary, sum_as_written(constants))
}
