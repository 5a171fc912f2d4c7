//! The tuned engine from outside. Properties that coins and graphs share are tested here, where both are in reach.

mod dense;
mod hidden;
mod noise;
mod precision;
mod properties;
mod shapes;
mod stopping;
mod structure;
mod survey;
mod tiles;
mod verdict;
mod wrong_model;
