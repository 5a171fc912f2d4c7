//! Filled worksheets, plate readers' files and lists of source wells.

#![no_main]

use formats::Ids;
use formats::sheets::{self, Layout, Options, Order, Plate, Pool, Reading, Returned, Sources};
use formats::text::TextOptions;
use springscale_formats_fuzz::{bounded, is_packed};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if is_packed(bytes) {
        return;
    }
    let ids = Ids::from_names(["a", "2", "b c", "007"]).expect("the labels differ");
    bounded(bytes.len(), || Sources::parse(bytes, &ids, &TextOptions::default()));
    Reading::printed(&String::from_utf8_lossy(bytes));

    let column = [None, None, Some("2"), Some("od")][bytes.len() % 4].map(str::to_owned);
    match bounded(bytes.len(), || sheets::parse(bytes, &Options::default().with_reading_column(column))) {
        Some(Returned::Worksheet(entries)) => entries.iter().for_each(|entry| drop(entry.check_items(&[0, 2], &ids))),
        Some(Returned::Plates(grids)) => {
            let pools: Vec<Pool> = (1..=14).map(|query| Pool::new(1, query, "bcdfgh-jkmnpq", Vec::new())).collect();
            let layout = Layout::new(&pools, Plate::Wells96, Order::Rows);
            for grid in &grids {
                grid.plate_name();
                bounded(bytes.len(), || layout.entries(1, grid, false));
            }
        }
        None => {}
    }
});
