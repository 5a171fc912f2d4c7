//! A scratch folder to run the binary in.

use std::path::PathBuf;
use std::process::{Child, Command, Output, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};

use serde_json::{Value, json};
use tempfile::TempDir;

/// In a command line, `BOX` stands for `--exec` with `black_box.sh`.
pub struct Bench(TempDir);

pub struct Ran {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// What `black_box.sh` hides.
pub fn box_coins() -> Value {
    json!([[3, 5.0], [17, -2.0], [41, 11.0]])
}

impl Bench {
    pub fn new() -> Self {
        let bench = Self(tempfile::tempdir().unwrap());
        bench.write("black_box.sh", include_str!("black_box.sh"));
        bench
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    /// A child writes it, since a file that this process has open for writing cannot be run from another thread's child.
    pub fn write_program(&self, name: &str, source: &str) {
        self.write("source", source);
        assert!(self.through(Command::new("install"), &format!("source {name}")).status().unwrap().success());
    }

    /// A file that does not exist reads as empty.
    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_default()
    }

    pub fn lines_in(&self, name: &str) -> u64 {
        self.read(name).matches('\n').count() as u64
    }

    pub fn command(&self, line: &str) -> Command {
        self.through(Command::new(env!("CARGO_BIN_EXE_springscale")), line)
    }

    pub fn through(&self, mut command: Command, line: &str) -> Command {
        for word in line.split(' ') {
            match word {
                "BOX" => command.args(["--exec", ". ./black_box.sh"]),
                _ => command.arg(word),
            };
        }
        command.current_dir(self.0.path()).stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, line: &str) -> Ran {
        self.run_with(line, &[])
    }

    pub fn feed(&self, line: &str, input: &str) -> Ran {
        self.write("stdin", input);
        self.command(line).stdin(fs::File::open(self.path("stdin")).unwrap()).output().unwrap().into()
    }

    pub fn run_with(&self, line: &str, environment: &[(&str, &str)]) -> Ran {
        self.command(line).envs(environment.iter().copied()).output().unwrap().into()
    }

    /// Starts a run whose black box hangs after `answers`, and returns once the journal `j` has them all.
    pub fn hang_after(&self, line: &str, answers: u64) -> Child {
        let hang = [("LIFE", &*answers.to_string()), ("THEN", "sleep 600 & echo $! >>started; : >hanging; wait")];
        let child = self.command(line).envs(hang).spawn().unwrap();
        eventually("the black box hangs", || self.path("hanging").exists() && self.lines_in("j") == answers + 1);
        child
    }

    /// Waits for the end of every process that is listed in the file `started`.
    pub fn assert_no_child_left(&self) {
        assert!(self.lines_in("started") > 0);
        for pid in self.read("started").lines() {
            eventually("the children are gone", || !is_running(pid));
        }
    }
}

/// A zombie has ended too; it only waits for whoever adopted it.
fn is_running(pid: &str) -> bool {
    let is_zombie = fs::read_to_string(format!("/proc/{pid}/stat")).is_ok_and(|stat| stat.contains(") Z"));
    !is_zombie && signal("0", pid)
}

pub fn signal(name: &str, pid: &str) -> bool {
    Command::new("sh").args(["-c", &format!("kill -s {name} {pid}")]).output().unwrap().status.success()
}

fn eventually(what: &str, holds: impl Fn() -> bool) {
    let began = Instant::now();
    while !holds() {
        assert!(began.elapsed() < Duration::from_secs(60), "never happened: {what}");
        thread::sleep(Duration::from_millis(5));
    }
}

impl From<Output> for Ran {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

impl Ran {
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{}", self.stderr);
        self
    }

    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "{text:?} is not in:\n{}", self.stderr);
        self
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }

    pub fn queries(&self) -> u64 {
        self.json()["queries"].as_u64().unwrap()
    }

    /// The `[coin, weight]` pairs of the JSON result.
    pub fn coins(&self) -> Value {
        self.json()["coins"].as_array().unwrap().iter().map(|coin| json!([coin["coin"], coin["weight"]])).collect()
    }

    /// The table's lines, without its comments.
    pub fn rows(&self) -> Vec<&str> {
        self.stdout.lines().filter(|line| !line.starts_with('#')).collect()
    }
}
