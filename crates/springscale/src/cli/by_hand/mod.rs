//! The commands that work from a journal alone: `ask`, `tell`, `status` and `export`.

pub mod ask;
pub mod export;
mod ledger;
mod sheet;
pub mod status;
pub mod tell;
