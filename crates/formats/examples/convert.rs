//! Converts a graph: `cargo run --example convert -- friends.gml friends.csv`. With no arguments it prints a sample.

use std::error::Error;

use formats::{Generator, Kind, Output, ReadOptions, Shape, Weights};

fn main() -> Result<(), Box<dyn Error>> {
    let mut paths = std::env::args_os().skip(1);
    let graph = match paths.next() {
        Some(input) => {
            let read = formats::read(input, Kind::Graph, &ReadOptions::default())?;
            read.notes.iter().for_each(|note| eprintln!("note: {note}"));
            read.value
        }
        None => Generator::graph(9, 6).with_shape(Shape::Grid).with_weights(Weights::Int10).generate()?,
    };
    match paths.next() {
        Some(output) => formats::save(output, &graph)?,
        None => formats::write(std::io::stdout(), &graph, Output::Table)?,
    }
    Ok(())
}
