//! Naming the formats that are not read, so that none passes for a list.

use std::collections::HashSet;

use crate::Error;
use crate::text::{comment_text, content_lines, looks_numeric};

const AS_GRAPH: &str = "save it as GraphML or an edge list";
const AS_MODEL: &str = "save the objective as dimod's JSON, as a .qubo file or as an edge list";

type Recognises = fn(&str) -> bool;

/// Each format's name, how it is known, and the way out.
const FOREIGN: &[(&str, Recognises, &str)] = &[
    ("Graphviz DOT", is_dot, AS_GRAPH),
    ("a Pajek file", |text| opens_with(text, &["*vertices", "*network"]), AS_GRAPH),
    ("a UCINET DL file", |text| opens_with(text, &["dl n=", "dl n =", "dl, n"]) || opening(text) == "dl", AS_GRAPH),
    ("a LEDA graph", |text| opens_with(text, &["leda.graph"]), AS_GRAPH),
    ("graph6 or sparse6", |text| opens_with(text, &[">>graph6<<", ">>sparse6<<", ">>digraph6<<"]), AS_GRAPH),
    ("a SteinLib STP file", |text| opens_with(text, &["33d32945"]), AS_GRAPH),
    ("a TSPLIB file", |text| has_line(text, &["NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION"]), AS_GRAPH),
    ("Trivial Graph Format (TGF)", is_tgf, AS_GRAPH),
    ("an LGL file", is_lgl, AS_GRAPH),
    ("a QPLIB model", is_qplib, AS_MODEL),
    ("an MPS model", |text| has_line(text, &["ROWS"]) && text.contains("\nCOLUMNS"), AS_MODEL),
    ("an LP model", is_lp, AS_MODEL),
];

pub(crate) fn refuse(text: &str) -> Result<(), Error> {
    match FOREIGN.iter().find(|(_, recognises, _)| recognises(text)) {
        Some((name, _, advice)) => Err(Error::invalid(format!(
            "this is {name}, which is not read; {advice} (--format list reads it as a list)"
        ))),
        None => Ok(()),
    }
}

fn opening(text: &str) -> String {
    content_lines(text).next().unwrap_or_default().chars().take(100).collect::<String>().to_lowercase()
}

fn opens_with(text: &str, starts: &[&str]) -> bool {
    let opening = opening(text);
    starts.iter().any(|start| opening.starts_with(start))
}

fn has_line(text: &str, wanted: &[&str]) -> bool {
    const HEADING_LINES: usize = 20;
    content_lines(text).filter(|line| !line.starts_with('*')).take(HEADING_LINES).any(|line| wanted.contains(&line))
}

pub(super) fn is_dot(text: &str) -> bool {
    let mut rest = text.trim_start();
    loop {
        let end = match comment_text(rest) {
            Some(_) => "\n",
            None if rest.starts_with("/*") => "*/",
            None => break,
        };
        rest = rest.split_once(end).map_or("", |(_, after)| after.trim_start());
    }
    let Some((head, body)) = rest.split_once('{') else { return false };
    let words: Vec<String> = head.split_whitespace().take(4).map(str::to_lowercase).collect();
    let words = words.strip_prefix(&["strict".to_owned()]).unwrap_or(&words);
    // networkx writes an edge from a vertex named graph as `graph b {'weight': 2}`.
    matches!(words, [keyword, name @ ..] if matches!(keyword.as_str(), "graph" | "digraph")
        && (name.len() < 2 || name[0].starts_with('"')) && !body.starts_with('\''))
}

/// Vertices with their labels, a line `#`, and edges between those vertices.
fn is_tgf(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    if !lines.clone().any(|line| line == "#") {
        return false;
    }
    let vertices: Vec<&str> = lines.by_ref().take_while(|&line| line != "#").collect();
    let ids: HashSet<&str> = vertices.iter().filter_map(|line| line.split_whitespace().next()).collect();
    let is_edge = |line: &str| line.split_whitespace().take(2).filter(|end| ids.contains(end)).count() == 2;
    let mut edges = lines.peekable();
    ids.len() == vertices.len()
        && !vertices.iter().any(|line| is_edge(line) && !is_labelled_by_its_id(line))
        && edges.peek().is_some()
        && edges.all(is_edge)
}

fn is_labelled_by_its_id(line: &str) -> bool {
    line.split_whitespace().next() == line.split_whitespace().nth(1)
}

/// Each vertex as `# name`, above its neighbours and their weights.
fn is_lgl(text: &str) -> bool {
    let (mut heads, mut neighbours, mut is_shared) = (HashSet::new(), HashSet::new(), false);
    for line in text.lines().filter(|line| !line.trim().is_empty()) {
        match line.split_whitespace().take(3).collect::<Vec<_>>()[..] {
            ["#", head] if heads.insert(head) => {}
            [name] | [name, _] if !heads.is_empty() && !name.starts_with('#') && !line.contains([',', ';', '\t']) => {
                // A list under one-word comments has each coin once, though it may have an edge's first id often.
                is_shared |= !neighbours.insert(name) && !looks_numeric(name);
            }
            _ => return false,
        }
    }
    let weighted_or_bare = content_lines(text).all(|line| line.split_whitespace().skip(1).all(looks_numeric));
    heads.len() > 1 && (is_shared || !heads.is_disjoint(&neighbours)) && weighted_or_bare
}

/// A name, three letters for the kind of problem, and the sense of the objective.
fn is_qplib(text: &str) -> bool {
    let lines = content_lines(text).filter(|line| !line.starts_with('!'));
    let words: Vec<&str> = lines.take(3).filter_map(|line| line.split_whitespace().next()).collect();
    matches!(words[..], [_, kind, sense] if kind.len() == 3
        && ["minimize", "maximize"].contains(&sense.to_lowercase().as_str()))
}

fn is_lp(text: &str) -> bool {
    const SECTIONS: &[&str] = &["subject to", "such that", "st", "s.t.", "bounds", "binary", "binaries", "end"];
    const SENSES: &[&str] = &["min", "max", "minimize", "maximize", "minimise", "maximise", "minimum", "maximum"];
    let mut lines = content_lines(text).filter(|line| !line.starts_with('\\') && !line.starts_with("/*"));
    let first = lines.next().unwrap_or_default();
    let sense = first.split([' ', ':']).next().unwrap_or_default();
    let in_lp_solve_form = first[sense.len()..].starts_with(':') && first.ends_with(';');
    SENSES.iter().any(|known| sense.eq_ignore_ascii_case(known))
        && (in_lp_solve_form || lines.any(|line| SECTIONS.iter().any(|known| line.eq_ignore_ascii_case(known))))
}
