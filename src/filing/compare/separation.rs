use super::case::{Case, Row};
use super::shortfall::{self, Shortfall, Verdict};
use super::{Comparison, listed};
use crate::check::Rule;
use crate::evaluate::Source;
use crate::filing::{Kind, Quantity};
use crate::outcome::{Finding, Severity, Value};
use crate::units::{Distance, Unit};

pub const RULE: Rule = Rule::of_filings(
    "separation",
    "A manual or grant that allows a smaller distance than the calculation rests on",
    "Each distance that a manual or grant tells people to keep for the sake of RF exposure is held against the distance \
     of the exhibit. A larger one is safe, and anything up to 5 mm counts as touching. A manual that gives none, where the \
     exhibit rests on one, is a note; so is a distance in a statement for another market.",
    "The exhibit rests on 20 cm, and the manual says to keep 10 mm from the body.",
);

/// KDB 447498 and 47 CFR 1.1307(b)(3) work with this distance for any that is smaller.
const TOUCHING_MM: f64 = 5.0;
/// Distances that differ by less than this share are one, as 7.8 inches and 20 cm are.
const ROUNDING: f64 = 0.03;

pub fn compare(case: &Case<'_>) -> Comparison {
    let claims = || case.claims_of(Quantity::Distance);
    let mut shortfalls = Vec::new();
    for said in claims() {
        let mm = said.item.value.max(TOUCHING_MM);
        // A document with several distances may mean each for another radio, so only its greatest is held against all.
        let is_greatest = claims().all(|other| !std::ptr::eq(other.by, said.by) || other.item.value <= said.item.value);
        let is_short = |row: &Row<'_>| match &row.mode.distance {
            Some(distance) => mm < distance.value.mm() * (1.0 - ROUNDING),
            None => matches!(shortfall::verdict(case, &[row], |row| at(row, mm)), Verdict::Fails(_)),
        };
        // A radio that is also evaluated at a smaller distance is covered by that row.
        let is_uncovered =
            |row: &&Row<'_>| case.rows.iter().filter(|other| !is_greatest || other.group == row.group).all(is_short);
        let rows: Vec<_> = case.rows.iter().filter(is_uncovered).collect();
        if let Some(nearest) = rows.first().copied() {
            let doubt =
                (!said.item.is_firm).then_some("that distance may be for another market, or not about RF exposure");
            shortfalls.push(Shortfall { said, rows, nearest, gap: -mm, doubt });
        }
    }
    let mut findings = shortfall::findings(shortfalls, |shortfall| word(case, shortfall));

    let in_manual: Vec<_> = claims().filter(|said| said.kind() == Kind::Manual && said.item.is_firm).collect();
    let farthest =
        case.rows.iter().map(|row| (row, row.mode.source.distance)).max_by(|a, b| a.1.mm().total_cmp(&b.1.mm()));
    let needed = farthest.filter(|(_, distance)| distance.mm() > TOUCHING_MM);
    let mut missing = Vec::new();
    match needed.filter(|_| in_manual.is_empty()) {
        Some((row, distance)) if case.has(Kind::Manual) => {
            let message =
                format!("the exhibit rests on {}, and no such distance was found in the manual", distance.rounded());
            findings.push(Finding::new(RULE.name, Severity::Note, row.source_of(row.mode.distance.as_ref()), message));
        }
        Some(_) => missing.push("the filing has no manual".to_owned()),
        None => {}
    }
    let agreed = match needed {
        Some(_) => format!(
            "the manual gives {}, which is no less than the exhibit's",
            listed(in_manual.iter().map(|it| it.item.text()))
        ),
        None => "the exhibit holds for a device that touches the body".to_owned(),
    };
    Comparison { findings, missing, agreed }
}

fn at(row: &Row<'_>, mm: f64) -> Source {
    Source { distance: Distance::from_mm(mm), ..row.mode.source }
}

fn word(case: &Case<'_>, shortfall: &Shortfall<'_, '_>) -> Finding {
    let Shortfall { said, nearest, .. } = *shortfall;
    let (mm, stated) = (said.item.value, said.item.text());
    let used =
        nearest.mode.distance.as_ref().map_or("a greater distance".to_owned(), |it| it.value.rounded().to_string());
    let message = format!("the exhibit rests on {used}, but the {} allows {stated}", said.kind().name());
    let finding = Finding {
        expected: Some(Value::of(mm, Unit::Millimetre)),
        ..Finding::new(RULE.name, Severity::Warning, nearest.source_of(nearest.mode.distance.as_ref()), message)
    };
    shortfall.judged(finding, case, &stated, |row| at(row, mm.max(TOUCHING_MM)))
}
