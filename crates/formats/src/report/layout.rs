//! Placing a small graph's vertices, by stress majorization: drawn distances approach path lengths.

use std::f64::consts::TAU;

const SWEEPS: usize = 150;

/// A point in the unit square for each of `n` vertices. It takes `O(n³)` time.
pub(super) fn place(n: usize, links: &[(usize, usize)]) -> Vec<[f64; 2]> {
    let wanted = distances(n, links);
    let golden_angle = TAU * 0.381_966;
    let on_spiral = |at: usize| {
        let ((sin, cos), radius) = (libm::sincos(at as f64 * golden_angle), (at as f64 + 0.5).sqrt());
        [radius * cos, radius * sin]
    };
    let mut points: Vec<[f64; 2]> = (0..n).map(on_spiral).collect();
    for sweep in 0..SWEEPS {
        // Early sweeps weigh far pairs as much as near ones, which untangles the whole before its parts settle.
        let is_early = sweep < SWEEPS / 3;
        for vertex in 0..n {
            let (mut sum, mut total) = ([0.0; 2], 0.0);
            for other in (0..n).filter(|&other| other != vertex) {
                let ([x, y], [other_x, other_y]) = (points[vertex], points[other]);
                let length = wanted[vertex][other];
                let stretch = length / libm::hypot(x - other_x, y - other_y).max(1e-6);
                let weight = if is_early { 1.0 } else { 1.0 / (length * length) };
                sum[0] += weight * (other_x + (x - other_x) * stretch);
                sum[1] += weight * (other_y + (y - other_y) * stretch);
                total += weight;
            }
            if total > 0.0 {
                points[vertex] = [sum[0] / total, sum[1] / total];
            }
        }
    }
    for axis in 0..2 {
        let (low, high) = points
            .iter()
            .fold((f64::MAX, f64::MIN), |(low, high), point| (low.min(point[axis]), high.max(point[axis])));
        for point in &mut points {
            point[axis] = 0.5 + (point[axis] - (low + high) / 2.0) / (high - low).max(2.0);
        }
    }
    points
}

/// Shortest path lengths. Separate components stand at a distance that gives them room without scattering them.
fn distances(n: usize, links: &[(usize, usize)]) -> Vec<Vec<f64>> {
    let mut lengths = vec![vec![f64::INFINITY; n]; n];
    for &(u, v) in links {
        (lengths[u][v], lengths[v][u]) = (1.0, 1.0);
    }
    for via in 0..n {
        let onward = lengths[via].clone();
        for row in lengths.iter_mut().filter(|row| row[via].is_finite()) {
            let first = row[via];
            row.iter_mut().zip(&onward).for_each(|(length, second)| *length = length.min(first + second));
        }
    }
    let longest = lengths.iter().flatten().copied().filter(|length| length.is_finite()).fold(1.0, f64::max);
    let apart = (longest * 0.6).max((n as f64).sqrt() * 0.7);
    lengths.iter_mut().flatten().filter(|length| length.is_infinite()).for_each(|length| *length = apart);
    lengths
}
