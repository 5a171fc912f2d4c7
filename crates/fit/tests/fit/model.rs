//! Stored models.

use fit::{Model, Options};
use oracle::Set;
use serde_json::{Value, json};

use crate::{run, saturating};

/// A model of version 1, which every release must read alike.
fn stored() -> Value {
    json!({
        "version": 1, "items": 5, "centre": 10.0, "scale": 2.0,
        "rules": [[[], [], 0.5], [[0], [4], 1.0]],
        "sets": ["30", "01"], "readings": [-3.0, 4.0],
        "processes": [{
            "keeps": [0.5, 0.5, 1.0, 1.0, 0.25], "growths": [0.0, 0.0, 0.0, 0.0, 0.0],
            "direct": [1.0, 0.0], "latent": [0.0, 8.0], "latent_mean": 1.0,
            "warp": {"latent": [0.0, 1.0, 3.0], "values": [0.0, 1.0, 2.0], "spread": 0.0},
        }],
    })
}

#[test]
fn a_stored_model_predicts_as_documented() {
    let model: Model = serde_json::from_value(stored()).unwrap();
    let predict = |ids: &[usize]| model.predict(&Set::from_ids(9, ids.iter().copied()));
    assert_eq!([&[0, 1][..], &[4], &[0]].map(|ids| predict(ids).unwrap()), [-3.0, 4.0, 17.0]);
    assert_eq!(predict(&[5]).unwrap_err().to_string(), "the set holds id 5, but the model has 5 items");
    assert_eq!(serde_json::to_value(&model).unwrap(), stored());
}

#[test]
fn a_model_survives_storage_bit_for_bit() {
    let model = run(70, saturating, &Options::new().max_queries(48)).0.model;
    assert_eq!(serde_json::from_str::<Model>(&serde_json::to_string(&model).unwrap()).unwrap(), model);
}

#[test]
fn a_damaged_model_is_an_error() {
    let damages = [
        ("/items", json!(4)),
        ("/items", json!(u64::MAX)),
        ("/scale", Value::Null),
        ("/rules/1/0", json!([5])),
        ("/rules/1/0", json!([4])),
        ("/sets", json!(["01", "30"])),
        ("/sets/1", json!("02")),
        ("/sets/1", json!("é")),
        ("/readings", json!([1.0])),
        ("/processes", Value::Null),
        ("/processes/0/keeps", json!([0.5])),
        ("/processes/0/keeps/0", json!(2.0)),
        ("/processes/0/direct", json!([])),
        ("/processes/0/warp/latent", json!([0.0, 0.0, 1.0])),
        ("/processes/0/warp", json!({"latent": [], "values": [], "spread": 0.0})),
    ];
    for (place, damage) in damages {
        let mut model = stored();
        *model.pointer_mut(place).unwrap() = damage;
        let error = serde_json::from_value::<Model>(model).unwrap_err().to_string();
        assert!(error.starts_with("the model is damaged"), "{place}: {error}");
    }
    let error = serde_json::from_value::<Model>(json!({"version": 2})).unwrap_err();
    assert_eq!(error.to_string(), "the model has version 2, and this release reads version 1");
}
