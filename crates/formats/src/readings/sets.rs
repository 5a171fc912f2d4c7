//! The set of each row, and the ids of the items.

use std::collections::HashSet;

use super::bits::{self, flag, level};
use super::grid::Grid;
use super::roles::{Sets, not_a_flag};
use crate::error::{counted, excerpt};
use crate::ids::as_number;
use crate::terms::roster::Roster;
use crate::terms::set_cells::{SetCells, is_bracketed, names_sets};
use crate::text::{Row, is_missing, normalized};
use crate::{Error, Ids, ReadOptions, limits};

/// Where one of these only ever stands alone, it is a name for the set with no item.
const EMPTY_NAMES: &[&str] = &["none", "empty", "wt", "wildtype", "control", "baseline", "blank", "na", "nan"];
/// Where one of these only ever stands alone, its row sums up the others.
const SUMMARY_NAMES: &[&str] = &["total", "sum", "mean", "average", "all", "full"];

type Found = (Ids, Vec<Vec<usize>>);

pub(super) fn read(
    grid: &Grid,
    sets: &Sets,
    roster: Roster,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Found, Error> {
    let mut reader = Reader { grid, roster, options, notes };
    match *sets {
        Sets::Flags(ref columns) => reader.flags(columns),
        Sets::Cells(column) => reader.cells(column),
        Sets::Worksheet(column) => reader.worksheet(column),
        Sets::BitStrings(column) => reader.bit_strings(column),
        Sets::Counted => reader.counted(),
    }
}

struct Reader<'r, 'a> {
    grid: &'r Grid<'a>,
    roster: Roster,
    options: &'r ReadOptions,
    notes: &'r mut Vec<String>,
}

impl Reader<'_, '_> {
    fn flags(&mut self, columns: &[usize]) -> Result<Found, Error> {
        let grid = self.grid;
        let mut sets = vec![Vec::new(); grid.rows.len()];
        for (item, &column) in columns.iter().enumerate() {
            // People cross the items that are in, and leave the others blank.
            let is_crossed = grid.cells(column).all(|cell| matches!(cell, "" | "x" | "X"));
            for (row, set) in grid.rows.iter().zip(&mut sets) {
                let cell = row.get(column);
                let is_in = flag(cell).or(is_crossed.then_some(false));
                set.extend(is_in.ok_or_else(|| not_a_flag(cell, &grid.title(column)).at(row.line()))?.then_some(item));
            }
        }
        if grid.cells(columns[0]).any(|cell| level(cell) == Some(-1)) {
            self.notes.push("1 puts an item in the set, and -1 leaves it out".to_owned());
        }
        let Some(line) = grid.header_line else { return Ok((self.in_order(columns.len())?, sets)) };
        for (item, &column) in columns.iter().enumerate() {
            if self.roster.place(grid.name(column), line)? != item {
                return Err(Error::invalid(format!("two columns are named {}", excerpt(grid.name(column)))).at(line));
            }
        }
        let matching = self.options.labels.as_ref().map(|labels| self.roster.count_among(labels));
        if matching == Some(0) {
            self.notes.push("no column is named by a label, so the labels name the items' columns in order".to_owned());
            return Ok((self.in_order(columns.len())?, sets));
        }
        if matching.is_none() {
            self.in_order(columns.len())?;
        }
        self.roster.declared.names = matching == Some(columns.len());
        self.roster.is_complete = true;
        self.settle(sets)
    }

    fn cells(&mut self, column: usize) -> Result<Found, Error> {
        let grid = self.grid;
        let mut members = self.members(column, SetCells::of(&grid.cells(column).collect::<Vec<_>>()))?;
        if let Some(sets) = as_masks(&members) {
            return Ok((self.in_order(members[0].len())?, sets));
        }
        let is_named = names_sets(grid.name(column)) && members.iter().any(Vec::is_empty);
        if members.iter().all(|set| set.len() < 2)
            && !is_named
            && !grid.cells(column).all(is_bracketed)
            && self.options.columns.is_none()
        {
            let cause =
                format!("no cell of {} holds two items, so it may name the rows and not list sets", grid.title(column));
            return Err(
                Error::ambiguous(format!("{cause}; give --columns SETS,READING if it does")).at(grid.rows[0].line())
            );
        }
        let in_company: HashSet<String> = members.iter().filter(|set| set.len() > 1).flatten().cloned().collect();
        let mut emptied = None;
        for (row, set) in
            grid.rows.iter().zip(&mut members).filter(|(_, set)| set.len() == 1 && !in_company.contains(&set[0]))
        {
            let name = normalized(&set[0]);
            if SUMMARY_NAMES.contains(&name.as_str()) && self.options.labels.is_none() {
                let cause =
                    format!("{} does not look like an item; remove the row, or give --labels", excerpt(&set[0]));
                return Err(Error::ambiguous(cause).at(row.line()));
            }
            if EMPTY_NAMES.contains(&name.as_str()) && !self.is_label(&set[0]) {
                emptied.get_or_insert(format!("line {}: took {} for the empty set", row.line(), excerpt(&set[0])));
                set.clear();
            }
        }
        self.notes.extend(emptied);
        let sets = self.places(&members)?;
        self.settle(sets)
    }

    fn worksheet(&mut self, column: usize) -> Result<Found, Error> {
        let grid = self.grid;
        let mut members = self.members(column, SetCells::WORKSHEET)?;
        if let Some(size) = (0..grid.width).find(|&column| normalized(grid.name(column)) == "size") {
            for (row, set) in grid.rows.iter().zip(&mut members) {
                match as_number(row.get(size)) {
                    Some(0) if is_missing(row.get(column)) => set.clear(),
                    Some(size) if size != set.len() as i64 => {
                        let cause = format!("the size is {size}, but the row lists {}", counted(set.len(), "item"));
                        return Err(Error::invalid(format!("{cause}; export the sheet again")).at(row.line()));
                    }
                    _ => {}
                }
            }
        }
        let sets = self.places(&members)?;
        // A worksheet spells labels out, even those that look like numbers.
        let are_labels = |labels: &Ids| self.roster.count_among(labels) == self.roster.len();
        self.roster.declared.names |= self.options.labels.as_ref().is_some_and(are_labels);
        self.settle(sets)
    }

    fn bit_strings(&mut self, column: usize) -> Result<Found, Error> {
        let cells: Vec<_> = self.grid.rows.iter().map(|row| (row.get(column), row.line())).collect();
        let (strings, may_lack_zeros) = bits::strings(&cells)?;
        let longest = strings.iter().map(|string| string.len()).max().unwrap_or(0);
        let n = self.given_n().filter(|_| may_lack_zeros).unwrap_or(longest).max(longest);
        if let Some(at) = strings.iter().position(|string| string.len() < n) {
            let advice = if self.given_n().is_none() { "; -n sets another length" } else { "" };
            let (cell, line) = (excerpt(cells[at].0), cells[at].1);
            self.notes
                .push(format!("line {line}: {cell} has lost its leading zeros, and is filled to {n} digits{advice}"));
        }
        let ones = |string: &&str| string.match_indices('1').map(|(at, _)| n - string.len() + at).collect();
        Ok((self.in_order(n)?, strings.iter().map(ones).collect()))
    }

    fn counted(&mut self) -> Result<Found, Error> {
        let count = self.grid.rows.len();
        let Some(n) = self.given_n() else {
            let cause = "the rows have readings but no sets; add those, or give -n if row k is for the 1-bits of k";
            return Err(Error::ambiguous(cause).at(self.grid.rows[0].line()));
        };
        if !count.is_power_of_two() || count.ilog2() as usize != n {
            return Err(Error::invalid(format!(
                "with no column of sets, n = {n} needs 2^{n} readings, but there are {count}"
            )));
        }
        let ones = |number: usize| (0..n).filter(|item| number >> item & 1 == 1).collect();
        Ok((self.in_order(n)?, (0..count).map(ones).collect()))
    }

    fn given_n(&self) -> Option<usize> {
        self.options.labels.as_ref().map(Ids::len).or(self.options.n).or(self.roster.declared.n)
    }

    fn is_label(&self, name: &str) -> bool {
        self.options.labels.iter().flat_map(Ids::listed).any(|label| label.to_string() == name)
    }

    /// The ids of `n` items that the file gives in order, without naming them.
    fn in_order(&self, n: usize) -> Result<Ids, Error> {
        // In other tools' files, a comment such as `n=200` may count the rows.
        if let Some(given) = self.options.labels.as_ref().map(Ids::len).or(self.options.n).filter(|&given| given != n) {
            return Err(Error::invalid(format!("the file has {}, but n is {given}", counted(n, "item"))));
        }
        let first = self.options.first.unwrap_or(0);
        first
            .checked_add(limits::check_n(n as u64)? as i64)
            .ok_or_else(|| Error::invalid("the first id is too large"))?;
        Ok(self.options.labels.clone().unwrap_or_else(|| Ids::numbered_from(first, n)))
    }

    fn members(&self, column: usize, reader: SetCells) -> Result<Vec<Vec<String>>, Error> {
        self.grid.rows.iter().map(|row| reader.members(row.get(column)).map_err(|error| error.at(row.line()))).collect()
    }

    fn places(&mut self, members: &[Vec<String>]) -> Result<Vec<Vec<usize>>, Error> {
        let places =
            |(row, set): (&Row, &Vec<String>)| set.iter().map(|id| self.roster.place(id, row.line())).collect();
        self.grid.rows.iter().zip(members).map(places).collect()
    }

    /// Turns places in the roster into positions.
    fn settle(&mut self, mut sets: Vec<Vec<usize>>) -> Result<Found, Error> {
        if self.roster.is_complete {
            self.roster.declared.n = None;
        }
        let (ids, positions) = self.roster.settle(self.options, self.notes)?;
        for (row, set) in self.grid.rows.iter().zip(&mut sets) {
            set.iter_mut().for_each(|member| *member = positions[*member]);
            set.sort_unstable();
            if let Some(pair) = set.windows(2).find(|pair| pair[0] == pair[1]) {
                let cause = format!("the set has {} twice", excerpt(&ids.id(pair[0]).to_string()));
                return Err(Error::invalid(cause).at(row.line()));
            }
        }
        Ok((ids, sets))
    }
}

/// The sets of cells such as `[0, 1, 1]` and `[True False True]`, which have an entry for each item.
fn as_masks(members: &[Vec<String>]) -> Option<Vec<Vec<usize>>> {
    let n = members.first()?.len();
    let set = |mask: &Vec<String>| {
        let flags: Vec<bool> = mask
            .iter()
            .map(|entry| flag(entry).filter(|_| entry.len() > 1 || level(entry).is_some()))
            .collect::<Option<_>>()?;
        (mask.len() == n && n > 1).then(|| (0..n).filter(|&item| flags[item]).collect())
    };
    members.iter().map(set).collect()
}
