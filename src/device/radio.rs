//! What tells one radio from another.

use serde::{Deserialize, Serialize};

use crate::rules::{Range, Technology};

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Radio {
    /// In the report's words.
    pub name: Option<String>,
    pub technology: Option<Technology>,
    /// Where it transmits.
    pub mhz: Option<Range>,
}
