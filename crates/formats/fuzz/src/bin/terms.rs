//! Tables of terms, HIF, saved results and tables of readings.

#![no_main]

use formats::ReadOptions;
use formats::terms::{self, Output, TermList};
use springscale_formats_fuzz::{bounded, is_packed, settings};

fn weights(list: &TermList) -> Vec<(usize, u64)> {
    let mut weights: Vec<_> = list.terms().iter().map(|term| (term.order(), term.weight().to_bits())).collect();
    weights.sort_unstable();
    weights
}

/// HIF lists every item, so a large `n` makes a large file.
const MOST_LISTED: usize = 100;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (bytes, options) = settings(input);
    if is_packed(bytes) {
        return;
    }
    bounded(bytes.len(), || formats::readings::parse(bytes, &options));
    let Some(list) = bounded(bytes.len(), || terms::parse(bytes, &options)) else { return };
    let format = Output::ALL[input.len() % Output::ALL.len()];
    if format != Output::Hif || list.n() <= MOST_LISTED {
        let mut written = Vec::new();
        terms::write(&mut written, &list, format).expect("memory takes any write");
        let again = terms::parse(&written, &ReadOptions::default()).expect("written terms read back").value;
        assert_eq!((list.n(), list.offset(), weights(&list)), (again.n(), again.offset(), weights(&again)));
    }
});
