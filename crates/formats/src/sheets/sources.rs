//! Which well each item is taken from.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;

use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;

use super::returned::first_fitting;
use super::well_list::WellList;
use super::{Grid, Order, Plate, Well, grid};
use crate::error::{counted, excerpt};
use crate::text::{Table, TextOptions, decode_sheets, read_bytes};
use crate::{Error, Ids, Noted};

/// The source plates and wells of the items. Serde writes and reads it.
///
/// # Examples
/// ```
/// use formats::sheets::Sources;
///
/// let ids = formats::Ids::from_names(["Ada", "Bo"])?;
/// let sources = Sources::parse(b",1,2\nA,,Bo\nB,Ada,\n", &ids, &Default::default())?.value;
/// assert_eq!(sources.place_of(0).map(|(plate, well)| format!("{plate} {well}")).as_deref(), Some("S1 B1"));
/// # Ok::<(), formats::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "Stored", try_from = "Stored")]
pub struct Sources(Rule);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Rule {
    InTurn(Plate, Order),
    /// The plate's name and the well of each item.
    Listed(Vec<(String, Well)>),
}

#[derive(Serialize, Deserialize)]
struct Stored {
    version: u64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    in_turn: Option<(String, String)>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    wells: Vec<(String, String)>,
}

const VERSION: u64 = 1;

impl Sources {
    /// The items fill the plates `S1`, `S2` and so on, in their own order.
    pub fn in_turn(plate: Plate, order: Order) -> Self {
        Self(Rule::InTurn(plate, order))
    }

    /// The wells that the labels name, if each is a distinct one such as `B7`, or `tray2-B07` on a named plate.
    pub fn of_labels(ids: &Ids) -> Option<Self> {
        let place = |position| {
            let label = ids.id(position).to_string();
            match (Well::parse(&label), label.rsplit_once(['-', '_', ':', '/', '.', ' '])) {
                (Some(well), _) => Some((default_name(0), well)),
                (None, Some((plate, well))) if !plate.is_empty() => Some((plate.to_owned(), Well::parse(well)?)),
                _ => None,
            }
        };
        let places: Vec<_> = (0..ids.len()).map(place).collect::<Option<_>>()?;
        // `P1` to `P20`, or `C1` to `C8`, are more often names than one row of a plate.
        let spans_rows = places.iter().any(|(_, well)| well.row != places[0].1.row || well.row == 0);
        let are_distinct = places.iter().collect::<BTreeSet<_>>().len() == places.len();
        (spans_rows && are_distinct).then_some(Self(Rule::Listed(places)))
    }

    /// Reads and [`parse`](Self::parse)s a file.
    ///
    /// # Errors
    /// If the file cannot be read, and those of [`parse`](Self::parse). They name the file.
    pub fn read(path: impl AsRef<Path>, ids: &Ids, options: &TextOptions) -> Result<Noted<Self>, Error> {
        let path = path.as_ref();
        read_bytes(path).and_then(|bytes| Self::parse(&bytes, ids, options)).map_err(|error| error.in_file(path))
    }

