//! `springscale export`. It runs no search, so it reads a journal whichever release or program wrote it.

use std::collections::HashMap;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Result;
use oracle::journal::{History, Reader, Record};
use serde_json::json;

use super::codes::Codes;
use super::output::{self, Purpose};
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
    /// Write to FILE in place of stdout; a name that ends in .xlsx gets a workbook
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(args: &Args) -> Result<Exit> {
    if let Some(path) = &args.output {
        check_writable(path, &[&args.journal])?;
    }
    let history = History::read(&args.journal).map_err(journals::about(&args.journal))?;
    if args.json {
        output::deliver(args.output.as_deref(), |out| write_json(out, &args.journal, &history))?;
    } else {
        write_sheet(args.output.as_deref(), &args.journal, &history)?;
    }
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
fn write_sheet(output: Option<&Path>, path: &Path, history: &History) -> Result<()> {
    let (codes, ids) = (&Codes::of_journal(history.id()), journals::ids(history.problem())?);
    let mut corrections: HashMap<String, Vec<f64>> = HashMap::new();
    for record in records(path)? {
        let record = record?;
        if record.corrects {
            corrections.entry(codes.code(&record.query)).or_default().push(record.reading);
        }
    }
    output::worksheet(output, &ids, Purpose::ToKeep, || {
        let mut corrections = corrections.clone();
        let mut row = move |record: Record| {
            let mut pool = codes.pool(&record.query);
            pool.readings.extend(Some(record.reading).filter(|_| !record.corrects));
            pool.readings.extend(corrections.remove(&pool.code).unwrap_or_default());
            Some(pool).filter(|pool| !pool.readings.is_empty())
        };
        Ok(records(path)?.filter_map(move |record| record.map(&mut row).transpose()))
    })
}
