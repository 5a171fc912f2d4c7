//! DIMACS and its two relatives, Gset and `.qubo`: a line of counts, then one entry a line.

use super::ReadOptions;
use super::draft::Draft;
use super::numbered::{Line, Source, starts_with_digit};
use crate::Error;
use crate::error::{counted, excerpt};

const COMMENTS: &[char] = &['c', 'C'];

fn is_problem_line(text: &str) -> bool {
    matches!(text.split_whitespace().next(), Some("p" | "P"))
}

pub(super) fn read(text: &str, options: &ReadOptions, draft: &mut Draft) -> Result<(), Error> {
    const FORM: &str = "p problem vertices edges";
    let source = Source::of(text, COMMENTS, options)?;
    let (header, body) = source.header(FORM, draft, is_problem_line)?;
    let [_, problem, n, m] = header.words()[..] else { return Err(header.expected(FORM)) };
    if matches!(problem, "cnf" | "wcnf" | "sat") {
        return Err(header.error(format!("{} is a formula, not a graph", excerpt(problem))));
    }
    let (n, m) = (header.size(n)?, header.count(m)?);
    source.declare_ids(1, n, draft)?;
    let (mut edges, mut roles) = (0, Vec::new());
    for line in body {
        let words = line.words();
        let entry = match words[..] {
            // In flow problems these lines give a vertex its role or supply, and elsewhere its weight.
            ["n", ..] if matches!(problem, "max" | "min" | "asn" | "sp") => {
                roles.push(line.number);
                continue;
            }
            ["n", vertex, weight] => {
                push(&source, line, &[vertex, vertex, weight], (1, n), draft)?;
                continue;
            }
            ["d" | "v" | "x", ..] => {
                roles.push(line.number);
                continue;
            }
            ["a", u, v, _lower, _capacity, cost] if problem == "min" => &[u, v, cost][..],
            ["e" | "a" | "E" | "A", _, _] | ["e" | "a" | "E" | "A", _, _, _] => &words[1..],
            [u, _] | [u, _, _] if starts_with_digit(u) => &words[..],
            _ => return Err(line.expected("e u v [weight]")),
        };
        push(&source, line, entry, (1, n), draft)?;
        edges += 1;
    }
    if let Some(line) = roles.first() {
        draft.notes.push(format!("line {line}: skipped {} that hold no edge or weight", counted(roles.len(), "line")));
    }
    if problem == "min" {
        draft.notes.push("the weights are the arcs' costs".to_owned());
    }
    draft.check_count(m, edges, header.number)
}

pub(super) fn read_qubo(text: &str, options: &ReadOptions, draft: &mut Draft) -> Result<(), Error> {
    const FORM: &str = "p qubo topology variables diagonals couplers";
    let source = Source::of(text, COMMENTS, options)?;
    let (header, body) = source.header(FORM, draft, is_problem_line)?;
    let [_, _, _topology, n, diagonals, couplers] = header.words()[..] else { return Err(header.expected(FORM)) };
    let n = header.size(n)?;
    source.declare_ids(0, n, draft)?;
    for line in body {
        let words @ [_, _, _] = &line.words()[..] else { return Err(line.expected("i j weight")) };
        push(&source, line, words, (0, n), draft)?;
    }
    draft.check_count(header.count(diagonals)?.saturating_add(header.count(couplers)?), body.len(), header.number)
}

pub(super) fn read_gset(text: &str, options: &ReadOptions, draft: &mut Draft) -> Result<(), Error> {
    let mut read = || {
        const FORM: &str = "vertices edges";
        let source = Source::of(text, &[], options)?;
        let (header, body) = source.header(FORM, draft, starts_with_digit)?;
        let [n, m] = header.words()[..] else { return Err(header.expected(FORM)) };
        let (n, m) = (header.size(n)?, header.count(m)?);
        // Some copies count from 0.
        let first = usize::from(!body.iter().any(|line| line.text.split_whitespace().take(2).any(|id| id == "0")));
        source.declare_ids(first, n, draft)?;
        for line in body {
            let words @ ([_, _] | [_, _, _]) = &line.words()[..] else { return Err(line.expected("u v weight")) };
            push(&source, line, words, (first, n), draft)?;
        }
        // Only an exact count tells a detected header from an edge that has no weight.
        if options.format.is_none() && m < body.len() as u64 {
            return Err(header.error(format!("the header promises {m} edges, but the file has {}", body.len())));
        }
        draft.check_count(m, body.len(), header.number)
    };
    read().map_err(|error| match options.format {
        None => error.with_hint(
            "read as Gset; if the first row is an edge, give --format list, or for an adjacency list --format adjlist",
        ),
        Some(_) => error,
    })
}

/// Adds `u v [weight]`, whose ids are among the `n` from `first`.
fn push(
    source: &Source,
    line: &Line,
    words: &[&str],
    (first, n): (usize, usize),
    draft: &mut Draft,
) -> Result<(), Error> {
    let weight = words.get(2).map(|word| source.weight(line, word)).transpose()?;
    draft.push(line.position(words[0], first, n)?, line.position(words[1], first, n)?, weight, line.number);
    Ok(())
}
