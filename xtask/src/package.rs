//! Shows that the project installs and links from outside the checkout, as its users would get it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::workspace::{cargo, read, root, run, target_dir};

const VERSION: &str = env!("CARGO_PKG_VERSION");
const LIBRARIES: [&str; 6] = ["oracle", "searchmatrix", "randsets", "coins", "graphs", "formats"];

/// A scratch folder outside the checkout. All builds share one target directory, so each dependency compiles once.
struct Outside {
    folder: tempfile::TempDir,
    builds: PathBuf,
}

pub fn check() -> Result<()> {
    let changes = read(Command::new("git").current_dir(root()).args(["status", "--porcelain"]))?;
    ensure!(changes.is_empty(), "only what is committed gets installed, so commit these first:\n{changes}");
    let outside = Outside { folder: tempfile::tempdir()?, builds: target_dir().join("package-check") };

    let repository = format!("file://{}", root().display());
    outside.install_and_run("git", &["--locked", "--git", &repository, "springscale"])?;

    outside.unpack_archives()?;
    outside.install_and_run("archives", &["--path", &unpacked("springscale")])?;
    LIBRARIES.into_iter().try_for_each(|library| outside.depend_on(library))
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
        fs::copy(root().join("fixtures/friends.tsv"), self.path("friends.tsv"))?;
        let mut main_job = Command::new(self.path(name).join("bin/springscale"));
        let printed = read(main_job.current_dir(&self.folder).args(["graph", "--hidden", "friends.tsv", "--json"]))?;
        let result: serde_json::Value = serde_json::from_str(&printed)?;
        ensure!(result["status"] == "verified" && result["matches"] == true, "the main job printed {printed}");
        println!("ok: installed from {name}, and the main job is verified and matches its file");
        Ok(())
    }

    /// Afterwards, cargo in this folder takes the archives in place of published crates.
    fn unpack_archives(&self) -> Result<()> {
        run(self.cargo().current_dir(root()).args(["package", "--workspace", "--locked"]))?;
        let libraries = LIBRARIES.map(|library| format!("springscale-{library}"));
        for package in libraries.iter().map(String::as_str).chain(["springscale"]) {
            let archive = self.builds.join(format!("package/{}.crate", unpacked(package)));
            // Archives carry one fixed date, by which cargo would mistake changed sources for ones already built.
            run(Command::new("tar").current_dir(&self.folder).arg("-xmzf").arg(archive))?;
            for file in ["README.md", "LICENSE-MIT", "LICENSE-APACHE"] {
                ensure!(self.path(unpacked(package)).join(file).is_file(), "the archive of {package} has no {file}");
            }
        }
        let patches = libraries.map(|package| format!("{package}.path = \"{}\"\n", unpacked(&package)));
        fs::create_dir(self.path(".cargo"))?;
        Ok(fs::write(self.path(".cargo/config.toml"), format!("[patch.crates-io]\n{}", patches.concat()))?)
    }

    /// A new project whose one dependency is `library`, and whose program is the example in that crate's README.
    fn depend_on(&self, library: &str) -> Result<()> {
        let (package, project) = (format!("springscale-{library}"), self.path(format!("uses-{library}")));
        let readme = fs::read_to_string(self.path(unpacked(&package)).join("README.md"))?;
        let block = |language: &str| {
            let mut blocks = readme.split("```").filter_map(|block| block.strip_prefix(language));
            blocks.next().with_context(|| format!("the README of {package} has no {language} block"))
        };
        let manifest = format!("[package]\nname = \"uses-{library}\"\nedition = \"2024\"\n{}", block("toml")?);
        fs::create_dir_all(project.join("src"))?;
        fs::write(project.join("Cargo.toml"), manifest)?;
        fs::write(project.join("src/main.rs"), block("rust")?)?;
        run(self.cargo().current_dir(project).args(["run", "--release"]))?;
        println!("ok: a new project runs on {package} alone");
        Ok(())
    }
}
