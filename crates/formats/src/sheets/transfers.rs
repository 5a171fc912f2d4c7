//! The pipetting of a round, and its pick list.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::Path;

use super::medium::Cell;
use super::{Layout, Medium, Pool, Sources, Well, items, plate_map};
use crate::text::{TextOptions, normalized, read_text};
use crate::{Error, Ids};

const COLUMNS: [(&str, u8); 6] = [
    ("source_plate", 14),
    ("source_well", 13),
    ("destination_plate", 18),
    ("destination_well", 17),
    ("item", 28),
    ("query", 8),
];

/// Every transfer of an item from its source well into a pool's well.
///
/// # Examples
/// ```
/// use formats::sheets::{Layout, Medium, Order, Plate, Pool, Sources, Transfers};
///
/// let (ids, pools) = (formats::Ids::range(200), [Pool::new(1, 1, "bcdfgh-jkmnpq", vec![109])]);
/// let layout = Layout::new(&pools, Plate::Wells384, Order::Rows);
/// let transfers = Transfers::new(&pools, &ids, &Sources::in_turn(Plate::Wells96, Order::Rows), &layout)?;
/// let mut csv = Vec::new();
/// transfers.write_pick_list(&mut csv, Medium::Csv)?;
/// assert!(csv.ends_with(b"\nS2,B2,R1-P1,A1,109,1\n"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Transfers<'a> {
    pub(super) ids: &'a Ids,
    pub(super) layout: &'a Layout,
    /// Each pool with its plate, counted from 1, and its well.
    pub(super) pools: Vec<(&'a Pool, usize, Well)>,
    /// The source plate and well of each item that is used.
    pub(super) sources: BTreeMap<usize, (String, Well)>,
    pub(super) source_plate: super::Plate,
    pub(super) volume: Option<f64>,
}

impl<'a> Transfers<'a> {
    /// The transfers that make these pools.
    ///
    /// # Errors
    /// If a pool has no well in the layout, or an item has no source.
    pub fn new(pools: &'a [Pool], ids: &'a Ids, sources: &Sources, layout: &'a Layout) -> Result<Self, Error> {
        let (mut placed, mut used) = (Vec::new(), BTreeMap::new());
        for pool in pools {
            let place = layout.place_of(pool.query).filter(|_| layout.holds(pool));
            let (plate, well) = place.ok_or_else(|| Error::invalid(format!("query {} has no well", pool.query)))?;
            placed.push((pool, plate, well));
            for &item in &pool.items {
                if let std::collections::btree_map::Entry::Vacant(vacant) = used.entry(item) {
                    let source = sources.place_of(item).filter(|_| item < ids.len());
                    vacant.insert(source.ok_or_else(|| Error::invalid(format!("item {item} has no source well")))?);
                }
            }
        }
        Ok(Self { ids, layout, pools: placed, sources: used, source_plate: sources.plate(), volume: None })
    }

    /// Adds the column `volume`, in whatever unit the liquid handler expects.
    #[must_use]
    pub fn with_volume(self, volume: impl Into<Option<f64>>) -> Self {
        Self { volume: volume.into(), ..self }
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        self.pools.iter().map(|(pool, ..)| pool.items.len()).sum()
    }

    /// Writes a row for each transfer, pool by pool. A blank has none.
    ///
    /// # Errors
    /// Those of `out`, and if there are more rows than a workbook takes.
    pub fn write_pick_list(&self, out: &mut dyn Write, medium: Medium) -> io::Result<()> {
        let columns = COLUMNS.into_iter().chain(self.volume.map(|_| ("volume", 9)));
        let columns: Vec<_> = columns.map(|(name, width)| (name.to_owned(), width)).collect();
        let mut rows = self.pools.iter().flat_map(|&(pool, plate, well)| {
            pool.items.iter().map(move |item| {
                let (source_plate, source_well) = &self.sources[item];
                let label = items::label(self.ids.id(*item).to_string(), medium);
                let texts = [
                    source_plate.clone(),
                    source_well.to_string(),
                    self.layout.plate_name(plate),
                    well.to_string(),
                    label,
                ];
                let numbers = [pool.query as f64].into_iter().chain(self.volume);
                Ok(texts.into_iter().map(Cell::Text).chain(numbers.map(Cell::Number)).collect())
            })
        });
        medium.write(out, "pick list", self.ids, &columns, &mut rows)
    }

    /// The plate map: a self-contained page that prints each plate, and for each pool the source wells to draw from.
    pub fn to_html(&self) -> String {
        plate_map::page(self)
    }

    /// Whether a file is a plate map, or a pick list with no column added, so that nothing is lost with it.
    pub fn is_own_output(path: impl AsRef<Path>) -> bool {
        read_text(path, &TextOptions::default()).is_ok_and(|text| {
            let header = normalized(text.value.lines().next().unwrap_or_default());
            let columns: String = COLUMNS.iter().map(|(name, _)| normalized(name)).collect();
            text.value.starts_with(plate_map::OPENING) || header.strip_suffix("volume").unwrap_or(&header) == columns
        })
    }
}
