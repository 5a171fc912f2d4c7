//! Finding a file's ids among the labels that the user gave.

use std::collections::HashMap;

use super::draft::Draft;
use crate::error::{counted, excerpt};
use crate::{Error, Id, Ids};

/// What a number in the file stands for.
#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    /// The label at that place, counted from this number.
    Place(i64),
    /// The label at its own position, since there is one label for each id.
    Position,
    /// The label that spells it.
    Label,
}

/// Moves the draft from the positions of its `own` ids to those of the labels.
pub(super) fn apply(draft: &mut Draft, own: &Ids, labels: &Ids, first: Option<i64>) -> Result<(), Error> {
    let places: HashMap<String, usize> = labels.listed().iter().map(Id::to_string).zip(0..).collect();
    let ends = draft.entries.iter().flat_map(|entry| [entry.u, entry.v]);
    let numbers: Vec<i64> =
        ends.filter_map(|end| if let Id::Number(id) = own.id(end) { Some(id) } else { None }).collect();
    let are_labels = numbers.iter().all(|number| places.contains_key(&number.to_string()));
    let past_the_end = numbers.iter().any(|&number| number > labels.len() as i64);
    let meaning = match first {
        Some(first) => Meaning::Place(first),
        None if are_labels && past_the_end => Meaning::Label,
        None if own.len() == labels.len() => Meaning::Position,
        None => Meaning::Place(draft.declared.first.unwrap_or(0)),
    };
    let place = |position: usize| match (own.id(position), meaning) {
        (Id::Number(_), Meaning::Position) => Some(position),
        (Id::Number(number), Meaning::Place(first)) => {
            usize::try_from(number.checked_sub(first)?).ok().filter(|&place| place < labels.len())
        }
        (id, _) => places.get(&id.to_string()).copied(),
    };

    let may_count_from_1 =
        first.is_none() && meaning == Meaning::Place(0) && !numbers.is_empty() && matches!(own.id(0), Id::Number(1..));
    let example = draft.entries.first().and_then(|entry| Some((own.id(entry.u), labels.id(place(entry.u)?))));
    if let Some((id, label)) = example.filter(|_| first.is_none() && !numbers.is_empty()) {
        let reading = format!("the id {id} is {}", excerpt(&label.to_string()));
        if may_count_from_1 {
            draft.notes.push(format!("the labels count from 0, so {reading}; if the ids count from 1, give --first 1"));
        }
        if are_labels && id.to_string() != label.to_string() {
            draft.notes.push(format!(
                "a number is a place among the labels, so {reading}; `ids=names` in a declaration makes it a label"
            ));
        }
    }

    draft.display_names.clear();
    draft.entries.retain(|entry| entry.weight != 0.0 || place(entry.u).and(place(entry.v)).is_some());
    draft.reposition(|position| {
        place(position).ok_or_else(|| {
            let (id, labels) = (excerpt(&own.id(position).to_string()), counted(labels.len(), "label"));
            let advice =
                if may_count_from_1 && !past_the_end { "; if the ids count from 1, give --first 1" } else { "" };
            Error::invalid(format!("the id {id} is not among the {labels}{advice}"))
        })
    })
}
