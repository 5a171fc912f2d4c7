//! Which settings go with which models and methods.

use std::fmt;

use super::{Method, Settings};
use crate::Model;

/// A setting that is missing, or that nothing would use. Settings go by the names of their fields.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Misfit {
    /// The model has no such method.
    Method(Model, Method),
    /// The model does not use this setting.
    OtherModel(Model, &'static str),
    /// The method does not use this setting.
    OtherMethod(Method, &'static str),
    /// The method needs to know the most non-zero items.
    NoMaxItems(Method),
    /// The method needs both ends of the weight range.
    NoWeightRange(Method),
    /// A fit needs a budget.
    NoBudget,
}

/// A setting that only some searches use.
struct Scope {
    setting: &'static str,
    models: &'static [Model],
    methods: &'static [Method],
}

const PAIRWISE: &[Model] = &[Model::Coins, Model::Graph];
const PAPER: &[Method] = &[Method::BinarySearch, Method::Kim];
const ON_INSTRUMENTS: &[Method] = &[Method::Auto, Method::Pooled];
const SCOPES: &[Scope] = &[
    Scope { setting: "resolution", models: PAIRWISE, methods: Method::ALL },
    Scope { setting: "reading", models: &[Model::Coins], methods: ON_INSTRUMENTS },
    Scope { setting: "floor", models: PAIRWISE, methods: ON_INSTRUMENTS },
    Scope { setting: "ceiling", models: PAIRWISE, methods: ON_INSTRUMENTS },
    Scope { setting: "check_order", models: &[Model::Terms], methods: Method::ALL },
    Scope { setting: "shapley", models: &[Model::Fit], methods: &[Method::Auto] },
    Scope { setting: "target_r2", models: &[Model::Fit], methods: &[Method::Auto] },
    Scope { setting: "tolerance", models: &[Model::Coins, Model::Graph, Model::Terms], methods: Method::ALL },
    Scope { setting: "max_items", models: PAIRWISE, methods: &[Method::Pooled, Method::BinarySearch, Method::Kim] },
    Scope { setting: "min_weight", models: PAIRWISE, methods: PAPER },
    Scope { setting: "max_weight", models: PAIRWISE, methods: PAPER },
    Scope { setting: "epsilon", models: PAIRWISE, methods: &[Method::Kim] },
    Scope { setting: "repeats", models: PAIRWISE, methods: &[Method::Kim] },
    Scope { setting: "delta", models: PAIRWISE, methods: &[Method::Kim] },
    Scope { setting: "max_pool_size", models: &[Model::Coins], methods: &[Method::Pooled] },
];

fn scope(setting: &str) -> Option<&'static Scope> {
    SCOPES.iter().find(|scope| scope.setting == setting)
}

impl Model {
    /// Whether any method for this model uses the field of [`Settings`] with this name.
    pub fn uses(self, setting: &str) -> bool {
        scope(setting).is_none_or(|scope| scope.models.contains(&self))
    }
}

impl Method {
    /// Whether this method uses the field of [`Settings`] with this name.
    pub fn uses(self, setting: &str) -> bool {
        scope(setting).is_none_or(|scope| scope.methods.contains(&self))
    }
}

impl Settings {
    pub(crate) fn check_scopes(&self, model: Model) -> Result<(), Misfit> {
        if !Method::all_for(model).contains(&self.method) {
            return Err(Misfit::Method(model, self.method));
        }
        let given = self.given();
        for Scope { setting, .. } in SCOPES.iter().filter(|scope| given.contains_key(scope.setting)) {
            if !model.uses(setting) {
                return Err(Misfit::OtherModel(model, setting));
            }
            if !self.method.uses(setting) {
                return Err(Misfit::OtherMethod(self.method, setting));
            }
        }
        Ok(())
    }
}

impl Misfit {
    /// The message, with each setting's name as `spell` writes it, such as a flag.
    pub fn message(&self, spell: impl Fn(&str) -> String) -> String {
        let either = |names: Vec<&str>| names.join(" or ");
        let by = spell("method");
        match *self {
            Self::Method(Model::Graph, Method::Pooled) => "this method finds coins, not graphs".to_owned(),
            Self::Method(model, method) => {
                let methods = either(Method::all_for(model).iter().map(|method| method.name()).collect());
                format!("`{}` has no {by} {}; it takes {methods}", model.name(), method.name())
            }
            Self::OtherModel(model, setting) => {
                let models = scope(setting).into_iter().flat_map(|scope| scope.models).map(|model| model.name());
                format!("{} is for {}; {} does not use it", spell(setting), either(models.collect()), model.name())
            }
            Self::OtherMethod(method, setting) => {
                let methods = scope(setting).into_iter().flat_map(|scope| scope.methods).map(|method| method.name());
                format!(
                    "{} is for {by} {}; {} does not use it",
                    spell(setting),
                    either(methods.collect()),
                    method.name()
                )
            }
            Self::NoBudget => format!("a fit needs {}, the queries that it may spend", spell("max_queries")),
            Self::NoMaxItems(method) => {
                format!("{by} {} needs {}, the most non-zero items", method.name(), spell("max_items"))
            }
            Self::NoWeightRange(method) => {
                format!("{by} {} needs both {} and {}", method.name(), spell("min_weight"), spell("max_weight"))
            }
        }
    }
}

impl fmt::Display for Misfit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.message(str::to_owned))
    }
}

impl std::error::Error for Misfit {}
