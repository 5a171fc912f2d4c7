//! What a reader of terms collects, before ids are ordered and repeats are merged.

use std::collections::BTreeMap;

use super::roster::Roster;
use super::{Term, TermList};
use crate::declaration::Declaration;
use crate::error::{counted, excerpt};
use crate::read::duplicates::sum_as_written;
use crate::read::spin;
use crate::{Duplicates, Error, Ids, Kind, Noted, ReadOptions, Vartype};

/// A term as the file lists it.
pub(super) struct Listed {
    /// Places in the roster, in the file's order.
    pub members: Vec<usize>,
    pub weight: f64,
    pub error: Option<f64>,
    pub line: usize,
}

#[derive(Default)]
pub(super) struct Draft {
    pub roster: Roster,
    pub terms: Vec<Listed>,
    pub notes: Vec<String>,
    /// What the file says its variables are.
    pub vartype: Option<Vartype>,
}

impl Draft {
    pub fn finish(self, options: &ReadOptions) -> Result<Noted<TermList>, Error> {
        let Self { roster, mut terms, mut notes, vartype } = self;
        let (ids, positions) = roster.settle(options, &mut notes)?;
        terms.iter_mut().flat_map(|term| &mut term.members).for_each(|member| *member = positions[*member]);
        let list = TermList::new(ids.clone(), merge(&terms, &ids, options.duplicates, &mut notes)?)?;
        let Declaration { offset, partial, spin, .. } = roster.declared;
        if offset != 0.0 && list.offset() != 0.0 {
            return Err(Error::ambiguous("the file declares an offset and has a term with no id too; keep one"));
        }
        if partial {
            notes.push("the file holds a result that was not verified".to_owned());
        }
        let offset = offset + list.offset();
        let mut list = list.with_offset(offset).with_partial(partial).with_spin(spin);
        if options.vartype.or(vartype) == Some(Vartype::Spin) {
            let hint = "a SPIN model is read up to order 2; rewrite it for 0/1 variables";
            let model = list.to_instance(Kind::Graph).map_err(|error| error.with_hint(hint))?;
            list = TermList::from(&spin::rewritten(&model, &mut notes)?);
        }
        Ok(Noted { value: list, notes })
    }
}

fn merge(listed: &[Listed], ids: &Ids, rule: Duplicates, notes: &mut Vec<String>) -> Result<Vec<Term>, Error> {
    let mut groups: BTreeMap<Vec<usize>, Vec<&Listed>> = BTreeMap::new();
    for term in listed {
        groups.entry(Term::new(term.members.iter().copied(), 0.0).positions().to_vec()).or_default().push(term);
    }
    // An edge list that gives every pair in both directions reads as it does for a graph.
    let is_mirrored = |group: &[&Listed]| matches!(group, [a, b] if a.members != b.members && a.weight == b.weight);
    let mirrored = rule == Duplicates::Auto
        && groups
            .iter()
            .all(|(set, group)| if set.len() == 2 { is_mirrored(group) } else { set.len() < 2 && group.len() == 1 });
    let repeats: Vec<usize> = groups.values().filter_map(|group| Some(group.get(1)?.line)).collect();
    if let Some(line) = repeats.iter().min() {
        let action = match rule {
            _ if mirrored => "counted once, since every pair is listed in both directions; --duplicates sum adds them",
            Duplicates::Auto => "summed; --duplicates changes that",
            _ => &format!("merged by --duplicates {rule}"),
        };
        notes.push(format!("line {line}: repeats of {} are {action}", counted(repeats.len(), "term")));
    }
    let term = |(set, group): (Vec<usize>, Vec<&Listed>)| {
        let name = || excerpt(&set.iter().map(|&at| ids.id(at).to_string()).collect::<Vec<_>>().join(" "));
        let (weight, error) = combine(&group, if mirrored { Duplicates::Once } else { rule }, name)?;
        Ok(Term::new(set, weight).with_error(error))
    };
    groups.into_iter().map(term).collect()
}

/// The weight and the error of the listings of one set.
fn combine(group: &[&Listed], rule: Duplicates, name: impl Fn() -> String) -> Result<(f64, Option<f64>), Error> {
    let keep = |term: &Listed| Ok((term.weight, term.error));
    let refuse = |term: &Listed, cause: &str| {
        Err(Error::invalid(format!("the term {} is also on line {}{cause}", name(), group[0].line)).at(term.line))
    };
    match (rule, group) {
        (Duplicates::Last, [.., term]) | (Duplicates::First, [term, ..]) | (_, [term]) => keep(term),
        (Duplicates::Error, _) => refuse(group[1], ""),
        (Duplicates::Once, _) => match group.iter().find(|term| term.weight != group[0].weight) {
            Some(other) => refuse(other, " with another weight, so it cannot count once"),
            None => keep(group[0]),
        },
        _ => Ok((sum_as_written(group.iter().map(|term| term.weight)), group.iter().map(|term| term.error).sum())),
    }
}
