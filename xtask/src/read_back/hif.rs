//! Checks that XGI reads springscale's HIF as the terms that were written, and that springscale reads XGI's.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};
use formats::terms::{self, Generator, Term, TermList};
use formats::{Ids, ReadOptions, Weights};
use serde_json::{Value, json};

use crate::python;
use crate::workspace::run;

/// The hypergraphs that the script builds with XGI alone.
const BUILT_BY_XGI: [&str; 4] = ["unweighted", "named", "directed", "complex"];

pub fn check() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let file = |name: &str, extension: &str| folder.path().join(format!("{name}.{extension}"));
    let lists = lists()?;
    for (name, list) in &lists {
        terms::save(file(name, "hif"), list)?;
        fs::write(file(name, "truth"), truth(list).to_string())?;
    }
    run(python::command()?.arg("xtask/src/read_back/hif.py").arg(folder.path()))?;
    for name in lists.iter().map(|(name, _)| *name).chain(BUILT_BY_XGI) {
        compare(&file(name, "xgi"), &file(name, "truth"))?;
    }
    println!("springscale read {} HIF files from XGI exactly", lists.len() + BUILT_BY_XGI.len());
    Ok(())
}

fn lists() -> Result<Vec<(&'static str, TermList)>> {
    let labels = Ids::from_names(["Zoë", "<b>&\"x\"", "Smith, Jo", "two\nlines", "007", "7", "alone"])?;
    let mixed = [Term::new([0], -1e-11), Term::new([1, 2], 0.1 + 0.2), Term::new(0..6, 6.02e23).with_error(1e8)];
    Ok(vec![
        ("random", Generator::new(300, 200, 3).generate()?),
        ("unit", Generator::new(40, 100, 5).with_weights(Weights::Unit).generate()?),
        ("labelled", TermList::new(labels, mixed)?.with_offset(-12.5)),
        ("empty", TermList::new(Ids::range(4), [])?),
    ])
}

fn truth(list: &TermList) -> Value {
    let ids = |positions: &[usize]| positions.iter().map(|&at| list.ids().id(at).to_json()).collect::<Vec<_>>();
    json!({
        "ids": ids(&(0..list.n()).collect::<Vec<_>>()),
        "terms": list.terms().iter().map(|term| (ids(term.positions()), term.weight())).collect::<Vec<_>>(),
        "offset": list.offset(),
    })
}

fn compare(hif: &Path, wanted: &Path) -> Result<()> {
    let found = truth(&terms::read(hif, &ReadOptions::default())?.value);
    let wanted: Value = serde_json::from_slice(&fs::read(wanted)?)?;
    ensure!(unordered(&found) == unordered(&wanted), "{}: read {found}, not {wanted}", hif.display());
    Ok(())
}

/// XGI keeps its nodes in sets, so their order says nothing.
fn unordered(truth: &Value) -> impl PartialEq {
    let elements = |list: &Value| list.as_array().cloned().unwrap_or_default();
    let set = |ids: &Value| elements(ids).iter().map(Value::to_string).collect::<BTreeSet<_>>();
    let terms: BTreeMap<_, _> =
        elements(&truth["terms"]).iter().map(|term| (set(&term[0]), term[1].as_f64())).collect();
    (set(&truth["ids"]), terms, truth["offset"].as_f64())
}
