//! A solution as a list or a file for other tools.

use std::path::Path;

use formats::Instance;
use formats::terms::{self, Term, TermList};

use super::{Basis, Solution};
use crate::{Error, Model};

impl Model {
    /// Coins and edges have formats of their own, none of which holds a higher order or says that weights are of spins.
    pub(crate) fn lists_pairs(self, basis: Basis) -> bool {
        self.is_pairwise() && basis == Basis::Binary
    }

    /// Refuses a name whose extension is no format for such a result.
    pub(crate) fn check_extension(self, path: &Path, basis: Basis) -> Result<(), Error> {
        if self.lists_pairs(basis) {
            formats::Output::from_path(path).map(drop).map_err(Error::File)
        } else if self != Self::Fit {
            terms::Output::from_path(path).map(drop).map_err(Error::File)
        } else if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json")) {
            Ok(())
        } else {
            Err(Error::Invalid(format!("cannot write {}: only a .json file holds a fit's model", path.display())))
        }
    }
}

impl Solution {
    /// Writes the terms in the format that the extension names, such as `.csv`, `.graphml` or `.hif`. A fit takes only
    /// `.json`, and is written whole.
    ///
    /// # Errors
    /// [`Error::File`]; [`Error::Invalid`] for a fit and another extension, or if the terms no longer fit the model.
    ///
    /// # Examples
    /// ```
    /// use springscale::{Model, Search, oracle::Simulated};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("found.csv");
    /// Search::new(Model::Graph, 10).run(Simulated::graph([(1, 2, 3.5)]), None)?.export(&path)?;
    /// assert!(std::fs::read_to_string(&path)?.contains("1,2,3.5"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn export(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        self.model.check_extension(path, self.basis)?;
        let saved = if self.model == Model::Fit {
            let json = serde_json::to_vec(self).map_err(|error| Error::Invalid(error.to_string()))?;
            formats::save_with(path, |out| out.write_all(&json))
        } else if self.model.lists_pairs(self.basis) {
            formats::save(path, &self.to_instance()?)
        } else {
            terms::save(path, &self.to_term_list()?)
        };
        saved.map_err(Error::File)
    }

    /// The coins or edges, for `formats::save` to write as CSV, GraphML and the like.
    ///
    /// # Errors
    /// [`Error::Invalid`] if a term has more ids than an edge, or the basis is not binary.
    pub fn to_instance(&self) -> Result<Instance, Error> {
        if self.basis != Basis::Binary {
            return Err(Error::Invalid("a list of coins or edges cannot say that its weights are of spins".to_owned()));
        }
        let ends = self.terms.iter().map(|term| match *term.ids {
            [id] => Ok((id, id, term.weight)),
            [u, v] => Ok((u, v, term.weight)),
            _ => Err(Error::Invalid(format!("a term with {} ids is no coin or edge", term.ids.len()))),
        });
        let ends = ends.collect::<Result<Vec<_>, _>>()?;
        let instance = match self.model {
            Model::Coins => Instance::coins(self.ids.clone(), ends.into_iter().map(|(id, _, weight)| (id, weight))),
            _ => Instance::graph(self.ids.clone(), ends),
        };
        Ok(instance?.with_offset(self.offset).with_partial(!self.status.is_verified()))
    }

    /// The terms, for `formats::terms::save` to write as a table or as HIF.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the terms were edited so that they repeat, or lie outside the ids.
    pub fn to_term_list(&self) -> Result<TermList, Error> {
        self.term_list(|_| None)
    }

    /// `shown` gives the error to list with a term, from its bound.
    pub(crate) fn term_list(&self, shown: impl Fn(f64) -> Option<f64>) -> Result<TermList, Error> {
        let terms =
            self.terms.iter().map(|term| Term::new(term.ids.clone(), term.weight).with_error(shown(term.error)));
        let list = TermList::new(self.ids.clone(), terms)?.with_offset(self.offset);
        Ok(list.with_partial(!self.status.is_verified()).with_spin(self.basis == Basis::Spin))
    }
}
