//! The words that people and their tools give to columns and attributes.
//!
//! Names are compared as [`normalized`] leaves them, and in each list the earlier ones win.

use crate::text::normalized;

pub(super) const END_NAMES: &[(&str, &str)] = &[
    ("source", "target"),
    ("u", "v"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("source", "destination"),
    ("origin", "destination"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("start", "end"),
    ("head", "tail"),
    ("parent", "child"),
    ("row", "col"),
    ("row", "column"),
    ("i", "j"),
    ("level0", "level1"),
];
/// Nouns that headers number or qualify, as in `node1`, `gene_a` and `FromNodeId`.
pub(super) const END_NOUNS: &[&str] =
    &["node", "nodeid", "vertex", "id", "name", "gene", "protein", "item", "user", "person"];
pub(super) const COIN_NAMES: &[&str] = &["coin", "coinid", "id", "item", "label", "name", "sample", "index"];
pub(super) const WEIGHT_NAMES: &[&str] =
    &["weight", "value", "weights", "w", "edgeweight", "rating", "score", "strength", "bias", "coefficient"];

const QUANTITIES: &str = "amount beta capacity coef coeff cor corr correlation cost count counts depth dist distance \
    duration effect estimate flow freq frequency importance intensity length mass mean price qty quantity reading \
    similarity total val value volume weight weights";
const ROW_NUMBERS: &str = "idx ind index lfd lfdnr line level0 no nr num number obs rec record row rowid rowname \
    rownames rowno rownum rownumber seq serial serialno slno sn sno srno";
/// What says when, what sort or how sure, and never how much.
const REMARKS: &str = "category class color colour comment comments date datetime error group id index key layer note \
    notes remark time timestamp type year";
/// What a drawing needs.
const DRAWING: &str = "b fill font fx fy g graphics h height labelgraphics position px py r style viz vx vy x y z";
/// What the items of a list are.
const ITEMS: &str = "accession analyte antibody barcode chemical clone coin column compound construct cultivar drug \
    feature gene guide isolate item label labels marker metabolite molecule mutation name names node oligo \
    participant patient peptide plasmid predictor primer probe protein reagent sample sequence sgrna snp species \
    specimen strain subject taxon tube variable variant vertex well";
/// What only a header says, even in lower case above words like it.
const ENTRIES: &str = "barcode coin column feature item label name node predictor variable vertex";
/// What may head a list of items, or be the first of a list of variables.
const THINGS: &str = "animal asset cell city company component country customer device factor file host hostname \
    ingredient line location organism parameter part person plant player product region sensor site sku state station \
    stock student tag target team term test ticker token tree unit user variety word";
/// What follows an item's noun in a header, or stands for it.
const IDENTIFIERS: &str = "code id identifier index no nr number position symbol";
/// Items that are commonly named unlike the others in their list.
const CONTROLS: &str = "baseline bias blank buffer const constant control ctrl dmso empty intercept mock neg negative \
    none ntc offset other pos positive ref reference root sink source standard std unknown vehicle water wildtype wt";

fn among(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|listed| listed == word)
}

/// The words of `edge ID`, `edge_id` or `edgeId`, in lower case.
fn words(name: &str) -> Vec<String> {
    let (mut spaced, mut previous) = (String::new(), ' ');
    for c in name.chars() {
        spaced.extend((previous.is_lowercase() && c.is_uppercase()).then_some(' '));
        spaced.push(if c.is_alphanumeric() { c } else { ' ' });
        previous = c;
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}

/// An amount, which may be a weight and is never an id.
pub(super) fn is_quantity(name: &str) -> bool {
    WEIGHT_NAMES.contains(&normalized(name).as_str())
        || !is_remark(name) && words(name).iter().any(|word| among(QUANTITIES, word))
}

/// What pandas, R and polars call a column that has no name.
pub(crate) fn is_unnamed(name: &str) -> bool {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
    matches!(stem, "#" | "X" | "Unnamed: " | "№") || name.is_empty() || name.starts_with("...")
}

pub(super) fn is_row_number(name: &str) -> bool {
    is_unnamed(name) || among(ROW_NUMBERS, &normalized(name)) || names_the_edge(name)
}

/// `edge`, `edge ID` or `link_no`.
pub(super) fn names_the_edge(name: &str) -> bool {
    let name = normalized(name);
    let rest = ["edge", "link", "arc", "pair"].iter().find_map(|noun| name.strip_prefix(noun));
    name == "eid" || rest.is_some_and(|rest| rest.is_empty() || among(IDENTIFIERS, rest))
}

/// Whether the values are no weights, even if they are numbers.
pub(super) fn is_remark(name: &str) -> bool {
    name.is_empty() || names_the_edge(name) || words(name).last().is_some_and(|word| among(REMARKS, word))
}

pub(super) fn is_drawing(name: &str) -> bool {
    among(DRAWING, &normalized(name))
}

/// `Barcode`, `Sample ID` or `gene_symbols`.
pub(super) fn heads_items(name: &str) -> bool {
    let is_item = |word: &str| among(ITEMS, word) || word.strip_suffix('s').is_some_and(|one| among(ITEMS, one));
    let is_identifier = |word: &str| among(IDENTIFIERS, word.trim_end_matches('s'));
    let joined = |word: &str| ["id", "name"].iter().any(|end| word.strip_suffix(end).is_some_and(is_item));
    let words = words(name);
    !words.is_empty() && words.iter().all(|word| is_item(word) || is_identifier(word) || joined(word))
}

/// `feature` or `node_names`.
pub(super) fn heads_entries(name: &str) -> bool {
    words(name).iter().any(|word| among(ENTRIES, word.trim_end_matches('s')))
}

/// `Tree` or `cell line`.
pub(super) fn may_head_items(name: &str) -> bool {
    words(name).last().is_some_and(|word| among(THINGS, word.trim_end_matches('s')) || heads_items(word))
}

/// `id` or `customer_id`, which may head a list of items or be the first of a list of variables.
pub(super) fn is_identifier(name: &str) -> bool {
    words(name).last().is_some_and(|word| among(IDENTIFIERS, word))
}

pub(super) fn is_control(name: &str) -> bool {
    words(name).iter().any(|word| among(CONTROLS, word))
}

/// The stem of a name that a tool made up, such as R's `V1` or Spark's `_c0`.
pub(super) fn made_up_stem(name: &str) -> Option<String> {
    let name = normalized(name);
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    (stem != name && among("c col column field v var x", stem)).then(|| stem.to_owned())
}
