//! The words by which a document is identified, and by which the other documents of a filing are read.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::OnceLock;

use regex::bytes::{Regex, RegexBuilder};
use serde::Deserialize;

pub const BUILT_IN: &str = include_str!("../../rules/filing.toml");

/// A list of `rules/filing.toml`, which says what each stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Term {
    FccId,
    OtherDevice,
    LeadsToOtherDevice,
    Placeholder,
    ReportNumber,
    Date,
    Model,
    Lab,
    LabName,
    Company,
    Client,
    ExposureTitle,
    Calculation,
    GrantPhrase,
    SarPhrase,
    TestTitle,
    TestPhrase,
    ManualTitle,
    ManualPhrase,
    AntennaTitle,
    AntennaPhrase,
    TuneUpTitle,
    TuneUpPhrase,
    OtherTitle,
    PageOfFacts,
    TransmitterRule,
    OperatingFrequency,
    Frequency,
    Receive,
    Transmit,
    ClassicBluetooth,
    Preposition,
    EquipmentClass,
    HoppingClass,
    DigitalClass,
    Appendix,
    Power,
    OutputPower,
    OtherTest,
    Level,
    Setting,
    Channel,
    NotPower,
    Included,
    Bound,
    Analyser,
    Nominal,
    Target,
    Tolerance,
    Conducted,
    Eirp,
    Erp,
    ListedPower,
    Peak,
    Average,
    Frame,
    Gain,
    AntennaGain,
    ArrayGain,
    NotGain,
    Instrument,
    Person,
    Separation,
    Exposure,
    Radiator,
    NotSeparation,
    Unrestricted,
    Fcc,
    OtherMarket,
    Together,
    Denial,
    Antenna,
    Hypothesis,
    AveragePower,
    QuotedAverage,
    PeakPower,
    Chain,
    WorstCaseOnly,
}

/// One file of patterns.
#[derive(Debug, Default, Deserialize)]
#[serde(transparent)]
pub struct Patterns(BTreeMap<Term, Vec<String>>);

/// The patterns of every file. A list is compiled when it is first used, as most documents need few.
#[derive(Debug)]
pub struct Words(BTreeMap<Term, (Vec<String>, OnceLock<Option<Regex>>)>);

impl Patterns {
    /// The first pattern that is no regular expression or that matches anywhere, and what is wrong with it.
    pub(super) fn fault(&self) -> Option<(&str, String)> {
        self.0.values().flatten().find_map(|pattern| {
            let problem = match compile(std::slice::from_ref(pattern)) {
                Ok(regex) if regex.is_match(b"") => "it matches an empty text".to_owned(),
                Ok(_) => return None,
                Err(error) => error.to_string().lines().last()?.trim_start_matches("error: ").to_owned(),
            };
            Some((pattern.as_str(), format!("{pattern:?} is no usable pattern: {problem}")))
        })
    }
}

impl Words {
    pub(super) fn with(added: &[Patterns]) -> Self {
        let built_in: Patterns = toml::from_str(BUILT_IN).expect("the built-in words are valid");
        let mut lists: BTreeMap<_, _> =
            built_in.0.into_iter().map(|(term, patterns)| (term, (patterns, OnceLock::new()))).collect();
        for (term, patterns) in added.iter().flat_map(|file| &file.0) {
            lists.entry(*term).or_default().0.extend_from_slice(patterns);
        }
        Self(lists)
    }

    pub fn has(&self, term: Term, text: &str) -> bool {
        self.regex(term).is_some_and(|regex| regex.is_match(text.as_bytes()))
    }

    /// Each place in `text` at which a pattern of the list stands.
    pub fn find(&self, term: Term, text: &str) -> impl Iterator<Item = Range<usize>> {
        let found = self.regex(term).into_iter().flat_map(|regex| regex.find_iter(text.as_bytes()));
        found.map(|found| text.floor_char_boundary(found.start())..text.ceil_char_boundary(found.end()))
    }

    fn regex(&self, term: Term) -> Option<&Regex> {
        let (patterns, regex) = self.0.get(&term)?;
        regex.get_or_init(|| compile(patterns).ok()).as_ref()
    }
}

/// Letter case and word edges are those of ASCII, which compiles and runs many times faster than Unicode's.
fn compile(patterns: &[String]) -> Result<Regex, regex::Error> {
    let any = patterns.join("|").replace(" ?", r"\s*").replace(' ', r"\s+");
    RegexBuilder::new(&format!(r"\b{{start-half}}(?:{any})\b{{end-half}}"))
        .unicode(false)
        .case_insensitive(true)
        .build()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_built_in_pattern_compiles() {
        assert_eq!(toml::from_str::<Patterns>(BUILT_IN).unwrap().fault(), None);
    }

    #[test]
    fn added_patterns_match_as_whole_words_across_lines() {
        let words = Words::with(&[toml::from_str("lab = ['geprüft durch']").unwrap()]);
        assert!(words.has(Term::Lab, "Geprüft\ndurch: X") && words.has(Term::Lab, "Prepared by"));
        assert!(!words.has(Term::Lab, "ungeprüft durchweg"));
    }

    #[test]
    fn a_broken_pattern_is_named() {
        let fault = |text| toml::from_str::<Patterns>(text).unwrap().fault().map(|(pattern, _)| pattern.to_owned());
        assert_eq!(fault("lab = ['fine', 'a(b']").as_deref(), Some("a(b"));
        assert_eq!(fault("lab = ['x*']").as_deref(), Some("x*"));
    }
}
