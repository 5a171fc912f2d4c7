//! What every decoder is to the solver: something that asks rows about some cells until it knows their shares.

use evidence::Estimate;

/// A coefficient for each cell of a task: +1 for its left half, −1 for its right and 0 for neither. Cells with the same
/// span never have opposite signs.
pub type Row = Vec<i8>;

pub enum Step {
    Ask(Vec<Row>),
    /// The left shares, and the chance that they are wrong.
    Solved(Vec<Estimate>, f64),
    /// The readings fit nothing that was forecast.
    Failed,
}

pub trait Task: Send {
    /// Takes the sums of the rows that it last asked for; none at first.
    fn step(&mut self, sums: &[Estimate]) -> Step;

    /// Roughly the memory that the task and its queries take.
    fn bytes(&self) -> usize;
}

/// One query for one cell.
pub struct Direct;

impl Task for Direct {
    fn step(&mut self, sums: &[Estimate]) -> Step {
        if sums.is_empty() { Step::Ask(vec![vec![1]]) } else { Step::Solved(sums.to_vec(), 0.0) }
    }

    fn bytes(&self) -> usize {
        256
    }
}

/// What a task made of some shares.
#[cfg(test)]
pub struct Played {
    /// `None` if the task failed.
    pub shares: Option<Vec<f64>>,
    pub rows: Vec<Row>,
    pub rounds: usize,
}

/// Answers a task's rows from `shares` until it ends.
#[cfg(test)]
pub fn play(mut task: impl Task, shares: &[f64]) -> Played {
    let sum =
        |row: &Row| crate::testing::exact(row.iter().zip(shares).map(|(&sign, share)| f64::from(sign) * share).sum());
    let (mut played, mut sums) = (Played { shares: None, rows: Vec::new(), rounds: 0 }, Vec::new());
    loop {
        match task.step(&sums) {
            Step::Ask(rows) => {
                sums = rows.iter().map(sum).collect();
                played.rows.extend(rows);
                played.rounds += 1;
            }
            Step::Solved(shares, _) => {
                return Played { shares: Some(shares.iter().map(|share| share.value).collect()), ..played };
            }
            Step::Failed => return played,
        }
    }
}
