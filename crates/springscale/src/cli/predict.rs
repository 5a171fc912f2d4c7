//! `springscale predict`.

use std::io::{self, BufRead};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use oracle::Set;

use crate::cli::args::{ItemNames, ListFlags, TextFlags};
use crate::cli::console::{decimal, note, noting, printable, to_stdout};
use crate::cli::exit::Exit;
use crate::cli::input;
use crate::{Predictor, Solution};

#[derive(clap::Args)]
pub struct Args {
    /// What --json printed, or a file that --output wrote
    result: PathBuf,
    #[command(flatten)]
    names: ItemNames,
    #[command(flatten)]
    list: ListFlags,
    #[command(flatten)]
    text: TextFlags,
}

pub fn run(args: &Args) -> Result<Exit> {
    let (n, mut predictor) = open(args)?;
    to_stdout(|out| {
        for (line, text) in (1..).zip(io::stdin().lock().lines()) {
            let set = text.map_err(Into::into).and_then(|text| parse_set(&text, n));
            let set = set.with_context(|| format!("stdin, line {line}"))?;
            writeln!(out, "{}", decimal(predictor.predict(&set)?))?;
            // The program on the other end may wait for this answer before it asks again.
            out.flush()?;
        }
        Ok(())
    })?;
    Ok(Exit::Success)
}

fn open(args: &Args) -> Result<(usize, Predictor)> {
    let path = &args.result;
    let Some(mut solution) = read_solution(path)? else {
        let options = input::hidden_options(&args.names, &args.list, &args.text)?;
        let list = noting(path, formats::terms::read_either_basis(path, &options)?);
        return Ok((list.n(), Predictor::from(&list)));
    };
    let about = || path.display().to_string();
    if args.names.labels.is_some() {
        solution = solution.placed_among(input::ids(&args.names, &args.text)?).with_context(about)?;
    } else if solution.unplaced {
        bail!("{}: this result does not say in which order its labels stand; give them with --labels FILE", about());
    } else if let Some(n) = args.names.n.filter(|&n| n != solution.ids.len()) {
        bail!("{}: this result has n = {}, not {n}", about(), solution.ids.len());
    }
    let predictor = solution.predictor().with_context(about)?;
    if !solution.status.is_success() {
        note!("{}: {}", about(), solution.verdict());
    }
    Ok((solution.ids.len(), predictor))
}

/// `None` if the file is not what `--json` prints.
fn read_solution(path: &Path) -> Result<Option<Solution>> {
    let text = formats::text::read_text(path, &Default::default())?.value;
    let is_solution = |value: &serde_json::Value| value.get("status").is_some() && value.get("queries").is_some();
    match serde_json::from_str(&text) {
        Ok(solution) => Ok(Some(solution)),
        Err(error) if serde_json::from_str(&text).is_ok_and(|value| is_solution(&value)) => {
            Err(error).with_context(|| path.display().to_string())
        }
        Err(_) => Ok(None),
    }
}

fn parse_set(line: &str, n: usize) -> Result<Set> {
    let id = |word: &str| {
        let id = word.parse().ok().filter(|&id| id < n);
        id.with_context(|| format!("{:?} is not an id: those are the whole numbers below {n}", printable(word)))
    };
    let words = line.trim_start_matches('\u{feff}').split_whitespace();
    Ok(Set::from_ids(n, words.map(id).collect::<Result<Vec<_>>>()?))
}
