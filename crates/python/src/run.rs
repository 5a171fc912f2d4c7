//! A search that is under way, as Python's thread sees it.

use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use pyo3::exceptions::{PyIndexError, PyMemoryError, PyRuntimeError};
use pyo3::prelude::*;
use pyo3::types::PyByteArray;
use springscale::oracle::{Masks, Set};
use springscale::{Cancel, Error, Search};

use crate::errors::{self, invalid};
use crate::relay::{Event, Relay, Round, Told};
use crate::solution::Solution;

/// What a main thread has, and so what the command line's searches have.
const STACK_BYTES: usize = 8 << 20;

/// A search on a thread of its own. Dropping this cancels it.
#[pyclass(module = "springscale._core")]
pub struct Run {
    /// The mutex is never locked: it lets Python move the run between threads.
    events: Mutex<Receiver<Event>>,
    told: Option<Sender<Told>>,
    cancel: Cancel,
    journal: Option<PathBuf>,
    n: usize,
    masks: Masks,
    round: Round,
    is_told: Vec<bool>,
    lacking: usize,
    has_ended: bool,
    /// What the search gave, once it has ended.
    #[pyo3(get)]
    solution: Option<Py<Solution>>,
}

impl Run {
    pub fn start(
        search: &Search,
        journal: Option<PathBuf>,
        job: impl FnOnce(Search, Relay) -> Result<springscale::Solution, Error> + Send + 'static,
    ) -> PyResult<Self> {
        let ((say, events), (told, hear), cancel) = (mpsc::channel(), mpsc::channel(), Cancel::new());
        let (n, search) = (search.ids.len(), search.clone().cancel(cancel.clone()));
        let relay = Relay::new(say.clone(), hear, cancel.clone());
        thread::Builder::new().name("springscale".to_owned()).stack_size(STACK_BYTES).spawn(move || {
            let _nobody_waits = say.send(Event::Ended(job(search, relay).into()));
        })?;
        let (events, told, round, is_told) = (Mutex::new(events), Some(told), Round::default(), Vec::new());
        Ok(Self {
            events,
            told,
            cancel,
            journal,
            n,
            masks: Masks::default(),
            round,
            is_told,
            lacking: 0,
            has_ended: false,
            solution: None,
        })
    }

    /// Takes in the next event, and says whether one came in time. The GIL is released meanwhile.
    fn hear(&mut self, py: Python<'_>, patience: Duration) -> PyResult<bool> {
        let events = self.events.get_mut().unwrap_or_else(PoisonError::into_inner);
        match py.detach(move || events.recv_timeout(patience)) {
            Ok(Event::Recorded) => {}
            Ok(Event::Round(round)) => {
                (self.is_told, self.lacking) = (vec![false; round.sets.len()], round.sets.len());
                self.round = round;
            }
            Ok(Event::Ended(outcome)) => {
                (self.has_ended, self.lacking) = (true, 0);
                let solution = outcome.map_err(|error| errors::of_search(error, self.journal.as_deref()))?;
                self.solution = Some(Py::new(py, Solution(solution))?);
            }
            Err(RecvTimeoutError::Timeout) => return Ok(false),
            Err(RecvTimeoutError::Disconnected) => {
                (self.has_ended, self.lacking) = (true, 0);
                return Err(PyRuntimeError::new_err("the search broke down, which is a bug in springscale"));
            }
        }
        Ok(true)
    }
}

fn set(round: &Round, index: usize) -> PyResult<&Set> {
    round.sets.get(index).ok_or_else(|| PyIndexError::new_err("the round has no such query"))
}

#[pymethods]
impl Run {
    /// Waits until a query lacks its reading or the search has ended. False if `seconds` pass first.
    fn wait(&mut self, py: Python<'_>, seconds: f64) -> PyResult<bool> {
        let (patience, begun) = (Duration::try_from_secs_f64(seconds).map_err(invalid)?, Instant::now());
        while !self.has_ended && (self.lacking == 0 || self.told.is_none()) {
            if !self.hear(py, patience.saturating_sub(begun.elapsed()))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Makes the search end with what it has. Readings that were told still reach it.
    fn cancel(&mut self) {
        self.cancel.cancel();
        self.told = None;
    }

    /// The indices of the round's queries that lack a reading.
    fn waiting(&self) -> Vec<usize> {
        (0..self.is_told.len()).filter(|&index| !self.has_ended && !self.is_told[index]).collect()
    }

    /// The members of one query, in ascending order.
    fn ids(&self, index: usize) -> PyResult<Vec<usize>> {
        Ok(set(&self.round, index)?.to_vec())
    }

    /// A row of `n` bytes for each of these queries: 1 for a member, and else 0.
    fn masks<'py>(&mut self, py: Python<'py>, indices: Vec<usize>) -> PyResult<Bound<'py, PyByteArray>> {
        let size = indices.len().checked_mul(self.n).ok_or_else(|| PyMemoryError::new_err("the batch is too large"))?;
        PyByteArray::new_with(py, size, |table| {
            for (&index, row) in indices.iter().zip(table.chunks_mut(self.n.max(1))) {
                self.masks.mark(set(&self.round, index)?, row);
            }
            Ok(())
        })
    }

    /// Answers some queries of the round, or none if one is refused. A journal holds them when this returns.
    fn tell(&mut self, py: Python<'_>, indices: Vec<usize>, readings: Vec<f64>) -> PyResult<()> {
        let mut distinct = indices.clone();
        distinct.sort_unstable();
        distinct.dedup();
        distinct.retain(|&index| self.is_told.get(index) == Some(&false));
        let is_sound = distinct.len() == indices.len() && readings.len() == indices.len();
        let Some(told) = self.told.as_ref().filter(|_| is_sound && !self.has_ended) else {
            return Err(invalid("those queries are not waiting for readings"));
        };
        if indices.is_empty() {
            return Ok(());
        }
        distinct.iter().for_each(|&index| self.is_told[index] = true);
        self.lacking -= indices.len();
        let _its_last_event_says_why = told.send(indices.into_iter().zip(readings).collect());
        if self.journal.is_some() {
            self.hear(py, Duration::MAX)?;
        }
        Ok(())
    }

    /// The number of the query at this index of the round, counted from 1 over the whole search.
    fn number(&self, index: u64) -> u64 {
        self.round.answers + index + 1
    }

    /// The round's number, its size, how much of it is answered, the answers in all, and the items found.
    fn progress(&self) -> (u64, usize, usize, u64, u64) {
        let Round { sets, answers, number, found, .. } = &self.round;
        let told = sets.len() - self.lacking;
        (*number, sets.len(), told, answers + told as u64, *found)
    }

    /// Whether the journal lies on a file system that cannot lock it.
    #[getter]
    fn is_unlocked(&self) -> bool {
        self.round.is_unlocked
    }
}

impl Drop for Run {
    fn drop(&mut self) {
        self.cancel.cancel();
    }
}
