//! A search of one's own on lazy sets and a meter: bisects a billion ids for the one that weighs anything.

use oracle::{Meter, Order, Set, Simulated, Stop};

fn main() -> Result<(), Stop> {
    let order = Order::natural(1_000_000_000);
    let mut scale = Simulated::coins([(123_456_789, 2.5)]);
    let mut meter = Meter::new(&mut scale, Some(40));
    let mut suspects = 0..order.universe();
    while suspects.len() > 1 {
        let left = suspects.start..suspects.start.midpoint(suspects.end);
        let readings = meter.ask("bisect", &[Set::from_positions(&order, [left.clone()])])?;
        suspects = if readings[0] == 0.0 { left.end..suspects.end } else { left };
    }
    println!("id {} after {} queries", suspects.start, meter.account().queries);
    Ok(())
}
