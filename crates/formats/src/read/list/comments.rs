//! What a list's comments may hold: a declaration, the header, or an entry whose label starts with the marker.

use std::collections::HashSet;

use super::header::Header;
use super::layout::Layout;
use crate::error::counted;
use crate::read::ReadOptions;
use crate::read::draft::Draft;
use crate::text::column::{Column, is_fraction};
use crate::text::{Row, Table, looks_numeric};
use crate::{Error, Kind, limits};

/// A table's lines, sorted.
pub(super) struct Sorted<'a> {
    pub rows: Vec<Row<'a>>,
    /// Those that declare nothing.
    pub comments: Vec<Row<'a>>,
    /// The line of the declaration.
    pub declared_at: usize,
}

impl<'a> Sorted<'a> {
    pub fn of(table: &'a Table, options: &ReadOptions, draft: &mut Draft) -> Result<Self, Error> {
        let tagged = |cell: &str| cell.strip_prefix('#').is_some_and(|tag| tag.starts_with(char::is_alphanumeric));
        let model = table.rows().last();
        let hashtags = draft.kind == Kind::Graph && table.rows().any(|row| tagged(row.get(1)))
            || model.is_none() && table.rows_and_comments().any(|row| tagged(row.get(1)));
        let is_entry = |row: &Row| match options.comments {
            None => hashtags && tagged(row.get(0)) && row.width() > 1,
            Some(comments) => !comments && model.is_none_or(|model| has_form_of(row, &model)),
        };
        let (mut sorted, mut snap_nodes) = (Self { rows: Vec::new(), comments: Vec::new(), declared_at: 0 }, None);
        for row in table.rows_and_comments() {
            // A spreadsheet may put quotes round a comment.
            let quoted_comment = row.get(0).strip_prefix("# ").filter(|_| row.width() == 1);
            let Some(comment) = row.comment().or(quoted_comment) else {
                sorted.rows.push(row);
                continue;
            };
            let may_declare = sorted.declared_at == 0 || sorted.rows.is_empty();
            if may_declare && draft.declared.extend(comment).map_err(|error| error.at(row.line()))? {
                sorted.declared_at = row.line();
            } else if let Some(count) = comment.trim().strip_prefix("Nodes:") {
                let count = count.split_whitespace().next().and_then(|count| count.parse().ok());
                snap_nodes = count.map(limits::check_n).transpose().map_err(|error| error.at(row.line()))?;
            } else if is_entry(&row) {
                sorted.rows.push(row);
            } else {
                sorted.comments.push(row);
            }
        }
        draft.declared.n = draft.declared.n.or(snap_nodes);
        Ok(sorted)
    }

    /// The last comment above the entries that has a name for each of their columns.
    pub fn commented_header(&self, entries: &[Row]) -> Option<Header<'a>> {
        const TRIED: usize = 3;
        let (top, width) = (entries.first()?.line(), entries.iter().map(Row::width).max()?);
        let above = self.comments.iter().rev().skip_while(|row| row.line() > top);
        above.take(TRIED).find_map(|&row| Header::in_comment(row, width))
    }

    /// Refuses or notes the comments below `header_line` that have the form of the entries.
    pub fn check_none_is_entry(
        &self,
        entries: &[Row],
        header_line: usize,
        layout: Layout,
        draft: &mut Draft,
    ) -> Result<(), Error> {
        let (Some(first), Some(model)) = (entries.first(), entries.last()) else { return Ok(()) };
        let weighs = looks_numeric(layout.weight(model));
        let may_be_entry = |row: &&Row| {
            let is_attached = row.comment().is_some_and(|comment| comment.starts_with(char::is_alphanumeric));
            let is_inside = row.line() > first.line();
            let ends_in_weight = weighs && is_inside && row.cells().last().is_some_and(looks_numeric);
            row.line() > header_line
                && (has_form_of(row, model) && (weighs || is_attached || is_inside && row.width() > 1)
                    || ends_in_weight)
        };
        let suspects: Vec<&Row> = self.comments.iter().filter(may_be_entry).collect();
        let Some(suspect) = suspects.first() else { return Ok(()) };

        let ids: HashSet<&str> = entries.iter().flat_map(|row| layout.ids(row)).collect();
        let are_named = !Column::of(entries, 0).is_numeric();
        let is_in_doubt = |row: &&&Row| {
            let bare = row.get(0).trim_start_matches(['#', '%', '/', ' ']);
            let is_switched_off = ids.contains(bare);
            // Above the entries, `# seed,42` is a setting.
            let is_setting = header_line == 0
                && row.line() < first.line()
                && (row.is_spaced()
                    || row.get(0).starts_with("# ") && !bare.starts_with("of ") && !is_fraction(layout.weight(row)));
            let is_telling = weighs || layout.u != layout.v && ids.contains(row.get(layout.v));
            are_named && has_form_of(row, model) && is_telling && !is_switched_off && !is_setting && !bare.is_empty()
        };
        if let Some(row) = suspects.iter().find(is_in_doubt) {
            let advice = "put quotes round a label that starts that way, or give --comments yes or --comments no";
            return Err(
                Error::ambiguous(format!("{} may be a comment or an entry; {advice}", row.excerpt())).at(row.line())
            );
        }
        draft.notes.push(format!(
            "line {}: skipped {} as a comment ({} like it); put quotes round a label that starts that way, or give --comments no",
            suspect.line(),
            suspect.excerpt(),
            counted(suspects.len(), "row")
        ));
        Ok(())
    }
}

/// Whether a comment has as many cells as a row, and numbers in the same places.
fn has_form_of(comment: &Row, row: &Row) -> bool {
    let numbers = |row: &Row<'_>| row.cells().skip(1).map(looks_numeric).collect::<Vec<_>>();
    comment.width() == row.width() && numbers(comment) == numbers(row)
}
