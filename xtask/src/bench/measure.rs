//! Runs one method on the seeds of one row.

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use coins::oracle::{Account, Oracle, OracleError, Set, Simulated};
use coins::{Hypotheses, Method, Options, Pooled};

use super::instance::{Instance, Item};
use super::results::Measurement;
use super::rows::{AUTO, BINARY_SEARCH, HALVING, KIM, PEERS, POOLED, Row};
use crate::python;
use crate::workspace::read;

pub fn measure(row: &Row, method: &str, data: Option<&Path>) -> Result<Measurement> {
    let &(_, runs) = row.runs.iter().find(|run| run.0 == method).context("the method does not run on this row")?;
    let instances = (1..=runs).map(|seed| Instance::of(row, seed, data)).collect::<Result<Vec<_>>>()?;
    let measured = if PEERS.contains(&method) { peer(method, &instances)? } else { ours(method, &instances)? };
    let lower_bound = instances.iter().map(Instance::lower_bound).sum::<f64>() / runs as f64;
    Ok(Measurement { items: instances[0].items.len(), everything: instances[0].everything(), lower_bound, ..measured })
}

fn peer(name: &str, instances: &[Instance]) -> Result<Measurement> {
    let file = tempfile::NamedTempFile::new()?;
    fs::write(&file, serde_json::to_vec(instances)?)?;
    let one_thread = ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"].map(|name| (name, "1"));
    let report = read(python::command()?.args(["xtask/src/bench/peers.py", name]).arg(file.path()).envs(one_thread))?;
    Ok(serde_json::from_str(&report)?)
}

fn ours(method: &str, instances: &[Instance]) -> Result<Measurement> {
    let mut sum = Measurement { runs: instances.len() as u64, ..Measurement::default() };
    for (seed, instance) in (1..).zip(instances) {
        let options = Options::new().method(method_for(method, instance)?).seed(seed);
        let mut oracle = Timed { inner: Simulated::graph(instance.items.iter().copied()), spent: Duration::ZERO };
        let started = Instant::now();
        let (found, verified, account) = search(instance, &mut oracle, &options)?;
        sum.engine_seconds += (started.elapsed() - oracle.spent).as_secs_f64();
        sum.oracle_seconds += oracle.spent.as_secs_f64();
        sum.exact += u64::from(verified && instance.is_recovered_by(&found));
        sum.queries += account.queries as f64;
        sum.rounds += account.rounds as f64;
        sum.most_queries = sum.most_queries.max(account.queries);
        sum.most_rounds = sum.most_rounds.max(account.rounds);
        for phase in account.phases {
            *sum.phases.entry(phase.name).or_default() += phase.queries as f64;
        }
    }
    let totals = [&mut sum.queries, &mut sum.rounds, &mut sum.engine_seconds, &mut sum.oracle_seconds];
    totals.into_iter().chain(sum.phases.values_mut()).for_each(|total| *total /= instances.len() as f64);
    Ok(Measurement { peak_megabytes: peak_megabytes(), ..sum })
}

fn method_for(name: &str, instance: &Instance) -> Result<Method> {
    let m = instance.items.len();
    let sizes = || instance.weights().map(f64::abs);
    let hypotheses = Hypotheses::new(m).weights(sizes().fold(f64::INFINITY, f64::min), sizes().fold(0.0, f64::max));
    Ok(match name {
        AUTO => Method::Auto,
        HALVING => Method::Halving,
        POOLED => Method::Pooled(Pooled::new(m)),
        BINARY_SEARCH => Method::BinarySearch(hypotheses),
        KIM => Method::Kim(hypotheses),
        _ => bail!("there is no method {name}"),
    })
}

fn search(instance: &Instance, oracle: &mut Timed, options: &Options) -> Result<(Vec<Item>, bool, Account)> {
    Ok(if instance.is_graph {
        let outcome = graphs::find(instance.n, oracle, options)?;
        let edges = outcome.items.iter().map(|edge| (edge.u, edge.v, edge.weight));
        (edges.collect(), outcome.status.is_verified(), outcome.account)
    } else {
        let outcome = coins::find(instance.n, oracle, options)?;
        let coins = outcome.items.iter().map(|coin| (coin.id, coin.id, coin.weight));
        (coins.collect(), outcome.status.is_verified(), outcome.account)
    })
}

struct Timed {
    inner: Simulated,
    spent: Duration,
}

impl Oracle for Timed {
    fn answer(&mut self, round: &[Set]) -> Result<Vec<f64>, OracleError> {
        let started = Instant::now();
        let readings = self.inner.answer(round);
        self.spent += started.elapsed();
        readings
    }
}

/// The most memory that this process has held, on Linux.
fn peak_megabytes() -> Option<f64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.split_whitespace().next()?;
    Some(kibibytes.parse::<f64>().ok()? * 1024.0 / 1e6)
}
