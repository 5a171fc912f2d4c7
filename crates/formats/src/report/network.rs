//! A few terms as nodes and links. A term of more than two items is a square that is linked to each.

use std::cmp::Reverse;

use super::layout;
use super::svg::{LETTER, WIDTH, full_name, full_names, name, picture, rounded, shortened, sign};
use crate::Ids;
use crate::terms::Term;

/// The most items and squares that are drawn. Placing them takes cubic time.
pub(super) const MOST_NODES: usize = 150;
const MARGIN: [f64; 2] = [70.0, 30.0];

/// Draws the items that the terms hold. One with a term of its own is large and coloured.
pub(super) fn draw(ids: &Ids, terms: &[Term], description: &str) -> String {
    let items = Term::new(terms.iter().flat_map(|term| term.positions().iter().copied()), 0.0);
    let items = items.positions();
    let node = |position: &usize| items.partition_point(|other| other < position);
    // Each term of several items, with its links and perhaps its square.
    let (mut joins, mut nodes) = (Vec::new(), items.len());
    for term in terms.iter().filter(|term| term.order() > 1) {
        joins.push(match term.positions() {
            [u, v] => (term, vec![(node(u), node(v))], None),
            members => (term, members.iter().map(|member| (node(member), nodes)).collect(), Some(nodes)),
        });
        nodes += usize::from(term.order() > 2);
    }
    let links: Vec<(usize, usize)> = joins.iter().flat_map(|(_, links, _)| links).copied().collect();
    let height = (240.0 + 12.0 * nodes as f64).min(760.0);
    let spread =
        |[x, y]: [f64; 2]| [MARGIN[0] + x * (WIDTH - 2.0 * MARGIN[0]), MARGIN[1] + y * (height - 2.0 * MARGIN[1])];
    let points: Vec<_> = layout::place(nodes, &links).into_iter().map(spread).collect();
    let heaviest = joins.iter().map(|(term, ..)| term.weight().abs()).fold(f64::MIN_POSITIVE, f64::max);
    let thickest = if links.len() > 100 { 2.5 } else { 4.0 };

    let mut content = String::new();
    for (term, links, square) in &joins {
        let line = |&(u, v): &(usize, usize)| {
            let ([x1, y1], [x2, y2]) = (points[u], points[v]);
            format!("M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}")
        };
        let square = square.map(|square| {
            let [x, y] = points[square].map(|centre| centre - 4.5);
            format!("<rect class=\"open\" x=\"{x:.1}\" y=\"{y:.1}\" width=\"9\" height=\"9\"/>")
        });
        content += &format!(
            "<g class=\"{}\"><title>{}: {}</title><path class=\"stroke\" opacity=\".7\" stroke-width=\"{:.1}\" d=\"{}\"/>{}</g>\n",
            sign(term.weight()),
            full_names(ids, term.positions()),
            rounded(term.weight()),
            0.6 + thickest * (term.weight().abs() / heaviest),
            links.iter().map(line).collect::<String>(),
            square.unwrap_or_default()
        );
    }
    for (&item, [x, y]) in items.iter().zip(&points) {
        let own = terms.iter().find(|term| term.positions() == [item]).map(Term::weight);
        let (class, radius, weight) =
            own.map_or(("", 4, String::new()), |own| (sign(own), 7, format!(": {}", rounded(own))));
        let title = full_name(ids, item);
        content += &format!(
            "<circle class=\"fill {class}\" cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius}\"><title>{title}{weight}</title></circle>\n"
        );
    }
    content += &labels(&items.iter().map(|&item| name(ids, item)).collect::<Vec<_>>(), &points, &links);
    picture(height, description, &content)
}

/// Puts each label beside its node, the busiest first, and leaves out those that find no room.
fn labels(names: &[String], points: &[[f64; 2]], links: &[(usize, usize)]) -> String {
    const LONGEST: usize = 20;
    const LINE: f64 = 12.0;
    let mut order: Vec<usize> = (0..names.len()).collect();
    order.sort_by_cached_key(|&node| Reverse(links.iter().filter(|&&(u, v)| u == node || v == node).count()));
    // The centre and the half size of everything drawn.
    let mut taken: Vec<([f64; 2], [f64; 2])> = points.iter().map(|&point| (point, [3.0, 3.0])).collect();
    let mut content = String::new();
    for node in order {
        let half = [names[node].chars().count().min(LONGEST) as f64 * LETTER / 2.0, LINE / 2.0];
        let is_free = |centre: &[f64; 2]| {
            (half[0]..=WIDTH - half[0]).contains(&centre[0])
                && taken.iter().all(|(other, size)| {
                    (0..2).any(|axis| (centre[axis] - other[axis]).abs() >= half[axis] + size[axis])
                })
        };
        let ([x, y], aside) = (points[node], half[0] + 9.0);
        if let Some(centre) = [[x, y - 14.0], [x, y + 14.0], [x + aside, y], [x - aside, y]].into_iter().find(is_free) {
            taken.push((centre, half));
            let (x, baseline, label) = (centre[0], centre[1] + 4.0, shortened(&names[node], LONGEST));
            content += &format!(
                "<text class=\"label\" x=\"{x:.1}\" y=\"{baseline:.1}\" text-anchor=\"middle\">{label}</text>\n"
            );
        }
    }
    content
}
