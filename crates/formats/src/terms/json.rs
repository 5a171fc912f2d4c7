//! The JSON files that hold terms: HIF, and springscale's own results.

use std::collections::{BTreeMap, HashMap};

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use serde_json::value::RawValue;

use super::draft::{Draft, Listed};
use super::hif;
use super::roster::Roster;
use crate::error::excerpt;
use crate::text::Lines;
use crate::{Error, ReadOptions};

/// The top object. Its members stay text, so that each record of a list knows its line.
pub(super) struct Document<'a> {
    text: &'a str,
    members: BTreeMap<String, &'a RawValue>,
    /// Whether each id so far was a string.
    quoted: HashMap<usize, bool>,
}

#[derive(Deserialize)]
struct ResultTerm {
    ids: Vec<Value>,
    weight: f64,
    error: Option<f64>,
}

/// Reads the terms, and says whether the JSON is of a kind that has any.
pub(super) fn read(text: &str, options: &ReadOptions, draft: &mut Draft) -> Result<bool, Error> {
    // The reader of graphs words what is wrong with JSON that is malformed.
    let Ok(members) = serde_json::from_str(text) else { return Ok(false) };
    let mut document = Document { text, members, quoted: HashMap::new() };
    if document.members.contains_key("incidences") {
        hif::read(&mut document, options, draft)?;
    } else if document.members.contains_key("terms") {
        read_result(&mut document, draft)?;
    } else {
        return Ok(false);
    }
    Ok(true)
}

fn read_result(document: &mut Document, draft: &mut Draft) -> Result<(), Error> {
    for key in ["version", "basis", "n", "offset", "status"] {
        match document.member(key) {
            Value::Null => {}
            Value::String(text) => draft.roster.declared.set(key, &text)?,
            other => draft.roster.declared.set(key, &other.to_string())?,
        }
    }
    for (ResultTerm { ids, weight, error }, line) in document.records("terms")? {
        let members = ids.iter().map(|id| document.place(id, line, &mut draft.roster)).collect::<Result<_, _>>()?;
        draft.terms.push(Listed { members, weight, error, line });
    }
    Ok(())
}

impl Document<'_> {
    pub fn keys(&self) -> impl Iterator<Item = &str> {
        self.members.keys().map(String::as_str)
    }

    /// A member of the top object, or null.
    pub fn member(&self, key: &str) -> Value {
        self.members.get(key).map_or(Value::Null, |raw| serde_json::from_str(raw.get()).unwrap_or_default())
    }

    /// The records of a list, each with its line. A list that is missing has none.
    pub fn records<T: DeserializeOwned>(&self, key: &str) -> Result<Vec<(T, usize)>, Error> {
        let Some(list) = self.members.get(key) else { return Ok(Vec::new()) };
        let mut lines = Lines::of(self.text);
        let mut line_of = |raw: &RawValue| lines.at(raw.get().as_ptr().addr() - self.text.as_ptr().addr());
        let not_a_list = Error::invalid(format!("`{key}` is not a list")).at(line_of(list));
        let record = |raw: &RawValue| {
            let line = line_of(raw);
            serde_json::from_str(raw.get()).map(|record| (record, line)).map_err(|error| {
                let cause: String = error.to_string().chars().take(200).collect();
                let cause = cause.split(" at line ").next().unwrap_or_default();
                Error::invalid(format!("{} in `{key}`: {cause}", excerpt(raw.get()))).at(line)
            })
        };
        serde_json::from_str::<Vec<&RawValue>>(list.get()).map_err(|_| not_a_list)?.into_iter().map(record).collect()
    }

    /// The place of an id, which is a string or a number.
    pub fn place(&mut self, id: &Value, line: usize, roster: &mut Roster) -> Result<usize, Error> {
        let fault = |cause: &str| Error::invalid(format!("the id {} {cause}", excerpt(&id.to_string()))).at(line);
        let place = match id {
            Value::String(name) => roster.place(name, line)?,
            Value::Number(number) => roster.place(&number.to_string(), line)?,
            _ => return Err(fault("is neither a string nor a number")),
        };
        if *self.quoted.entry(place).or_insert(id.is_string()) != id.is_string() {
            return Err(fault("occurs both as a string and as a number; spell it in one way"));
        }
        roster.declared.names |= id.is_string();
        Ok(place)
    }
}
