//! Giving each id its position.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use super::draft::{Draft, Spelled};
use super::{ReadOptions, labelling};
use crate::declaration::Declaration;
use crate::error::{counted, excerpt};
use crate::ids::as_number;
use crate::{Error, Id, Ids, Kind, limits};

/// Decides the ids, and leaves positions in the draft.
pub(super) fn settle(draft: &mut Draft, options: &ReadOptions) -> Result<Ids, Error> {
    let declares_ids = draft.ids.is_some() || draft.lists_vertices || draft.declared.n.is_some();
    draft.declared.first = options.first.or(draft.declared.first);
    let own = match draft.ids.take() {
        Some(ids) => ids,
        None => own_ids(draft)?,
    };
    let ids = match (&options.labels, options.n) {
        (Some(labels), _) => {
            labelling::apply(draft, &own, labels, options.first)?;
            labels.clone()
        }
        (None, Some(n)) => {
            let named = matches!(own.listed().first(), Some(Id::Name(name)) if name.parse::<usize>().is_err());
            if own.len() == n && (declares_ids || named) { own } else { in_range(draft, &own, options.first, n)? }
        }
        (None, None) => {
            let all_non_zero = draft.entries.iter().all(|entry| entry.weight != 0.0);
            if draft.kind == Kind::Coins && !declares_ids && all_non_zero && !own.is_empty() {
                let listed = counted(own.len(), "coin");
                let note = format!("the file does not say how many coins there are, so n is its {listed}; -n sets it");
                draft.notes.push(note);
            }
            own
        }
    };
    Ok(ids.with_display_names(std::mem::take(&mut draft.display_names)))
}

/// The ids, and the position of each spelled one, for a file of another kind. Each comes with its line.
pub(crate) fn number_ids(
    spelled: &[(String, usize)],
    declared: &Declaration,
    lists_all: bool,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<(Ids, Vec<usize>), Error> {
    let mut draft = Draft::new(Kind::Graph, Vec::new());
    (draft.declared, draft.lists_vertices) = (declared.clone(), lists_all);
    for (id, line) in spelled {
        draft.link(id, id, Some(1.0), *line)?;
    }
    let ids = settle(&mut draft, options)?;
    notes.append(&mut draft.notes);
    Ok((ids, draft.entries.iter().map(|entry| entry.u).collect()))
}

/// Makes the ids the `n` numbers from `first`.
fn in_range(draft: &mut Draft, own: &Ids, first: Option<i64>, n: usize) -> Result<Ids, Error> {
    limits::check_n(n as u64)?;
    let start = first.unwrap_or(0);
    let end = start.checked_add(n as i64).ok_or_else(|| Error::invalid(format!("{start} is too large a first id")))?;
    draft.reposition(|position| {
        let id = own.id(position).to_string();
        let number = id.parse::<i64>().ok();
        number.filter(|number| (start..end).contains(number)).map(|number| (number - start) as usize).ok_or_else(|| {
            let from = if start == 0 { String::new() } else { format!("from {start} and ") };
            let advice =
                if number == Some(end) && first.is_none() { "give --first 1 if they count from 1, or " } else { "" };
            Error::invalid(format!(
                "with -n {n} the ids are the whole numbers {from}below {end}, but here is {}; \
                 {advice}leave -n out to keep the file's own ids",
                excerpt(&id)
            ))
        })
    })?;
    Ok(Ids::numbered_from(start, n))
}

fn own_ids(draft: &mut Draft) -> Result<Ids, Error> {
    let spelled = std::mem::take(&mut draft.spelled);
    let numbers: Option<Vec<i64>> = spelled.iter().map(|id| as_number(&id.text)).collect();
    let ids = match numbers.filter(|_| !draft.declared.names) {
        Some(numbers) => numbered(draft, &numbers)?,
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

fn numbered(draft: &mut Draft, numbers: &[i64]) -> Result<Ids, Error> {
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
    draft.reposition(|place| Ok(position(place)))?;
    Ok(match first {
        Some(first) => Ids::numbered_from(first, n),
        None => Ids::listing(sorted.into_iter().map(Id::Number).collect(), n),
    })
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
