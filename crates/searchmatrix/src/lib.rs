//! Search matrices that read many small integers from few subset sums.
