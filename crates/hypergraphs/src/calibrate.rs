//! What the first few readings say about an oracle: its constant, and whether its order is low.

use evidence::{Estimate, Halt};
use rand::Rng;

use crate::ledger::Ledger;
use crate::subset::Subset;

pub(crate) const PHASE: &str = "calibrate";
/// A lone term of three ids fails a probe with the chance 2/9. More probes would send fewer oracles to the wrong
/// search, and make every graph pay six queries for each.
const PROBES: usize = 9;
/// A probe deals the ids into this many parts.
const PARTS: usize = 3;

/// Reads the empty set, and the whole one to learn the scale of the readings.
pub(crate) fn read_offset(ledger: &mut Ledger) -> Result<(), Halt> {
    let value = ledger.ask(PHASE, &[Subset::default(), Subset::full(ledger.n)])?[0];
    ledger.offset = Estimate { value, variance: ledger.precision.variance(value) };
    Ok(())
}

/// The order of the oracle, if it seems to be 1 or 2.
pub(crate) fn low_order(ledger: &mut Ledger) -> Result<Option<u32>, Halt> {
    let mut order = 1;
    for _ in 0..PROBES {
        order = order.max(probe(ledger)?);
        if order > 2 {
            return Ok(None);
        }
    }
    Ok(Some(order))
}

/// Deals the ids into parts and weighs every union. Returns the most parts that some term spans.
fn probe(ledger: &mut Ledger) -> Result<u32, Halt> {
    let (n, seed) = (ledger.n, ledger.rng.next_u64());
    let union = |chosen: usize| match (0..64).filter(|ticket| chosen >> (ticket % PARTS) & 1 == 1).map(|t| 1 << t).sum()
    {
        0 => Subset::default(),
        u64::MAX => Subset::full(n),
        tickets => Subset::dealt(n, seed, tickets),
    };
    let readings = ledger.ask(PHASE, &(0..1 << PARTS).map(union).collect::<Vec<_>>())?;
    let error = ledger.precision.bound(ledger.precision.scale()) + ledger.precision.unproven_rounding();
    let orders = differences(readings).filter(|&(order, size)| size > error * f64::from(1 << order));
    Ok(orders.map(|(order, _)| order).max().unwrap_or(0))
}

/// The order and the size of each difference of the readings on a cube: their Möbius transform, less the constant.
pub(crate) fn differences(mut cube: Vec<f64>) -> impl Iterator<Item = (u32, f64)> {
    for bit in (0..cube.len().ilog2()).map(|id| 1 << id) {
        (0..cube.len()).filter(|corner| corner & bit != 0).for_each(|corner| cube[corner] -= cube[corner ^ bit]);
    }
    cube.into_iter().enumerate().skip(1).map(|(corner, value)| (corner.count_ones(), value.abs()))
}
