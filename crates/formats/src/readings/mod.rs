//! Tables of sets and their readings, as users already have them.
