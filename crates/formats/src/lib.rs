//! Read and write graphs and coin lists in the formats people have.
