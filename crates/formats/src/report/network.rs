//! A small graph as nodes and links.

use std::cmp::Reverse;

use super::layout;
use super::svg::{SIGNS, WIDTH, escaped, grouped, picture, rounded, shortened, sign};
use crate::Instance;

const MARGIN: [f64; 2] = [70.0, 30.0];

/// Draws the `touched` vertices.
pub(super) fn draw(graph: &Instance, touched: &[usize]) -> String {
    let node = |position: usize| touched.partition_point(|&other| other < position);
    let edges = || graph.entries().iter().filter(|(u, v, _)| u != v);
    let links: Vec<_> = edges().map(|&(u, v, _)| (node(u), node(v))).collect();
    let height = (240.0 + 12.0 * touched.len() as f64).min(760.0);
    let spread =
        |[x, y]: [f64; 2]| [MARGIN[0] + x * (WIDTH - 2.0 * MARGIN[0]), MARGIN[1] + y * (height - 2.0 * MARGIN[1])];
    let points: Vec<_> = layout::place(touched.len(), &links).into_iter().map(spread).collect();
    let name = |position| graph.ids().id(position).to_string();
    let heaviest = edges().map(|edge| edge.2.abs()).fold(0.0, f64::max);
    let thickest = if links.len() > 100 { 2.5 } else { 4.0 };

    let mut content = String::new();
    for &(u, v, weight) in edges() {
        let ([x1, y1], [x2, y2]) = (points[node(u)], points[node(v)]);
        content += &format!(
            "<path class=\"{} stroke\" opacity=\".7\" stroke-width=\"{:.1}\" d=\"M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}\"><title>{} – {}: {}</title></path>\n",
            sign(weight),
            0.6 + thickest * (weight.abs() / heaviest),
            escaped(&name(u)),
            escaped(&name(v)),
            rounded(weight)
        );
    }
    for (&vertex, [x, y]) in touched.iter().zip(&points) {
        let own = graph.entries().iter().find(|&&(u, v, _)| u == vertex && v == vertex);
        let (class, radius, weight) =
            own.map_or(("", 4, String::new()), |own| (sign(own.2), 7, format!(": {}", rounded(own.2))));
        let title = escaped(&name(vertex));
        content += &format!(
            "<circle class=\"fill {class}\" cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius}\"><title>{title}{weight}</title></circle>\n"
        );
    }
    content += &labels(&touched.iter().map(|&vertex| name(vertex)).collect::<Vec<_>>(), &points, &links);

    let mut caption = format!("{SIGNS} Thicker edges are heavier. Point at a vertex or an edge for details.");
    if links.len() < graph.entries().len() {
        caption += " A large, coloured vertex has a weight of its own.";
    }
    if touched.len() < graph.n() {
        caption += &format!(" Isolated vertices, not drawn: {}.", grouped((graph.n() - touched.len()) as u64));
    }
    picture(height, "The graph, as nodes and links", &content) + &format!("<p>{caption}</p>")
}

/// Puts each label above or below its vertex, the busiest first, and leaves out those that find no room.
fn labels(names: &[String], points: &[[f64; 2]], links: &[(usize, usize)]) -> String {
    const LONGEST: usize = 20;
    const LETTER: [f64; 2] = [7.0, 12.0];
    let mut order: Vec<usize> = (0..names.len()).collect();
    order.sort_by_cached_key(|&node| Reverse(links.iter().filter(|&&(u, v)| u == node || v == node).count()));
    // The centre and the half size of everything drawn.
    let mut taken: Vec<([f64; 2], [f64; 2])> = points.iter().map(|&point| (point, [3.0, 3.0])).collect();
    let mut content = String::new();
    for node in order {
        let half = [names[node].chars().count().min(LONGEST) as f64 * LETTER[0] / 2.0, LETTER[1] / 2.0];
        let is_free = |centre: &[f64; 2]| {
            taken
                .iter()
                .all(|(other, size)| (0..2).any(|axis| (centre[axis] - other[axis]).abs() >= half[axis] + size[axis]))
        };
        let [x, y] = points[node];
        if let Some(centre) = [[x, y - 13.0], [x, y + 13.0]].into_iter().find(is_free) {
            taken.push((centre, half));
            let (baseline, label) = (centre[1] + 4.0, shortened(&names[node], LONGEST));
            content += &format!(
                "<text class=\"label\" x=\"{x:.1}\" y=\"{baseline:.1}\" text-anchor=\"middle\">{label}</text>\n"
            );
        }
    }
    content
}
