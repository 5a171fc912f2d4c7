//! The header of a table of terms: where it stands, and what its names mean.

use super::set_cells::names_sets;
use crate::ReadOptions;
use crate::text::column::{Column, counts_rows};
use crate::text::{Delimiter, Row, Table, looks_numeric, names_notes, normalized, without_unit};

/// In `--columns`, all the columns of ids.
pub(super) const ALL_IDS: &str = "ids";
/// Names are compared as [`normalized`] leaves them, and earlier ones win.
pub(super) const WEIGHT_NAMES: &[&str] =
    &["weight", "value", "weights", "coefficient", "coef", "coeff", "effect", "estimate", "bias", "score", "count"];
const ERROR_NAMES: &[&str] = &["error", "err", "se", "stderr", "stderror"];
const ID_NAMES: &[&str] =
    &["source", "target", "from", "to", "src", "dst", "fromnodeid", "tonodeid", "first", "second", "third", "fourth"];
/// Nouns that headers number, as in `node1`.
const ID_NOUNS: &[&str] = &["", "id", "item", "node", "vertex", "name", "var", "variable", "feature", "gene", "member"];
/// The names that R and spreadsheets make up.
const GENERIC_NOUNS: &[&str] = &["", "v", "column", "col"];
const HARMLESS_NAMES: &[&str] = &["order", "size", "degree", "rank", "date"];
/// The most rows that can stand above the terms.
const LONGEST_PREAMBLE: usize = 20;

pub(super) struct Header<'a> {
    pub row: Row<'a>,
    /// One for each column, without the marker of a comment.
    pub names: Vec<&'a str>,
    pub weight: Option<usize>,
    pub error: Option<usize>,
}

