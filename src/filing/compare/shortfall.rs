//! What the rules on power, gain and distance share: an input of the exhibit that another document makes worse.

use std::ptr;

use super::case::{Case, Row, Said};
use super::listed;
use crate::evaluate::{Method, Source, assess};
use crate::filing::read::Claim;
use crate::outcome::{Effect, Finding, Severity};
use crate::units::significant;

/// A claim that the exhibit does not cover.
pub struct Shortfall<'c, 'a> {
    pub said: &'c Said<'a, Claim>,
    /// The rows for its radio, and the one of them that comes nearest to covering it.
    pub rows: Vec<&'c Row<'a>>,
    pub nearest: &'c Row<'a>,
    /// How far it falls short, in dB.
    pub gap: f64,
    /// Why it may be no mistake.
    pub doubt: Option<&'static str>,
}

/// One finding for each row: from its surest and greatest shortfall, citing the other documents that agree.
pub fn findings<'c, 'a>(
    mut shortfalls: Vec<Shortfall<'c, 'a>>,
    word: impl Fn(&Shortfall<'c, 'a>) -> Finding,
) -> Vec<Finding> {
    shortfalls.sort_by(|a, b| a.doubt.is_some().cmp(&b.doubt.is_some()).then(b.gap.total_cmp(&a.gap)));
    let mut findings: Vec<(&Shortfall<'_, '_>, Finding)> = Vec::new();
    for shortfall in &shortfalls {
        let cited = shortfall.said.item.location.clone().labelled(shortfall.said.kind().name());
        match findings.iter_mut().find(|(first, _)| ptr::eq(first.nearest, shortfall.nearest)) {
            Some((first, finding)) => {
                if first.doubt.is_some() == shortfall.doubt.is_some() && !finding.related.contains(&cited) {
                    finding.related.push(cited);
                }
            }
            None => {
                let mut finding = Finding { effect: Some(Effect::Understates), ..word(shortfall) };
                let scanned = (cited.place.ocr || finding.location.place.ocr)
                    .then_some("the text was recognised from a scan; check the figures on the page");
                finding.caveat = shortfall.doubt.or(scanned).map(str::to_owned);
                finding.severity = if shortfall.doubt.is_some() { Severity::Note } else { finding.severity };
                finding.related.insert(0, cited);
                findings.push((shortfall, finding));
            }
        }
    }
    findings.into_iter().map(|(_, finding)| finding).collect()
}

impl Shortfall<'_, '_> {
    /// Adds what becomes of the verdict when each of the rows has the other document's value.
    pub fn judged(
        &self,
        finding: Finding,
        case: &Case<'_>,
        value: &str,
        changed: impl Fn(&Row<'_>) -> Source,
    ) -> Finding {
        let (severity, consequence) = match verdict(case, &self.rows, changed) {
            Verdict::Passes(ratio) => {
                (Severity::Warning, format!("the device still passes, at {} of the limit", percent(ratio)))
            }
            Verdict::SumInDoubt(sum) => (
                Severity::Warning,
                format!(
                    "the radio still passes alone, but its sum with the others could reach {} of the limit",
                    percent(sum)
                ),
            ),
            Verdict::Fails(ratio) => (Severity::Error, format!("the device fails, at {} of the limit", percent(ratio))),
            Verdict::Inapplicable(why) => (Severity::Error, format!("the exhibit's method does not apply: {why}")),
        };
        Finding { severity, consequence: Some(format!("with {value} {consequence}")), ..finding }
    }
}

pub enum Verdict {
    Passes(f64),
    SumInDoubt(f64),
    Fails(f64),
    Inapplicable(String),
}

/// The worst outcome of some rows with changed inputs. A row whose method never applied is another rule's matter.
pub fn verdict(case: &Case<'_>, rows: &[&Row<'_>], changed: impl Fn(&Row<'_>) -> Source) -> Verdict {
    let (mut worst, mut fails, mut sum) = (0.0_f64, false, 0.0_f64);
    for row in rows {
        let before = assess(case.rules, row.mode.method, &row.mode.source);
        match assess(case.rules, row.mode.method, &changed(row)) {
            Err(why) => return Verdict::Inapplicable(why.to_string()),
            Ok(after) => {
                (worst, fails) = (worst.max(after.ratio()), fails || !after.passes);
                // Exclusion values are not what is added up, but estimates of SAR.
                let rise = before
                    .ok()
                    .filter(|_| row.mode.method != Method::KdbExclusion)
                    .map_or(0.0, |it| after.ratio() - it.ratio());
                sum =
                    row.exhibit.audit.sums.iter().filter(|it| it.passes).map(|it| it.ratio + rise).fold(sum, f64::max);
            }
        }
    }
    match fails {
        true => Verdict::Fails(worst),
        false if sum > 1.0 => Verdict::SumInDoubt(sum),
        false => Verdict::Passes(worst),
    }
}

fn percent(ratio: f64) -> String {
    format!("{} %", significant(ratio * 100.0, if ratio < 0.95 { 2 } else { 3 }))
}

/// Keeps account of which radios a document has borne out, to say what an answer rests on.
#[derive(Default)]
pub struct Support {
    compared: Vec<usize>,
    sources: Vec<String>,
}

impl Support {
    /// Notes that a claim was held against these rows, like with like.
    pub fn add<'r, 'a: 'r>(&mut self, said: &Said<'_, Claim>, rows: impl IntoIterator<Item = &'r Row<'a>>) {
        self.compared.extend(rows.into_iter().map(|row| row.group));
        self.sources.push(format!("the {}", said.kind().name()));
    }

    pub fn sources(&self) -> String {
        listed(&self.sources)
    }

    /// The names of the radios of these rows that no document was held against.
    pub fn lacking<'r, 'a: 'r>(&self, case: &Case<'_>, rows: impl Iterator<Item = &'r Row<'a>>) -> Option<String> {
        let names = rows.filter(|row| !self.compared.contains(&row.group)).map(|row| &case.evaluated[row.group].name);
        Some(listed(names)).filter(|names| !names.is_empty())
    }
}
