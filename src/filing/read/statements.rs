//! The radios and the facts that each kind of document is read for.

use super::place::Placer;
use super::radios::Survey;
use super::{Claim, Sighting, figures, grant, mention, sentences};
use crate::device::Radio;
use crate::document::{Document, Text};
use crate::filing::fit::{self, Fit, Fitter};
use crate::filing::{Kind, Quantity, Reference};
use crate::rules::Rules;

/// Far more than any device has radios and antennas, or any sweep has points.
const MOST_CLAIMS: usize = 2_000;
/// A weaker power may be that of a spurious emission.
const FAINTEST_DBM: f64 = -13.0;
/// Below this a radio has a coil, for which no gain is given.
const COILS_MHZ: f64 = 30.0;
/// From the 6 GHz band up, 47 CFR 15.407 limits EIRP.
const EIRP_FROM_MHZ: f64 = 5925.0;

pub fn of(kind: Kind, document: &Document, text: &Text, rules: &Rules) -> (Vec<Sighting>, Vec<Claim>) {
    let fitter = &Fitter::new(rules);
    let survey = Survey { document, rules, fitter };
    let (mut radios, mut claims) = match kind {
        Kind::Grant => grant::lines(text, rules.words()),
        Kind::TestReport => (survey.tested(), Vec::new()),
        Kind::Manual | Kind::Antenna => (survey.specified(), Vec::new()),
        Kind::TuneUp => Default::default(),
        Kind::Exposure | Kind::SarReport | Kind::Other => return Default::default(),
    };
    claims.truncate(MOST_CLAIMS);
    let mut figures = figures_in(kind, &survey, &radios);
    if kind == Kind::TestReport {
        add_measured(&mut radios, &figures, &survey);
        let placer = Placer { fitter, subjects: &radios, memory: 0 };
        figures
            .iter_mut()
            .filter(|it| it.radio == Radio::default())
            .for_each(|it| it.radio = placer.settled(Radio::default()));
    }
    claims.extend(figures);
    if matches!(kind, Kind::Grant | Kind::Manual) {
        claims.extend(sentences::distances(text, rules.words()));
    }
    (radios, claims)
}

/// The highest power of each sort and each different gain, for each radio.
fn figures_in(kind: Kind, survey: &Survey<'_>, subjects: &[Sighting]) -> Vec<Claim> {
    // A manual names radios everywhere, and not as headings.
    let memory = if matches!(kind, Kind::Manual | Kind::Grant) { 0 } else { 2 };
    let placer = Placer { fitter: survey.fitter, subjects, memory };
    let (mut placed, mut unplaced, mut unnamed_gain) = (Vec::new(), Vec::new(), None);
    mention::visit_all(survey.document, survey.rules, &mut |mention, context| {
        let Some(claim) = figures::claim(mention, context, kind) else { return };
        if claim.quantity == Quantity::Gain
            && (Placer { memory: 0, ..placer }).radios_of(mention, context) == [Radio::default()]
        {
            unnamed_gain.get_or_insert_with(|| claim.clone());
        }
        for radio in placer.radios_of(mention, context) {
            let is_sweep = kind == Kind::Antenna && radio.mhz.is_some_and(|range| !fit::is_wide(range));
            let list = if radio == Radio::default() { &mut unplaced } else { &mut placed };
            let radio = if is_sweep { radio } else { placer.settled(radio) };
            // The rules for these bands limit conducted power, so that is what a report means unless it says otherwise.
            let is_unlicensed =
                radio.mhz.is_some_and(|it| it.from < EIRP_FROM_MHZ && survey.fitter.unlicensed_band(it).is_some());
            let reference = claim
                .reference
                .or((is_unlicensed && claim.quantity == Quantity::Power).then_some(Reference::Conducted));
            keep(list, Claim { radio, reference, ..claim.clone() }, is_sweep, survey.fitter);
        }
    });
    // A figure without a radio often repeats one that has.
    unplaced.retain(|claim: &Claim| {
        !placed.iter().any(|it: &Claim| it.quantity == claim.quantity && (it.value - claim.value).abs() < 0.02)
    });
    unplaced.into_iter().for_each(|claim| keep(&mut placed, claim, false, survey.fitter));

    // The only gain of a report, unless it is given for one radio by name, is that of every radio with an antenna.
    let tested: Vec<_> =
        subjects.iter().filter(|it| it.is_firm && it.radio.mhz.is_some_and(|it| it.from > COILS_MHZ)).collect();
    let is_only = |gain: &Claim| placed.iter().all(|it| it.quantity != Quantity::Gain || it.value == gain.value);
    if let Some(gain) = unnamed_gain.filter(|gain| is_only(gain) && !tested.is_empty()) {
        placed.retain(|claim| claim.quantity != Quantity::Gain);
        placed.extend(tested.iter().map(|it| Claim { radio: it.radio.clone(), ..gain.clone() }));
    }
    placed
}

fn keep(claims: &mut Vec<Claim>, new: Claim, is_sweep: bool, fitter: &Fitter<'_>) {
    let is_alike = |known: &&mut Claim| {
        let sort = |it: &Claim| (it.quantity, it.reference, it.detector, it.is_firm);
        sort(known) == sort(&new)
            && (new.quantity == Quantity::Power || is_sweep || known.value == new.value)
            && if is_sweep { known.radio.mhz == new.radio.mhz } else { fitter.is_same(&known.radio, &new.radio) }
    };
    match claims.iter_mut().find(is_alike) {
        Some(known) => {
            let mhz = known.radio.mhz.into_iter().chain(new.radio.mhz).reduce(fit::span);
            if new.least > known.least {
                *known = new;
            }
            known.radio.mhz = mhz;
        }
        None => claims.extend(Some(new).filter(|_| claims.len() < MOST_CLAIMS)),
    }
}

/// A radio whose power was measured was tested, whatever the description lists.
fn add_measured(radios: &mut Vec<Sighting>, claims: &[Claim], survey: &Survey<'_>) {
    let is_undescribed = !radios.iter().any(|it| it.is_firm);
    let is_carrier = |claim: &&Claim| claim.quantity == Quantity::Power && claim.is_firm && claim.value > FAINTEST_DBM;
    for claim in claims.iter().filter(is_carrier).filter(|it| it.radio.mhz.is_some()) {
        let is_alike = |it: &Sighting| survey.fitter.fit(&it.radio, &claim.radio) >= Fit::Open;
        if claim.radio.technology.is_some() {
            radios.retain(|it| !(fit::is_vague(&it.radio) && is_alike(it)));
        }
        if (is_undescribed || claim.radio.technology.is_some()) && !radios.iter().any(|it| it.is_firm && is_alike(it)) {
            survey
                .add(radios, Sighting { radio: claim.radio.clone(), is_firm: true, location: claim.location.clone() });
        }
    }
}
