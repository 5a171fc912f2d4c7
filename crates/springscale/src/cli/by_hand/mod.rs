//! The commands that work from a journal alone: `ask`, `tell`, `status` and `export`.

pub mod ask;
mod codes;
pub mod export;
mod grids;
mod ledger;
mod output;
mod plates;
pub mod status;
pub mod tell;
