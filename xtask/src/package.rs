//! Shows that the project installs and links from outside the checkout, as its users would get it.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;

use crate::python::{self, Environment};
use crate::workspace::{cargo, read, root, run, target_dir};

const VERSION: &str = env!("CARGO_PKG_VERSION");
const LIBRARIES: &[&str] = &[
    "revisions",
    "oracle",
    "searchmatrix",
    "randsets",
    "regress",
    "evidence",
    "descent",
    "noisy",
    "coins",
    "graphs",
    "hypergraphs",
    "fit",
    "formats",
];
const FRONT: &str = "springscale";
/// Run with numpy alone beside the package.
const PYTHON_JOB: &str = "
import importlib.resources, springscale
result = springscale.graph(lambda ids: 2.5 * (3 in ids and 90 in ids), 100)
assert result.verified and result.terms == {(3, 90): 2.5}, result
assert all((importlib.resources.files(springscale) / name).is_file() for name in ['py.typed', '_core.pyi'])
";

/// One way to get the project.
#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Part {
    /// `cargo install --git`
    Git,
    /// `cargo install` from the archives, and a new project on each library
    Archives,
    /// `pip install .`
    PipCheckout,
    /// `pip install git+file://…`
    PipGit,
    /// `pip install` of the wheel
    Wheel,
    /// `pip install` of the source distribution
    Sdist,
}

/// A scratch folder outside the checkout. All builds share one target directory, so each dependency compiles once.
struct Outside {
    folder: tempfile::TempDir,
    builds: PathBuf,
}

/// With no parts, checks all.
pub fn check(parts: &[Part]) -> Result<()> {
    let changes = read(Command::new("git").current_dir(root()).args(["status", "--porcelain"]))?;
    ensure!(changes.is_empty(), "only what is committed gets installed, so commit these first:\n{changes}");
    let repository = format!("file://{}", root().display());
    for part in if parts.is_empty() { Part::value_variants() } else { parts } {
        let outside = Outside { folder: tempfile::tempdir()?, builds: target_dir().join("package-check") };
        match part {
            Part::Git => outside.install_and_run("git", &["--locked", "--git", &repository, FRONT])?,
            Part::Archives => {
                outside.unpack_archives()?;
                outside.install_and_run("archives", &["--path", &unpacked(FRONT)])?;
                packages().try_for_each(|package| outside.depend_on(&package))?;
            }
            Part::PipCheckout => outside.pip_install_and_run("the checkout", root())?,
            Part::PipGit => outside.pip_install_and_run("git", format!("git+{repository}"))?,
            Part::Wheel => {
                let wheel = outside.distribution(&["build", "--release", "--locked"], "-cp310-abi3-")?;
                outside.pip_install_and_run("the wheel", wheel)?;
            }
            Part::Sdist => outside.pip_install_and_run("the sdist", outside.distribution(&["sdist"], ".tar.gz")?)?,
        }
    }
    Ok(())
}

/// The packages that are published.
fn packages() -> impl Iterator<Item = String> {
    LIBRARIES.iter().map(|library| format!("{FRONT}-{library}")).chain([FRONT.to_owned()])
}

fn unpacked(package: &str) -> String {
    format!("{package}-{VERSION}")
}

