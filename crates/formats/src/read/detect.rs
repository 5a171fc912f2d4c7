//! Telling a format from the first lines of its text.

use super::adjacency::Metis;
use super::{Format, ReadOptions, foreign};
use crate::Kind;
use crate::declaration::Declaration;
use crate::text::{comment_text, content_lines, looks_numeric};

const SAMPLED_LINES: usize = 50;

pub(crate) fn format(text: &str, kind: Kind, options: &ReadOptions) -> Format {
    if is_our_table(text) {
        return Format::List;
    }
    let start = text.trim_start();
    let opens = |prefixes: &[&str]| prefixes.iter().any(|prefix| start.starts_with(prefix));
    let opens_list = |bracket: char, next: &[char]| {
        start.strip_prefix(bracket).is_some_and(|rest| rest.trim_start().starts_with(next))
    };
    if opens(&["<?xml", "<!--", "<!DOCTYPE", "<graphml", "<gexf", "<html"]) {
        return Format::GraphMl;
    }
    let brace_below_remark = content_lines(text).find(|line| !line.starts_with("```")) == Some("{");
    if opens_list('{', &['"', '}', '\'', '/']) || opens_list('[', &['{', '[', ']']) || brace_below_remark {
        return Format::Json;
    }
    let mut above_quotes = text.lines().take(SAMPLED_LINES).take_while(|line| !line.contains('"'));
    if above_quotes.any(|line| super::matrix_market::banner(line).is_some()) {
        return Format::MatrixMarket;
    }
    if let Some(format) = by_problem_line(text) {
        return format;
    }
    if is_gml(text) && !foreign::is_dot(text) {
        return Format::Gml;
    }
    let set_as_list = options.columns.is_some() || options.header.is_some();
    match kind {
        Kind::Graph if !set_as_list && Metis::recognises(text) => Format::Metis,
        Kind::Graph if !set_as_list && is_gset(text) => Format::Gset,
        _ => Format::List,
    }
}

/// A declaration above a commented header. Its labels may spell any other format's marks.
fn is_our_table(text: &str) -> bool {
    let mut lines = text.lines();
    lines.next().is_some_and(|line| line.starts_with("# n=") && line.contains(" version="))
        && lines.next().is_some_and(|line| line.starts_with("# ") && line.contains("\tweight"))
}

fn by_problem_line(text: &str) -> Option<Format> {
    let mut lines = content_lines(text).filter(|line| !line.starts_with(['c', 'C'])).take(3);
    lines.find_map(|line| match line.split_whitespace().take(7).collect::<Vec<_>>()[..] {
        ["p" | "P", name, _, _, ..] if name.eq_ignore_ascii_case("qubo") => Some(Format::Qubo),
        ["p" | "P", name, n, m] if !looks_numeric(name) && looks_numeric(n) && looks_numeric(m) => {
            // An edge list may have a vertex named p, and an extra column.
            let marked = |line: &str| {
                line.starts_with(['c', 'C', 'p', 'P']) || line.split_whitespace().nth(1).is_some_and(looks_numeric)
            };
            content_lines(text).take(SAMPLED_LINES).skip(1).all(marked).then_some(Format::Dimacs)
        }
        _ => None,
    })
}

fn is_gml(text: &str) -> bool {
    let lines: Vec<&str> = content_lines(text).take(SAMPLED_LINES).collect();
    (0..lines.len()).any(|at| match lines[at].strip_prefix("graph").map(str::trim_start) {
        Some("") => lines.get(at + 1).is_some_and(|next| next.starts_with('[')),
        Some(rest) => rest.starts_with('['),
        None => lines[at].starts_with("Creator ") && lines[at].contains("graph ["),
    })
}

/// Two counts, and then rows of three numbers.
fn is_gset(text: &str) -> bool {
    let comments = text.lines().take(SAMPLED_LINES).filter_map(comment_text);
    if comments.map(Declaration::parse).any(|declared| !matches!(declared, Ok(None))) {
        return false;
    }
    let words = |line: &'_ str| line.split_whitespace().take(4).count();
    let whole = |line: &str| line.split_whitespace().take(2).all(|word| word.parse::<u64>().is_ok());
    let mut lines =
        content_lines(text).skip_while(|line| !line.starts_with(|c: char| c.is_ascii_digit())).take(SAMPLED_LINES);
    // A tab at the end leaves room for a weight.
    let padded = |line: &str| text.lines().find(|raw| raw.trim() == line).is_some_and(|raw| raw.ends_with('\t'));
    let has_room = |line: &str| line.split_whitespace().next() != Some("0");
    let counts = lines.next().is_some_and(|line| words(line) == 2 && whole(line) && has_room(line) && !padded(line));
    let rows: Vec<&str> = lines.collect();
    let weighted = rows.iter().filter(|line| words(line) == 3 && whole(line)).count();
    // One row may be damaged; the reader then names it.
    counts && weighted > 0 && weighted + usize::from(weighted > 1) >= rows.len()
}
