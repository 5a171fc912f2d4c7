//! Appends lines to a locked file, and gets them onto the disk.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread::{self, JoinHandle};

use serde::Serialize;

/// Fills reserved room. JSON ignores it.
pub(super) const PADDING: u8 = b' ';

#[derive(Debug)]
pub(super) struct Store {
    file: File,
    /// Where the next line goes.
    end: u64,
    /// How far the file is known to have room.
    reserved: u64,
    /// Syncs on a thread of its own: a line reaches the disk at once, yet a fast oracle never waits for the disk.
    syncer: Option<(SyncSender<()>, JoinHandle<()>)>,
    sync_errors: Receiver<io::Error>,
}

impl Store {
    /// Keeps the first `sound_bytes` of `file`, which end just before a line break, and drops the rest.
    pub fn new(mut file: File, sound_bytes: u64) -> io::Result<Self> {
        let mut end = sound_bytes;
        if sound_bytes > 0 {
            let mut tail = Vec::new();
            file.seek(SeekFrom::Start(sound_bytes))?;
            (&file).take(2).read_to_end(&mut tail)?;
            if tail != b"\n" {
                file.seek(SeekFrom::Start(sound_bytes))?;
                file.write_all(b"\n")?;
            }
            end += 1;
        }
        if file.metadata()?.len() > end {
            file.set_len(end)?;
        }
        let (wake, woken) = mpsc::sync_channel(1);
        let (report, sync_errors) = mpsc::sync_channel(1);
        let shared = file.try_clone()?;
        let thread = thread::Builder::new().name("journal".to_owned()).spawn(move || {
            for error in woken.iter().filter_map(|()| shared.sync_data().err()) {
                let _one_is_enough = report.try_send(error);
            }
        })?;
        Ok(Self { file, end, reserved: end, syncer: Some((wake, thread)), sync_errors })
    }

    /// Claims room for `bytes` more, so that a full disk shows before the answers are paid for.
    pub fn reserve(&mut self, bytes: u64) -> io::Result<()> {
        self.check_synced()?;
        let missing = (self.end + bytes).saturating_sub(self.reserved);
        self.file.seek(SeekFrom::Start(self.reserved))?;
        io::copy(&mut io::repeat(PADDING).take(missing), &mut self.file)?;
        self.reserved += missing;
        Ok(())
    }

    pub fn append(&mut self, line: &impl Serialize) -> io::Result<()> {
        let mut bytes = serde_json::to_vec(line)?;
        bytes.push(b'\n');
        self.file.seek(SeekFrom::Start(self.end))?;
        self.file.write_all(&bytes)?;
        self.end += bytes.len() as u64;
        self.reserved = self.reserved.max(self.end);
        if let Some((wake, _)) = &self.syncer {
            let _already_awake = wake.try_send(());
        }
        Ok(())
    }

    pub fn sync(&self) -> io::Result<()> {
        self.file.sync_data()?;
        self.check_synced()
    }

    fn check_synced(&self) -> io::Result<()> {
        self.sync_errors.try_recv().map_or(Ok(()), Err)
    }
}

impl Drop for Store {
    fn drop(&mut self) {
        // Failing here is harmless: the next opening drops the unused room.
        if self.file.metadata().is_ok_and(|file| file.len() > self.end) {
            let _ = self.file.set_len(self.end);
        }
        if let Some((wake, thread)) = self.syncer.take() {
            drop(wake);
            let _ = thread.join();
        }
        // A process that is being spawned shares the lock for a moment, so closing the file is not enough.
        let _ = self.file.unlock();
    }
}
