//! The search matrix in both directions: weights to readings, and readings back to digits.

use criterion::{BenchmarkId, Criterion, Throughput};
use searchmatrix::{Error, SearchMatrix};

fn main() -> Result<(), Error> {
    let mut criterion = Criterion::default().configure_from_args();
    let mut group = criterion.benchmark_group("transform");
    for m in [32, 1024, 5120] {
        let bits: Vec<f64> = (0..m).map(|j| f64::from(j * j % 7 < 2)).collect();
        let matrix = SearchMatrix::new(1, m)?;
        let readings = matrix.encode(&bits)?;
        assert_eq!(matrix.decoder(&readings)?.digits(), bits);
        group.throughput(Throughput::Elements(m as u64));
        group.bench_function(BenchmarkId::new("encode", m), |run| run.iter(|| matrix.encode(&bits)));
        group.bench_function(BenchmarkId::new("decode", m), |run| {
            run.iter(|| matrix.decoder(&readings).map(|decoder| decoder.digits()));
        });
    }
    group.finish();
    criterion.final_summary();
    Ok(())
}
