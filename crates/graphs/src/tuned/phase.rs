//! What the queries of a graph search are spent on.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Phase {
    Blocks,
    Survey,
    Tiles,
    Columns,
    Rows,
    Guesses,
    Tests,
    Repair,
    Outright,
}

impl Phase {
    /// What the account calls it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Blocks => "blocks",
            Self::Survey => "survey",
            Self::Tiles => "tiles",
            Self::Columns => "columns",
            Self::Rows => "rows",
            Self::Guesses => "guesses",
            Self::Tests => "tests",
            Self::Repair => "repair",
            Self::Outright => "outright",
        }
    }
}
