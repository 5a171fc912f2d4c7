use std::collections::{BTreeMap, BTreeSet};

use formats::{Format, Id, Ids, Instance, Kind, Output, ReadOptions};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::structured::SAMPLES;

const PIECES: &[&str] = &[
    "a",
    "b",
    "c",
    "p",
    "u",
    "v",
    "weight",
    "source",
    "target",
    "coin",
    "graph",
    "1",
    "7",
    "007",
    "2.5",
    "1,5",
    "-",
    "=",
    "+",
    "@",
    "'",
    "\"",
    "#",
    "# ",
    "%",
    "//",
    ",",
    ";",
    "|",
    " ",
    "\t",
    "\n",
    "\\",
    "<",
    "&",
    "{",
    "[",
    "é",
    "名",
    "n=3",
    "sep=",
    "nan",
    "unnamed-1",
    "%%MatrixMarket",
    "\u{a0}",
];

fn pick<T: Copy>(rng: &mut Pcg64, items: &[T]) -> T {
    items[rng.random_range(0..items.len())]
}

fn random_ids(rng: &mut Pcg64) -> Ids {
    let n = rng.random_range(0..8);
    let numbered = |text: String| {
        formats::parse(text.as_bytes(), Kind::Coins, &ReadOptions::default()).unwrap().value.ids().clone()
    };
    match rng.random_range(0..6) {
        0 => Ids::range(n),
        1 => numbered(format!("# n={n} first=1")),
        2 => numbered((0..=n).map(|_| format!("{} 1\n", rng.random_range(-5..40))).collect()),
        _ => {
            let name = |_| (0..rng.random_range(1..4)).map(|_| pick(rng, PIECES)).collect::<String>();
            Ids::from_names((0..n).map(name).filter(|name| !name.trim().is_empty()).collect::<BTreeSet<_>>()).unwrap()
        }
    }
}

fn random_instance(rng: &mut Pcg64) -> Instance {
    let (ids, coins) = (random_ids(rng), rng.random_bool(0.3));
    let weight = |rng: &mut Pcg64| match f64::from_bits(rng.random()) {
        any if any.is_finite() && rng.random_bool(0.3) => any,
        _ => pick(rng, &[1.0, -3.0, 1.234, 0.1 + 0.2, 1000.0, 0.0]),
    };
    let mut entries = BTreeMap::new();
    for _ in 0..rng.random_range(0..=2 * ids.len()) {
        let u = rng.random_range(0..ids.len());
        entries.insert((u, if coins { u } else { rng.random_range(u..ids.len()) }), weight(rng));
    }
    let instance = if coins {
        Instance::coins(ids, entries.into_iter().map(|((coin, _), weight)| (coin, weight)))
    } else {
        Instance::graph(ids, entries.into_iter().map(|((u, v), weight)| (u, v, weight)))
    };
    let offset = if rng.random() { weight(rng) } else { 0.0 };
    instance.unwrap().with_offset(offset).with_partial(rng.random_bool(0.1))
}

fn by_id(instance: &Instance) -> BTreeMap<BTreeSet<Id<'_>>, f64> {
    instance.entries().iter().map(|&(u, v, weight)| ([u, v].map(|end| instance.ids().id(end)).into(), weight)).collect()
}

fn written(instance: &Instance, format: Output) -> Vec<u8> {
    let mut bytes = Vec::new();
    formats::write(&mut bytes, instance, format).unwrap();
    bytes
}

#[test]
fn what_is_written_reads_back_exactly() {
    for seed in 0..1500 {
        let instance = random_instance(&mut Pcg64::seed_from_u64(seed));
        for &format in Output::ALL.iter().filter(|&&format| format != Output::Dot) {
            let bytes = written(&instance, format);
            let context = format!("seed {seed}, {format}:\n{}", String::from_utf8_lossy(&bytes));
            let read = formats::parse(&bytes, instance.kind(), &ReadOptions::default());
            let read = read.unwrap_or_else(|error| panic!("{error}\n{context}")).value;
            let whole = |instance: &Instance| (instance.n(), instance.offset(), instance.is_partial());
            assert_eq!((whole(&read), by_id(&read)), (whole(&instance), by_id(&instance)), "{context}");
        }
    }
}

fn damage(rng: &mut Pcg64, bytes: &mut Vec<u8>) {
    const EXTREMES: &[&str] =
        &["0", "18446744073709551615", "9223372036854775807", "999999999999", "1e308", "\r", "]", ">"];
    let at = rng.random_range(0..=bytes.len());
    let end = bytes.len().min(at + rng.random_range(0..6));
    let patch = match rng.random_range(0..6) {
        0 => return bytes.truncate(at),
        1 => vec![rng.random()],
        2 => Vec::new(),
        3 => bytes[rng.random_range(0..=at)..end].to_vec(),
        4 => pick(rng, EXTREMES).into(),
        _ => pick(rng, PIECES).into(),
    };
    bytes.splice(at..end, patch);
}

#[test]
fn damaged_input_gives_an_instance_or_a_short_message() {
    let (mut read, mut refused) = (0, 0);
    for seed in 0..12_000 {
        let rng = &mut Pcg64::seed_from_u64(seed);
        let mut bytes = if rng.random() {
            pick(rng, SAMPLES).0.into()
        } else {
            written(&random_instance(rng), pick(rng, Output::ALL))
        };
        for _ in 0..rng.random_range(1..4) {
            damage(rng, &mut bytes);
        }
        let options = ReadOptions::default()
            .with_format(rng.random_bool(0.2).then(|| pick(rng, Format::ALL)))
            .with_header(rng.random_bool(0.1).then(|| rng.random()))
            .with_columns(rng.random_bool(0.05).then(|| pick(rng, &["2,1", "u,v,weight", "weight"]).parse().unwrap()))
            .with_n(rng.random_bool(0.1).then(|| rng.random_range(0..9)));
        let labels = formats::parse_labels(&bytes, &options).err();
        let instance = formats::parse(&bytes, pick(rng, &[Kind::Graph, Kind::Graph, Kind::Coins]), &options);
        if let Ok(instance) = &instance {
            assert!(!written(&instance.value, Output::Table).is_empty());
            read += 1;
        }
        refused += usize::from(instance.is_err());
        for error in labels.into_iter().chain(instance.err()) {
            assert!((1..500).contains(&error.to_string().len()), "seed {seed}: {error}");
        }
    }
    assert!(read > 1000 && refused > 1000, "{read} read, {refused} refused");
}
