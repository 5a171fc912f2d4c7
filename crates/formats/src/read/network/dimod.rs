//! The JSON of dimod's `BinaryQuadraticModel.to_serializable()`.

use serde::Deserialize;
use serde_json::Value;

use crate::Error;
use crate::error::excerpt;
use crate::read::draft::Draft;
use crate::read::spin;

#[derive(Deserialize)]
struct Model {
    variable_labels: Vec<Value>,
    variable_type: String,
    offset: f64,
    linear_biases: Vec<f64>,
    quadratic_biases: Vec<f64>,
    quadratic_head: Vec<usize>,
    quadratic_tail: Vec<usize>,
}

pub(super) fn read(text: &str, draft: &mut Draft) -> Result<(), Error> {
    let model: Model = serde_json::from_str(text).map_err(|error| {
        let cause = excerpt(&error.to_string());
        Error::invalid(format!("this BinaryQuadraticModel is not as dimod's `to_serializable()` gives it: {cause}"))
    })?;
    let (n, m) = (model.variable_labels.len(), model.quadratic_biases.len());
    let ends = || model.quadratic_head.iter().chain(&model.quadratic_tail);
    let lengths = [model.linear_biases.len(), model.quadratic_head.len(), model.quadratic_tail.len()];
    if lengths != [n, m, m] || ends().any(|&end| end >= n) {
        return Err(Error::invalid("the lists of this dimod BinaryQuadraticModel do not fit each other"));
    }
    (draft.vartype, draft.lists_vertices) = (Some(spin::vartype(&model.variable_type)?), true);
    draft.declared.offset = model.offset;
    for (at, (label, &bias)) in model.variable_labels.iter().zip(&model.linear_biases).enumerate() {
        draft.declared.names |= label.is_string();
        let id = label.as_str().map_or_else(|| label.to_string(), str::to_owned);
        if draft.place(&id, 1)? != at {
            return Err(Error::invalid(format!("two of dimod's variables are called {}", excerpt(&id))));
        }
        draft.push(at, at, Some(bias), 1);
    }
    for ((&u, &v), &bias) in model.quadratic_head.iter().zip(&model.quadratic_tail).zip(&model.quadratic_biases) {
        draft.push(u, v, Some(bias), 1);
    }
    Ok(())
}
