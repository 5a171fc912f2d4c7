//! Lemma 2.1 and Corollary 2.2.

use rstest::rstest;
use searchmatrix::{Error, SearchMatrix};

#[cfg(feature = "nalgebra")]
#[rstest]
fn the_product_has_the_pattern_of_the_lemma(#[values(1, 2, 3, 7)] gamma: u32) {
    for m in 1..=48 {
        let matrix = SearchMatrix::new(gamma, m).unwrap();
        let t = matrix.t();
        assert!(t << (t - 1) >= gamma * m as u32 && ((t - 1) << t) / 4 < gamma * m as u32);
        let product = matrix.dense_t().unwrap() * matrix.dense_s().unwrap();
        assert_eq!(product.shape(), (1 << t, m));
        for j in 0..m {
            let (row, tail) = matrix.pivot(j).unwrap();
            assert!(product[(row, j)] > 0 && tail < t.div_ceil(gamma) as usize);
            assert!((1..=tail).all(|k| product[(row, j + k)] << (k as u32 * gamma) == product[(row, j)]));
            assert!((j + tail + 1..m).all(|k| product[(row, k)] == 0));
            assert!((0..1 << t).all(|row| product[(row, j)] == matrix.ts(row, j) as i64));
        }
    }
}

#[rstest]
fn the_corollary_holds_for_signed_weights(#[values(1, 2, 5, 40)] gamma: u32, #[values(1, 2, 33, 500)] m: usize) {
    let weights: Vec<f64> = (0..m).map(|j| (j * j * 7 % 23) as f64 - 11.0).collect();
    let matrix = SearchMatrix::new(gamma, m).unwrap();
    let decoder = matrix.decoder(&matrix.encode(&weights).unwrap()).unwrap();
    for j in 0..m {
        let earlier: f64 = (0..j).map(|k| matrix.a(j, k).unwrap() * weights[k]).sum();
        let later = (1..=matrix.pivot(j).unwrap().1)
            .map(|k| weights[j + k] / (0..k as u32 * gamma).fold(1.0, |power, _| 2.0 * power));
        assert_eq!(decoder.x(j).unwrap() - earlier - later.sum::<f64>(), weights[j]);
        assert_eq!(decoder.estimate(&weights[..j]), Some(decoder.x(j).unwrap() - earlier));
    }
}

#[rstest]
#[case(1, 12)]
#[case(2, 7)]
fn every_small_vector_of_digits_comes_back(#[case] gamma: u32, #[case] m: u32) {
    let matrix = SearchMatrix::new(gamma, m as usize).unwrap();
    for code in 0..1u32 << (gamma * m) {
        let digits: Vec<f64> = (0..m).map(|j| f64::from((code >> (j * gamma)) % (1 << gamma))).collect();
        assert_eq!(matrix.decoder(&matrix.encode(&digits).unwrap()).unwrap().digits(), digits);
    }
}

#[test]
fn full_matrices_take_one_query_less_than_two_to_the_t() {
    let queries = [4, 32, 1024, 5120].map(|m| SearchMatrix::new(1, m).unwrap().query_count());
    assert_eq!(queries, [3, 15, 255, 1023]);
}

#[test]
fn bad_input_is_an_error() {
    assert_eq!(SearchMatrix::new(0, 3), Err(Error::Empty));
    assert_eq!(SearchMatrix::new(3, 0), Err(Error::Empty));
    assert!(matches!(SearchMatrix::new(1, usize::MAX), Err(Error::TooLarge { .. })));
    let matrix = SearchMatrix::new(u32::MAX, 3).unwrap();
    assert_eq!(matrix.encode(&[1.0]).unwrap_err().to_string(), "expected 3 values, but got 1");
    assert!(matrix.decoder(&[]).is_err());
    assert_eq!((matrix.pivot(3), matrix.a(0, 3)), (None, None));
    #[cfg(feature = "nalgebra")]
    assert!(matrix.dense_s().is_err() && matrix.dense_t().is_err());
}
