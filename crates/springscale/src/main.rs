//! Find what hides inside a sum with as few measurements as possible.

fn main() {}