    /// Finds the items in grids, one for each plate, or in a table with a `well` column and perhaps a `plate` column.
    ///
    /// # Errors
    /// If the file is neither, or an item has no well or two.
    pub fn parse(bytes: &[u8], ids: &Ids, options: &TextOptions) -> Result<Noted<Self>, Error> {
        let Noted { value: sheets, mut notes } = decode_sheets(bytes, options)?;
        let positions: HashMap<String, usize> =
            (0..ids.len()).map(|at| (composed(&ids.id(at).to_string()), at)).collect();
        let find = |table: &Table| {
            let (grids, are_named) = match (grid::find(table)?, WellList::find(table)) {
                (grids, Some(list)) if grids.is_empty() => {
                    (list.grids(list.best_column(|cell| positions.contains_key(&composed(cell))))?, true)
                }
                (grids, _) => (grids, false),
            };
            let named = |grid: Grid| (grid.titles.first().filter(|name| are_named && !name.is_empty()).cloned(), grid);
            Ok((!grids.is_empty()).then(|| grids.into_iter().map(named).collect::<Vec<_>>()))
        };
        let mut plates = Vec::new();
        for sheet in &sheets {
            plates.extend(first_fitting(&sheet.text, options, find)?.into_iter().flatten());
        }
        if plates.is_empty() {
            return Err(Error::invalid(
                "the sources need a grid with 1, 2, 3 across and A, B, C down, or a `well` column",
            ));
        }

        let (mut places, mut taken, mut others) = (vec![None; ids.len()], BTreeSet::new(), Vec::new());
        for (number, (name, grid)) in plates.iter().enumerate() {
            let name = name.clone().unwrap_or_else(|| default_name(number));
            for (well, label, line) in &grid.wells {
                let Some(&position) = positions.get(&composed(label)) else {
                    others.push(label);
                    continue;
                };
                if let Some((_, first)) = places[position].replace((name.clone(), *well)) {
                    return Err(
                        Error::invalid(format!("{} is in well {first} and in {well}", excerpt(label))).at(*line)
                    );
                }
                if !taken.insert((name.clone(), *well)) {
                    return Err(Error::invalid(format!("well {well} of {} holds two items", excerpt(&name))).at(*line));
                }
            }
        }
        if let Some(first) = others.first() {
            notes.push(format!(
                "passed over {} with no item, such as {}",
                counted(others.len(), "well"),
                excerpt(first)
            ));
        }
        let placed = places.into_iter().enumerate().map(|(position, place)| {
            place.ok_or_else(|| Error::invalid(format!("no well holds {}", excerpt(&ids.id(position).to_string()))))
        });
        Ok(Noted { value: Self(Rule::Listed(placed.collect::<Result<_, _>>()?)), notes })
    }

    /// The name of an item's plate, and its well.
    pub fn place_of(&self, position: usize) -> Option<(String, Well)> {
        match &self.0 {
            Rule::InTurn(plate, order) => {
                let (number, well) = plate.place(position, *order);
                Some((default_name(number), well))
            }
            Rule::Listed(places) => places.get(position).cloned(),
        }
    }

    /// The smallest size that has all the wells.
    pub(super) fn plate(&self) -> Plate {
        match &self.0 {
            Rule::InTurn(plate, _) => *plate,
            Rule::Listed(places) => {
                let fits = |plate: &Plate| places.iter().all(|&(_, well)| plate.has(well));
                Plate::ALL.iter().copied().find(fits).unwrap_or(Plate::LARGEST)
            }
        }
    }
}

/// macOS may store an accent apart from its letter.
fn composed(label: &str) -> String {
    label.nfc().collect()
}

fn default_name(index: usize) -> String {
    format!("S{}", index + 1)
}

impl From<Sources> for Stored {
    fn from(Sources(rule): Sources) -> Self {
        let (in_turn, wells) = match rule {
            Rule::InTurn(plate, order) => (Some((plate.to_string(), order.to_string())), Vec::new()),
            Rule::Listed(places) => (None, places.into_iter().map(|(plate, well)| (plate, well.to_string())).collect()),
        };
        Self { version: VERSION, in_turn, wells }
    }
}

impl TryFrom<Stored> for Sources {
    type Error = Error;

    fn try_from(Stored { version, in_turn, wells }: Stored) -> Result<Self, Error> {
        if version != VERSION {
            return Err(Error::invalid(format!(
                "the source wells have version {version}, which needs a later release"
            )));
        }
        let place = |(plate, well): (String, String)| {
            Ok((plate, Well::parse(&well).ok_or_else(|| Error::invalid(format!("{} is no well", excerpt(&well))))?))
        };
        Ok(Self(match in_turn {
            Some((plate, order)) => Rule::InTurn(plate.parse()?, order.parse()?),
            None => Rule::Listed(wells.into_iter().map(place).collect::<Result<_, Error>>()?),
        }))
    }
}
