//! Worksheets, pick lists and plates.
