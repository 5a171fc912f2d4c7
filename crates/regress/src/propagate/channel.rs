//! The readings' side of message passing: noise, bad readings, bounds and the blank.

use crate::design::Both;
use crate::stats::{Bulk, pull};
use crate::sweep::Sweep;
use crate::tuning::propagate::{BAD_ODDS, LEAST_NOISE, MOST_SURPRISE, STEP};
use crate::{Bound, Design};

/// The blank, its drift, and the mean that centring takes out of a row.
const BACKGROUND: usize = 3;

struct Line {
    row: usize,
    /// The reading as a sum of unknowns and background.
    value: f64,
    bound: Bound,
    /// The variance of its noise, as a multiple of the usual.
    loudness: f64,
    basis: [(usize, f64); BACKGROUND],
    background: f64,
    /// The variance that the beliefs leave in its sum.
    doubt: f64,
}

pub(super) struct Channel {
    lines: Vec<Line>,
    /// For each row of the design, the slope and the curvature of its likelihood.
    pub messages: Vec<Both>,
    /// The variance of the readings about their background.
    pub spread: f64,
    /// The variance that the latest beliefs left unexplained.
    pub unexplained: f64,
    noise: f64,
}

impl Channel {
    /// Listens to the `rows`, each with its density.
    pub fn new(design: &Design, rows: &[(usize, f64)]) -> Self {
        let usual_gain = crate::stats::median(rows.iter().map(|&(row, _)| design.rows[row].gain));
        let centre = crate::stats::median(rows.iter().map(|&(row, _)| design.rows[row].value));
        let line = |&(at, density): &(usize, f64)| {
            let row = design.rows[at];
            Line {
                row: at,
                value: (row.value - centre) / row.gain,
                bound: row.bound,
                loudness: (usual_gain / row.gain) * (usual_gain / row.gain),
                basis: [(0, 1.0 / row.gain), (1, row.time / row.gain), (2, density)],
                background: 0.0,
                doubt: 0.0,
            }
        };
        let mut lines: Vec<Line> = rows.iter().map(line).collect();
        let bulk = Bulk::of(&lines.iter().map(|line| line.value).collect::<Vec<_>>());
        let tamed = |line: &Line| [line.value.clamp(bulk.centre - bulk.reach, bulk.centre + bulk.reach), 1.0];
        let mut rest: Vec<Both> = lines.iter().map(tamed).collect();
        shift_background(&mut lines, &mut rest);
        let spread = rest.iter().map(|[rest, _]| rest * rest).sum::<f64>() / rest.len().max(1) as f64;
        Self { lines, messages: vec![[0.0; 2]; design.rows.len()], spread, unexplained: spread, noise: 0.01 * spread }
    }

    /// Updates the messages from the mean and the variance of each row's sum.
    pub fn listen(&mut self, sums: &[Both], is_first: bool) {
        let step = if is_first { 1.0 } else { STEP };
        let (mut surprise, mut variances, mut heard) = (0.0, 0.0, 0.0);
        let mut fresh = Vec::with_capacity(self.lines.len());
        for line in &mut self.lines {
            let [sum, doubt] = sums[line.row];
            line.doubt += step * (doubt.max(0.0) - line.doubt);
            // What the row itself told the beliefs must not come back to it as news.
            let expected = line.background + sum - line.doubt * self.messages[line.row][0];
            let variance = line.doubt + self.noise * line.loudness;
            let (slope, curvature) = pull(line.bound, (line.value - expected) / variance.sqrt());
            let misfit = if curvature > 0.0 { slope * slope / curvature } else { 0.0 };
            let bad = BAD_ODDS * (variance / self.spread).min(1.0).sqrt() * libm::exp((0.5 * misfit).min(200.0));
            fresh.push([slope / variance.sqrt() / (1.0 + bad), curvature / variance / (1.0 + bad)]);
            surprise += curvature * misfit.min(MOST_SURPRISE);
            variances += curvature * variance / line.loudness;
            heard += curvature;
        }
        shift_background(&mut self.lines, &mut fresh);
        for (line, fresh) in self.lines.iter().zip(fresh) {
            let message = &mut self.messages[line.row];
            *message = [0, 1].map(|part| message[part] + step * (fresh[part] - message[part]));
        }
        if heard > 0.0 {
            let (surprise, variance) = (surprise / heard, variances / heard);
            self.noise = (self.noise + 0.5 * (surprise - 1.0) * variance).max(LEAST_NOISE * self.spread);
            self.unexplained = variance * surprise.max(1.0);
        }
    }
}

/// Moves the background to where the `messages` no longer pull at it, and takes that pull out of them.
fn shift_background(lines: &mut [Line], messages: &mut [Both]) {
    let heard = lines.iter().zip(messages.iter()).filter(|(_, [_, curvature])| *curvature > 1e-300);
    let mut fit =
        Sweep::new(BACKGROUND, heard.map(|(line, [slope, weight])| (&line.basis[..], slope / weight, *weight)));
    for part in 0..BACKGROUND {
        fit.add(part);
    }
    for (line, [slope, curvature]) in lines.iter_mut().zip(messages) {
        let shift: f64 = line.basis.iter().map(|&(part, entry)| entry * fit.value(part)).sum();
        line.background += shift;
        *slope -= *curvature * shift;
    }
}
