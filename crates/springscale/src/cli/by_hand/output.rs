//! Where a worksheet goes.

use std::io::{self, Write};
use std::path::Path;

use anyhow::Result;
use formats::Ids;
use formats::sheets::{Layout, Medium, Pool, Worksheet};

use crate::cli::console::{note, to_stdout};

/// Runs `write` on the file, which it replaces atomically, or else on stdout.
pub fn deliver(path: Option<&Path>, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    match path {
        Some(path) => Ok(formats::save_with(path, |out| write(out).map_err(io::Error::other))?),
        None => to_stdout(write),
    }
}

pub enum Purpose<'a> {
    ToFill(Option<&'a Layout>),
    ToKeep,
}

/// A file is for a spreadsheet, so long lists of items are spread over columns. Stdout is for a script, and keeps them
/// whole. `pools` is called twice, so that they need not all be in memory.
pub fn worksheet<I: Iterator<Item = Result<Pool>>>(
    path: Option<&Path>,
    ids: &Ids,
    purpose: Purpose,
    pools: impl Fn() -> Result<I>,
) -> Result<()> {
    let whole = match purpose {
        Purpose::ToFill(layout) => Worksheet::new(ids).with_layout(layout),
        Purpose::ToKeep => Worksheet::new(ids).with_replaced(),
    };
    let mut spread = whole.clone();
    for pool in pools()? {
        spread.make_room_for(&pool?.items);
    }
    match (spread.item_columns(), path) {
        (1, _) => {}
        (last, Some(_)) => {
            note!("a spreadsheet's cell cannot hold these items, so they fill `items 1` to `items {last}`")
        }
        (_, None) => note!("a spreadsheet would cut an `items` cell short; --output spreads the items over columns"),
    }
    let (sheet, medium) = match path {
        Some(path) => (spread, Medium::from_path(path)?),
        None => (whole, Medium::Csv),
    };
    deliver(path, |out| Ok(sheet.write(out, medium, pools()?.map(|pool| pool.map_err(io::Error::other)))?))
}

/// Whether writing to the path would replace anything.
pub fn holds_something(path: &Path) -> bool {
    path.metadata().is_ok_and(|file| file.is_file() && file.len() > 0)
}
