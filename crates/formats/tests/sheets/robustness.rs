//! Damaged files are errors, never panics.

use formats::Ids;
use formats::sheets::{self, Layout, Options, Order, Plate, Returned, Sources};
use rand::{RngExt, SeedableRng};

use crate::{coded, pool};

const SEEDS: [&str; 4] = [
    "Title\nround,query,code,size,items,Reading (g),notes,unit\n2,1,@1,2,\"Ada \"\"Bo\"\"\",1.5,ok,g\n2,2,@2,0,,<0.5,,g\n",
    "R2-P1\n<>;1;2;3\nA;1,5;OVER;Ada\nB;9.9E37;;Bo\n",
    "plate\twell\tlabel\treading\nR2-P1\tA1\tAda\t3\nR2-P1\tB02\tBo\t4\n",
    "1 2 3 4 5 6 7 8 9 10 11 12\nA 1 2 3 4 5 6 7 8 9 10 11 12\n",
];
const PIECES: [&str; 16] =
    [",", ";", "\t", "\n", "\"", "#", "<", "≥", "é", "0", "24", "A", " ", "(", "1e999", "query,code"];

#[test]
fn mutated_files_are_read_or_refused() {
    let mut rng = rand_pcg::Pcg64::seed_from_u64(1);
    let ids = Ids::from_names(["Ada", "Bo"]).unwrap();
    let layout = Layout::new(&[pool(1, []), pool(2, [])], Plate::Wells96, Order::Rows);
    let mut outcomes = [0; 3];
    for seed in SEEDS.iter().cycle().take(3000) {
        let mut bytes = coded(seed).into_bytes();
        for _ in 0..rng.random_range(1..5) {
            let start = rng.random_range(0..bytes.len());
            let end = bytes.len().min(start + rng.random_range(0..4));
            bytes.splice(start..end, PIECES[rng.random_range(0..PIECES.len())].bytes());
        }
        let _ = Sources::parse(&bytes, &ids, &Default::default());
        let outcome = match sheets::parse(&bytes, &Options::default()).map(|read| read.value) {
            Ok(Returned::Worksheet(entries)) => {
                usize::from(entries.iter().all(|entry| entry.check_items(&[0, 1], &ids).is_ok()))
            }
            Ok(Returned::Plates(grids)) => 2 * usize::from(layout.entries(1, &grids[0], true).is_ok()),
            Err(_) => 0,
        };
        outcomes[outcome] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 100), "{outcomes:?}");
}
