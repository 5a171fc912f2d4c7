//! Finds the round and the plate that a reader's grid belongs to, since it has no codes.

use anyhow::{Context, Result, bail, ensure};
use formats::sheets::{Entry, Grid, Layout};

use super::ledger::Ledger;
use crate::cli::console::{counted, note, say};

/// With fewer wells than these, two plates may well read the same.
const TELLING_WELLS: usize = 8;

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "A plate reader's file")]
pub struct GridFlags {
    /// The round that was read [default: the current one]
    #[arg(long, value_name = "R")]
    round: Option<u64>,
    /// Which of the round's plates each grid is, counted from 1
    #[arg(long, value_name = "P,..", value_delimiter = ',')]
    destination: Vec<usize>,
    /// Take only this grid of the file, counted from 1
    #[arg(long, value_name = "K")]
    grid: Option<usize>,
    /// Pass over the readings of wells with no pool, such as controls
    #[arg(long)]
    ignore_other_wells: bool,
}

pub struct Bench<'a> {
    pub layouts: &'a [Layout],
    pub ledger: &'a Ledger,
    /// The round that awaits readings.
    pub current: Option<u64>,
    pub corrects: bool,
}

impl GridFlags {
    pub fn entries(&self, grids: &[Grid], bench: &Bench) -> Result<Vec<Entry>> {
        let grids = self.chosen(grids)?;
        let stated = self.stated_round(grids)?;
        ensure!(
            stated.is_some() || !bench.corrects,
            "a grid has no codes, so say with --round which round it corrects"
        );
        let round =
            stated.or(bench.current).context("the search has ended; --round says which round this grid is of")?;
        let layout = bench.layouts.iter().rfind(|layout| layout.round() == round).with_context(|| {
            format!(
                "this is a plate's grid, but round {round} is not on plates; `ask --pick-list FILE` lays a round out"
            )
        })?;
        let mut entries = Vec::new();
        for (grid, plate) in grids.iter().zip(self.plates(grids, layout)?) {
            let name = layout.plate_name(plate);
            match self.told_before(grid, bench, layout, plate) {
                Some((other, _, _)) if stated.is_none() => bail!(
                    "the grid has the readings that were recorded for {other}; if it is {name} all the same, give --round {round}"
                ),
                Some((other, same, of)) if same == of && same >= TELLING_WELLS => {
                    say!("warning: the grid for {name} has the very readings that were recorded for {other}");
                }
                _ => {}
            }
            let read = layout.entries(plate, grid, self.ignore_other_wells)?;
            note!("the grid on line {} is taken as plate {name}", grid.line());
            read.notes.iter().for_each(|remark| note!("{remark}"));
            entries.extend(read.value);
        }
        Ok(entries)
    }

    fn chosen<'a>(&self, grids: &'a [Grid]) -> Result<&'a [Grid]> {
        let Some(number) = self.grid else { return Ok(grids) };
        let grid = number.checked_sub(1).and_then(|at| grids.get(at..=at));
        grid.with_context(|| format!("there is no grid {number} among {}", counted(grids.len() as u64, "grid")))
    }

    fn stated_round(&self, grids: &[Grid]) -> Result<Option<u64>> {
        let mut rounds = self.round.into_iter().chain(grids.iter().filter_map(|grid| Some(grid.plate_name()?.0)));
        let Some(round) = rounds.next() else { return Ok(None) };
        match rounds.find(|&other| other != round) {
            Some(other) => {
                bail!("a grid is named as a plate of round {other}, not {round}; rename it, or choose with --grid")
            }
            None => Ok(Some(round)),
        }
    }

    /// The plate of each grid.
    fn plates(&self, grids: &[Grid], layout: &Layout) -> Result<Vec<usize>> {
        let named: Option<Vec<usize>> = grids.iter().map(|grid| Some(grid.plate_name()?.1)).collect();
        let plates = match (&self.destination[..], named) {
            ([], Some(named)) => named,
            ([], None) if layout.plates() == 1 => vec![1],
            (given, Some(named)) if given != named => bail!("--destination does not match the names on the grids"),
            (given, _) => given.to_vec(),
        };
        let are_distinct = plates.iter().collect::<std::collections::BTreeSet<_>>().len() == plates.len();
        if plates.len() == grids.len() && are_distinct {
            return Ok(plates);
        }
        let fix = match (grids.len(), layout.plates()) {
            (1, _) => "say which plate it is with --destination P",
            (_, 1) => "choose one with --grid K",
            _ => "give each its plate, as in --destination 1,2, or choose one with --grid K",
        };
        let (grids, plates) = (counted(grids.len() as u64, "grid"), counted(layout.plates() as u64, "plate"));
        bail!("the file has {grids}, and round {} has {plates}; {fix}", layout.round())
    }

    /// Another plate most of whose recorded readings are in this grid, how many are, and of how many.
    fn told_before(&self, grid: &Grid, bench: &Bench, own: &Layout, plate: usize) -> Option<(String, usize, usize)> {
        let plates = bench.layouts.iter().rev().flat_map(|layout| (1..=layout.plates()).map(move |at| (layout, at)));
        plates.filter(|&other| other != (own, plate)).find_map(|(layout, at)| {
            let mut entries = layout.entries(at, grid, self.ignore_other_wells).ok()?.value;
            entries.retain(|entry| entry.reading.is_some());
            let same = entries.iter().filter(|entry| bench.ledger.has(entry)).count();
            // Most wells of any two plates may read the blank, so the commonest reading tells nothing.
            let alike = |one: &&Entry| entries.iter().filter(|other| other.reading == one.reading).count();
            let commonest = &entries.iter().max_by_key(alike)?.reading;
            let telling = || entries.iter().filter(|entry| entry.reading != *commonest);
            let mostly_agree = 2 * telling().filter(|entry| bench.ledger.has(entry)).count() > telling().count();
            (mostly_agree || same == entries.len()).then(|| (layout.plate_name(at), same, entries.len()))
        })
    }
}
