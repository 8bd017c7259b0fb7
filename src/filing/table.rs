//! The table by radio: what each document says of each.

use super::compare::{Case, Row, decibels};
use super::fit::Fit;
use super::read::{Claim, Reading};
use super::{Entry, Figure, Kind, Quantity, RadioRow, Topic};
use crate::device::{PowerKind, Radio};
use crate::outcome::{Finding, Location, Severity, Value};

/// The radios that are evaluated, then those that are not. `findings` are those between documents.
pub fn radios(case: &Case<'_>, findings: &[Finding]) -> Vec<RadioRow> {
    let mut radios: Vec<&Radio> = case.evaluated.iter().map(|it| &it.radio).collect();
    for sighting in case.sightings.iter().map(|said| &said.item).filter(|it| it.is_firm) {
        let is_listed =
            radios[case.evaluated.len()..].iter().any(|known| case.fitter.fit(known, &sighting.radio) >= Fit::Open);
        let is_missing = findings.iter().any(|it| {
            it.severity > Severity::Note && Topic::of_rule(&it.rule) == Topic::Radios && cites(it, &sighting.location)
        });
        if !is_listed && (is_missing || case.rows_for(&sighting.radio).is_empty()) {
            radios.push(&sighting.radio);
        }
    }
    let table = Table { case, findings, radios };
    (0..table.radios.len()).map(|index| table.row(index)).collect()
}

struct Table<'t, 'a> {
    case: &'t Case<'a>,
    findings: &'t [Finding],
    radios: Vec<&'t Radio>,
}

impl Table<'_, '_> {
    fn row(&self, index: usize) -> RadioRow {
        let mut readings: Vec<_> = self.case.readings.iter().collect();
        readings.sort_by_key(|reading| reading.member.kind);
        let of_exhibits = readings.iter().filter_map(|reading| self.evaluation(index, reading));
        let entries = of_exhibits.chain(readings.iter().filter_map(|reading| self.statement(index, reading))).collect();
        RadioRow { radio: self.case.name(self.radios[index]), evaluated: index < self.case.evaluated.len(), entries }
    }

    fn evaluation(&self, index: usize, reading: &Reading) -> Option<Entry> {
        let rows =
            || self.case.rows.iter().filter(|row| row.group == index && row.exhibit.audit.path == reading.member.path);
        let power = |row: &Row<'_>| {
            let (kind, power) = row.mode.power.as_ref()?;
            let sort = match kind {
                PowerKind::Eirp => " EIRP",
                PowerKind::Erp => " ERP",
                PowerKind::TimeAveraged => " time-averaged",
                _ => "",
            };
            Some(self.figure(
                Quantity::Power,
                power.value.dbm(),
                format!("{} dBm{sort}", decibels(power.value.dbm())),
                row.source_of(Some(power)),
            ))
        };
        let gain = |row: &Row<'_>| {
            let gain = row.mode.gain.as_ref()?;
            Some(self.figure(
                Quantity::Gain,
                gain.value.db(),
                format!("{} dBi", decibels(gain.value.db())),
                row.source_of(Some(gain)),
            ))
        };
        let distance = |row: &Row<'_>| {
            let distance = row.mode.distance.as_ref()?;
            Some(self.figure(
                Quantity::Distance,
                distance.value.mm(),
                distance.value.rounded().to_string(),
                row.source_of(Some(distance)),
            ))
        };
        Some(Entry {
            kind: Kind::Exposure,
            location: rows().next().map(|row| row.cite(&row.mode.location))?,
            power: worst(rows().filter_map(power), 1.0),
            gain: worst(rows().filter_map(gain), 1.0),
            distance: worst(rows().filter_map(distance), -1.0),
        })
    }

    fn statement(&self, index: usize, reading: &Reading) -> Option<Entry> {
        let is_here = |radio: &Radio| {
            self.case
                .fitter
                .best(radio, self.radios.iter().enumerate(), |(_, it)| it)
                .iter()
                .any(|(at, _)| *at == index)
        };
        let figure = |quantity, direction| {
            let said = self.case.claims_of(quantity).filter(|said| std::ptr::eq(said.by, reading));
            let claims: Vec<&Claim> = said.map(|said| &said.item).filter(|claim| is_here(&claim.radio)).collect();
            // A measured conducted power says more than a radiated one or a doubtful figure.
            let rank = |claim: &Claim| (!claim.is_firm, claim.reference.is_none(), claim.reference);
            let best = claims.iter().map(|claim| rank(claim)).min();
            let figures = claims
                .iter()
                .map(|claim| (rank(claim), self.figure(quantity, claim.value, claim.text(), claim.location.clone())));
            worst(
                figures.filter(|(rank, figure)| Some(*rank) == best || figure.disagrees).map(|(_, figure)| figure),
                direction,
            )
        };
        let (power, gain, distance) =
            (figure(Quantity::Power, 1.0), figure(Quantity::Gain, 1.0), figure(Quantity::Distance, -1.0));
        let mut sightings =
            self.case.sightings.iter().filter(|said| std::ptr::eq(said.by, reading) && said.item.is_firm);
        let named = sightings.find(|said| is_here(&said.item.radio)).map(|said| &said.item.location);
        // The remarks of a grant hold for its own lines only.
        if named.is_none() && reading.member.kind == Kind::Grant {
            return None;
        }
        let location =
            named.or([&power, &gain, &distance].into_iter().flatten().next().map(|it| &it.location))?.clone();
        Some(Entry { kind: reading.member.kind, location, power, gain, distance })
    }

    fn figure(&self, quantity: Quantity, value: f64, text: String, location: Location) -> Figure {
        let topic = match quantity {
            Quantity::Power => Topic::Power,
            Quantity::Gain => Topic::Gain,
            Quantity::Distance => Topic::Distance,
        };
        let disagrees = self
            .findings
            .iter()
            .any(|it| it.severity > Severity::Note && Topic::of_rule(&it.rule) == topic && cites(it, &location));
        Figure { value: Value::tidy(value), text, disagrees, location }
    }
}

/// One that disagrees, or else the highest; with a `direction` of −1, the lowest.
fn worst(figures: impl Iterator<Item = Figure>, direction: f64) -> Option<Figure> {
    figures.reduce(|one, other| {
        if (other.disagrees, other.value * direction) > (one.disagrees, one.value * direction) { other } else { one }
    })
}

fn cites(finding: &Finding, location: &Location) -> bool {
    finding
        .related
        .iter()
        .chain([&finding.location])
        .any(|it| (&it.file, &it.place, &it.text) == (&location.file, &location.place, &location.text))
}
