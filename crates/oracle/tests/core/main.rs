//! Orders, sets, sums, the meter and the simulated oracle.

mod meter;
mod sets;
mod sums;
