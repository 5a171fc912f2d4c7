//! Starts a shell command so that neither it nor its descendants outlive this process.

use std::io::{self, Write};
use std::process::{Child, ChildStderr, ChildStdin, ChildStdout, Command, ExitStatus, Stdio};

pub struct Group {
    shell: Child,
    guard: Option<Child>,
}

impl Group {
    /// Runs `command`, which finds its number in `SPRINGSCALE_JOB`.
    pub fn spawn(command: &str, job: usize) -> io::Result<(Self, ChildStdin, ChildStdout, ChildStderr)> {
        let (mut shell, guard) = guarded_shell(command)?;
        shell.env("SPRINGSCALE_JOB", job.to_string());
        let mut shell = shell.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
        match (shell.stdin.take(), shell.stdout.take(), shell.stderr.take()) {
            (Some(stdin), Some(stdout), Some(stderr)) => Ok((Self { shell, guard }, stdin, stdout, stderr)),
            _ => Err(io::Error::other("the child has no pipes")),
        }
    }

    pub fn exit_status(&mut self) -> Option<ExitStatus> {
        self.shell.try_wait().ok().flatten()
    }

    /// Asks the whole group to stop, so that it can clean up.
    pub fn terminate(&mut self) {
        let _already_gone = match self.guard.as_mut().and_then(|guard| guard.stdin.as_mut()) {
            Some(orders) => orders.write_all(b"\n"),
            None => self.shell.kill(),
        };
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        if let Some(guard) = &mut self.guard {
            // Waiting closes the guard's input first.
            let _ = guard.wait();
        }
        let _ = self.shell.kill();
        let _ = self.shell.wait();
    }
}

/// The guard leads a new process group, and kills it when its input ends. Only this process holds that pipe, so it
/// ends however we do, `kill -9` included. Each line before then asks the group to terminate.
#[cfg(unix)]
fn guarded_shell(command: &str) -> io::Result<(Command, Option<Child>)> {
    use std::io::Read;
    use std::os::unix::process::CommandExt;

    const GUARD: &str =
        "trap '' HUP INT TERM TTIN TTOU; echo; while read -r _; do kill -s TERM 0; done; kill -s KILL 0";
    let mut guard = Command::new("/bin/sh");
    guard.args(["-c", GUARD]).process_group(0).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut guard = guard.spawn()?;
    if let Some(mut ready) = guard.stdout.take() {
        ready.read_exact(&mut [0])?;
    }
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", command]).process_group(guard.id().cast_signed());
    Ok((shell, Some(guard)))
}

#[cfg(windows)]
fn guarded_shell(command: &str) -> io::Result<(Command, Option<Child>)> {
    use std::os::windows::process::CommandExt;

    let mut shell = Command::new("cmd");
    shell.arg("/C").raw_arg(command);
    Ok((shell, None))
}
