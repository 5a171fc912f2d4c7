//! Terms of any order: their table, HIF and seeded instances.
