//! Matrix Market, DIMACS, Gset, QUBO, METIS, GraphML, GML, JSON and dimod's models.

#![no_main]

use formats::Format::{Dimacs, Gml, GraphMl, Gset, Json, MatrixMarket, Metis, Qubo};
use springscale_formats_fuzz::{is_packed, read_instances, settings};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (bytes, options) = settings(input);
    if !is_packed(bytes) {
        for format in [MatrixMarket, Gset, Dimacs, Qubo, Metis, GraphMl, Gml, Json] {
            read_instances(bytes, &options.clone().with_format(format));
        }
    }
});
