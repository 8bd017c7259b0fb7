//! The radios that a test report, a manual or a data sheet is about.

use std::collections::BTreeMap;

use super::amount::{Amount, amounts, unit_in};
use super::{Sighting, front, grid};
use crate::device::Radio;
use crate::document::{Block, Document, Text};
use crate::filing::fit::{self, Fit, Fitter};
use crate::identity::texts;
use crate::rules::{Range, Rules, Technology, Term};
use crate::units::Unit;

/// A range whose ends are further apart than this is one that emissions are searched in.
const WIDEST: f64 = 1.45;
/// A radio was tested if the report gives a frequency of its band this often.
const TESTED: usize = 4;
const CHANNEL_WIDTHS: [f64; 13] = [1.0, 1.4, 2.0, 3.0, 5.0, 10.0, 15.0, 20.0, 25.0, 40.0, 80.0, 160.0, 320.0];
/// A document with more radios than this is a catalogue.
const MOST_RADIOS: usize = 200;

/// The radios that a text names, or else the frequency ranges that it gives.
pub fn named_in(text: &str, rules: &Rules) -> Vec<Radio> {
    let mut named: Vec<_> = Radio::named_in(text, rules).into_iter().map(|(_, radio)| radio).collect();
    if rules.words().has(Term::ClassicBluetooth, text) {
        named.iter_mut().filter(|it| it.technology == Some(Technology::Bluetooth)).for_each(mark_classic);
    }
    if named.is_empty() {
        named.extend(
            amounts(text).filter_map(|amount| band_of(&amount, None)).filter(|it| it.from > 100.0).map(Radio::at),
        );
    }
    named
}

pub fn mark_classic(radio: &mut Radio) {
    radio.name = Some("Bluetooth BR/EDR".to_owned());
}

/// `2.4 GHz` names a band, and is no frequency in it.
pub fn is_nominal(amount: &Amount) -> bool {
    amount.unit == Some(Unit::Gigahertz)
        && amount.until.is_none()
        && (amount.decimals == 0 || amount.decimals == 1 && amount.value < 7.0)
}

fn band_of(amount: &Amount, unit: Option<Unit>) -> Option<Range> {
    let is_width = |range: &Range| !fit::is_wide(*range) && CHANNEL_WIDTHS.contains(&range.from);
    amount.mhz(unit).filter(|range| range.to <= range.from * WIDEST && !is_width(range) && !is_nominal(amount))
}

pub struct Survey<'a> {
    pub document: &'a Document,
    pub rules: &'a Rules,
    pub fitter: &'a Fitter<'a>,
}

