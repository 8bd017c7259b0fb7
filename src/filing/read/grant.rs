//! The lines of a grant: a rule part, a frequency range and watts. The remarks below them say what the watts are.

use super::amount::amounts;
use super::radios::mark_classic;
use super::{Claim, Sighting};
use crate::device::Radio;
use crate::document::Text;
use crate::filing::Reference;
use crate::filing::fit;
use crate::rules::{Range, Technology, Term, Words};
use crate::units::Unit;

/// `text` has a table's row on one line. One file may hold a grant for each equipment class.
pub fn lines(text: &Text, words: &Words) -> (Vec<Sighting>, Vec<Claim>) {
    let whole = text.as_str();
    let starts: Vec<_> = words.find(Term::EquipmentClass, whole).map(|found| found.start).collect();
    let ends = starts.iter().copied().chain([whole.len()]);
    let (mut sightings, mut claims) = (Vec::new(), Vec::new());
    for (mut start, end) in [0].into_iter().chain(starts.iter().copied()).zip(ends) {
        let grant = Grant::of(&whole[start..end], words);
        for line in whole[start..end].split('\n') {
            if let Some((sighting, claim)) = grant.line(text, start, line) {
                sightings.push(sighting);
                claims.extend(claim);
            }
            start += line.len() + 1;
        }
    }
    (sightings, claims)
}

/// The grant for one equipment class.
struct Grant {
    hops: bool,
    is_digital: bool,
    /// What its remarks say that power is.
    references: Vec<Reference>,
}

impl Grant {
    fn of(text: &str, words: &Words) -> Self {
        let class = text.lines().next().unwrap_or_default();
        let terms =
            [(Term::Conducted, Reference::Conducted), (Term::Eirp, Reference::Eirp), (Term::Erp, Reference::Erp)];
        let of_power: Vec<_> =
            text.split(". ").flat_map(|it| it.split(".\n")).filter(|it| words.has(Term::ListedPower, it)).collect();
        Self {
            hops: words.has(Term::HoppingClass, class),
            is_digital: words.has(Term::DigitalClass, class),
            references: terms
                .into_iter()
                .filter(|(term, _)| of_power.iter().any(|it| words.has(*term, it)))
                .map(|(_, it)| it)
                .collect(),
        }
    }

    fn line(&self, text: &Text, start: usize, line: &str) -> Option<(Sighting, Option<Claim>)> {
        // With spaces for its wide gaps, a range is read across cells, and no byte moves.
        let line = line.replace('\t', " ");
        let mut figures = amounts(&line).skip_while(|it| it.until.is_none() || it.decimals == 0);
        let frequencies = figures.next().filter(|it| it.unit.is_none())?;
        let part = line[..frequencies.bytes.start].split_whitespace().next_back()?;
        let is_rule_part = part.contains(|it: char| it.is_ascii_digit()) || part.len() == 1;
        // Part 15B is for receivers and computers.
        if !is_rule_part || part == "15B" {
            return None;
        }
        let range = frequencies.mhz(Some(Unit::Megahertz))?;
        let quote = |bytes: &std::ops::Range<usize>| text.quote(start + bytes.start..start + bytes.end);
        let radio = self.radio(range);
        let is_tolerance = |rest: &str| ["%", "PM", "Hz", "ppm"].iter().any(|unit| rest.trim_start().starts_with(unit));
        let watts = figures.next().filter(|it| {
            it.unit.is_none_or(|unit| unit == Unit::Watt)
                && it.value > 0.0
                && it.decimals < 12
                && !is_tolerance(&line[it.bytes.end..])
        });
        let claim = watts.map(|watts| Claim {
            radio: radio.clone(),
            reference: self.reference(part, range),
            ..Claim::of_power(watts.value, Unit::Watt, watts.decimals, quote(&watts.bytes))
        });
        Some((Sighting { radio, is_firm: true, location: quote(&frequencies.bytes) }, claim))
    }

    /// Bluetooth alone spans 2402 to 2480 MHz. Its classic kind hops, and Low Energy is filed as digital modulation.
    fn radio(&self, range: Range) -> Radio {
        let mut radio = Radio::at(range);
        radio.technology = fit::technology(&radio);
        if <[f64; 2]>::from(range) == [2402.0, 2480.0] && (self.hops || self.is_digital) {
            radio.technology = Some(if self.hops { Technology::Bluetooth } else { Technology::BluetoothLe });
            if self.hops {
                mark_classic(&mut radio);
            }
        }
        radio
    }

    /// Part 15 lists conducted power unless it says otherwise. The licensed parts limit ERP below 1 GHz, and EIRP above.
    fn reference(&self, part: &str, range: Range) -> Option<Reference> {
        match self.references[..] {
            [only] => Some(only),
            [] | [Reference::Conducted, ..] if part.starts_with("15") && range.from < 5925.0 => {
                Some(Reference::Conducted)
            }
            [Reference::Eirp, Reference::Erp] => {
                Some(if range.from < 1000.0 { Reference::Erp } else { Reference::Eirp })
            }
            _ => None,
        }
    }
}
