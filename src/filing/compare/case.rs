//! What the rules work on: the rows that the exhibits evaluate, and what the other documents say.

use std::ptr;

use super::identity;
use crate::device::{Mode, Radio, Stated, Transmitter};
use crate::filing::fit::{self, Fit, Fitter};
use crate::filing::read::{Claim, Exhibit, Reading, Sighting};
use crate::filing::{Kind, Quantity};
use crate::outcome::{Location, Status};
use crate::rules::{Range, Regulator, Rules, Technology, Term};

pub struct Case<'a> {
    pub rules: &'a Rules,
    pub fitter: Fitter<'a>,
    pub readings: &'a [Reading],
    pub fcc_id: Option<&'a str>,
    pub rows: Vec<Row<'a>>,
    /// The rows again, by radio and band.
    pub evaluated: Vec<Evaluated>,
    pub claims: Vec<Said<'a, Claim>>,
    /// The radios of the test reports and grants.
    pub sightings: Vec<Said<'a, Sighting>>,
}

/// One evaluation of an exhibit.
pub struct Row<'a> {
    /// At the row's own frequency.
    pub radio: Radio,
    pub mode: &'a Mode,
    pub transmitter: &'a Transmitter,
    pub exhibit: &'a Exhibit,
    /// An index into [`Case::evaluated`].
    pub group: usize,
}

pub struct Evaluated {
    pub radio: Radio,
    pub name: String,
}

/// Something that a document says.
pub struct Said<'a, T> {
    pub item: T,
    pub by: &'a Reading,
}

impl<T> Said<'_, T> {
    pub fn kind(&self) -> Kind {
        self.by.member.kind
    }
}

impl Row<'_> {
    /// A place in the row's exhibit.
    pub fn cite(&self, location: &Location) -> Location {
        Location { file: Some(self.exhibit.audit.path.clone()), label: None, ..location.clone() }
    }

    /// Where an input stands, or else the result.
    pub fn source_of<Q>(&self, input: Option<&Stated<Q>>) -> Location {
        self.cite(input.and_then(|it| it.sources.first()).unwrap_or(&self.mode.location))
    }
}

impl<'a> Case<'a> {
    pub fn new(readings: &'a [Reading], rules: &'a Rules) -> Self {
        let fcc_id = identity::of_filing(readings);
        let (rows, evaluated, claims, sightings) = Default::default();
        let mut case = Self { rules, fitter: Fitter::new(rules), readings, fcc_id, rows, evaluated, claims, sightings };
        for exhibit in
            readings.iter().filter_map(|it| it.exhibit.as_ref()).filter(|it| it.audit.status == Status::Audited)
        {
            case.add_rows(exhibit);
        }
        for by in readings.iter().filter(|it| matches!(it.member.kind, Kind::TestReport | Kind::Grant)) {
            let is_own = !case.is_of_another_device(by);
            let said = |it: &Sighting| Said { item: Sighting { is_firm: it.is_firm && is_own, ..it.clone() }, by };
            case.sightings.extend(by.radios.iter().map(said));
        }
        // Of two sightings of a radio, the one that names its technology is shown.
        case.sightings.sort_by_key(|said| said.item.radio.technology.is_none());
        for by in readings {
            let is_own = !case.is_of_another_device(by);
            let claims = case.in_band(by).into_iter().map(|it| Claim { is_firm: it.is_firm && is_own, ..it });
            case.claims.extend(claims.map(|item| Said { item, by }));
        }
        case
    }

