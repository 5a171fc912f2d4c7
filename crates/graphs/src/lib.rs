//! Find a weighted graph from the total weight inside vertex sets.
