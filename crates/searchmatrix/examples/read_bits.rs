//! Reads which of 1,024 lamps are lit from 255 counts.

use searchmatrix::{Error, SearchMatrix};

fn main() -> Result<(), Error> {
    let lit = |lamp: usize| lamp.count_ones().is_multiple_of(3);
    let matrix = SearchMatrix::new(1, 1024)?;

    let counts: Vec<f64> = matrix.queries().map(|lamps| lamps.filter(|&lamp| lit(lamp)).count() as f64).collect();
    let bits = matrix.decoder(&counts)?.digits();

    assert!(bits.iter().enumerate().all(|(lamp, &bit)| (bit == 1.0) == lit(lamp)));
    println!("{} of {} lamps are lit, read from {} counts", bits.iter().sum::<f64>(), bits.len(), counts.len());
    Ok(())
}
