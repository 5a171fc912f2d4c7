//! `cargo xtask semver`: programs written against the last release still compile.

mod reexports;

use std::process::Stdio;

use anyhow::{Context, Result, ensure};

use crate::workspace::{cargo, read};

const RELEASE: &str = "65fe02492e9b7242c665d43afa49972a826afd4a";
/// The libraries of that release.
pub const LIBRARIES: [&str; 6] = ["oracle", "searchmatrix", "randsets", "coins", "graphs", "formats"];
/// The tool's exit status when it ran to its end and has findings.
const HAS_FINDINGS: i32 = 100;

/// Checks the `chosen` libraries, or with none given, all.
pub fn check(chosen: &[String]) -> Result<()> {
    read(cargo().args(["semver-checks", "--version"])).context("run `cargo install --locked cargo-semver-checks`")?;
    let mut broken = Vec::new();
    for library in
        LIBRARIES.into_iter().filter(|library| chosen.is_empty() || chosen.iter().any(|name| name == library))
    {
        if !keeps_its_interface(library)? {
            broken.push(library);
        }
    }
    ensure!(broken.is_empty(), "programs written against the release may break on: {}", broken.join(", "));
    Ok(())
}

fn keeps_its_interface(library: &str) -> Result<bool> {
    let mut tool = cargo();
    tool.args(["semver-checks", "--package", &format!("springscale-{library}"), "--baseline-rev", RELEASE]);
    // Left to itself, the tool would allow any break once the version is 0.2.
    tool.args(["--release-type", "minor", "--all-features", "--color", "never"]);
    let output = tool.stderr(Stdio::inherit()).output().with_context(|| format!("cannot start {tool:?}"))?;
    let report = String::from_utf8(output.stdout)?;
    if output.status.success() {
        println!("{report}ok: {library} keeps its interface");
        return Ok(true);
    }
    ensure!(output.status.code() == Some(HAS_FINDINGS), "{report}{tool:?} ended with {}", output.status);
    let excused = only_moved_types(&report);
    if excused {
        println!(
            "ok: {library} keeps its interface; the types reported missing are re-exported, as reexports.rs shows"
        );
    } else {
        println!("{report}");
    }
    Ok(excused)
}

/// Whether every failure in the report is one of [`reexports::MOVED`]. A report that cannot be read is not excused.
fn only_moved_types(report: &str) -> bool {
    let is_excused = |failure: &str| {
        let lint = failure.split(':').next().unwrap_or_default();
        let listed = failure.lines().skip_while(|&line| line != "Failed in:").skip(1);
        let findings =
            Vec::from_iter(listed.take_while(|line| !line.starts_with("--- ")).filter(|line| !line.is_empty()));
        let is_moved = |finding: &&str| {
            finding.trim().split_once(", previously in").is_some_and(|(item, _)| reexports::MOVED.contains(&item))
        };
        matches!(lint, "struct_missing" | "enum_missing") && !findings.is_empty() && findings.iter().all(is_moved)
    };
    let failures = Vec::from_iter(report.split("--- failure ").skip(1));
    !failures.is_empty() && failures.into_iter().all(is_excused)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn failure(lint: &str, items: &[&str]) -> String {
        let findings = items.iter().map(|item| format!("  {item}, previously in file src/outcome.rs:10\n"));
        format!(
            "\n--- failure {lint}: a title ---\n\nDescription:\nText.\n\nFailed in:\n{}",
            String::from_iter(findings)
        )
    }

    #[test]
    fn only_the_moved_types_are_excused() {
        let moved = failure("enum_missing", &["enum coins::Status", "enum coins::Cause"])
            + &failure("struct_missing", &["struct coins::Outcome"]);
        assert!(only_moved_types(&moved));
        for other in [
            failure("struct_missing", &["struct coins::Outcome", "struct coins::Options"]),
            failure("struct_missing", &["struct coins::Outcomes"]),
            failure("struct_now_doc_hidden", &["struct coins::Outcome"]),
            failure("struct_missing", &[]),
        ] {
            assert!(!only_moved_types(&format!("{moved}{other}")), "{other}");
        }
        assert!(!only_moved_types("a report in another layout"));
    }
}
