//! Counts the verified results that are wrong, on small functions whose terms are built to cancel.

use hypergraphs::Options;

use crate::hidden::Hidden;

/// Prints the counts for each order of the function, and returns whether no result broke its promise.
pub fn measure(check_order: u32, seeds: std::ops::Range<u64>) -> Result<bool, hypergraphs::Error> {
    let mut counts = [[0u64; 5]; 9];
    for seed in seeds {
        let (hidden, order) = Hidden::built_to_cancel(seed);
        let found = hypergraphs::find(hidden.n, hidden.oracle(), &Options::new().seed(seed).check_order(check_order))?;
        let column = match (found.checked_order, hidden.wrong_order(&found, 1e-8)) {
            (None, _) => 1,
            (Some(_), None) => 0,
            (Some(checked), Some(wrong)) => 2 + usize::from(wrong > checked as usize),
        };
        if column == 1 || column == 2 || (column == 3 && order <= 4) {
            eprintln!("seed {seed}: {}, and not exact", found.outcome.status);
        }
        counts[order][column] += 1;
        counts[order][4] += found.outcome.account.queries;
    }
    println!("\nChecked to order {check_order}:\n");
    println!(
        "| order | exact | unverified | wrong within the checked order | wrong above it | queries |\n|{}",
        "--:|".repeat(6)
    );
    for (order, [exact, unverified, within, above, queries]) in counts.into_iter().enumerate() {
        let mean = queries / (exact + unverified + within + above).max(1);
        println!("| {order} | {exact} | {unverified} | {within} | {above} | {mean} |");
    }
    Ok(counts.iter().all(|counts| counts[2] == 0))
}
