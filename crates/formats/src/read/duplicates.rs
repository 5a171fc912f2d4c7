//! Merging the entries that name the same coin or pair.

use super::Duplicates;
use super::draft::Listed;
use crate::error::{counted, excerpt};
use crate::{Error, Ids, Kind};

pub(super) fn merge(
    mut entries: Vec<Listed>,
    kind: Kind,
    ids: &Ids,
    rule: Duplicates,
    notes: &mut Vec<String>,
) -> Result<Vec<(usize, usize, f64)>, Error> {
    let pair = |entry: &Listed| (entry.u.min(entry.v), entry.u.max(entry.v));
    entries.sort_by_key(pair);
    let groups = || entries.chunk_by(|a, b| pair(a) == pair(b));
    let is_edge = |group: &&[Listed]| group[0].u != group[0].v && group.iter().any(|entry| entry.weight != 0.0);
    let is_mirrored = |group: &[Listed]| matches!(group, [a, b] if a.u == b.v && a.weight == b.weight);
    let mirrored = rule == Duplicates::Auto && groups().filter(is_edge).all(is_mirrored);

    let (mut merged, mut halved, mut repeats) = (Vec::new(), 0, Vec::new());
    for group in groups() {
        let weight = match group {
            [only] => only.weight,
            _ if mirrored && is_edge(&group) => {
                halved += 1;
                group[0].weight
            }
            _ => {
                repeats.push(group[1].line);
                combine(group, rule, ids)?
            }
        };
        merged.push((group[0].u, group[0].v, weight));
    }

    let noun = if kind == Kind::Coins { "coin" } else { "pair" };
    if halved > 0 {
        notes.push(format!(
            "every pair is listed in both directions with equal weights, so each counts once ({}); \
             --duplicates sum adds them",
            counted(halved, noun)
        ));
    }
    if let Some(line) = repeats.iter().min() {
        let action = match rule {
            Duplicates::Auto => "summed; --duplicates changes that",
            Duplicates::First => "given the first weight",
            Duplicates::Last => "given the last weight",
            Duplicates::Once => "counted once",
            Duplicates::Sum | Duplicates::Error => "summed",
        };
        notes.push(format!("line {line}: repeats of {} are {action}", counted(repeats.len(), noun)));
    }
    Ok(merged)
}

fn combine(group: &[Listed], rule: Duplicates, ids: &Ids) -> Result<f64, Error> {
    let (first, last) = (group[0], group[group.len() - 1]);
    let refuse = |entry: &Listed, cause: &str| {
        let (u, v) = (ids.id(entry.u), ids.id(entry.v));
        let name = excerpt(&if u == v { u.to_string() } else { format!("{u} {v}") });
        Err(Error::invalid(format!("{name} is also on line {}{cause}", first.line)).at(entry.line))
    };
    match rule {
        Duplicates::First => Ok(first.weight),
        Duplicates::Last => Ok(last.weight),
        Duplicates::Error => refuse(&group[1], ""),
        Duplicates::Once => match group.iter().find(|entry| entry.weight != first.weight) {
            Some(other) => refuse(other, " with another weight, so it cannot count once"),
            None => Ok(first.weight),
        },
        Duplicates::Auto | Duplicates::Sum => {
            let sum: f64 = group.iter().map(|entry| entry.weight).sum();
            if !sum.is_finite() {
                return refuse(&last, ", and the sum of the weights overflows");
            }
            // 0.1 + 0.2 - 0.3 is zero as written; what is left of it is rounding.
            let rounding: f64 = group.iter().map(|entry| entry.weight.abs() * f64::EPSILON / 2.0).sum();
            Ok(if sum.abs() <= rounding { 0.0 } else { sum })
        }
    }
}
