//! Seeded random partitions, lazy split trees and martingale tail bounds.
