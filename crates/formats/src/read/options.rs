//! The settings of a reader.

use std::str::FromStr;

use crate::choice::choice;
use crate::text::TextOptions;
use crate::{Error, Ids};

choice! {
    /// A format that can be read.
    Format {
        /// An edge list or a coin list.
        List = "list" | "edges" | "edgelist" | "edge-list" | "coins" | "table" | "csv" | "tsv" | "snap",
        /// Matrix Market, coordinate or array.
        MatrixMarket = "mtx" | "matrix-market" | "matrixmarket" | "mm",
        /// Gset, as rudy writes it.
        Gset = "gset" | "rudy",
        /// DIMACS graphs and networks.
        Dimacs = "dimacs",
        /// qbsolv's `.qubo`.
        Qubo = "qubo",
        /// GraphML.
        GraphMl = "graphml",
        /// GML.
        Gml = "gml",
        /// Node-link JSON, dimod's models, and springscale's own JSON results.
        Json = "json" | "node-link" | "node-link-json" | "dimod" | "bqm",
        /// A table of weights: an adjacency matrix, or for coins a vector or a plate grid.
        Matrix = "matrix" | "vector" | "grid" | "plate",
        /// A vertex and its neighbours on each line, as networkx writes them.
        AdjacencyList = "adjlist" | "adjacency",
        /// METIS.
        Metis = "metis" | "chaco",
    }
}

choice! {
    /// What to do with a coin or a pair that is listed more than once, in either direction.
    #[derive(Default)]
    Duplicates {
        /// Count one direction if all pairs are listed in both with equal weights, and refuse a file where that nearly
        /// holds; otherwise sum.
        #[default]
        Auto = "auto",
        /// Add the weights.
        Sum = "sum",
        /// Count it once; the weights must be equal.
        Once = "once",
        /// Keep the first weight.
        First = "first",
        /// Keep the last weight.
        Last = "last",
        /// Refuse the file.
        Error = "error",
    }
}

choice! {
    /// The values that a model's variables take.
    Vartype {
        /// 0 and 1: an item is out of the set, or in it.
        Binary = "binary" | "qubo",
        /// −1 and +1. The model is rewritten for 0 and 1, and gives the same energies.
        Spin = "spin" | "ising",
    }
}

/// The columns of a list, parsed from `u,v[,weight]` or `coin[,weight]`. Each is a header's name or a number counted
/// from 1. For GraphML, GML and JSON it is one name, that of the weight attribute.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Columns(pub(crate) Vec<String>);

impl FromStr for Columns {
    type Err = Error;

    fn from_str(list: &str) -> Result<Self, Error> {
        let columns: Vec<String> = list.split(',').map(|column| column.trim().to_owned()).collect();
        if columns.len() > 3 || columns.iter().any(|column| column.is_empty() || column == "0") {
            return Err(Error::invalid("give up to three columns, as names or as numbers from 1, such as 1,2,4"));
        }
        Ok(Self(columns))
    }
}

/// How to read a file. Whatever is `None` is detected from the content.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    pub(crate) format: Option<Format>,
    pub(crate) duplicates: Duplicates,
    pub(crate) columns: Option<Columns>,
    pub(crate) header: Option<bool>,
    pub(crate) n: Option<usize>,
    pub(crate) first: Option<i64>,
    pub(crate) labels: Option<Ids>,
    pub(crate) label_column: Option<String>,
    pub(crate) names: Option<String>,
    pub(crate) vertex_weights: Option<String>,
    pub(crate) vartype: Option<Vartype>,
    pub(crate) comments: Option<bool>,
    pub(crate) text: TextOptions,
}

impl ReadOptions {
    /// Sets the format.
    #[must_use]
    pub fn with_format(self, format: impl Into<Option<Format>>) -> Self {
        Self { format: format.into(), ..self }
    }

    /// Sets what happens to repeats.
    #[must_use]
    pub fn with_duplicates(self, duplicates: Duplicates) -> Self {
        Self { duplicates, ..self }
    }

    /// Chooses the columns of a list, or the weight attribute.
    #[must_use]
    pub fn with_columns(self, columns: impl Into<Option<Columns>>) -> Self {
        Self { columns: columns.into(), ..self }
    }

    /// Says whether a list or a labels file has a header row.
    #[must_use]
    pub fn with_header(self, header: impl Into<Option<bool>>) -> Self {
        Self { header: header.into(), ..self }
    }

    /// Makes the ids `0..n`. A file that declares `n` ids of its own keeps them. A labels file must have `n` labels.
    #[must_use]
    pub fn with_n(self, n: impl Into<Option<usize>>) -> Self {
        Self { n: n.into(), ..self }
    }

    /// Says that the file's numbers count from `first`: it is the first of the `n` ids, or stands for the first label.
    #[must_use]
    pub fn with_first(self, first: impl Into<Option<i64>>) -> Self {
        Self { first: first.into(), ..self }
    }

    /// Makes these the ids. A name in the file is one of them. A number is a place among them, counted from 0 or, if
    /// the file has as many ids as there are labels, from its first id.
    #[must_use]
    pub fn with_labels(self, labels: impl Into<Option<Ids>>) -> Self {
        Self { labels: labels.into(), ..self }
    }

    /// Chooses the labels in a labels file: a column by name or from 1, `line` for whole lines, or `across` or `down`
    /// for the order of a plate grid.
    #[must_use]
    pub fn with_label_column(self, label_column: impl Into<Option<String>>) -> Self {
        Self { label_column: label_column.into(), ..self }
    }

    /// Makes a node attribute of GraphML, GML or JSON the id.
    #[must_use]
    pub fn with_names(self, names: impl Into<Option<String>>) -> Self {
        Self { names: names.into(), ..self }
    }

    /// Chooses the node attribute that is a vertex's weight, or `none`.
    #[must_use]
    pub fn with_vertex_weights(self, vertex_weights: impl Into<Option<String>>) -> Self {
        Self { vertex_weights: vertex_weights.into(), ..self }
    }

    /// Says what the variables are, whatever the file says.
    #[must_use]
    pub fn with_vartype(self, vartype: impl Into<Option<Vartype>>) -> Self {
        Self { vartype: vartype.into(), ..self }
    }

    /// Says whether a line that starts with `#`, `%` or `//` is a comment even if it has the form of a row.
    #[must_use]
    pub fn with_comments(self, comments: impl Into<Option<bool>>) -> Self {
        Self { comments: comments.into(), ..self }
    }

    /// Refuses the settings about nodes' attributes for a format that has none.
    pub(crate) fn check_attributes(&self, format: Format) -> Result<(), Error> {
        let has_nodes = matches!(format, Format::GraphMl | Format::Gml | Format::Json);
        if !has_nodes && (self.names.is_some() || self.vertex_weights.as_ref().is_some_and(|name| name != "none")) {
            let cause = format!("--names and --vertex-weights choose node attributes, and {format} has none");
            return Err(Error::invalid(cause));
        }
        Ok(())
    }

    /// Sets the encoding, delimiter and decimal mark.
    #[must_use]
    pub fn with_text(self, text: TextOptions) -> Self {
        Self { text, ..self }
    }
}
