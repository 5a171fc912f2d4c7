//! Encodings, lists, matrices, plate grids, adjacency lists and labels.

#![no_main]

use formats::{Format, Kind};
use springscale_formats_fuzz::{bounded, is_packed, read_instances, settings};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (bytes, options) = settings(input);
    if !is_packed(bytes) {
        read_instances(bytes, &options);
        bounded(bytes.len(), || formats::parse_labels(bytes, &options));
        for (format, kind) in
            [(Format::Matrix, Kind::Coins), (Format::Matrix, Kind::Graph), (Format::AdjacencyList, Kind::Graph)]
        {
            bounded(bytes.len(), || formats::parse(bytes, kind, &options.clone().with_format(format)));
        }
    }
});