impl Survey<'_> {
    /// The radios of a test report. One that it only describes is not firm.
    pub fn tested(&self) -> Vec<Sighting> {
        let mut radios = self.described(front(self.document));
        // The whole band stands for no radio of its own where the report also lists those within it.
        let particular: Vec<_> = radios.iter().map(|it| it.radio.clone()).filter(|it| !fit::is_vague(it)).collect();
        radios.retain(|it| {
            !fit::is_vague(&it.radio) || particular.iter().all(|other| self.fitter.fit(&it.radio, other) < Fit::Open)
        });
        let numerals: Vec<_> =
            self.all_texts().flat_map(|text| amounts(text.as_str()).map(move |it| (text, it))).collect();
        let channels =
            || numerals.iter().filter(|(_, it)| it.until.is_none()).filter_map(|(_, it)| it.mhz(Some(Unit::Megahertz)));
        for sighting in &mut radios {
            let Some(range) = sighting.radio.mhz else { continue };
            let is_own = |channel: &Range| {
                range.contains(channel.from) && self.fitter.fit(&sighting.radio, &Radio::at(*channel)) > Fit::Other
            };
            sighting.is_firm = channels().filter(is_own).nth(TESTED - 1).is_some();
        }
        if !radios.iter().any(|it| it.is_firm) {
            self.repeated(&numerals).into_iter().for_each(|sighting| self.add(&mut radios, sighting));
        }
        self.give_technologies(&mut radios);
        radios
    }

    /// The radios of a manual or a data sheet, which may be those of other markets.
    pub fn specified(&self) -> Vec<Sighting> {
        self.described(self.document.blocks.iter())
    }

    pub fn add(&self, radios: &mut Vec<Sighting>, new: Sighting) {
        match radios.iter_mut().find(|known| self.fitter.is_same(&known.radio, &new.radio)) {
            Some(known) => {
                known.radio.mhz = known.radio.mhz.into_iter().chain(new.radio.mhz).reduce(fit::span);
                known.is_firm |= new.is_firm;
            }
            None => radios.extend(Some(new).filter(|_| radios.len() < MOST_RADIOS)),
        }
    }

    fn all_texts(&self) -> impl Iterator<Item = &Text> {
        self.document.blocks.iter().flat_map(texts)
    }

    /// Those after a label such as "Operating frequency".
    fn described<'b>(&self, blocks: impl Iterator<Item = &'b Block>) -> Vec<Sighting> {
        let mut found = Vec::new();
        for block in blocks {
            match (block, block.text()) {
                (Block::Table(table), _) => grid::rows(table).iter().for_each(|row| {
                    let Some(at) = row.iter().position(|cell| self.label_end(cell.text.as_str()).is_some()) else {
                        return;
                    };
                    let label = row[..=at].iter().map(|cell| cell.text.as_str()).collect::<Vec<_>>().join(" | ");
                    let mut names = label.clone();
                    for cell in &row[at..] {
                        found.extend(self.listed(&cell.text, 0..cell.text.as_str().len(), &names, unit_in(&label)));
                        names = format!("{label} | {}", cell.text.as_str());
                    }
                }),
                (_, Some(text)) => found.extend(self.in_lines(text)),
                _ => {}
            }
        }
        let mut radios = Vec::new();
        found.into_iter().for_each(|sighting| self.add(&mut radios, sighting));
        radios
    }

    fn label_end(&self, line: &str) -> Option<usize> {
        let label = self.rules.words().find(Term::OperatingFrequency, line).next()?;
        let before = &line[..label.start];
        let is_opening = !before.contains(char::is_alphabetic)
            || before.len() < 20 && !Radio::named_in(before, self.rules).is_empty();
        is_opening.then_some(label.end)
    }

    /// A labelled line, and those after it that only go on with the list.
    fn in_lines(&self, text: &Text) -> Vec<Sighting> {
        let (mut found, mut start, mut label) = (Vec::new(), 0, None);
        for line in text.as_str().split('\n') {
            let goes_on = || {
                line.split_once([':', '\t'])
                    .is_none_or(|(own, _)| !named_in(own, self.rules).is_empty() || own.len() < 5)
            };
            label = self
                .label_end(line)
                .map(|_| line.split([':', '\t']).next().unwrap_or(line))
                .or(label.filter(|_| goes_on()));
            if let Some(name) = label {
                let listed = self.listed(text, start..start + line.len(), name, unit_in(name));
                label = label.filter(|_| !listed.is_empty() || self.label_end(line).is_some());
                found.extend(listed);
            }
            start += line.len() + 1;
        }
        found
    }

    /// Each frequency of a list, with the name before it, or in a bracket after it, or else in its label.
    fn listed(&self, text: &Text, bytes: std::ops::Range<usize>, label: &str, unit: Option<Unit>) -> Vec<Sighting> {
        let list = &text.as_str()[bytes.clone()];
        let words = self.rules.words();
        let with_technology = |text: &str| {
            named_in(text, self.rules).into_iter().filter(|it| it.technology.is_some()).collect::<Vec<_>>()
        };
        let (mut found, mut previous, mut names) = (Vec::new(), 0, with_technology(label));
        let only_receives = |text: &str| words.has(Term::Receive, text) && !words.has(Term::Transmit, text);
        let mut is_received = only_receives(label);
        for amount in amounts(list) {
            let Some(range) = band_of(&amount, unit.filter(|_| amount.until.is_some() || amount.value > 100.0)) else {
                continue;
            };
            let lead = &list[previous.min(amount.bytes.start)..amount.bytes.start];
            let rest = list[amount.bytes.end..].split(['\n', ';']).next().unwrap_or_default();
            let trail = Some(rest.trim_start())
                .filter(|it| {
                    it.starts_with('(')
                        || words.find(Term::Preposition, it).next().is_some_and(|found| found.start == 0)
                })
                .and_then(|it| it.split(')').next())
                .unwrap_or_default();
            previous = amount.bytes.end
                + if trail.is_empty() { 0 } else { rest.len() - rest.trim_start().len() + trail.len() };
            if lead.contains(char::is_alphabetic) || !trail.is_empty() {
                is_received = only_receives(&format!("{lead} {trail}"));
            }
            names =
                [with_technology(trail), with_technology(lead)].into_iter().find(|it| !it.is_empty()).unwrap_or(names);
            if is_received {
                continue;
            }
            let location = text.quote(bytes.start + amount.bytes.start..bytes.start + amount.bytes.end);
            let is_fitting = |name: &&Radio| {
                name.technology.is_some_and(|it| fit::is_plausible(it, range))
                    && (name.band.is_none() || name.mhz.is_none_or(|own| fit::overlap(own, range)))
            };
            let named = names.iter().filter(is_fitting).map(|name| Radio { mhz: Some(range), ..name.clone() });
            let radios: Vec<_> = named.collect();
            // A cellular band's other range is the one that it receives in.
            let is_downlink = radios.is_empty() && names.iter().any(|name| name.band.is_some());
            let radios = if radios.is_empty() && !is_downlink { vec![Radio::at(range)] } else { radios };
            found.extend(radios.into_iter().map(|radio| Sighting {
                radio,
                is_firm: false,
                location: location.clone(),
            }));
        }
        found
    }

    /// In a report without a description, such as a later part: the unlicensed channels that it names again and again.
    fn repeated(&self, numerals: &[(&Text, Amount)]) -> Vec<Sighting> {
        let mut counts = BTreeMap::new();
        for (text, amount) in numerals.iter().filter(|(_, it)| it.until.is_none() && it.unit == Some(Unit::Megahertz)) {
            counts.entry(amount.value.to_bits()).or_insert((0, text, amount)).0 += 1;
        }
        let channel = |(count, text, amount): (usize, &&Text, &Amount)| {
            let range = amount.mhz(None)?;
            let band = self.fitter.unlicensed_band(range)?;
            let is_channel = count >= TESTED && band.from < range.from && range.from < band.to;
            is_channel.then(|| Sighting {
                radio: Radio::at(range),
                is_firm: true,
                location: text.quote(amount.bytes.clone()),
            })
        };
        counts.into_values().filter_map(channel).collect()
    }

    /// A radio that is described by frequency alone has the technology that the front pages name most, of those that fit.
    fn give_technologies(&self, radios: &mut Vec<Sighting>) {
        let (mut counts, mut classic) = (BTreeMap::<Technology, usize>::new(), 0);
        for text in front(self.document).flat_map(texts).map(Text::as_str) {
            let named = Radio::named_in(text, self.rules).into_iter().filter_map(|(_, radio)| radio.technology);
            named.for_each(|technology| *counts.entry(technology).or_default() += 1);
            classic += self.rules.words().find(Term::ClassicBluetooth, text).count();
        }
        let low_energy = counts.get(&Technology::BluetoothLe).copied().unwrap_or(0);
        for mut sighting in std::mem::take(radios) {
            let radio = &mut sighting.radio;
            if let (None, Some(range)) = (fit::technology(radio), radio.mhz) {
                let fitting = counts.iter().filter(|(it, _)| !it.is_cellular() && fit::is_plausible(**it, range));
                let likeliest = fitting.clone().max_by_key(|(_, count)| **count).map(|(technology, _)| *technology);
                let is_shared = fit::is_vague(radio)
                    && fitting.clone().any(|(it, _)| Some(it.parent()) != likeliest.map(Technology::parent));
                radio.technology = likeliest.filter(|_| !is_shared);
            }
            if radio.technology == Some(Technology::Bluetooth) && !self.fitter.is_classic(radio) {
                match (classic, low_energy) {
                    (0, 1..) => radio.technology = Some(Technology::BluetoothLe),
                    (2.., 0) => mark_classic(radio),
                    _ => {}
                }
            }
            self.add(radios, sighting);
        }
    }
}
