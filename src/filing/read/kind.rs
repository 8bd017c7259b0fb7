//! A document's kind, from its title and from how many of each kind's stock phrases it has. Never from its name.

use std::collections::BTreeSet;

use crate::filing::Kind;
use crate::rules::{Term, Words};

/// The title is a short line among the first ones.
const TITLE_LINES: usize = 30;
const LONGEST_TITLE: usize = 90;
/// With this many different phrases of a kind, a document is of that kind whatever its title.
const PLENTY: usize = 7;

/// None where that turns on whether it holds an exposure calculation.
pub fn evident(text: &str, words: &Words) -> Option<Kind> {
    let signs = Signs { text, words };
    let is_exposure_titled = signs.is_titled(Term::ExposureTitle);
    let is_manual_titled = signs.is_titled(Term::ManualTitle);
    let tests = signs.count(Term::TestPhrase);
    if signs.count(Term::GrantPhrase) >= 4 && tests < PLENTY {
        Some(Kind::Grant)
    } else if signs.count(Term::SarPhrase) >= 5 {
        Some(Kind::SarReport)
    } else if tests >= PLENTY
        && !is_manual_titled
        && (!is_exposure_titled || tests == 2 * PLENTY || signs.count(Term::Calculation) < 2)
    {
        Some(Kind::TestReport)
    } else if is_manual_titled && signs.count(Term::ManualPhrase) >= 2
        || !is_exposure_titled && signs.count(Term::ManualPhrase) >= PLENTY
    {
        Some(Kind::Manual)
    } else if !is_exposure_titled && signs.count(Term::Calculation) == 0 {
        Some(likeliest(text, words)).filter(|kind| *kind != Kind::Other)
    } else {
        None
    }
}

/// The kind of a document that is no exhibit.
pub fn likeliest(text: &str, words: &Words) -> Kind {
    let signs = Signs { text, words };
    // A title counts for as much as two phrases.
    let score = |title, phrase| 2 * usize::from(signs.is_titled(title)) + signs.count(phrase);
    if signs.is_titled(Term::OtherTitle)
        && signs.count(Term::TestPhrase) < PLENTY
        && signs.count(Term::ManualPhrase) < 4
    {
        return Kind::Other;
    }
    let scores = [
        (score(Term::TestTitle, Term::TestPhrase), 4, Kind::TestReport),
        (score(Term::ManualTitle, Term::ManualPhrase), 3, Kind::Manual),
        (score(Term::AntennaTitle, Term::AntennaPhrase), 4, Kind::Antenna),
        (if signs.is_titled(Term::TuneUpTitle) { 4 + signs.count(Term::TuneUpPhrase) } else { 0 }, 4, Kind::TuneUp),
    ];
    let passing = scores.into_iter().filter(|(score, least, _)| score >= least);
    passing.max_by_key(|(score, ..)| *score).map_or(Kind::Other, |(.., kind)| kind)
}

pub fn is_exposure_titled(text: &str, words: &Words) -> bool {
    Signs { text, words }.is_titled(Term::ExposureTitle)
}

struct Signs<'a> {
    text: &'a str,
    words: &'a Words,
}

impl Signs<'_> {
    fn is_titled(&self, term: Term) -> bool {
        let lines = self.text.lines().filter(|line| !line.trim().is_empty()).take(TITLE_LINES);
        // A row of dots leads from an entry of the contents to its page.
        let is_title =
            |line: &&str| line.len() <= LONGEST_TITLE && !line.contains("....") && !line.ends_with(['.', ',']);
        // A row of three cells or more is an entry in a list.
        lines.filter(is_title).any(|line| line.matches('\t').count() < 2 && self.words.has(term, line))
    }

    /// Spellings that start alike count once. Counting stops where more would decide nothing.
    fn count(&self, term: Term) -> usize {
        let mut seen = BTreeSet::new();
        for found in self.words.find(term, self.text) {
            let letters = self.text[found].chars().filter(|it| it.is_alphanumeric()).take(9);
            seen.insert(letters.flat_map(char::to_lowercase).collect::<String>().trim_end_matches('s').to_owned());
            if seen.len() >= 2 * PLENTY {
                break;
            }
        }
        seen.len()
    }
}