    pub fn claims_of(&self, quantity: Quantity) -> impl Iterator<Item = &Said<'a, Claim>> {
        self.claims.iter().filter(move |said| said.item.quantity == quantity)
    }

    /// The rows that evaluate a radio, or that stand in for it.
    pub fn rows_for(&self, radio: &Radio) -> Vec<&Row<'a>> {
        self.fitter.best(radio, &self.rows, |row| &row.radio)
    }

    pub fn has(&self, kind: Kind) -> bool {
        self.readings.iter().any(|reading| reading.member.kind == kind)
    }

    pub fn name(&self, radio: &Radio) -> String {
        fit::name(radio, &self.fitter)
    }

    /// A module's own report may describe bands and antennas that the device does not use.
    fn is_of_another_device(&self, reading: &Reading) -> bool {
        let is_certified = matches!(reading.member.kind, Kind::TestReport | Kind::Grant);
        let ids = reading.member.fcc_id.as_deref().zip(self.fcc_id);
        is_certified && ids.is_some_and(|(own, filed)| !identity::is_slip_for(own, filed))
    }

    /// The other documents are the FCC's, so the rows for other regulators count only where there are none for it.
    fn add_rows(&mut self, exhibit: &'a Exhibit) {
        let modes = || exhibit.device.transmitters.iter().flat_map(|of| of.modes.iter().map(move |mode| (of, mode)));
        let is_for_fcc = |mode: &Mode| mode.method.regulator() == Regulator::Fcc;
        let has_fcc = modes().any(|(_, mode)| is_for_fcc(mode));
        for (transmitter, mode) in modes().filter(|(_, mode)| is_for_fcc(mode) || !has_fcc) {
            let own = mode.frequency.as_ref().map(|it| Range { from: it.value.mhz(), to: it.value.mhz() });
            let mut radio = Radio { mhz: own.or(transmitter.radio.mhz), ..transmitter.radio.clone() };
            if radio.technology.is_none() {
                let named = Radio::named_in(radio.name.as_deref().unwrap_or_default(), self.rules).into_iter().next();
                radio.technology = named.and_then(|(_, named)| named.technology);
            }
            let line = mode.location.snippet.as_ref().map_or("", |snippet| &snippet.text);
            if radio.technology == Some(Technology::Bluetooth) && self.rules.words().has(Term::ClassicBluetooth, line) {
                radio.name = Some(line.to_owned());
            }
            let group = self.group_of(&radio, transmitter);
            self.rows.push(Row { radio, mode, transmitter, exhibit, group });
        }
    }

    fn group_of(&mut self, radio: &Radio, transmitter: &Transmitter) -> usize {
        let known = self.rows.iter().find(|row| self.fitter.is_same(&row.radio, radio)).map(|row| row.group);
        let is_one_band =
            |whole: &Range| whole.to < whole.from * 1.05 && !(fit::is_wide(*whole) && whole.from == 2400.0);
        let whole = transmitter.radio.mhz.filter(is_one_band).filter(|_| {
            known.is_none_or(|group| {
                self.rows.iter().all(|row| row.group != group || !ptr::eq(row.transmitter, transmitter))
            })
        });
        let earlier = known.and_then(|group| self.evaluated[group].radio.mhz);
        let mhz = [radio.mhz, whole, earlier].into_iter().flatten().reduce(fit::span);
        let radio = Radio { technology: fit::technology(radio), mhz, ..radio.clone() };
        let evaluated = Evaluated { name: self.name(&radio), radio };
        match known {
            Some(group) => self.evaluated[group] = evaluated,
            None => self.evaluated.push(evaluated),
        }
        known.unwrap_or(self.evaluated.len() - 1)
    }

    /// A document's claims. Of an antenna's sweep, only the highest gain in each band that the device uses.
    fn in_band(&self, reading: &Reading) -> Vec<Claim> {
        let is_point = |claim: &&Claim| {
            reading.member.kind == Kind::Antenna && claim.radio.mhz.is_some_and(|it| !fit::is_wide(it))
        };
        let (sweep, rest): (Vec<_>, Vec<_>) = reading.claims.iter().partition(is_point);
        let used = self.sightings.iter().map(|it| &it.item.radio).chain(self.evaluated.iter().map(|it| &it.radio));
        let mut peaks: Vec<Claim> = Vec::new();
        for range in used.filter_map(|radio| radio.mhz) {
            let band = self.fitter.unlicensed_band(range).map_or(range, |band| fit::span(band, range));
            let highest = |is_wanted: &dyn Fn(&Claim) -> bool| {
                sweep.iter().filter(|it| is_wanted(it)).max_by(|a, b| a.value.total_cmp(&b.value))
            };
            let inside = highest(&|point| point.radio.mhz.is_some_and(|it| band.contains(it.from)));
            let beside = || {
                highest(&|point| {
                    point.radio.mhz.is_some_and(|it| self.fitter.fit(&Radio::at(it), &Radio::at(band)) >= Fit::Open)
                })
            };
            if let Some(peak) =
                inside.or_else(beside).filter(|peak| peaks.iter().all(|it| it.location != peak.location))
            {
                let mhz = peak.radio.mhz.map(|point| fit::span(band, point));
                peaks.push(Claim { radio: Radio { mhz, ..peak.radio.clone() }, ..(*peak).clone() });
            }
        }
        if peaks.is_empty() {
            peaks.extend(
                sweep
                    .iter()
                    .max_by(|a, b| a.value.total_cmp(&b.value))
                    .map(|peak| Claim { is_firm: false, ..(*peak).clone() }),
            );
        }
        rest.into_iter().cloned().chain(peaks).collect()
    }
}
