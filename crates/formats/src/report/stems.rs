//! Coins as a stem plot.

use std::collections::BTreeMap;

use super::svg::{SIGNS, Scale, WIDTH, full_name, name, picture, rounded, shortened, sign, text};
use crate::Instance;

pub(super) fn draw(coins: &Instance) -> String {
    let (entries, ids) = (coins.entries(), coins.ids());
    let range = entries.iter().fold((0.0, 0.0), |(low, high), entry| (entry.2.min(low), entry.2.max(high)));
    let x = Scale { values: (0.0, (coins.n() - 1) as f64), pixels: (80.0, WIDTH - 40.0) };
    let y = Scale { values: range, pixels: (300.0, 30.0) };
    let mut content = y.rules(&x, 0.0, rounded)
        + &x.names(324.0, |tick| shortened(&name(ids, tick as usize), 14))
        + &text(x.pixels.0, 14.0, "middle", "weight")
        + &text(WIDTH / 2.0, 346.0, "middle", "coin");

    // In a crowded plot, of the stems that share a pixel and a sign, the longest covers the others.
    let mut longest = BTreeMap::new();
    for &(coin, _, weight) in entries {
        let column = if entries.len() > WIDTH as usize { x.at(coin as f64) as usize } else { coin };
        let kept = longest.entry((column, weight < 0.0)).or_insert((coin, weight));
        if weight.abs() > kept.1.abs() {
            *kept = (coin, weight);
        }
    }
    let radius = if longest.len() > 200 { 1.5 } else { 3.5 };
    for &(coin, weight) in longest.values() {
        let (at, base, tip) = (x.at(coin as f64), y.at(0.0), y.at(weight));
        content += &format!(
            "<g class=\"{}\"><title>{}: {}</title><path class=\"stroke\" d=\"M{at:.1} {base:.1}V{tip:.1}\"/>\
             <circle class=\"fill\" cx=\"{at:.1}\" cy=\"{tip:.1}\" r=\"{radius}\"/></g>\n",
            sign(weight),
            full_name(ids, coin),
            rounded(weight)
        );
    }
    let crowded = if longest.len() < entries.len() { " Where stems coincide, the longest is drawn." } else { "" };
    picture(354.0, "The weight of each non-zero coin", &content)
        + &format!("<p>{SIGNS} Point at a stem for its coin.{crowded}</p>")
}
