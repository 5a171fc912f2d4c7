//! The objects inside a solution's JSON.

use evidence::{Noise, Outlier};
use formats::Id;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub struct NamedTerm {
    pub ids: Vec<Id<'static>>,
    pub weight: f64,
    pub error: f64,
}

#[derive(Serialize, Deserialize)]
pub struct Coin {
    pub coin: Id<'static>,
    pub weight: f64,
    pub error: f64,
}

#[derive(Serialize, Deserialize)]
pub struct Edge {
    pub u: Id<'static>,
    pub v: Id<'static>,
    pub weight: f64,
    pub error: f64,
}

#[derive(Serialize, Deserialize)]
pub struct NamedValue {
    pub id: Id<'static>,
    pub value: f64,
    pub error: f64,
}

#[derive(Serialize, Deserialize)]
pub struct Spread {
    pub sd: f64,
    pub relative: f64,
    #[serde(default)]
    pub drift: f64,
}

#[derive(Serialize, Deserialize)]
pub struct BadReading {
    pub query: u64,
    pub reading: f64,
    pub expected: f64,
}

impl From<Noise> for Spread {
    fn from(Noise { sd, relative, drift, .. }: Noise) -> Self {
        Self { sd, relative, drift }
    }
}

impl From<Spread> for Noise {
    fn from(Spread { sd, relative, drift }: Spread) -> Self {
        let mut noise = Self::new(sd, relative);
        noise.drift = drift;
        noise
    }
}

impl From<Outlier> for BadReading {
    fn from(Outlier { query, reading, expected, .. }: Outlier) -> Self {
        Self { query, reading, expected }
    }
}

impl From<BadReading> for Outlier {
    fn from(BadReading { query, reading, expected }: BadReading) -> Self {
        Self::new(query, reading, expected)
    }
}
