use formats::terms::{self, Output, Term, TermList};
use formats::{Ids, ReadOptions};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::{assert_has, names, outcome};

fn written(list: &TermList, format: Output) -> String {
    let mut bytes = Vec::new();
    terms::write(&mut bytes, list, format).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn the_table_is_ids_and_then_a_weight() {
    let terms = [Term::new([1, 3, 7], 2.0).with_error(1e-9), Term::new([4], -0.5), Term::new([], 4.5)];
    let list = TermList::new(Ids::range(9), terms).unwrap().with_partial(true);
    let declaration = "# n=9 m=2 status=unverified version=1\n";
    let table = "# ids\tweight\terror\n4.5\tNA\n4\t-0.5\tNA\n1\t3\t7\t2\t1e-9\n";
    assert_eq!(written(&list, Output::Table), format!("{declaration}{table}"));
    let csv = "id1,id2,id3,weight,error\n,,,4.5,NA\n4,,,-0.5,NA\n1,3,7,2,1e-9\n";
    assert_eq!(written(&list, Output::Csv), format!("{declaration}{csv}"));
}

#[test]
fn fourier_coefficients_are_never_read_as_weights() {
    let list = TermList::new(Ids::range(2), [Term::new([0, 1], 2.0)]).unwrap().with_spin(true);
    for &format in Output::ALL {
        assert_has(&outcome(&written(&list, format), ""), &["Fourier"]);
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, written(&list, format)).unwrap();
        assert_eq!(terms::read_either_basis(&file, &Default::default()).unwrap().value, list);
        assert!(formats::read(&file, formats::Kind::Graph, &Default::default()).is_err());
    }
}

#[test]
fn a_list_refuses_what_no_file_could_hold() {
    let cause = |terms: Vec<Term>| TermList::new(Ids::range(3), terms).unwrap_err().to_string();
    assert_has(&cause(vec![Term::new([0, 3], 1.0)]), &["outside"]);
    assert_has(&cause(vec![Term::new([0], f64::NAN)]), &["NaN"]);
    assert_has(&cause(vec![Term::new([0], 1.0).with_error(-1.0)]), &["error"]);
    assert_has(&cause(vec![Term::new([0, 1], 1.0), Term::new([1, 0], 2.0)]), &["twice"]);
}

#[test]
fn the_extension_chooses_the_format() {
    let (folder, list) = (tempfile::tempdir().unwrap(), terms::Generator::new(9, 4, 3).generate().unwrap());
    for (name, format) in [("a.tsv", Output::Tsv), ("a.CSV", Output::Csv), ("a.hif.json", Output::Hif)] {
        terms::save(folder.path().join(name), &list).unwrap();
        assert_eq!(std::fs::read_to_string(folder.path().join(name)).unwrap(), written(&list, format));
    }
    assert_has(&terms::save(folder.path().join("a.mtx"), &list).unwrap_err().to_string(), &[".hif"]);
}

fn random_list(rng: &mut Pcg64) -> TermList {
    let mut labels = [
        "Zoë",
        "New York",
        "a, b",
        "say \"x\"",
        "=1+1",
        "'-x",
        "#tag",
        "two\nlines",
        "007",
        "7",
        "1.5",
        "1 2",
        "NA",
        "weight",
        "ids",
        "(1, 2)",
        "Total",
        "p",
        "graph",
        "a;b",
        "x|y",
        "{}",
        "c",
    ];
    labels.shuffle(rng);
    let n = rng.random_range(0..8);
    let ids = if rng.random() { Ids::range(n) } else { Ids::from_names(labels[..n].iter().copied()).unwrap() };
    let mut masks: Vec<usize> = (0..1 << n).collect();
    masks.shuffle(rng);
    let (m, has_errors) = (rng.random_range(0..8), rng.random_bool(0.3));
    let term = |mask: usize| {
        let weight = [1.0, 2.0, 3.0, 1.234, -0.1 - 0.2, 6.02e23, 5e-324][rng.random_range(0..7)];
        Term::new((0..n).filter(|at| mask >> at & 1 == 1), weight).with_error(has_errors.then_some(0.125))
    };
    let terms: Vec<Term> = masks.into_iter().take(m).map(term).collect();
    TermList::new(ids, terms).unwrap().with_partial(rng.random_bool(0.2))
}

#[test]
fn every_format_reads_back() {
    // A table gives names their positions in the order in which it mentions them.
    let content = |list: &TermList| {
        let term = |term: &Term| {
            let mut ids: Vec<_> = term.positions().iter().map(|&at| names(list.ids(), &[at])).collect();
            ids.sort();
            format!("{ids:?} {:?} {:?}", term.weight(), term.error())
        };
        let terms: std::collections::BTreeSet<_> = list.terms().iter().map(term).collect();
        (list.n(), list.offset(), list.is_partial(), terms)
    };
    let rng = &mut Pcg64::seed_from_u64(1);
    for _ in 0..1500 {
        let list = random_list(rng);
        for &format in Output::ALL {
            let text = written(&list, format);
            let read = terms::parse(text.as_bytes(), &ReadOptions::default());
            assert_eq!(
                read.map(|read| content(&read.value)).map_err(|error| error.to_string()),
                Ok(content(&list)),
                "{text}"
            );
        }
    }
}

#[test]
fn damaged_files_never_panic() {
    let rng = &mut Pcg64::seed_from_u64(2);
    let readings = std::fs::read(crate::fixture("terms/tastings.csv")).unwrap();
    let samples =
        [&readings[..120], b"set;y\n\"['a', 'b']\";1,5\nc(1, 2);2\n", b",0\n0101,2\n11,3\n", b"# n=1\n1\n2\n"];
    for round in 0..6000 {
        let mut bytes = match samples.get(round % 8) {
            Some(sample) => sample.to_vec(),
            None => written(&random_list(rng), Output::ALL[round % 4]).into_bytes(),
        };
        for _ in 0..rng.random_range(1..5) {
            let at = rng.random_range(0..=bytes.len());
            let end = bytes.len().min(at + rng.random_range(0..6));
            bytes.splice(at..end, [b"\n\t ,;\"'#01-.([{"[rng.random_range(0..15)]]);
        }
        let options = crate::options(
            ["", "header=yes", "header=no", "columns=ids", "columns=1,2", "n=2", "labels=a/b"][round % 7],
        );
        if let Ok(read) = terms::parse(&bytes, &options) {
            assert!(read.value.offset().is_finite());
        }
        if let Ok(read) = formats::readings::parse(&bytes, &options) {
            let (n, rows) = (read.value.n(), read.value.rows());
            assert!(!rows.is_empty() && rows.iter().all(|(set, y)| y.is_finite() && set.iter().all(|&at| at < n)));
        }
    }
}
