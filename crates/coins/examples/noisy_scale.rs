//! Finds three bad coins among a million, on a scale that is good to ±0.01.

use coins::oracle::Simulated;

fn main() -> Result<(), coins::Error> {
    let scale = Simulated::coins([(17, 2.5), (65_000, -1.25), (999_999, 3.0)]).with_noise(0.01, 1);
    let found = coins::find(1_000_000, scale, &coins::Options::new().tolerance(0.01))?;
    for coin in &found.items {
        println!("coin {} weighs {:.3} ± {:.3}", coin.id, coin.weight, coin.error);
    }
    println!("{} after {} queries in {} rounds", found.status, found.account.queries, found.account.rounds);
    Ok(())
}
