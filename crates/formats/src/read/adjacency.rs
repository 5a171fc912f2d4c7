//! The formats with a line for each vertex and its neighbours: networkx's adjacency lists, and METIS.

use std::collections::HashSet;

use super::ReadOptions;
use super::draft::Draft;
use super::numbered::Line;
use crate::error::{counted, excerpt};
use crate::text::{Table, parse_number};
use crate::{Error, Ids, limits};

/// A vertex and then its neighbours. An edge may be listed at one end or at both.
pub(super) fn read(text: &str, options: &ReadOptions, draft: &mut Draft) -> Result<(), Error> {
    let table = Table::parse(text, &options.text)?;
    let mut arcs = HashSet::new();
    draft.lists_vertices = true;
    for row in table.rows().skip(usize::from(options.header == Some(true))) {
        let vertex = draft.place(row.get(0).trim_end_matches(':'), row.line())?;
        for cell in row.cells().skip(1).filter(|cell| !matches!(*cell, "" | ":" | "->")) {
            if cell.starts_with(['{', '[']) {
                let cause = format!("{} is no neighbour; save the graph as an edge list", excerpt(cell));
                return Err(Error::invalid(cause).at(row.line()));
            }
            let neighbour = draft.place(cell.trim_end_matches(','), row.line())?;
            if vertex == neighbour || !arcs.contains(&(neighbour, vertex)) {
                arcs.insert((vertex, neighbour));
                draft.push(vertex, neighbour, None, row.line());
            }
        }
    }
    Ok(())
}

/// A METIS file that agrees with itself, as no edge list does by chance.
pub(super) struct Metis {
    n: usize,
    /// From the lower end only, with the line.
    entries: Vec<(usize, usize, f64, usize)>,
}

pub(super) fn read_metis(text: &str, options: &ReadOptions, draft: &mut Draft) -> Result<(), Error> {
    limits::check_lines(text)?;
    let metis = Metis::parse(text)?;
    if options.format.is_none() {
        draft.notes.push("read as METIS adjacency lists; --format list reads rows of edges".to_owned());
    }
    draft.ids = Some(Ids::numbered_from(1, metis.n));
    metis.entries.into_iter().for_each(|(u, v, weight, line)| draft.push(u, v, Some(weight), line));
    Ok(())
}

impl Metis {
    pub fn recognises(text: &str) -> bool {
        Self::parse(text).is_ok_and(|metis| metis.entries.len() > 1)
    }

    fn parse(text: &str) -> Result<Self, Error> {
        const FORM: &str = "vertices edges [format [1]]";
        let lines = text.lines().zip(1..).map(|(text, number)| Line { number, text: text.trim() });
        let mut lines = lines.filter(|line| !line.text.starts_with(['%', '#'])).skip_while(|line| line.text.is_empty());
        let header =
            lines.next().ok_or_else(|| Error::invalid(format!("the file ends before its header, `{FORM}`")))?;
        let (n, m, format) = match header.words()[..] {
            [n, m] => (n, m, 0),
            [n, m, format] | [n, m, format, "1"] => (n, m, header.count(format)?),
            _ => return Err(header.expected(FORM)),
        };
        // The format's digits say whether there are vertex sizes, vertex weights and edge weights.
        if ![0, 1, 10, 11].contains(&format) {
            return Err(header.error(format!("the METIS format {format} is not read; it must be 0, 1, 10 or 11")));
        }
        let (n, m, weighs_vertices, weighs_edges) = (header.size(n)?, header.count(m)?, format >= 10, format % 2 == 1);

        let (mut entries, mut forward, mut backward) = (Vec::new(), Vec::new(), Vec::new());
        for (u, line) in lines.enumerate().filter(|(_, line)| !line.text.is_empty()) {
            if u >= n {
                return Err(line.error(format!("the header declares only {}", counted(n, "vertex"))));
            }
            let mut words = line.text.split_whitespace();
            let weight =
                |word: Option<&str>| word.and_then(parse_number).ok_or_else(|| line.error("a weight is missing"));
            if weighs_vertices {
                entries.push((u, u, weight(words.next())?, line.number));
            }
            while let Some(word) = words.next() {
                let (v, weight) = (line.position(word, 1, n)?, if weighs_edges { weight(words.next())? } else { 1.0 });
                if u < v {
                    entries.push((u, v, weight, line.number));
                    forward.push((u, v, weight.to_bits()));
                } else {
                    backward.push((v, u, weight.to_bits()));
                }
            }
        }
        forward.sort_unstable();
        backward.sort_unstable();
        if forward != backward || forward.len() as u64 != m {
            return Err(header.error(format!("METIS lists each of its {m} edges at both ends, but this file does not")));
        }
        Ok(Self { n, entries })
    }
}
