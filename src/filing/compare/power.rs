use super::case::{Case, Row, Said};
use super::shortfall::{self, Shortfall, Support};
use super::{Comparison, decibels};
use crate::check::Rule;
use crate::device::PowerKind;
use crate::evaluate::{Basis, Source};
use crate::filing::fit::{self, Fit};
use crate::filing::read::Claim;
use crate::filing::{Detector, Kind, Quantity, Reference};
use crate::outcome::{Finding, Severity, Value};
use crate::rules::Technology;
use crate::units::{Gain, Unit};

pub const RULE: Rule = Rule::of_filings(
    "power-not-covered",
    "A power in the calculation below that of the test report, grant or tune-up letter",
    "The highest power that the exhibit uses for a radio, with tune-up, is held against each power that another document \
     of the filing gives for it. Conducted power is compared with conducted, and radiated with radiated. Where a report \
     has both peak and average power, the average counts. A shortfall is only a note where it is under 0.3 dB, or where \
     peak against average, burst against frame, or one antenna against their total could explain it.",
    "The exhibit calculates Wi-Fi with 16.0 dBm, and the test report measures 18.42 dBm.",
);

/// Two documents that round one power differently are this many dB apart at most.
const ROUNDING: f64 = 0.1;
const SLIGHT: f64 = 0.3;
/// A radiated measurement is less certain than a conducted one.
const SLIGHT_IF_RADIATED: f64 = 1.0;
/// One slot of GSM's eight.
const FRAME: f64 = 9.5;
/// Four antennas.
const CHAINS: f64 = 6.1;

pub fn compare(case: &Case<'_>) -> Comparison {
    let (mut shortfalls, mut support) = (Vec::new(), Support::default());
    for said in case.claims_of(Quantity::Power) {
        let claim = &said.item;
        let rows = case.rows_for(&claim.radio);
        let levels = rows.iter().filter_map(|row| Some((*row, level(row, claim)?)));
        let Some((nearest, used)) = levels.max_by(|a, b| a.1.total_cmp(&b.1)) else { continue };
        let detector = detector(case, said);
        let is_peak_only = nearest.exhibit.uses_peak_power && !nearest.exhibit.uses_average_power;
        let has_average =
            siblings(case, claim).any(|it| it.detector == Some(Detector::Average) && it.reference == claim.reference);
        if detector == Some(Detector::Peak) && has_average && !is_peak_only {
            continue;
        }
        let is_unlike = is_radiated(nearest) && claim.reference.is_none_or(|it| it == Reference::Conducted);
        let gain = is_unlike.then(|| antenna_gain(case, claim)).flatten();
        let gap = claim.least + gain.unwrap_or(0.0) - used;
        let is_rounded = Gain::from_db(used + gap).numeric().round() == Value::tidy(Gain::from_db(used).numeric());
        if gap <= ROUNDING || is_rounded {
            if claim.is_firm
                && (!is_unlike || gain.is_some())
                && (detector != Some(Detector::Frame) || is_averaged(nearest))
            {
                // A power of no particular radio bears out only the rows that cover it themselves.
                let is_placed =
                    rows.iter().all(|row| row.group == nearest.group) || fit::technology(&claim.radio).is_some();
                support.add(
                    said,
                    rows.iter()
                        .copied()
                        .filter(|row| is_placed || level(row, claim).is_some_and(|it| it >= claim.least - ROUNDING)),
                );
            }
            continue;
        }
        let is_average = matches!(detector, Some(Detector::Average | Detector::Frame));
        let is_gsm = [&claim.radio, &nearest.radio].iter().any(|radio| radio.technology == Some(Technology::Gsm));
        let doubts = [
            (!claim.is_firm, "that figure may not be a power of this device"),
            (is_unlike, "the exhibit starts from a radiated power, and the other figure is not known to be one"),
            (
                detector != Some(Detector::Frame) && is_averaged(nearest),
                "the exhibit's power is averaged over time, and the other figure is not",
            ),
            (
                is_gsm
                    && detector != Some(Detector::Frame)
                    && nearest.mode.source.duty_cycle == 1.0
                    && (2.0..FRAME).contains(&gap),
                "the exhibit may use the average over the frame, and the other figure may be burst power",
            ),
            (
                !is_average && (nearest.exhibit.uses_average_power || has_average && !is_peak_only),
                "the exhibit may use average power, and the other figure may be a peak",
            ),
            (
                nearest.exhibit.has_chains && rows.len() > 1 && (1.0..CHAINS).contains(&gap),
                "the exhibit may give the power of each antenna, and the other figure their total",
            ),
            (
                gap < if claim.reference == Some(Reference::Conducted) { SLIGHT } else { SLIGHT_IF_RADIATED },
                "the difference is within the uncertainty of a measurement",
            ),
        ];
        let doubt = doubts.into_iter().find_map(|(applies, doubt)| applies.then_some(doubt));
        support.add(said, rows.iter().copied());
        shortfalls.push(Shortfall { said, rows, nearest, gap: gap + claim.value - claim.least, doubt });
    }
    let lacking = support.lacking(case, case.rows.iter()).map(|radios| {
        match case.has(Kind::TestReport) || case.has(Kind::Grant) {
            true => format!("no test report or grant gives a comparable power for {radios}"),
            false => "the filing has no test report or grant".to_owned(),
        }
    });
    Comparison {
        findings: shortfall::findings(shortfalls, |shortfall| word(case, shortfall)),
        missing: lacking.into_iter().collect(),
        agreed: format!("each radio's power covers that of {}", support.sources()),
    }
}

