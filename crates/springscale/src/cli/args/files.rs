//! The flags about files that are read and written.

use std::ffi::OsStr;
use std::path::PathBuf;
use std::str::FromStr;

use clap::builder::{BoolishValueParser, PossibleValue, TypedValueParser};
use clap::{Arg, Args, Command};
use formats::text::{Decimal, Delimiter, Encoding, TextOptions};
use formats::{Columns, Duplicates, Format, ReadOptions, Vartype};

const READING: &str = "Reading files (detected unless given)";

#[derive(Args)]
pub struct ItemNames {
    /// The number of items or vertices; their ids are 0..N
    #[arg(short, value_name = "N")]
    pub n: Option<usize>,
    /// Names the items, one on each line; this also sets N
    #[arg(long, value_name = "FILE")]
    pub labels: Option<PathBuf>,
    /// The column of --labels, by name or from 1; `line` for whole lines; `across` or `down` for a plate grid
    #[arg(long, value_name = "COLUMN", requires = "labels", help_heading = READING)]
    label_column: Option<String>,
    /// Whether --labels has a header row
    #[arg(long, value_name = "yes|no", requires = "labels", help_heading = READING)]
    #[arg(hide_possible_values = true, value_parser = BoolishValueParser::new())]
    label_header: Option<bool>,
    /// The sheet of a --labels workbook, counted from 1
    #[arg(long, value_name = "N", requires = "labels", help_heading = READING)]
    label_sheet: Option<usize>,
}

#[derive(Args)]
#[command(next_help_heading = READING)]
pub struct ListFlags {
    /// The format of the --hidden file
    #[arg(long, value_parser = one_of(Format::ALL, Format::name))]
    format: Option<Format>,
    /// The id and weight columns, by name or by number from 1; or the weight attribute
    #[arg(long, value_name = "U,V,WEIGHT")]
    columns: Option<Columns>,
    /// What to do with a coin or pair that is listed twice
    #[arg(long, value_name = "RULE", value_parser = one_of(Duplicates::ALL, Duplicates::name))]
    duplicates: Option<Duplicates>,
    /// The number in the --hidden file that stands for the first label, or for the first of -n items
    #[arg(long, value_name = "ID", allow_negative_numbers = true)]
    first: Option<i64>,
    /// The node attribute that gives the ids, in GraphML, GML and JSON
    #[arg(long = "names", value_name = "ATTRIBUTE")]
    name_attribute: Option<String>,
    /// The node attribute that holds the vertex weights, or `none`
    #[arg(long, value_name = "ATTRIBUTE")]
    vertex_weights: Option<String>,
    /// Whether the variables of the --hidden file are 0 and 1, or spins of -1 and +1
    #[arg(long, value_parser = one_of(Vartype::ALL, Vartype::name))]
    vartype: Option<Vartype>,
}

#[derive(Args)]
#[command(next_help_heading = READING)]
pub struct TextFlags {
    /// Whether a list or a labels file has a header row
    #[arg(long, value_name = "yes|no", hide_possible_values = true, value_parser = BoolishValueParser::new())]
    header: Option<bool>,
    /// Whether a line that starts with #, % or // is a comment even if it has the form of a row
    #[arg(long, value_name = "yes|no", hide_possible_values = true, value_parser = BoolishValueParser::new())]
    comments: Option<bool>,
    /// The text encoding, such as utf-8, utf-16le or windows-1252
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<Encoding>,
    /// What separates the fields of a row
    #[arg(long, value_parser = one_of(Delimiter::ALL, Delimiter::name))]
    delimiter: Option<Delimiter>,
    /// The decimal mark
    #[arg(long, value_name = "MARK", value_parser = one_of(Decimal::ALL, Decimal::name))]
    decimal: Option<Decimal>,
    /// The sheet of a workbook, counted from 1
    #[arg(long = "sheet", value_name = "N")]
    sheet_number: Option<usize>,
}

#[derive(Args)]
#[command(next_help_heading = "Results")]
pub struct Destination {
    /// Print one JSON object in place of the table
    #[arg(long)]
    pub json: bool,
    /// Add each weight's error bound to the table, as a last column
    #[arg(long)]
    pub bounds: bool,
    /// Write the items to a .csv, .tsv, .mtx, .qubo, .graphml, .dot or .json file in place of the table
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Write a self-contained page that draws the result and its cost
    #[arg(long, value_name = "FILE.html")]
    pub report: Option<PathBuf>,
}

impl ItemNames {
    /// How to read the labels. Beside a `--hidden` file, the flags about layout describe that file instead.
    pub fn read_options(&self, text: &TextFlags, is_alone: bool) -> ReadOptions {
        let (layout, header, sheet) = match is_alone {
            true => (text.text_options(), text.header, text.sheet_number),
            false => (TextOptions::default().with_encoding(text.encoding), None, None),
        };
        let options = text.read_options().with_text(layout.with_sheet(self.label_sheet.or(sheet)));
        options.with_header(self.label_header.or(header)).with_label_column(self.label_column.clone()).with_n(self.n)
    }
}

impl TextFlags {
    pub fn text_options(&self) -> TextOptions {
        let options = TextOptions::default().with_encoding(self.encoding).with_sheet(self.sheet_number);
        options.with_delimiter(self.delimiter).with_decimal(self.decimal)
    }

    pub fn read_options(&self) -> ReadOptions {
        ReadOptions::default().with_text(self.text_options()).with_header(self.header).with_comments(self.comments)
    }
}

impl ListFlags {
    pub fn read_options(&self, text: &TextFlags) -> ReadOptions {
        let options = text.read_options().with_format(self.format).with_columns(self.columns.clone());
        let options = options.with_names(self.name_attribute.clone()).with_vertex_weights(self.vertex_weights.clone());
        options.with_duplicates(self.duplicates.unwrap_or_default()).with_first(self.first).with_vartype(self.vartype)
    }
}

/// Parses with `FromStr`, which knows aliases, and lists the main names in the help and the completions.
pub fn one_of<T>(all: &'static [T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err = formats::Error> + Copy + Send + Sync,
{
    OneOf { all, name }
}

#[derive(Clone)]
struct OneOf<T: 'static> {
    all: &'static [T],
    name: fn(T) -> &'static str,
}

impl<T: FromStr<Err = formats::Error> + Copy + Send + Sync> TypedValueParser for OneOf<T> {
    type Value = T;

    fn parse_ref(&self, command: &Command, arg: Option<&Arg>, value: &OsStr) -> Result<T, clap::Error> {
        (|text: &str| text.parse::<T>()).parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.all.iter().map(|&choice| PossibleValue::new((self.name)(choice)))))
    }
}
