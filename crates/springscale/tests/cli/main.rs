//! The binary, run as a user runs it. Query counts belong to the scenario snapshots, not here.
#![cfg(unix)]

mod bench;
mod by_hand;
mod children;
mod files;
mod fit;
mod noise;
mod released;
mod resuming;
mod searches;
mod terms;