/// The row's power in dBm, taken as the claim's is. Where that is not known, the highest that it could be taken as.
fn level(row: &Row<'_>, claim: &Claim) -> Option<f64> {
    let is_over_frame = claim.detector == Some(Detector::Frame);
    let source = Source { duty_cycle: if is_over_frame { row.mode.source.duty_cycle } else { 1.0 }, ..row.mode.source };
    let dbm = |basis| source.averaged(basis).dbm();
    let has_gain = row.mode.gain.is_some() || is_radiated(row);
    row.mode.power.as_ref()?;
    match claim.reference {
        Some(Reference::Conducted) if is_radiated(row) => Some(dbm(Basis::Eirp)),
        Some(Reference::Conducted) => Some(dbm(Basis::Conducted)),
        Some(Reference::Eirp) => has_gain.then(|| dbm(Basis::Eirp)),
        Some(Reference::Erp) => has_gain.then(|| dbm(Basis::Erp)),
        None => Some(dbm(Basis::Conducted).max(dbm(Basis::Eirp))),
    }
}

fn is_radiated(row: &Row<'_>) -> bool {
    matches!(row.mode.power, Some((PowerKind::Eirp | PowerKind::Erp, _)))
}

fn is_averaged(row: &Row<'_>) -> bool {
    matches!(row.mode.power, Some((PowerKind::TimeAveraged, _)))
}

/// The powers that test reports give for the same radio.
fn siblings<'c>(case: &'c Case<'_>, claim: &'c Claim) -> impl Iterator<Item = &'c Claim> {
    let measured =
        case.claims_of(Quantity::Power).filter(|said| said.kind() == Kind::TestReport).map(|said| &said.item);
    measured.filter(|other| other.is_firm && case.fitter.fit(&other.radio, &claim.radio) >= Fit::Open)
}

/// A grant does not say whether its watts are a peak, but the report that they are taken from does.
fn detector(case: &Case<'_>, said: &Said<'_, Claim>) -> Option<Detector> {
    let claim = &said.item;
    let is_equal = |other: &&Claim| (other.value - claim.value).abs() <= claim.value - claim.least + ROUNDING;
    let of_tune_up = (said.kind() == Kind::TuneUp).then_some(Detector::Average);
    claim
        .detector
        .or(of_tune_up)
        .or_else(|| siblings(case, claim).filter(is_equal).filter_map(|other| other.detector).max())
}

fn antenna_gain(case: &Case<'_>, claim: &Claim) -> Option<f64> {
    let gains = case.claims_of(Quantity::Gain).map(|said| &said.item).filter(|it| it.is_firm);
    case.fitter.best(&claim.radio, gains, |it| &it.radio).into_iter().map(|it| it.value).reduce(f64::max)
}

fn word(case: &Case<'_>, shortfall: &Shortfall<'_, '_>) -> Finding {
    let Shortfall { said, nearest, gap, .. } = *shortfall;
    let claim = &said.item;
    let used = level(nearest, claim).unwrap_or_default();
    let (stated, verb) = (claim.text(), if said.kind() == Kind::TestReport { "measures" } else { "lists" });
    let radiated = match claim.reference {
        Some(Reference::Erp) => " ERP",
        reference if reference == Some(Reference::Eirp) || is_radiated(nearest) => " EIRP",
        _ => "",
    };
    let message = format!(
        "the exhibit calculates {} with {} dBm{radiated}, but the {} {verb} {stated}",
        case.evaluated[nearest.group].name,
        decibels(used),
        said.kind().name(),
    );
    let location = nearest.source_of(nearest.mode.power.as_ref().map(|(_, power)| power));
    let finding = Finding {
        expected: Some(Value::of(Unit::Dbm.to_base(used + gap), Unit::Dbm)),
        arithmetic: Some(format!(
            "{} dBm − {} dBm = {} dB too little",
            decibels(used + gap),
            decibels(used),
            decibels(gap)
        )),
        ..Finding::new(RULE.name, Severity::Warning, location, message)
    };
    let raised = |row: &Row<'_>| {
        let rise = if std::ptr::eq(row, nearest) { gap } else { level(row, claim).map_or(0.0, |own| used + gap - own) };
        Source { power: row.mode.source.power * Gain::from_db(rise), ..row.mode.source }
    };
    shortfall.judged(finding, case, &format!("{} dBm", decibels(used + gap)), raised)
}
