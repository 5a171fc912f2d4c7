//! End-to-end scenarios: the release binary on our fixtures, compared with insta snapshots.

mod cases;

use std::path::Path;
use std::process::Command;
use std::{env, panic};

use anyhow::{Context, Result, ensure};

use crate::workspace;
use cases::{CASES, Case};

/// Runs every scenario, and prints the difference for each that moved.
pub fn run() -> Result<()> {
    let binary = workspace::release_binary()?;
    let mut moved = Vec::new();
    for case in CASES {
        let transcript = transcript(&binary, case)?;
        if !matches_snapshot(case.name, &transcript) {
            moved.push(case.name);
        }
    }
    ensure!(moved.is_empty(), "scenarios moved: {}; if on purpose, `cargo xtask scenarios --accept`", moved.join(", "));
    println!("{} scenarios match their snapshots", CASES.len());
    Ok(())
}

/// Rewrites the snapshots. A wrong exit status or a wrong result is still an error.
pub fn accept() -> Result<()> {
    // insta takes this order only from the environment.
    let mut again = Command::new(env::current_exe()?);
    workspace::run(again.arg("scenarios").env("INSTA_UPDATE", "always").env("INSTA_OUTPUT", "none"))?;
    println!("read `git diff xtask/src/scenarios` before committing");
    Ok(())
}

fn transcript(binary: &Path, case: &Case) -> Result<String> {
    let mut command = Command::new(binary);
    command.args(case.arguments.split(' ')).current_dir(workspace::root().join("fixtures"));
    let output = command.output().with_context(|| format!("cannot start {command:?}"))?;
    let (stdout, stderr) = (String::from_utf8(output.stdout)?, String::from_utf8(output.stderr)?);
    let transcript = format!("$ springscale {}\n{stdout}--- stderr\n{stderr}--- {}", case.arguments, output.status);
    ensure!(output.status.code() == Some(case.exit_status), "expected exit status {}:\n{transcript}", case.exit_status);
    if case.exit_status == 0 && case.arguments.contains("--hidden") && !stderr.starts_with("fitted") {
        ensure!(stderr.contains("the result matches"), "the result is wrong:\n{transcript}");
    }
    Ok(transcript)
}

/// insta prints the difference and then panics, as it would in a test.
fn matches_snapshot(name: &str, transcript: &str) -> bool {
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let compared = panic::catch_unwind(|| {
        insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(name, transcript);
        });
    });
    panic::set_hook(hook);
    compared.is_ok()
}
