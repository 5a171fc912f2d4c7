//! Merging the entries that name the same coin or pair.

use super::Duplicates;
use super::draft::Listed;
use crate::error::{counted, excerpt};
use crate::{Error, Ids, Kind};

/// How the weights of a pair in one direction compare with those in the other.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Symmetry {
    /// None is in both.
    Directed,
    /// Some are in both.
    Uneven,
    /// They are the same.
    Mirrored,
}

impl Symmetry {
    fn of(group: &[Listed]) -> Self {
        let [forward, backward] = [true, false].map(|forward| {
            let arcs = group.iter().filter(|entry| (entry.u < entry.v) == forward);
            let mut weights: Vec<u64> = arcs.map(|entry| entry.weight.to_bits()).collect();
            weights.sort_unstable();
            weights
        });
        match forward.iter().any(|weight| backward.binary_search(weight).is_ok()) {
            true if forward == backward => Self::Mirrored,
            true => Self::Uneven,
            false => Self::Directed,
        }
    }
}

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
    let symmetry = groups().filter(is_edge).map(Symmetry::of).min().filter(|_| rule == Duplicates::Auto);
    if symmetry == Some(Symmetry::Uneven)
        && let Some(group) = groups().filter(is_edge).find(|group| Symmetry::of(group) == Symmetry::Uneven)
    {
        let cause =
            "every pair is listed in both directions, but this one not alike in each, so its weight is in doubt";
        let advice = "give --duplicates once, first or last to count it once, or --duplicates sum to add all arcs";
        return Err(Error::ambiguous(format!("{cause}; {advice}")).at(group[group.len() - 1].line));
    }

    let (mut merged, mut halved, mut repeats) = (Vec::new(), 0, Vec::new());
    for mut group in groups() {
        let one_direction: Vec<Listed>;
        if symmetry == Some(Symmetry::Mirrored) && is_edge(&group) {
            halved += 1;
            one_direction = group.iter().filter(|entry| entry.u == group[0].u).copied().collect();
            group = &one_direction;
        }
        repeats.extend(group.get(1).map(|entry| entry.line));
        let weight = if let [only] = group { only.weight } else { combine(group, rule, ids)? };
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
            let sum = sum_as_written(group.iter().map(|entry| entry.weight));
            if sum.is_finite() { Ok(sum) } else { refuse(&last, ", and the sum of the weights overflows") }
        }
    }
}

/// 0.1 + 0.2 - 0.3 is zero as written; what is left of it is rounding.
pub(crate) fn sum_as_written(parts: impl IntoIterator<Item = f64>) -> f64 {
    let add = |(sum, rounding), part: f64| (sum + part, rounding + part.abs() * f64::EPSILON / 2.0);
    let (sum, rounding): (f64, f64) = parts.into_iter().fold((0.0, 0.0), add);
    if sum.is_finite() && sum.abs() <= rounding { 0.0 } else { sum }
}
