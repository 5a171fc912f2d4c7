//! Settings as a journal stores them: text, under the names of the flags.

use std::collections::BTreeMap;

use serde_json::{Map, Value};

use super::Settings;
use crate::wording::decimal;

impl Settings {
    /// The settings that have a value, by the names of their fields.
    pub(crate) fn given(&self) -> Map<String, Value> {
        let Ok(Value::Object(mut fields)) = serde_json::to_value(self) else { return Map::new() };
        fields.retain(|_, value| !matches!(value, Value::Null | Value::Bool(false)));
        fields
    }

    pub(crate) fn to_stored(&self) -> BTreeMap<String, String> {
        let text = |value: Value| match value {
            Value::String(text) => text,
            Value::Number(number) if number.is_f64() => number.as_f64().map(decimal).unwrap_or_default(),
            other => other.to_string(),
        };
        self.given().into_iter().map(|(name, value)| (name.replace('_', "-"), text(value))).collect()
    }

    /// `None` if a setting or its value is unknown to this release, which could then not ask the same sets.
    pub(crate) fn from_stored(stored: &BTreeMap<String, String>) -> Option<Self> {
        let value = |text: &str| serde_json::from_str(text).unwrap_or_else(|_| Value::from(text));
        let fields = stored.iter().map(|(name, text)| (name.replace('-', "_"), value(text)));
        let settings: Self = serde_json::from_value(Value::Object(fields.collect())).ok()?;
        let known = settings.to_stored();
        stored.keys().all(|name| known.contains_key(name)).then_some(settings)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Method;

    #[test]
    fn settings_come_back_from_their_stored_text() {
        let (method, max_items, min_weight) = (Method::BinarySearch, Some(3), Some(1.0));
        let settings = Settings { method, seed: u64::MAX, max_items, min_weight, ..Settings::default() };
        let mut stored = settings.to_stored();
        let text: Vec<String> = stored.iter().map(|(name, value)| format!("{name}={value}")).collect();
        assert_eq!(text.join(" "), "max-items=3 method=binary-search min-weight=1 risk=1e-6 seed=18446744073709551615");
        assert_eq!(Settings::from_stored(&stored), Some(settings));
        stored.insert("from-the-future".to_owned(), "1".to_owned());
        assert_eq!(Settings::from_stored(&stored), None);
    }
}
