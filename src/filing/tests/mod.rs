//! Made-up documents in the manner of many labs. Expected values are read off them, or worked out beside them.

mod reading;
mod rules;

use super::{Filing, Reading};
use crate::Options;

/// Enough of each kind's stock phrases to be told as that kind.
const TEST_REPORT: &str =
    "# FCC test report\n\nThe EUT was tested to ANSI C63.10 and 47 CFR 15.247 on a turntable.\n\n";
const MANUAL: &str = "# User manual\n\nPlease read this guide, and keep it with the warranty.\n\n";
const GRANT: &str =
    "GRANT OF EQUIPMENT AUTHORIZATION\nNOT TRANSFERABLE\nDate of Grant: 03/25/2024\nName of Grantee: Acme\n";
const ANTENNA: &str =
    "# Antenna specification\n\nThe impedance is 50 ohms. The VSWR and the radiation pattern follow.\n\n";
const TUNE_UP: &str = "# Tune-up procedure\n\nEach unit is calibrated in production.\n\n";

fn read(head: &str, body: &str) -> Reading {
    Reading::of("document", format!("{head}{body}").as_bytes(), &Options::default())
}

fn review(documents: &[String]) -> Filing {
    let names: Vec<_> = (0..documents.len()).map(|index| index.to_string()).collect();
    let documents = names.iter().zip(documents).map(|(name, text)| (name.as_str(), text.as_bytes()));
    super::review("filing", documents, &Options::default())
}
