//! Checks that networkx, scipy, dimod and XGI read springscale's output files as the results that were written.

mod hif;

use std::fs;

use anyhow::Result;
use formats::{Generator, Ids, Instance, Kind, Output, Shape, Weights};
use serde_json::{Value, json};

use crate::python;
use crate::workspace::run;

pub fn check() -> Result<()> {
    let folder = tempfile::tempdir()?;
    for (name, instance) in instances()? {
        for format in Output::ALL {
            formats::save(folder.path().join(format!("{name}.{format}")), &instance)?;
        }
        fs::write(folder.path().join(format!("{name}.truth")), truth(&instance).to_string())?;
    }
    run(python::command()?.arg("xtask/src/read_back/read_back.py").arg(folder.path()))?;
    hif::check()
}

fn instances() -> Result<Vec<(&'static str, Instance)>> {
    let labels = ["Zoë", "<b>&\"x\"", "Smith, Jo", "C#", "=1+1", "two\nlines", "007", "back\\slash", "alone"];
    let path = (0..7).map(|at| (at, at + 1, at as f64 - 2.5));
    let extremes = [(0, 0, -1e-9), (0, 3, 0.1 + 0.2), (1, 2, 6.02e23), (3, 3, 7.0)];
    Ok(vec![
        ("random", Generator::graph(300, 200).generate()?),
        ("integers", Generator::graph(50, 120).with_shape(Shape::PowerLaw).with_weights(Weights::Int10).generate()?),
        ("energy", Instance::graph(Ids::range(6), extremes)?.with_offset(-12.5)),
        ("labelled", Instance::graph(Ids::from_names(labels)?, path)?),
        ("empty", Instance::graph(Ids::range(4), [])?),
        ("coins", Generator::coins(4096, 64).generate()?),
    ])
}

fn truth(instance: &Instance) -> Value {
    json!({
        "coins": instance.kind() == Kind::Coins,
        "ids": (0..instance.n()).map(|at| instance.ids().id(at).to_string()).collect::<Vec<_>>(),
        "entries": instance.entries(),
        "offset": instance.offset(),
    })
}
