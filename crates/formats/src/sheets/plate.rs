//! Plates and their wells.

use std::fmt;

use crate::choice::choice;
use crate::ids::as_number;

choice! {
    /// A size of microplate.
    Plate {
        /// Rows A to H, and 12 columns.
        Wells96 = "96",
        /// Rows A to P, and 24 columns.
        Wells384 = "384",
    }
}

choice! {
    /// The order in which a plate is filled.
    Order {
        /// A1, A2, A3 and so on.
        Rows = "rows" | "row",
        /// A1, B1, C1 and so on.
        Columns = "columns" | "column",
    }
}

/// A place on a plate. It displays as `B7`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Well {
    /// Counted from 0, as is the column.
    pub(super) row: usize,
    pub(super) column: usize,
}

impl Plate {
    pub(super) const LARGEST: Self = Self::Wells384;

    /// How many wells it has.
    pub fn wells(self) -> usize {
        self.rows() * self.columns()
    }

    pub(super) fn rows(self) -> usize {
        match self {
            Self::Wells96 => 8,
            Self::Wells384 => 16,
        }
    }

    pub(super) fn columns(self) -> usize {
        self.rows() * 3 / 2
    }

    pub(super) fn has(self, well: Well) -> bool {
        well.row < self.rows() && well.column < self.columns()
    }

    /// The plate, counted from 0, and the well that the one at `index` gets when plates are filled one after another.
    pub(super) fn place(self, index: usize, order: Order) -> (usize, Well) {
        let at = index % self.wells();
        let well = match order {
            Order::Rows => Well { row: at / self.columns(), column: at % self.columns() },
            Order::Columns => Well { row: at % self.rows(), column: at / self.rows() },
        };
        (index / self.wells(), well)
    }
}

impl Well {
    /// Takes `B7`, `b07` and `B:7`.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let (letter, number) = text.trim().split_at_checked(1)?;
        let number = number.strip_prefix(':').unwrap_or(number);
        let is_short = number.len() <= 2 && number.bytes().all(|byte| byte.is_ascii_digit());
        Some(Self { row: row_of(letter)?, column: column_of(number).filter(|_| is_short)? })
    }
}

/// The row of a letter.
pub(super) fn row_of(cell: &str) -> Option<usize> {
    let [letter] = cell.as_bytes() else { return None };
    Some(usize::from(letter.to_ascii_uppercase().checked_sub(b'A')?)).filter(|&row| row < Plate::LARGEST.rows())
}

/// The column of a number: `7`, `07`, or `7.0` as numeric tools save it.
pub(super) fn column_of(cell: &str) -> Option<usize> {
    let number = cell.parse().ok().or_else(|| usize::try_from(as_number(&cell.replace(',', "."))?).ok());
    let column = number?.checked_sub(1)?;
    (column < Plate::LARGEST.columns()).then_some(column)
}

pub(super) fn letter_of(row: usize) -> char {
    char::from(b'A' + row as u8)
}

impl fmt::Display for Well {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}{}", letter_of(self.row), self.column + 1)
    }
}
