//! The printable plate map. All is drawn in SVG, since browsers leave background colours out of a print.

use std::collections::BTreeMap;

use quick_xml::escape::escape;

use super::plate::letter_of;
use super::{Plate, Pool, Transfers, Well};
use crate::error::counted;
use crate::text::weight_text;

pub(super) const OPENING: &str = "<!DOCTYPE html>\n<html lang=\"en\" class=\"springscale-plate-map\">";
const STYLE: &str = "@page { size: landscape; margin: 10mm }
body { font: 11pt system-ui, sans-serif; color: #000; background: #fff; max-width: 255mm; margin: 0 auto }
section + section { break-before: page } h2 { font-size: 14pt; margin: 3mm 0 1mm } p { margin: 0 0 2mm }
svg { display: block; width: 100%; max-height: 160mm } text { text-anchor: middle; dominant-baseline: central }
.pools { display: grid; grid-template-columns: repeat(var(--across), 1fr); gap: 3mm 5mm; font-size: 9pt }
figure { margin: 0; break-inside: avoid } circle { fill: none; stroke: #000 } circle.unused { stroke: #bbb }
.frame { fill: none; stroke: #000; stroke-width: 2 } .dots { stroke: #bbb; stroke-width: 14; stroke-linecap: round }
.dots.taken { stroke: #000; stroke-width: 72 }";
/// The distance between wells, in the pictures' units.
const PITCH: usize = 100;
/// Past this many small pictures, which is over fifty pages, pools are left to the pick list.
const MOST_PICTURES: usize = 1000;
/// A label is cut to so many lines of so many characters.
const LABEL_LINES: usize = 3;
const LABEL_WIDTH: usize = 9;

pub(super) fn page(transfers: &Transfers) -> String {
    let round = transfers.layout.round();
    let sections = destinations(transfers) + &sources(transfers) + &pools(transfers);
    format!(
        "{OPENING}\n<meta charset=\"utf-8\">\n<title>Plate map of round {round}</title>\n<style>{STYLE}</style>\n\
         {sections}</html>\n"
    )
}

fn destinations(transfers: &Transfers) -> String {
    let layout = transfers.layout;
    let mut plates: BTreeMap<usize, BTreeMap<Well, Vec<String>>> = BTreeMap::new();
    for &(pool, plate, well) in &transfers.pools {
        plates.entry(plate).or_default().insert(well, vec![format!("q{}", pool.query), size(pool)]);
    }
    let volume = transfers.volume.map_or(String::new(), |volume| format!(" Each transfer is {}.", weight_text(volume)));
    let section = |(plate, wells): (usize, BTreeMap<Well, Vec<String>>)| {
        let heading = format!("Round {}: plate {}", layout.round(), layout.plate_name(plate));
        let about = format!(
            "{} to make and read. Each well shows its query. A blank gets no item, and is read too.{volume}",
            counted(wells.len(), "pool")
        );
        section(&heading, &about, &labelled(layout.plate(), &wells))
    };
    plates.into_iter().map(section).collect()
}

/// The items' wells by plate, the plates in the order of their first items.
fn by_plate<'a>(
    transfers: &'a Transfers,
    items: impl Iterator<Item = &'a usize>,
) -> Vec<(&'a str, Vec<(usize, Well)>)> {
    let mut plates: BTreeMap<&str, Vec<(usize, Well)>> = BTreeMap::new();
    for item in items {
        let (plate, well) = &transfers.sources[item];
        plates.entry(plate).or_default().push((*item, *well));
    }
    let mut plates: Vec<_> = plates.into_iter().collect();
    plates.sort_by_key(|(_, wells)| wells[0].0);
    plates
}

fn sources(transfers: &Transfers) -> String {
    let section = |(name, wells): (&str, Vec<(usize, Well)>)| {
        let about = format!("{} used in this round.", counted(wells.len(), "item"));
        let wells = wells.into_iter().map(|(item, well)| (well, lines(&transfers.ids.id(item).to_string()))).collect();
        section(&format!("Source plate {}", escape(name)), &about, &labelled(transfers.source_plate, &wells))
    };
    by_plate(transfers, transfers.sources.keys()).into_iter().map(section).collect()
}

fn pools(transfers: &Transfers) -> String {
    const HEADING: &str = "What goes into each pool";
    let mut figures = Vec::new();
    for &(pool, plate, well) in &transfers.pools {
        for (source, wells) in by_plate(transfers, pool.items.iter()) {
            if figures.len() == MOST_PICTURES {
                return section(HEADING, "There is too much to draw. The pick list has every transfer.", "");
            }
            let (plate, count, source) = (transfers.layout.plate_name(plate), wells.len(), escape(source));
            let picture = dotted(transfers.source_plate, wells.into_iter().map(|(_, well)| well));
            figures.push(format!(
                "<figure><figcaption>☐ <b>{plate} {well}</b> (q{}): {count} from {source}</figcaption>{picture}</figure>\n",
                pool.query
            ));
        }
    }
    if figures.is_empty() {
        return String::new();
    }
    let across = if transfers.source_plate == Plate::Wells96 { 4 } else { 3 };
    let figures = format!("<div class=\"pools\" style=\"--across: {across}\">\n{}</div>", figures.concat());
    section(HEADING, "Each picture is a source plate. Draw from its black wells.", &figures)
}

fn section(heading: &str, about: &str, content: &str) -> String {
    format!("<section>\n<h2>{heading}</h2>\n<p>{about}</p>\n{content}</section>\n")
}

fn size(pool: &Pool) -> String {
    if pool.items.is_empty() { "blank".to_owned() } else { counted(pool.items.len(), "item") }
}

/// A label that is too long keeps both ends, since names in a series differ at the last.
fn lines(label: &str) -> Vec<String> {
    const ROOM: usize = LABEL_LINES * LABEL_WIDTH;
    let mut characters: Vec<char> = label.chars().collect();
    if characters.len() > ROOM {
        characters.splice(ROOM / 2..characters.len() - (ROOM - 1) / 2, ['…']);
    }
    let width = characters.len().div_ceil(characters.len().div_ceil(LABEL_WIDTH).max(1)).max(1);
    characters.chunks(width).map(|line| escape(line.iter().collect::<String>()).into_owned()).collect()
}

fn centre(well: Well) -> (usize, usize) {
    ((well.column + 1) * PITCH + PITCH / 2, (well.row + 1) * PITCH + PITCH / 2)
}

fn all_wells(plate: Plate) -> impl Iterator<Item = Well> {
    (0..plate.rows()).flat_map(move |row| (0..plate.columns()).map(move |column| Well { row, column }))
}

/// A plate with lines of text in some wells.
fn labelled(plate: Plate, wells: &BTreeMap<Well, Vec<String>>) -> String {
    const LINE: usize = 22;
    let draw = |well| {
        let ((x, y), lines) = (centre(well), wells.get(&well).map_or(&[][..], Vec::as_slice));
        let class = if lines.is_empty() { " class=\"unused\"" } else { "" };
        let text = lines.iter().enumerate().map(|(at, line)| {
            let size = if line.chars().count() <= 5 { 23 } else { 16 };
            let y = y + LINE * at - LINE * (lines.len() - 1) / 2;
            format!("<text x=\"{x}\" y=\"{y}\" font-size=\"{size}\">{line}</text>")
        });
        format!("<circle{class} cx=\"{x}\" cy=\"{y}\" r=\"47\"/>{}\n", text.collect::<String>())
    };
    framed(plate, 32, &all_wells(plate).map(draw).collect::<String>())
}

/// A plate with some wells black.
fn dotted(plate: Plate, taken: impl Iterator<Item = Well>) -> String {
    let dot = |well| {
        let (x, y) = centre(well);
        format!("M{x} {y}h0")
    };
    let (all, taken): (String, String) = (all_wells(plate).map(dot).collect(), taken.map(dot).collect());
    framed(plate, 66, &format!("<path class=\"dots\" d=\"{all}\"/><path class=\"dots taken\" d=\"{taken}\"/>"))
}

fn framed(plate: Plate, font_size: usize, content: &str) -> String {
    let (width, height, edge) = (plate.columns() * PITCH, plate.rows() * PITCH, PITCH * 3 / 5);
    let text = |(x, y): (usize, usize), name: String| format!("<text x=\"{x}\" y=\"{y}\">{name}</text>");
    let numbers =
        (0..plate.columns()).map(|column| text((centre(Well { row: 0, column }).0, edge), (column + 1).to_string()));
    let letters =
        (0..plate.rows()).map(|row| text((edge, centre(Well { row, column: 0 }).1), letter_of(row).to_string()));
    format!(
        "<svg viewBox=\"0 0 {} {}\" font-size=\"{font_size}\">{}<rect class=\"frame\" x=\"{PITCH}\" y=\"{PITCH}\" \
         width=\"{width}\" height=\"{height}\" rx=\"24\"/>\n{content}</svg>",
        width + PITCH + 4,
        height + PITCH + 4,
        numbers.chain(letters).collect::<String>()
    )
}
