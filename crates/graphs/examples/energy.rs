//! Recovers the terms of a quadratic energy in 500 binary variables from its values alone.

fn energy(ones: &[usize]) -> f64 {
    let x = |variable| f64::from(ones.contains(&variable));
    4.0 - 1.5 * x(7) + 2.0 * x(7) * x(310) - 3.0 * x(42) * x(499)
}

fn main() -> Result<(), graphs::Error> {
    let found = graphs::find(500, graphs::oracle::from_fn(energy), &graphs::Options::new())?;
    println!("{}", found.offset);
    for graphs::Edge { u, v, weight, .. } in &found.items {
        if u == v { println!("{weight:+} x{u}") } else { println!("{weight:+} x{u} x{v}") }
    }
    println!("{} after {} queries", found.status, found.account.queries);
    Ok(())
}
