//! `springscale export`. It runs no search, so it reads a journal whichever release or program wrote it.

use std::collections::HashMap;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Result;
use oracle::journal::{History, Reader, Record};
use serde_json::json;

use super::sheet::{self, Codes};
use crate::cli::console::decimal;
use crate::cli::exit::Exit;
use crate::cli::journals;
use crate::cli::results::{check_writable, json};

#[derive(clap::Args)]
pub struct Args {
    /// Any journal, finished or not
    #[arg(long, value_name = "FILE")]
    journal: PathBuf,
    /// Write JSON Lines with arrays of ids, in place of a filled worksheet
    #[arg(long)]
    json: bool,
    /// Write to FILE in place of stdout
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(args: &Args) -> Result<Exit> {
    if let Some(path) = &args.output {
        check_writable(path, &[&args.journal])?;
    }
    let history = History::read(&args.journal).map_err(journals::about(&args.journal))?;
    let write = if args.json { write_json } else { write_sheet };
    sheet::deliver(args.output.as_deref(), |out| write(out, &args.journal, &history))?;
    Ok(Exit::Success)
}

fn records(path: &Path) -> Result<impl Iterator<Item = Result<Record>>> {
    Ok(Reader::open(path).map_err(journals::about(path))?.map(|record| record.map_err(journals::about(path))))
}

fn write_json(out: &mut dyn Write, path: &Path, history: &History) -> Result<()> {
    writeln!(out, "{}", json!({"version": json::VERSION, "problem": history.problem()}))?;
    for record in records(path)? {
        let Record { query, reading, corrects, .. } = record?;
        let (number, round, ids) = (query.number, query.round, query.set.to_vec());
        writeln!(
            out,
            "{}",
            json!({"query": number, "round": round, "reading": reading, "corrects": corrects, "ids": ids})
        )?;
    }
    Ok(())
}

/// A corrected query has one row, with its last reading and, in a column of their own, those that were replaced.
fn write_sheet(out: &mut dyn Write, path: &Path, history: &History) -> Result<()> {
    let (codes, ids) = (Codes::of_journal(history.id()), journals::ids(history.problem())?);
    let mut corrections: HashMap<String, Vec<f64>> = HashMap::new();
    for record in records(path)? {
        let record = record?;
        if record.corrects {
            corrections.entry(codes.code(&record.query)).or_default().push(record.reading);
        }
    }
    sheet::write_header(out, &ids)?;
    writeln!(out, ",replaced")?;
    for record in records(path)? {
        let record = record?;
        let code = codes.code(&record.query);
        let original = Some(record.reading).filter(|_| !record.corrects);
        let mut readings: Vec<String> =
            original.into_iter().chain(corrections.remove(&code).unwrap_or_default()).map(decimal).collect();
        if let Some(last) = readings.pop() {
            sheet::write_query(out, &record.query, &code, &ids)?;
            let replaced = if readings.is_empty() { String::new() } else { format!("was {}", readings.join(" then ")) };
            writeln!(out, "{last},{replaced}")?;
        }
    }
    Ok(())
}
