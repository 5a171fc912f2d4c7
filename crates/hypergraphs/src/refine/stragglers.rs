//! Halves all blocks of a long cell in one round, where the last few cells would take a wave for each block.
//!
//! It needs weights of one sign, under which a share that is nothing or everything says where every term lies.

use evidence::{Estimate, Halt};

use super::PHASE;
use super::level::{Cell, LEFT, Level, Part, RIGHT, WHOLE};
use crate::ledger::Ledger;
use crate::subset::Subset;

/// More cells than this share their queries better in waves.
const MOST_STRAGGLERS: usize = 6;

/// Finishes the cells that still have whole blocks, if they are few. It takes two queries a block.
pub(super) fn finish(ledger: &mut Ledger, level: &mut Level) -> Result<(), Halt> {
    let whole = |cell: &Cell| cell.parts.iter().filter(|part| part.halves == WHOLE).count();
    let open: Vec<usize> = (0..level.cells.len()).filter(|&at| whole(&level.cells[at]) > 0).collect();
    if open.len() > MOST_STRAGGLERS {
        return Ok(());
    }
    let is_alone =
        |at: usize| open.iter().all(|&other| other == at || !reaches(&level.cells[at].parts, &level.cells[other]));
    let chosen: Vec<usize> = open.iter().copied().filter(|&at| whole(&level.cells[at]) > 1 && is_alone(at)).collect();
    let cuts: Vec<Vec<Vec<Part>>> = chosen.iter().map(|&at| cuts(&level.cells[at])).collect();
    let set = |parts: &Vec<Part>| Subset::from_ranges(parts.iter().map(|&part| level.ids(part)));
    let mut readings = ledger.ask(PHASE, &cuts.iter().flatten().map(set).collect::<Vec<_>>())?.into_iter();
    let margin = ledger.margin();
    let mut finished = Vec::new();
    for (&at, cuts) in chosen.iter().zip(cuts) {
        let total = level.cells[at].total;
        let takes_all = |(parts, reading): (&Vec<Part>, f64)| {
            let inside = level.cells.iter().filter(|cell| whole(cell) == 0 && reaches(parts, cell));
            let share: Estimate = inside.fold(ledger.net(reading), |share, cell| share - cell.total);
            let is_all = margin.cleared(share - total).is_zero();
            (is_all || margin.cleared(share).is_zero()).then_some(is_all)
        };
        let sides: Vec<Option<bool>> = cuts.iter().zip(&mut readings).map(takes_all).collect();
        finished.extend(sides.into_iter().collect::<Option<Vec<bool>>>().map(|sides| (at, sides)));
    }
    for (at, sides) in finished {
        let mut sides = sides.chunks(2);
        let halve = |&part: &Part| {
            let halves = match (part.halves == WHOLE).then(|| sides.next()).flatten() {
                Some([true, _]) => vec![LEFT],
                Some([_, true]) => vec![RIGHT],
                Some(_) => vec![LEFT, RIGHT],
                None => vec![part.halves],
            };
            halves.into_iter().map(move |halves| Part { halves, ..part })
        };
        level.cells[at].parts = level.cells[at].parts.iter().flat_map(halve).collect();
    }
    Ok(())
}

/// The cell's parts with one whole block cut to its left half, and to its right, for each such block.
fn cuts(cell: &Cell) -> Vec<Vec<Part>> {
    let cut = |place: usize, halves: u8| {
        let mut parts = cell.parts.to_vec();
        parts[place].halves = halves;
        parts
    };
    let places = (0..cell.parts.len()).filter(|&place| cell.parts[place].halves == WHOLE);
    places.flat_map(|place| [cut(place, LEFT), cut(place, RIGHT)]).collect()
}

/// Whether a set of these parts meets each part of `cell`.
fn reaches(parts: &[Part], cell: &Cell) -> bool {
    cell.parts.iter().all(|part| parts.iter().any(|held| held.block == part.block && held.halves & part.halves != 0))
}
