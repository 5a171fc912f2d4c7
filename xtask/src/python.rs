//! The one Python virtual environment that all tasks share.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result};

use crate::workspace::{outside_cargo, read, root, run, target_dir};

const REQUIREMENTS: &str = "xtask/requirements.txt";
/// Gigabytes, which only the package's tests and the tutorial need.
const MODEL_REQUIREMENTS: &str = "xtask/requirements-model.txt";
/// It installs several times faster than pip.
const INSTALLER: &str = "uv==0.13.15";
/// The oldest that the pinned shapiq runs on.
const VERSION: &str = "3.12";

/// A virtual environment.
pub struct Environment {
    home: PathBuf,
}

impl Environment {
    /// Replaces `home` with an environment that holds pip alone.
    pub fn create(interpreter: &Path, home: PathBuf) -> Result<Self> {
        run(Command::new(interpreter).args(["-m", "venv", "--clear"]).arg(&home))?;
        Ok(Self { home })
    }

    /// One of its programs, run as if it were activated.
    pub fn program(&self, name: &str) -> Result<Command> {
        let programs = self.home.join(if cfg!(windows) { "Scripts" } else { "bin" });
        let mut command = outside_cargo(programs.join(name));
        let inherited = env::var_os("PATH").unwrap_or_default();
        command.env("PATH", env::join_paths([programs].into_iter().chain(env::split_paths(&inherited)))?);
        command.env("VIRTUAL_ENV", &self.home);
        Ok(command)
    }

    /// The shared environment. The first call installs the pinned requirements.
    fn shared() -> Result<Self> {
        let mut shared = Self { home: target_dir().join("venv") };
        if usable(&mut shared.program("python")?).is_none() || !shared.stamp(REQUIREMENTS).exists() {
            shared = Self::create(&interpreter()?, shared.home)?;
            run(shared.program("pip")?.args(["install", "--quiet", "--disable-pip-version-check", INSTALLER]))?;
        }
        shared.require(REQUIREMENTS)?;
        Ok(shared)
    }

    /// A copy of the pins that are installed.
    fn stamp(&self, pins: &str) -> PathBuf {
        self.home.join(pins.replace('/', "-"))
    }

    fn require(&self, pins: &str) -> Result<()> {
        let wanted = fs::read_to_string(root().join(pins))?;
        if fs::read_to_string(self.stamp(pins)).ok().as_ref() != Some(&wanted) {
            eprintln!("installing {pins} into {}", self.home.display());
            run(self.program("uv")?.args(["pip", "install", "--quiet", "--requirements", pins]))?;
            fs::write(self.stamp(pins), wanted)?;
        }
        Ok(())
    }
}

/// The shared environment's interpreter, at the top of the checkout.
pub fn command() -> Result<Command> {
    Environment::shared()?.program("python")
}

/// The shared environment with torch, and with a release build of the package as it stands in the checkout.
pub fn with_package() -> Result<Environment> {
    let shared = Environment::shared()?;
    shared.require(MODEL_REQUIREMENTS)?;
    // In an isolated build, the interpreter would be new each time, and cargo would build PyO3 again.
    let install = ["pip", "install", "--quiet", "--no-build-isolation", "--reinstall-package", "springscale", "."];
    run(shared.program("uv")?.args(install))?;
    Ok(shared)
}

/// An interpreter that is new enough: from the `PATH`, from pyenv, or else installed by micromamba or uv.
pub fn interpreter() -> Result<PathBuf> {
    let versioned = format!("python{VERSION}");
    let fetched = target_dir().join("python");
    let on_path = |name: &str| usable(&mut Command::new(name));
    let by_pyenv = || usable(Command::new("pyenv").args(["exec", "python"]).env("PYENV_VERSION", VERSION));
    let by_micromamba = || {
        let create = ["create", "--quiet", "--yes", "--override-channels", "--channel", "conda-forge", "--prefix"];
        run(Command::new("micromamba").args(create).arg(&fetched).arg(format!("python={VERSION}"))).ok()?;
        usable(&mut Command::new(fetched.join(if cfg!(windows) { "python" } else { "bin/python" })))
    };
    let by_uv = || usable(Command::new("uv").args(["run", "--no-project", "--python", VERSION, "python"]));
    let found = [&versioned, "python3", "python"].into_iter().find_map(on_path);
    let found = found.or_else(by_pyenv).or_else(by_micromamba).or_else(by_uv);
    found.with_context(|| format!("this needs Python {VERSION} or later on the PATH, or else pyenv, micromamba or uv"))
}

/// The executable behind `python`, if it runs, is new enough and can make a virtual environment.
fn usable(python: &mut Command) -> Option<PathBuf> {
    let least = VERSION.replace('.', ", ");
    let script = format!("import ensurepip, sys; assert sys.version_info >= ({least}); print(sys.executable)");
    let output = python.args(["-c", &script]).output().ok().filter(|output| output.status.success())?;
    Some(String::from_utf8(output.stdout).ok()?.trim().into())
}

/// Runs ruff on every Python file and notebook, and mypy on the source that is not a test.
pub fn lint() -> Result<()> {
    let list = ["ls-files", "--cached", "--others", "--exclude-standard", "*.py", "*.pyi", "*.ipynb"];
    let listing = read(Command::new("git").current_dir(root()).args(list))?;
    let files: Vec<&str> = listing.lines().collect();
    run(command()?.args(["-m", "ruff", "check"]).args(&files))?;
    run(command()?.args(["-m", "ruff", "format", "--check"]).args(&files))?;
    let is_source = |file: &str| !file.ends_with(".ipynb") && Path::new(file).iter().all(|part| part != "tests");
    run(command()?.args(["-m", "mypy"]).args(files.iter().filter(|file| is_source(file))))
}

/// Runs the installed package's tests and the examples in its docstrings, and compares it with its stubs.
pub fn test() -> Result<()> {
    let environment = with_package()?;
    run(environment.program("pytest")?.args(["--quiet", "-ra"]))?;
    run(environment.program("stubtest")?.args(["--mypy-config-file", "mypy.ini", "springscale._core"]))
}
