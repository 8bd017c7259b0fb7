//! The `quoted-table` rule.

use super::{Case, Rule};
use crate::evaluate::kdb447498::{self, P50};
use crate::evaluate::rss102::{self, Issue};
use crate::evaluate::{BodyPart, exemption};
use crate::outcome::{Finding, Severity};
use crate::read::quoted::{GridCell, LevelCell, LevelRow};
use crate::rules::{Limit, Regulator, Table, Tier};
use crate::units::{Dimension, Frequency, Interval, Power, Unit, brief};

pub const RULE: Rule = Rule {
    name: "quoted-table",
    summary: "A cell of a quoted regulatory table is wrong",
    manual: "Most reports reprint the limits or thresholds that they apply. Each cell is compared with the \
        regulation, since a wrong one tends to live on in a lab's template.",
    example: "The public limit for 1.34–30 MHz is quoted as 180/f; it is 180/f².",
    reference: Some("47 CFR 1.1310 Table 1; KDB 447498 D01 Appendices A and B; RSS-102; 1999/519/EC"),
};

/// A quoted table is known by this share of its cells, so that one of another edition or country is left alone.
const LEAST_SHARE: f64 = 0.7;
/// The averaging times in minutes that end a row.
const MINUTES: [f64; 2] = [6.0, 30.0];

pub fn check(case: &Case<'_>) -> Vec<Finding> {
    let levels = case.transcript.quoted.levels.iter().flat_map(|rows| wrong_levels(case, rows));
    let findings = levels.chain(case.transcript.quoted.grids.iter().flat_map(|cells| wrong_thresholds(case, cells)));
    // Among so many small figures, OCR nearly always misreads one.
    findings.map(|it| if it.location.place.ocr { Finding { severity: Severity::Note, ..it } } else { it }).collect()
}

/// The cells that differ from the rulebook that the table follows best.
fn wrong_levels(case: &Case<'_>, rows: &[LevelRow]) -> Vec<Finding> {
    let audiences = [Regulator::Fcc, Regulator::Ised, Regulator::Eu]
        .into_iter()
        .flat_map(|regulator| [Tier::General, Tier::Occupational].map(|tier| (regulator, tier)));
    let books = audiences.map(|(regulator, tier)| case.rules.reference_levels(regulator, tier).collect::<Vec<_>>());
    let books = books.chain(["fcc.exempt.erp", "ised.exempt.eirp"].map(|id| vec![case.rules.table(id)]));
    let is_time = |row: &LevelRow, index: usize| {
        index + 1 == row.cells.len()
            && row.cells[index].exponents == [0.0]
            && MINUTES.contains(&row.cells[index].coefficient.value)
    };
    let is_limit = |row: &LevelRow, index: usize| {
        !is_time(row, index) && row.from.mhz() >= 0.1 && row.from.mhz() < 15e3 && row.cells.len() <= 5
    };
    let cells: Vec<_> = rows
        .iter()
        .flat_map(|row| (0..row.cells.len()).filter(move |index| is_limit(row, *index)).map(move |index| (row, index)))
        .collect();
    let wrong_in = |book: &[&Table], density: Unit| -> Vec<(&LevelRow, usize)> {
        cells
            .iter()
            .copied()
            .filter(|(row, index)| !book.iter().any(|table| quotes(&row.cells[*index], row, table, density)))
            .collect()
    };
    let variants = books.flat_map(|book| {
        [Unit::MilliwattPerCm2, Unit::WattPerM2].map(|density| (wrong_in(&book, density), book.clone(), density))
    });
    let Some((wrong, book, density)) = variants.min_by_key(|(wrong, ..)| wrong.len()) else {
        return Vec::new();
    };
    if cells.len() < 4 || (wrong.len() as f64) > (1.0 - LEAST_SHARE) * cells.len() as f64 {
        return Vec::new();
    }
    let times = rows.iter().filter_map(|row| row.cells.last().filter(|_| is_time(row, row.cells.len() - 1)));
    let audience = book.first().and_then(|table| table.limits).filter(|it| it.regulator == Regulator::Fcc);
    let wrong_time = audience.and_then(|it| wrong_time(times, it.tier));
    wrong.into_iter().filter_map(|(row, index)| wrong_level(row, index, &book, density)).chain(wrong_time).collect()
}

/// The FCC averages over 30 minutes for the public, and over 6 for workers.
fn wrong_time<'c>(times: impl Iterator<Item = &'c LevelCell>, tier: Tier) -> Option<Finding> {
    let (right, who) = if tier == Tier::General { (MINUTES[1], "general") } else { (MINUTES[0], "occupational") };
    let mut wrong = times.filter(|cell| cell.coefficient.value != right);
    let first = wrong.next()?;
    let finding = Finding::warning(
        &RULE,
        &first.span,
        format!("the {who} limits are averaged over {right} minutes, not {}", first.span.quote()),
    );
    Some(wrong.fold(finding, |finding, cell| finding.with("likewise", &cell.span)))
}

