//! Giving each id its position.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use super::draft::{Draft, Spelled};
use crate::error::{counted, excerpt};
use crate::ids::as_number;
use crate::{Error, Id, Ids, Kind, limits};

/// Decides the ids, and leaves positions in the draft's entries. With `n`, the ids are `0..n`.
pub(super) fn settle(draft: &mut Draft, n: Option<usize>) -> Result<Ids, Error> {
    let declares_ids = draft.ids.is_some() || draft.lists_vertices || draft.declared.n.is_some();
    let own = match draft.ids.take() {
        Some(ids) => ids,
        None => own_ids(draft)?,
    };
    let Some(n) = n else {
        let all_non_zero = draft.entries.iter().all(|entry| entry.weight != 0.0);
        if draft.kind == Kind::Coins && !declares_ids && all_non_zero && !own.is_empty() {
            let listed = counted(own.len(), "coin");
            draft
                .notes
                .push(format!("the file does not say how many coins there are, so n is its {listed}; -n sets it"));
        }
        return Ok(own);
    };
    limits::check_n(n as u64)?;
    let named = matches!(own.listed().first(), Some(Id::Name(name)) if name.parse::<usize>().is_err());
    if own.len() == n && (declares_ids || named) {
        return Ok(own);
    }
    for entry in &mut draft.entries {
        for end in [&mut entry.u, &mut entry.v] {
            let id = own.id(*end).to_string();
            let outside = || {
                let cause =
                    format!("with -n {n} the ids are the whole numbers below {n}, but here is {}", excerpt(&id));
                Error::invalid(format!("{cause}; leave -n out to keep the file's own ids")).at(entry.line)
            };
            *end = id.parse().ok().filter(|&position| position < n).ok_or_else(outside)?;
        }
    }
    Ok(Ids::range(n))
}

fn own_ids(draft: &mut Draft) -> Result<Ids, Error> {
    let spelled = std::mem::take(&mut draft.spelled);
    let numbers: Option<Vec<i64>> = spelled.iter().map(|id| as_number(&id.text)).collect();
    let ids = match numbers.filter(|_| !draft.declared.names) {
        Some(numbers) => numbered(draft, &numbers),
        None => {
            note_stray_name(draft, &spelled);
            note_look_alikes(draft, &spelled);
            let names = spelled.into_iter().map(|id| Id::Name(id.text.into()));
            Ids::listing(names.collect(), draft.declared.n.unwrap_or(0))
        }
    };
    match draft.declared.n {
        Some(n) if ids.len() > n => {
            Err(Error::invalid(format!("the header declares n = {n}, but the file has {} different ids", ids.len())))
        }
        _ => Ok(ids),
    }
}

fn numbered(draft: &mut Draft, numbers: &[i64]) -> Ids {
    let mut sorted = numbers.to_vec();
    sorted.sort_unstable();
    sorted.dedup();
    let n = draft.declared.n.unwrap_or(0).max(sorted.len());
    let covers = |first: &i64| {
        first.checked_add(n as i64).is_some_and(|end| sorted.iter().all(|number| (*first..end).contains(number)))
    };
    let gapless = sorted.first().copied().filter(|_| sorted.len() == n);
    let first = [draft.declared.first, Some(0), Some(1), gapless].into_iter().flatten().find(covers);
    let position = |place: usize| match first {
        Some(first) => (numbers[place] - first) as usize,
        None => sorted.partition_point(|&number| number < numbers[place]),
    };
    for entry in &mut draft.entries {
        (entry.u, entry.v) = (position(entry.u), position(entry.v));
    }
    match first {
        Some(first) => Ids::numbered_from(first, n),
        None => Ids::listing(sorted.into_iter().map(Id::Number).collect(), n),
    }
}

/// A few names among many numbers are more often typos or a footer than ids.
fn note_stray_name(draft: &mut Draft, spelled: &[Spelled]) {
    let names: Vec<_> = spelled.iter().filter(|id| !id.text.bytes().all(|byte| byte.is_ascii_digit())).collect();
    if let Some(name) = names.first().filter(|_| !draft.declared.names && names.len() * 3 <= spelled.len()) {
        let (line, name) = (name.line, excerpt(&name.text));
        draft.notes.push(format!("line {line}: {name} is not a whole number, so all ids are read as names"));
    }
}

/// Ids are compared exactly, so one that was typed in two ways becomes two.
fn note_look_alikes(draft: &mut Draft, spelled: &[Spelled]) {
    let mut seen = HashMap::new();
    for id in spelled {
        let plain = id.text.nfkc().collect::<String>().to_lowercase();
        let key = plain.split_whitespace().collect::<Vec<_>>().join(" ").trim_end_matches('.').to_owned();
        if let Some(other) = seen.insert(key, id) {
            return draft.notes.push(format!(
                "line {}: {} and {} on line {} differ only in case, spacing or spelling of a character, and are two ids",
                id.line, excerpt(&id.text), excerpt(&other.text), other.line
            ));
        }
    }
}