impl Outside {
    fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.folder.path().join(name)
    }

    fn cargo(&self) -> Command {
        let mut cargo = cargo();
        cargo.current_dir(&self.folder).env("CARGO_TARGET_DIR", &self.builds).arg("--quiet");
        cargo
    }

    fn install_and_run(&self, name: &str, source: &[&str]) -> Result<()> {
        run(self.cargo().args(["install", "--root", name]).args(source))?;
        self.run_main_job(
            &format!("cargo installed from {name}"),
            Command::new(self.path(name).join("bin/springscale")),
        )
    }

    /// Has maturin build one file, whose name must hold `mark`.
    fn distribution(&self, task: &[&str], mark: &str) -> Result<PathBuf> {
        let (mut maturin, folder) = (python::command()?, self.path("dist"));
        run(maturin
            .env("CARGO_TARGET_DIR", &self.builds)
            .args(["-m", "maturin"])
            .args(task)
            .arg("--out")
            .arg(&folder))?;
        let built = fs::read_dir(folder)?.next().context("maturin built nothing")??;
        ensure!(built.file_name().to_string_lossy().contains(mark), "maturin built {:?}", built.file_name());
        Ok(built.path())
    }

    fn pip_install_and_run(&self, name: &str, source: impl AsRef<OsStr>) -> Result<()> {
        let fresh = Environment::create(&python::interpreter()?, self.path("venv"))?;
        let mut pip = fresh.program("pip")?;
        pip.current_dir(&self.folder).env("CARGO_TARGET_DIR", &self.builds);
        run(pip.args(["install", "--quiet", "--disable-pip-version-check", "--no-cache-dir"]).arg(source))?;
        run(fresh.program("python")?.current_dir(&self.folder).args(["-c", PYTHON_JOB]))?;
        self.run_main_job(&format!("pip installed from {name}"), fresh.program(FRONT)?)
    }

    fn run_main_job(&self, origin: &str, mut command: Command) -> Result<()> {
        fs::copy(root().join("fixtures/friends.tsv"), self.path("friends.tsv"))?;
        let printed = read(command.current_dir(&self.folder).args(["graph", "--hidden", "friends.tsv", "--json"]))?;
        let result: serde_json::Value = serde_json::from_str(&printed)?;
        ensure!(result["status"] == "verified" && result["matches"] == true, "the main job printed {printed}");
        println!("ok: {origin}, and the main job is verified and matches its file");
        Ok(())
    }

    /// Afterwards, cargo in this folder takes the archives in place of published crates.
    fn unpack_archives(&self) -> Result<()> {
        // The installs that follow build every archive, so cargo need not.
        let selection = packages().map(|package| format!("--package={package}"));
        run(self.cargo().current_dir(root()).args(["package", "--locked", "--no-verify"]).args(selection))?;
        for package in &Vec::from_iter(packages()) {
            let archive = self.builds.join(format!("package/{}.crate", unpacked(package)));
            // Archives carry one fixed date, by which cargo would mistake changed sources for ones already built.
            run(Command::new("tar").current_dir(&self.folder).arg("-xmzf").arg(archive))?;
            for file in ["README.md", "LICENSE-MIT", "LICENSE-APACHE"] {
                ensure!(self.path(unpacked(package)).join(file).is_file(), "the archive of {package} has no {file}");
            }
        }
        let patches = packages().map(|package| format!("{package}.path = \"{}\"\n", unpacked(&package)));
        fs::create_dir(self.path(".cargo"))?;
        Ok(fs::write(self.path(".cargo/config.toml"), format!("[patch.crates-io]\n{}", String::from_iter(patches)))?)
    }

    /// A new project whose one dependency is `package`, and whose program is the example in that crate's README.
    fn depend_on(&self, package: &str) -> Result<()> {
        let project = self.path(format!("uses-{package}"));
        let readme = fs::read_to_string(self.path(unpacked(package)).join("README.md"))?;
        let block = |language: &str| {
            let mut blocks = readme.split("```").filter_map(|block| block.strip_prefix(language));
            blocks.next().with_context(|| format!("the README of {package} has no {language} block"))
        };
        let is_light = package != FRONT || block("toml")?.contains("default-features = false");
        ensure!(is_light, "the README of {package} must show it as a library alone, with no default features");
        let manifest = format!("[package]\nname = \"uses-{package}\"\nedition = \"2024\"\n{}", block("toml")?);
        fs::create_dir_all(project.join("src"))?;
        fs::write(project.join("Cargo.toml"), manifest)?;
        fs::write(project.join("src/main.rs"), block("rust")?)?;
        run(self.cargo().current_dir(project).args(["run", "--release"]))?;
        println!("ok: a new project runs on {package} alone");
        Ok(())
    }
}
