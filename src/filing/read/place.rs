//! Whose power or gain a figure is.

use super::Sighting;
use super::mention::{Context, Mention};
use super::radios::named_in;
use crate::device::Radio;
use crate::filing::fit::{self, Fit, Fitter};
use crate::rules::{Range, Technology, Term};

pub struct Placer<'a> {
    pub fitter: &'a Fitter<'a>,
    /// The radios that the document is about.
    pub subjects: &'a [Sighting],
    /// How many headings that name a radio are looked back at.
    pub memory: usize,
}

impl Placer<'_> {
    /// The radios that the words around a figure name. A radio about which nothing is known stands for any.
    pub fn radios_of(&self, mention: &Mention<'_>, context: &Context<'_>) -> Vec<Radio> {
        // "2 dBi for Bluetooth", "2 dBi (2400-2500 MHz)"; but in "BT: 2 dBi, Wi-Fi: 3 dBi" the name goes with the next.
        let trail = mention.trail.trim_start();
        let is_own = trail.starts_with(['(', '@'])
            || context.rules.words().find(Term::Preposition, trail).next().is_some_and(|it| it.start == 0);
        let trail = if is_own { trail.split([')', ',']).next().unwrap_or_default() } else { "" };
        let lead = mention.lead.rsplit('\n').next().unwrap_or_default();
        let texts = [trail, lead].into_iter().chain(mention.names.iter().map(String::as_str));
        let mut named = texts
            .map(|text| named_in(text, context.rules))
            .filter(|radios| radios.iter().any(|it| self.is_credible(it)));
        let own = named.next().unwrap_or_else(|| vec![Radio::default()]);
        let further: Vec<_> = named.collect();
        let place = |radio: Radio| {
            let radio = self.at(radio, mention.mhz);
            let earlier =
                context.radios().filter(|radios| radios.iter().all(|it| self.is_subject(it))).take(self.memory);
            further.iter().map(Vec::as_slice).chain(earlier).fold(radio, |radio, around| self.completed(radio, around))
        };
        own.into_iter().filter(|it| self.is_credible(it)).map(place).collect()
    }

    /// The radio as the document describes it, with its whole band in place of one channel.
    pub fn settled(&self, radio: Radio) -> Radio {
        let firm = self.subjects.iter().filter(|it| it.is_firm);
        let is_known = radio != Radio::default();
        let candidates: Vec<_> =
            if is_known || firm.clone().next().is_none() { self.subjects.iter().collect() } else { firm.collect() };
        let mut fitting = self.fitter.best(&radio, candidates, |it| &it.radio);
        fitting.retain(|it| self.fitter.fit(&radio, &it.radio) >= Fit::Open);
        let band =
            radio.mhz.map(|range| self.fitter.unlicensed_band(range).filter(|_| !fit::is_wide(range)).unwrap_or(range));
        match &fitting[..] {
            [] => Radio { technology: fit::technology(&radio), mhz: band, ..radio },
            [only] => {
                let is_plain =
                    radio.technology.is_none_or(|it| it == Technology::Bluetooth) && !self.fitter.is_classic(&radio);
                let narrowed = |whole: Range| match band.and_then(|band| self.fitter.unlicensed_band(band)) {
                    Some(band) if fit::overlap(band, whole) => {
                        Range { from: band.from.max(whole.from), to: band.to.min(whole.to) }
                    }
                    _ => whole,
                };
                let is_told = is_plain && fit::technology(&only.radio).is_some();
                let described =
                    if is_told { only.radio.clone() } else { Radio { technology: fit::technology(&radio), ..radio } };
                Radio { mhz: only.radio.mhz.map(narrowed).or(band), ..described }
            }
            several => {
                let whole = several
                    .iter()
                    .filter_map(|it| it.radio.mhz)
                    .map(|it| self.fitter.unlicensed_band(it).map_or(it, |band| fit::span(band, it)));
                Radio { technology: fit::technology(&radio), mhz: band.or(whole.reduce(fit::span)), ..radio }
            }
        }
    }

    /// A bare "Band 1" is a cellular band only in a document about one.
    fn is_credible(&self, radio: &Radio) -> bool {
        radio.technology.is_some() || radio.band.is_none() || self.is_subject(radio)
    }

    fn is_subject(&self, radio: &Radio) -> bool {
        self.subjects.is_empty() || self.subjects.iter().any(|it| self.fitter.fit(radio, &it.radio) >= Fit::Open)
    }

    /// The frequency of a row outranks a name that does not fit it.
    fn at(&self, radio: Radio, mhz: Option<Range>) -> Radio {
        match mhz {
            Some(range) if self.fitter.fit(&radio, &Radio::at(range)) == Fit::Other => Radio::at(range),
            _ if radio.band.is_some() => radio,
            _ => Radio { mhz: mhz.or(radio.mhz), ..radio },
        }
    }

    /// Fills in what a radio lacks from a heading that names one radio, if the two agree.
    fn completed(&self, radio: Radio, around: &[Radio]) -> Radio {
        let Some(first) = around.first().filter(|first| around.iter().all(|it| self.fitter.is_same(first, it))) else {
            return radio;
        };
        let is_plausible =
            first.technology.zip(radio.mhz).is_none_or(|(technology, range)| fit::is_plausible(technology, range));
        if self.fitter.fit(&radio, first) < Fit::Open || !is_plausible {
            return radio;
        }
        let named = if radio.technology.is_some() { &radio } else { first };
        let mhz = if radio.band.is_none() && first.band.is_some() { first.mhz } else { radio.mhz.or(first.mhz) };
        Radio { band: radio.band.or(first.band), mhz, ..named.clone() }
    }
}
