//! Searches and their journals.

mod binding;
mod run;
mod standing;

pub use binding::Resume;
#[cfg(feature = "cli")]
pub(crate) use binding::ids;
pub use standing::Standing;
