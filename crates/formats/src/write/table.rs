//! The table on standard output, CSV and TSV.

use std::io::{self, Write};

use super::Output;
use crate::declaration::Declaration;
use crate::text::{quoted, spreadsheet_cell, unguarded, weight_text};
use crate::{Id, Instance, Kind};

pub(super) fn write(out: &mut dyn Write, instance: &Instance, format: Output) -> io::Result<()> {
    let declaration = Declaration::of(instance);
    let columns: &[&str] = if instance.kind() == Kind::Coins { &["coin", "weight"] } else { &["u", "v", "weight"] };
    let delimiter = if format == Output::Csv { "," } else { "\t" };
    if format != Output::Csv {
        // As comments, the two lines pass through readers of plain edge lists.
        write!(out, "# {declaration}\n# ")?;
    } else if !rows_say_all(instance, &declaration) {
        writeln!(out, "# {declaration}")?;
    }
    writeln!(out, "{}", columns.join(delimiter))?;

    let cell = |position| match instance.ids().id(position) {
        Id::Number(number) => number.to_string(),
        // Scripts get the label as it is, unless a reader would take its apostrophe for a guard.
        Id::Name(name) if format == Output::Table && unguarded(&name) == name => quoted(&name).into_owned(),
        Id::Name(name) => spreadsheet_cell(&name),
    };
    for &(u, v, weight) in instance.entries() {
        if instance.kind() == Kind::Graph {
            write!(out, "{}{delimiter}", cell(u))?;
        }
        writeln!(out, "{}{delimiter}{}", cell(v), weight_text(weight))?;
    }
    Ok(())
}

/// CSV has no comments, so it gets one only where something would be lost without.
fn rows_say_all(instance: &Instance, declaration: &Declaration) -> bool {
    let plain = !declaration.names && !declaration.partial && declaration.offset == 0.0;
    plain && instance.touched().len() == instance.n()
}
