//! The measurements, and the file that keeps them between runs.

use std::collections::BTreeMap;
use std::fs;

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

use crate::workspace::root;

const FILE: &str = "docs/benchmarks.json";
const VERSION: u32 = 1;

/// One method on one row. Figures are means over the runs unless named otherwise.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Measurement {
    pub runs: u64,
    /// The runs that returned the hidden items and, for our methods, called them verified.
    pub exact: u64,
    pub items: usize,
    pub lower_bound: f64,
    /// The queries that asking everything takes.
    pub everything: f64,
    pub queries: f64,
    pub most_queries: u64,
    pub rounds: f64,
    pub most_rounds: u64,
    pub engine_seconds: f64,
    pub oracle_seconds: f64,
    /// Absent where the system does not tell.
    pub peak_megabytes: Option<f64>,
    pub phases: BTreeMap<String, f64>,
}

impl Measurement {
    pub fn per_item(&self) -> f64 {
        self.queries / self.items as f64
    }

    pub fn bound_per_item(&self) -> f64 {
        self.lower_bound / self.items as f64
    }

    pub fn seconds(&self) -> f64 {
        self.engine_seconds + self.oracle_seconds
    }
}

#[derive(Serialize, Deserialize)]
pub struct Results {
    version: u32,
    pub machine: String,
    /// By row, then by method.
    rows: BTreeMap<String, BTreeMap<String, Measurement>>,
}

impl Results {
    pub fn new() -> Self {
        Self { version: VERSION, machine: this_machine(), rows: BTreeMap::new() }
    }

    pub fn stored() -> Result<Self> {
        if !root().join(FILE).exists() {
            return Ok(Self::new());
        }
        let stored: Self = serde_json::from_slice(&fs::read(root().join(FILE))?).context(FILE)?;
        ensure!(stored.version == VERSION, "{FILE} has version {}, not {VERSION}", stored.version);
        Ok(stored)
    }

    pub fn store(&self) -> Result<()> {
        Ok(fs::write(root().join(FILE), serde_json::to_string_pretty(self)? + "\n")?)
    }

    pub fn get(&self, row: &str, method: &str) -> Option<&Measurement> {
        self.rows.get(row)?.get(method)
    }

    pub fn insert(&mut self, row: &str, method: &str, measurement: Measurement) {
        self.rows.entry(row.into()).or_default().insert(method.into(), measurement);
    }
}

fn this_machine() -> String {
    let processors = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = processors.lines().find_map(|line| Some(line.strip_prefix("model name")?.split_once(':')?.1.trim()));
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    format!("{cores} cores ({}, {})", model.unwrap_or(std::env::consts::ARCH), std::env::consts::OS)
}
