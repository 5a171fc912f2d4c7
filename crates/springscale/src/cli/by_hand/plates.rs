//! Lays a round out on plates, and writes its pick list and its map.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use formats::Ids;
use formats::sheets::{Layout, Medium, Order, Plate, Pool, Sources, Transfers};
use formats::text::TextOptions;
use oracle::journal::{History, Journal};

use super::output::holds_something;
use crate::cli::args::{TextFlags, one_of};
use crate::cli::console::{counted, note, noting, say};

/// The names under which a journal keeps the source wells, and each layout by its number from 1.
const SOURCES: &str = "sources";
const LAYOUT: &str = "layout";

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "Plates (the journal remembers sizes, order and sources)")]
pub struct PlateFlags {
    /// Write a row for each transfer, with its source and destination wells, to a .csv or .xlsx file
    #[arg(long, value_name = "FILE")]
    pick_list: Option<PathBuf>,
    /// Write a page to print, with every plate and the wells that go into each pool
    #[arg(long, value_name = "FILE.html")]
    plate_map: Option<PathBuf>,
    /// The size of the plates that the pools are made in [default: 96]
    #[arg(long, value_name = "WELLS", value_parser = one_of(Plate::ALL, Plate::name))]
    plate: Option<Plate>,
    /// Whether plates fill along A1, A2, A3 or down A1, B1, C1 [default: rows]
    #[arg(long, value_name = "ORDER", value_parser = one_of(Order::ALL, Order::name))]
    fill: Option<Order>,
    /// The items stand in their own order on plates of this size [default: as --plate, unless the labels are wells]
    #[arg(long, value_name = "WELLS", value_parser = one_of(Plate::ALL, Plate::name))]
    source_plate: Option<Plate>,
    /// Where the items stand: a grid of labels for each plate, or a table with a `well` column
    #[arg(long, value_name = "FILE", conflicts_with = "source_plate")]
    sources: Option<PathBuf>,
    /// Add a column with this volume for each transfer to the pick list
    #[arg(long, value_name = "V", requires = "pick_list")]
    volume: Option<f64>,
}

impl PlateFlags {
    pub fn outputs(&self) -> impl Iterator<Item = &Path> {
        self.pick_list.as_deref().into_iter().chain(self.plate_map.as_deref())
    }

    pub fn check(&self) -> Result<()> {
        ensure!(self.volume.is_none_or(|volume| volume > 0.0 && volume.is_finite()), "--volume must be positive");
        self.pick_list.as_ref().map(Medium::from_path).transpose()?;
        if let Some(path) = &self.plate_map {
            let is_page = path
                .extension()
                .is_none_or(|ending| ["html", "htm"].iter().any(|page| ending.eq_ignore_ascii_case(page)));
            ensure!(is_page, "cannot write {}: the plate map is a page, so name it .html", path.display());
        }
        for path in self.outputs() {
            let is_free = !holds_something(path) || Transfers::is_own_output(path);
            ensure!(is_free, "{} is no pick list or plate map; delete it, or choose another name", path.display());
        }
        Ok(())
    }

    /// The wells of the pending pools, if a flag asks for plates or the round is on plates already. The journal has
    /// them before any file shows them.
    pub fn lay_out(
        &self,
        journal: &mut Journal,
        ids: &Ids,
        text: &TextFlags,
        pools: impl FnOnce() -> Vec<Pool>,
    ) -> Result<Option<Layout>> {
        let mut layouts = layouts(journal.history())?;
        let is_asked = *self != Self::default();
        if layouts.is_empty() && !is_asked {
            return Ok(None);
        }
        let (pools, number, last) = (pools(), layouts.len() + 1, layouts.pop());
        let plate = self.plate.or(last.as_ref().map(Layout::plate)).unwrap_or(Plate::Wells96);
        let order = self.fill.or(last.as_ref().map(Layout::order)).unwrap_or(Order::Rows);
        let serves = |layout: &Layout| {
            (layout.plate(), layout.order()) == (plate, order) && pools.iter().all(|pool| layout.holds(pool))
        };
        if !is_asked {
            return Ok(last.filter(serves));
        }
        let sources = self.sources(journal, ids, text, plate, order)?;
        let layout = match last {
            Some(layout) if serves(&layout) => layout,
            _ => {
                let (layout, round) = (Layout::new(&pools, plate, order), pools[0].round);
                if self::layouts(journal.history())?.iter().any(|earlier| earlier.round() == round) {
                    say!("warning: round {round} is laid out anew; plates made from its earlier list no longer fit");
                }
                journal.remember(&format!("{LAYOUT} {number}"), &layout)?;
                layout
            }
        };
        journal.sync()?;
        self.write(&Transfers::new(&pools, ids, &sources, &layout)?.with_volume(self.volume), &layout)?;
        Ok(Some(layout))
    }

    fn sources(
        &self,
        journal: &mut Journal,
        ids: &Ids,
        text: &TextFlags,
        plate: Plate,
        order: Order,
    ) -> Result<Sources> {
        let in_turn = |plate: Plate| {
            note!("the items are taken to stand in their own order on {plate}-well plates, by {order}; see --sources");
            Sources::in_turn(plate, order)
        };
        let remembered: Option<Sources> = journal.history().recall(SOURCES)?;
        let sources = match (&self.sources, self.source_plate, &remembered) {
            (Some(path), ..) => {
                // The flags about layout describe the labels file.
                noting(path, Sources::read(path, ids, &TextOptions::default().with_encoding(text.encoding))?)
            }
            (None, Some(plate), _) => in_turn(plate),
            (None, None, Some(sources)) => sources.clone(),
            (None, None, None) => Sources::of_labels(ids)
                .inspect(|_| note!("the labels are taken to name the source wells; see --sources"))
                .unwrap_or_else(|| in_turn(plate)),
        };
        if remembered.as_ref() != Some(&sources) {
            journal.remember(SOURCES, &sources)?;
        }
        Ok(sources)
    }

    fn write(&self, transfers: &Transfers, layout: &Layout) -> Result<()> {
        if let Some(path) = &self.pick_list {
            let medium = Medium::from_path(path)?;
            formats::save_with(path, |out| transfers.write_pick_list(out, medium))?;
        }
        if let Some(path) = &self.plate_map {
            formats::save_with(path, |out| out.write_all(transfers.to_html().as_bytes()))?;
        }
        let (count, plates) = (counted(transfers.count() as u64, "transfer"), counted(layout.plates() as u64, "plate"));
        say!("{count} into {plates} of {} wells, by {} from A1.", layout.plate(), layout.order());
        Ok(())
    }
}

/// Every layout that `ask` has made, oldest first.
pub fn layouts(history: &History) -> Result<Vec<Layout>> {
    Ok((1..).map_while(|number| history.recall(&format!("{LAYOUT} {number}")).transpose()).collect::<Result<_, _>>()?)
}