/// Whether a cell gives the table's value throughout its row, with power densities in the unit `density`.
fn quotes(cell: &LevelCell, row: &LevelRow, table: &Table, density: Unit) -> bool {
    let (from, to) = (row.from.mhz(), row.to.mhz());
    let unit = if table.unit.dimension() == Dimension::PowerDensity { density } else { table.unit };
    let coefficient = if cell.coefficient.is_whole() {
        Interval::exact(cell.coefficient.value).widened(2e-3)
    } else {
        cell.coefficient.as_result()
    };
    let coefficient = if cell.divides { coefficient.map(f64::recip) } else { coefficient };
    let gives = |exponent: f64, mhz: f64| {
        table
            .at::<f64>(Frequency::from_mhz(mhz))
            .is_ok_and(|right| (coefficient * mhz.powf(exponent)).meets(Interval::exact(unit.express(right.value))))
    };
    let inside = [0.3, 0.7].map(|share| from * (to / from).powf(share));
    cell.exponents.iter().any(|exponent| inside.iter().all(|mhz| gives(*exponent, *mhz)))
}

/// The finding for a cell, which stands for the one quantity that the rest of its row leaves over.
fn wrong_level(row: &LevelRow, index: usize, book: &[&Table], density: Unit) -> Option<Finding> {
    let (cell, middle) = (&row.cells[index], (row.from.mhz() * row.to.mhz()).sqrt());
    let is_quoted = |table: &Table| row.cells.iter().any(|other| quotes(other, row, table, density));
    let left_over = book.iter().filter(|table| !is_quoted(table) && table.limits.is_none_or(|it| !it.superseded));
    let rows = left_over.filter_map(|table| Some((table, table.rows.iter().find(|it| it.mhz.contains(middle))?)));
    let (table, right) = rows.min_by(|(_, a), (_, b)| {
        let remoteness = |coefficient: f64| (coefficient / cell.coefficient.value).ln().abs();
        remoteness(a.coefficient * a.divisor).total_cmp(&remoteness(b.coefficient * b.divisor))
    })?;
    let formula = match (right.exponent, right.divisor) {
        (0.0, _) => brief(right.coefficient),
        (1.0, 1.0) => format!("{}·f", brief(right.coefficient)),
        (1.0, divisor) => format!("f/{}", brief(divisor)),
        (-1.0, _) => format!("{}/f", brief(right.coefficient)),
        (-2.0, _) => format!("{}/f²", brief(right.coefficient)),
        (exponent, _) => format!("{}·f^{exponent}", brief(right.coefficient)),
    };
    let message = format!(
        "the limit from {} to {} is {formula} {}, not {}",
        row.from,
        row.to,
        table.unit.symbol(),
        cell.span.quote()
    );
    let finding =
        Finding::warning(&RULE, &cell.span, message).under(&table.by_row::<f64>(right, Frequency::from_mhz(middle)));
    let is_square_lost = right.exponent == -2.0 && cell.exponents == [-1.0];
    Some(if is_square_lost { finding.because("the square was lost") } else { finding })
}

/// The cells that differ from the published table that the grid follows best.
fn wrong_thresholds<'a>(case: &Case<'a>, cells: &[GridCell]) -> Vec<Finding> {
    let rules = case.rules;
    let kdb =
        |cell: &GridCell, part| kdb447498::threshold(rules, cell.frequency, cell.distance, part, P50::Rounded).ok();
    let rss = |cell: &GridCell, issue| {
        let table =
            rss102::sar_exemption(rules, issue, cell.frequency, cell.distance, Tier::General, BodyPart::HeadAndTrunk)
                .ok()?;
        Some(table.map(|read| read.by_column))
    };
    type Published<'t, 'a> = &'t dyn Fn(&GridCell) -> Option<Limit<'a, Power>>;
    let tables: [Published<'_, 'a>; 5] = [
        &|cell| kdb(cell, BodyPart::HeadAndTrunk),
        &|cell| kdb(cell, BodyPart::Extremity),
        &|cell| exemption::sar_based(rules, cell.frequency, cell.distance, BodyPart::HeadAndTrunk).ok(),
        &|cell| rss(cell, Issue::Five),
        &|cell| rss(cell, Issue::Six),
    ];
    let differs = |(cell, right): &(&GridCell, Limit<'a, Power>)| {
        (cell.value.value - right.value.mw()).abs() > 1.0 + 2e-3 * right.value.mw()
    };
    let wrong_in = |table: Published<'_, 'a>| {
        let compared: Vec<_> = cells.iter().filter_map(|cell| Some((cell, table(cell)?))).collect();
        let wrong: Vec<_> = compared.iter().copied().filter(differs).collect();
        (compared.len() - wrong.len(), wrong)
    };
    let finding = |(cell, right): (&GridCell, Limit<'a, Power>)| {
        let message = format!(
            "the threshold at {} and {} is {} mW, not {}",
            cell.frequency,
            cell.distance,
            right.value.mw().round(),
            cell.span.quote()
        );
        Finding::warning(&RULE, &cell.span, message).expecting(right.value.mw().round(), Unit::Milliwatt).under(&right)
    };
    let best = tables.into_iter().map(wrong_in).max_by_key(|(right, _)| *right);
    best.filter(|(right, _)| *right as f64 >= LEAST_SHARE * cells.len() as f64)
        .into_iter()
        .flat_map(|(_, wrong)| wrong)
        .map(finding)
        .collect()
}
