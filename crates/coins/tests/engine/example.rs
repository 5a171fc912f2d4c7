//! The worked example that opens docs/engine.md.

use coins::Options;

/// Runs of ids as the page writes them, such as `0–7, 20`.
fn written(ids: &[usize]) -> String {
    let run = |run: &[usize]| match run {
        [first, .., last] => format!("{first}–{last}"),
        _ => run[0].to_string(),
    };
    let runs: Vec<String> = ids.chunk_by(|a, b| a + 1 == *b).map(run).collect();
    if runs.is_empty() { "nothing".to_owned() } else { runs.join(", ") }
}

#[test]
fn the_page_lists_the_queries_that_the_search_asks() {
    let hidden = [(5, 13.7), (21, 29.21), (26, -58.13), (50, 41.09)];
    let mut asked = Vec::new();
    let scale = coins::oracle::from_fn(|ids| {
        let reading = hidden.iter().filter(|(id, _)| ids.contains(id)).fold(0.0, |sum, (_, weight)| sum + weight);
        asked.push(format!("| {} | {} | {reading:.2} |", asked.len() + 1, written(ids)).replace('-', "−"));
        reading
    });
    let found = coins::find(64, scale, &Options::new()).unwrap();
    assert!(found.status.is_verified() && found.items.iter().map(|coin| coin.id).eq(hidden.map(|(id, _)| id)));

    let page = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/engine.md")).unwrap();
    let is_query = |line: &&str| line.strip_prefix("| ").is_some_and(|rest| rest.starts_with(char::is_numeric));
    let listed: Vec<&str> = page.lines().filter(is_query).collect();
    assert_eq!(listed.len() as u64, found.account.queries - found.account.queries_in("check"));
    listed.iter().zip(&asked).for_each(|(line, query)| assert!(line.starts_with(query), "{line}\nis not\n{query}"));
}
