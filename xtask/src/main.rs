//! Scenarios, verification, benchmarks and packaging checks.

fn main() {}
