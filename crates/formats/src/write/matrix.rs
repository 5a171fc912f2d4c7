//! The formats that number their rows and columns: Matrix Market and `.qubo`.

use std::io::{self, Write};

use crate::declaration::Declaration;
use crate::text::weight_text;
use crate::{Instance, Kind};

pub(super) fn matrix_market(out: &mut dyn Write, instance: &Instance) -> io::Result<()> {
    let (n, coins) = (instance.n(), instance.kind() == Kind::Coins);
    writeln!(out, "%%MatrixMarket matrix coordinate real {}", if coins { "general" } else { "symmetric" })?;
    comments(out, instance, '%')?;
    writeln!(out, "{n} {} {}", if coins { 1 } else { n }, instance.entries().len())?;
    for &(u, v, weight) in instance.entries() {
        writeln!(out, "{} {} {}", v + 1, if coins { 1 } else { u + 1 }, weight_text(weight))?;
    }
    Ok(())
}

pub(super) fn qubo(out: &mut dyn Write, instance: &Instance) -> io::Result<()> {
    let (nodes, couplers): (Vec<_>, Vec<_>) = instance.entries().iter().copied().partition(|(u, v, _)| u == v);
    comments(out, instance, 'c')?;
    writeln!(out, "p qubo 0 {} {} {}", instance.n(), nodes.len(), couplers.len())?;
    // Never an exponent: dimod skips such a line without a word.
    nodes.iter().chain(&couplers).try_for_each(|(u, v, weight)| writeln!(out, "{u} {v} {weight}"))
}

/// The declaration, then the instance's own ids in the order of the rows.
fn comments(out: &mut dyn Write, instance: &Instance, marker: char) -> io::Result<()> {
    let declaration = Declaration { first: instance.ids().first(), names: false, ..Declaration::of(instance) };
    writeln!(out, "{marker} springscale {declaration}")?;
    instance.ids().listed().iter().try_for_each(|id| writeln!(out, "{marker} springscale id {}", id.to_json()))
}