impl<'a> Header<'a> {
    /// The header of `rows`, and how many of them it and the titles take.
    pub fn find(table: &'a Table, rows: &[Row<'a>], options: &ReadOptions) -> (Option<Self>, usize) {
        if options.header == Some(false) {
            return (None, 0);
        }
        let commented = table.rows_and_comments().take_while(|row| row.comment().is_some()).last().map(Self::of);
        if let Some(header) = commented.filter(|header| !ends_like_a_number(&header.row) && header.is_all_known()) {
            return (Some(header), 0);
        }
        let top = &rows[..rows.len().min(LONGEST_PREAMBLE)];
        let stands_apart = |at: usize| {
            let recurs =
                |cell: &str| !cell.is_empty() && rows[at + 1..].iter().any(|row| row.cells().any(|c| c == cell));
            !rows[at].cells().take(LONGEST_PREAMBLE).filter(|cell| !looks_numeric(cell)).any(recurs)
                && !rows[at].cells().all(looks_numeric)
        };
        let apart = (0..top.len()).take_while(|&at| stands_apart(at)).count();
        let chosen = options.columns.iter().flat_map(|columns| &columns.0).filter(|name| !looks_numeric(name));
        let names_chosen = |row: &Row| chosen.clone().any(|name| row.column(name).is_some());
        let is_weighted = rows.last().is_some_and(ends_like_a_number);
        let is_named = |&at: &usize| {
            let (row, header) = (rows[at], Self::of(rows[at]));
            let is_sentence = row.is_spaced() && !header.is_all_known() && header.names.len() > 3;
            let weighs = (header.weight.is_some() || names_chosen(&row)) && header.names.len() > 1 && !is_sentence;
            // Above names with no weights, `a b c` is a term.
            let may_be_term = at >= apart || !is_weighted && row.cells().all(|cell| cell.len() < 2);
            !ends_like_a_number(&row) && (weighs || !may_be_term && header.is_all_known())
        };
        let words = top[..apart].iter().take_while(|row| is_weighted && !ends_like_a_number(row)).count();
        let widest = rows[words..].iter().map(Row::width).max().unwrap_or(0);
        let is_sentence = |row: &Row| row.is_spaced() && !row.get(0).is_empty() && !names_sets(row.get(0));
        let is_as_wide = |&at: &usize| !is_sentence(&rows[at]) && rows[at].width() >= widest.max(2);
        // pandas numbers both its columns and its rows.
        let is_frame =
            rows.len() > 1 && rows[0].get(0).is_empty() && numbers_columns(&rows[0]) && counts_rows(&rows[1..]);
        let forced = (is_frame || options.header == Some(true) && !rows.is_empty()).then(|| words.saturating_sub(1));
        let at = (0..top.len().min(apart + 1)).rfind(is_named).or(words.checked_sub(1).filter(is_as_wide)).or(forced);
        let Some(at) = at else { return (None, words) };
        (Some(Self::of(rows[at])), at + 1)
    }

    /// Whether a row that is one cell short names the columns after the row numbers.
    pub fn follows_row_numbers(row: &Row<'_>, below: &[Row]) -> bool {
        let header = Header::of(*row);
        // Under `ids weight`, the rows may hold any number of ids.
        let is_ragged = header.names.len() <= 3 && row.get(0) == ALL_IDS;
        row.delimiter() != Delimiter::Comma && !is_ragged && header.is_all_known() && Column::of(below, 0).counts_rows()
    }

    fn of(row: Row<'a>) -> Self {
        Self::named(row, row.unmarked_cells())
    }

    fn named(row: Row<'a>, names: Vec<&'a str>) -> Self {
        let plain: Vec<String> = names.iter().map(|name| normalized(without_unit(name))).collect();
        let find = |wanted: &[&str]| wanted.iter().find_map(|wanted| plain.iter().position(|name| name == wanted));
        let closing_w = plain.len().checked_sub(1).filter(|&last| plain[last] == "w");
        Self { row, weight: find(WEIGHT_NAMES).or(closing_w), error: find(ERROR_NAMES), names }
    }

    fn is_all_known(&self) -> bool {
        let unnamed = usize::from(self.names.first() == Some(&""));
        let ids = self.id_columns(unnamed);
        !ids.is_empty() && ids.len() + usize::from(self.weight.is_some()) > 1 && self.unknown(unnamed, &ids).is_empty()
    }

    /// How many columns number the rows. pandas and R add one each time that they save a table.
    pub fn index_columns(&self, rows: &[Row]) -> usize {
        let is_unnamed = |name: &&&str| name.is_empty() || name.starts_with("Unnamed: ");
        let unnamed = self.names.iter().take_while(is_unnamed).count().min(self.names.len().saturating_sub(2));
        let may_be_ids = self.id_columns(1).is_empty() || self.id_columns(0).first() == Some(&0);
        unnamed.max(usize::from(!may_be_ids && counts_rows(rows)))
    }

    /// The columns from `first` on whose names say that they hold ids, or else the one that holds whole sets.
    pub fn id_columns(&self, first: usize) -> Vec<usize> {
        let free = || (first..self.names.len()).filter(|&column| ![self.weight, self.error].contains(&Some(column)));
        let name = |column: usize| normalized(self.names[column]);
        let leading = free().map(name).find(|name| !name.is_empty()).unwrap_or_default();
        let is_letter = |name: &str| name.len() == 1 && name.starts_with(char::is_alphabetic);
        let letters: Vec<usize> = free().take_while(|&column| is_letter(&name(column))).take(26).collect();
        let holds_ids = |&column: &usize| {
            let name = name(column);
            let lettered =
                name.strip_suffix(['a', 'b', 'c', 'd']).filter(|noun| noun.len() > 1 && ID_NOUNS.contains(noun));
            ID_NAMES.contains(&name.as_str())
                || letters.len() > 1 && letters.contains(&column)
                || lettered.is_some()
                || numbered_noun(&name).is_some_and(|noun| {
                    noun != "unnamed" && (ID_NOUNS.contains(&noun) || numbered_noun(&leading) == Some(noun))
                })
        };
        let ids: Vec<usize> = free().filter(holds_ids).collect();
        if ids.is_empty() { free().find(|&column| names_sets(self.names[column])).into_iter().collect() } else { ids }
    }

    /// The columns from `first` on that have no use and are not known to be harmless.
    pub fn unknown(&self, first: usize, ids: &[usize]) -> Vec<usize> {
        let is_used =
            |column: usize| ids.binary_search(&column).is_ok() || [self.weight, self.error].contains(&Some(column));
        let is_harmless = |column: usize| {
            HARMLESS_NAMES.contains(&normalized(self.names[column]).as_str()) || names_notes(self.names[column])
        };
        (first..self.names.len()).filter(|&column| !is_used(column) && !is_harmless(column)).collect()
    }

    /// Whether the names from `first` on say nothing, as `V1,V2,V3` or `0,1,2`.
    pub fn is_generic(&self, first: usize) -> bool {
        let is_generic =
            |name: &&str| numbered_noun(&normalized(name)).is_some_and(|noun| GENERIC_NOUNS.contains(&noun));
        self.names[first..].iter().all(is_generic)
    }
}

/// `node` for `node12`.
fn numbered_noun(name: &str) -> Option<&str> {
    Some(name.trim_end_matches(|c: char| c.is_ascii_digit())).filter(|noun| noun.len() < name.len())
}

/// Also true of a mistyped number, and of one that failed.
pub(super) fn ends_like_a_number(row: &Row) -> bool {
    let last = row.get(row.width().saturating_sub(1)).trim_start_matches(['-', '+', '.', '\u{2212}']);
    last.starts_with(|c: char| c.is_ascii_digit()) || ["nan", "inf", "#n/a"].contains(&last.to_lowercase().as_str())
}

/// Whether a row counts at least three columns from 0, perhaps after an empty cell.
pub(super) fn numbers_columns(row: &Row) -> bool {
    let cells = row.cells().skip(usize::from(row.get(0).is_empty()));
    row.width() > 2 && cells.zip(0..).all(|(cell, number)| cell == number.to_string())
}
