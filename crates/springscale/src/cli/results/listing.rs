//! A result's items as a table or a file.

use std::io::Write;

use anyhow::Result;
use formats::terms::{self, TermList};
use formats::text::spreadsheet_cell;
use formats::{Id, Instance};

use crate::cli::console::{bound, decimal};
use crate::wording::rounded;
use crate::{Model, Solution};

pub fn write(out: &mut dyn Write, solution: &Solution, with_bounds: bool) -> Result<()> {
    match (solution.model.lists_pairs(solution.basis), with_bounds) {
        (true, true) => write_pairs_with_bounds(out, solution, &solution.to_instance()?),
        (true, false) => Ok(formats::write(out, &solution.to_instance()?, formats::Output::Table)?),
        (false, _) => Ok(terms::write(out, &term_list(solution, with_bounds)?, terms::Output::Table)?),
    }
}

fn term_list(solution: &Solution, with_bounds: bool) -> Result<TermList> {
    Ok(solution.term_list(|error| with_bounds.then(|| bound(error).parse().unwrap_or(error)))?)
}

/// As comments, so that the table above them still reads back.
pub fn write_shapley(out: &mut dyn Write, solution: &Solution) -> Result<()> {
    let Some(values) = &solution.shapley else { return Ok(()) };
    writeln!(out, "# Shapley values: id, value, error")?;
    for of in values {
        let id = cell(solution, of.id).replace('\n', " ");
        writeln!(out, "# shapley\t{id}\t{}\t{}", decimal(of.value), bound(of.error))?;
    }
    Ok(())
}

/// For people. Programs take `--json`, which has every digit and the model.
pub fn write_fit(out: &mut dyn Write, solution: &Solution) -> Result<()> {
    const DIGITS: usize = 6;
    const EFFECTS_SHOWN: usize = 20;
    let Some((fit, values)) = solution.fit.as_ref().zip(solution.shapley.as_ref()) else { return Ok(()) };
    writeln!(out, "id\tshapley\tstandard error")?;
    for of in values {
        writeln!(out, "{}\t{}\t{}", cell(solution, of.id), rounded(of.value, DIGITS), rounded(of.error, 2))?;
    }
    writeln!(out, "\nids\teffect")?;
    for of in fit.effects.iter().take(EFFECTS_SHOWN) {
        let ids: Vec<String> = of.ids.iter().map(|&id| cell(solution, id)).collect();
        writeln!(out, "{}\t{}", ids.join(" × "), rounded(of.effect, DIGITS))?;
    }
    Ok(())
}

fn cell(solution: &Solution, place: usize) -> String {
    match solution.ids.id(place) {
        Id::Number(number) => number.to_string(),
        Id::Name(name) => spreadsheet_cell(&name),
    }
}

fn write_pairs_with_bounds(out: &mut dyn Write, solution: &Solution, result: &Instance) -> Result<()> {
    let mut plain = Vec::new();
    formats::write(&mut plain, result, formats::Output::Table)?;
    let plain = String::from_utf8_lossy(&plain);
    let mut heading = plain.lines();
    writeln!(out, "{}\n{}\terror", heading.next().unwrap_or_default(), heading.next().unwrap_or_default())?;
    for term in &solution.terms {
        if solution.model == Model::Graph {
            write!(out, "{}\t", cell(solution, term.ids[0]))?;
        }
        let last = cell(solution, term.ids[term.ids.len() - 1]);
        writeln!(out, "{last}\t{}\t{}", decimal(term.weight), bound(term.error))?;
    }
    Ok(())
}
