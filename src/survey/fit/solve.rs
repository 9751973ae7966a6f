//! The little linear algebra that the fit needs.

pub fn dot(a: &[f64], b: &[f64], weights: &[f64]) -> f64 {
    a.iter().zip(b).zip(weights).map(|((a, b), weight)| a * b * weight).sum()
}

/// The weighted products of each pair of columns, with `ridge` added along the diagonal.
pub fn gram(columns: &[Vec<f64>], weights: &[f64], ridge: f64) -> Vec<Vec<f64>> {
    let entry = |j: usize, k: usize| dot(&columns[j], &columns[k], weights) + if j == k { ridge } else { 0.0 };
    (0..columns.len()).map(|j| (0..columns.len()).map(|k| entry(j, k)).collect()).collect()
}

/// By Gauss-Jordan elimination in place. The matrix must be positive definite, so that it needs no pivoting.
pub fn inverse(mut matrix: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
    for pivot in 0..matrix.len() {
        let scale = 1.0 / std::mem::replace(&mut matrix[pivot][pivot], 1.0);
        matrix[pivot].iter_mut().for_each(|entry| *entry *= scale);
        let pivot_row = matrix[pivot].clone();
        for (_, row) in matrix.iter_mut().enumerate().filter(|&(index, _)| index != pivot) {
            let factor = std::mem::take(&mut row[pivot]);
            row.iter_mut().zip(&pivot_row).for_each(|(entry, above)| *entry -= factor * above);
        }
    }
    matrix
}
