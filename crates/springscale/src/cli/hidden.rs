//! A black box that is simulated from a file.

use std::path::Path;

use anyhow::{Result, ensure};
use formats::Ids;
use formats::terms::TermList;
use oracle::Simulated;

use crate::cli::args::{ItemNames, ListFlags, TextFlags, flag};
use crate::cli::console::{decimal, noting};
use crate::cli::results::Comparison;
use crate::cli::{input, journals};
use crate::{Model, Settings, Solution};

pub struct Hidden(TermList);

impl Hidden {
    pub fn read(path: &Path, model: Model, names: &ItemNames, list: &ListFlags, text: &TextFlags) -> Result<Self> {
        if model.is_pairwise() {
            return Ok(Self(TermList::from(&input::hidden(path, model, names, list, text)?)));
        }
        let terms = noting(path, formats::terms::read(path, &input::hidden_options(names, list, text)?)?);
        ensure!(
            !terms.is_spin(),
            "{}: its weights are of spins; `springscale predict` serves it as a black box",
            path.display()
        );
        Ok(Self(terms))
    }

    pub fn ids(&self) -> &Ids {
        self.0.ids()
    }

    pub fn terms(&self) -> impl ExactSizeIterator<Item = (Vec<usize>, f64)> {
        // In the order of the first release, on which the names in journals and the rounding of readings depend.
        let mut terms: Vec<_> = self.0.terms().iter().map(|term| (term.positions().to_vec(), term.weight())).collect();
        terms.sort_by(|a, b| a.0.cmp(&b.0));
        terms.into_iter()
    }

    pub fn simulate(&self) -> Simulated {
        Simulated::terms(self.terms()).with_offset(self.0.offset())
    }

    pub fn compare(&self, solution: &Solution) -> Comparison {
        Comparison::new(self.terms(), solution)
    }

    /// What a journal calls it. That depends on its content, so its file may move but not change.
    pub fn name(&self) -> String {
        // A coin counts as its id twice, as in the journals of the first release.
        let words = self.terms().flat_map(|(ids, weight)| {
            let ids = if ids.len() == 1 { vec![ids[0]; 2] } else { ids };
            ids.into_iter().map(|id| id as u64).chain([weight.to_bits()])
        });
        format!("{}{:016x}", journals::HIDDEN, journals::digest(words.chain([self.0.offset().to_bits()])))
    }

    /// Fills in what the method needs and was not told, and returns those flags.
    pub fn complete(&self, settings: &mut Settings) -> Vec<String> {
        let sizes = || self.terms().map(|(_, weight)| weight.abs());
        let mut taken = Vec::new();
        if settings.method.uses("max_items") && settings.max_items.is_none() {
            taken.push(format!("{} {}", flag("max_items"), settings.max_items.insert(sizes().len().max(1))));
        }
        if settings.method.uses("min_weight") && settings.min_weight.is_none() {
            let least = sizes().chain(settings.max_weight).reduce(f64::min).unwrap_or(1.0);
            taken.push(format!("{} {}", flag("min_weight"), decimal(*settings.min_weight.insert(least))));
        }
        if settings.method.uses("max_weight") && settings.max_weight.is_none() {
            let most = sizes().chain(settings.min_weight).fold(0.0, f64::max);
            taken.push(format!("{} {}", flag("max_weight"), decimal(*settings.max_weight.insert(most))));
        }
        taken
    }
}
