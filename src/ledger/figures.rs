//! The fate of each figure.

use std::collections::{HashMap, HashSet};

use super::Disposition;
use crate::build::{DeclaredPower, Evaluation, Model};
use crate::evaluate::antenna;
use crate::infer::wording;
use crate::infer::{Doubt, Reading, Standing};
use crate::outcome::{Fate, LedgerEntry};
use crate::read::{FigureId, Verdict};
use crate::relations::power;
use crate::rules::{Cue, Role, Sourcing};
use crate::units::{Dimension, Interval, brief};

/// The lowest limit on power density of any frequency is this share of that above 1500 MHz.
const LOWEST_LIMIT: f64 = 0.2;
/// A row with so many figures that no heading explains may be a row of results.
const UNKNOWN_ROW: usize = 3;

struct Clerk<'m, 'a> {
    model: &'m Model<'a>,
    reading: &'a Reading<'a>,
    inputs: HashSet<FigureId>,
    terms: HashMap<FigureId, bool>,
    evaluations: HashMap<FigureId, &'m Evaluation<'a>>,
    evaluated_records: HashSet<usize>,
    powers: HashMap<FigureId, &'m DeclaredPower>,
}

pub fn dispositions(model: &Model<'_>) -> Vec<(FigureId, Disposition)> {
    let reading = model.reading;
    let is_derived = |id: &FigureId| matches!(reading.judgement(*id).standing, Standing::Holds | Standing::Wrong);
    let derivations = reading.transcript.ids().filter(is_derived).filter_map(|id| reading.derivation(id));
    let of_evaluation = |it: &Evaluation<'_>| {
        [Some(it.figure), it.inputs.frequency, it.inputs.distance, it.inputs.gain, it.inputs.maximum]
    };
    let clerk = Clerk {
        model,
        reading,
        inputs: derivations
            .flat_map(|it| it.figures())
            .chain(model.evaluations.iter().flat_map(of_evaluation).flatten())
            .collect(),
        terms: model
            .sums
            .iter()
            .flat_map(|sum| &sum.terms)
            .map(|term| (term.figure, term.evaluation.is_some()))
            .collect(),
        evaluations: model.evaluations.iter().map(|it| (it.figure, it)).collect(),
        evaluated_records: model.evaluations.iter().map(|it| reading[it.figure].record).collect(),
        powers: model.powers.iter().map(|it| (it.figure, it)).collect(),
    };
    let is_listed = |id: &FigureId| !reading.transcript.record_of(*id).is_background || clerk.inputs.contains(id);
    reading.transcript.ids().filter(is_listed).map(|id| (id, clerk.disposition(id))).collect()
}

impl Clerk<'_, '_> {
    fn disposition(&self, id: FigureId) -> Disposition {
        let (reading, judgement) = (self.reading, self.reading.judgement(id));
        let mut disposition = match judgement.standing {
            Standing::Wrong => Disposition::new(Fate::Wrong, "it does not follow from its inputs"),
            _ if let Some(reason) = self.open_verdict(id) => Disposition::unread(true, reason),
            Standing::Holds if reading.derivation(id).is_some_and(|it| it.restated().is_some()) => {
                Disposition::new(Fate::Restates, "it agrees with a figure before it")
            }
            _ if let Some(reason) = self.power_left_out(id) => Disposition::unread(true, reason),
            Standing::Holds if reading.role(id) == Role::Limit => {
                Disposition::new(Fate::Verified, "it is the rule's value here")
            }
            Standing::Holds => Disposition::new(Fate::Verified, "it follows from its inputs"),
            _ if self.terms.get(&id) == Some(&true) => {
                Disposition::new(Fate::Restates, "it is a result that a sum takes over")
            }
            _ if self.terms.contains_key(&id) => Disposition::new(Fate::Input, "a sum takes it as it is"),
            Standing::Unread(doubt) => self.unread(id, doubt),
            _ if self.inputs.contains(&id) => Disposition::new(Fate::Input, "a calculation starts from it"),
            Standing::Quoted => Disposition::new(Fate::QuotesRule, "it is a value of the rulebooks"),
            Standing::Primary => self.unused(id),
        };
        if reading[id].has(Cue::Corrected) {
            disposition.reason += "; its role is set in rfaudit.toml";
        }
        disposition
    }

    /// Why an evaluation that draws no error is still no proof.
    fn open_verdict(&self, id: FigureId) -> Option<String> {
        let (reading, model) = (self.reading, self.model);
        if let Some(sum) = model.sums.iter().find(|sum| sum.total == Some(id) && !sum.passes()) {
            let is_resolved =
                reading.playing(Role::Splsr).any(|it| it > id && reading.judgement(it).standing == Standing::Holds);
            return (!is_resolved).then(|| format!("the sum is at {} % of its bound", brief(100.0 * sum.ratio())));
        }
        let evaluation = self.evaluations.get(&id)?;
        let has_limit = evaluation.limit.is_some();
        let is_covered = || model.passes_otherwise(evaluation);
        Some(match evaluation.verdict {
            _ if reading[id].span.is_beside_lost_glyph() => "its row holds glyphs that map to no character".to_owned(),
            _ if evaluation.lineage(reading).iter().any(|it| reading[*it].has(Cue::Damaged)) => {
                "a figure that it rests on is damaged".to_owned()
            }
            Err(reason) if !is_covered() => format!("its method gives no verdict here: {reason}"),
            Ok(verdict) if !verdict.passes && !is_covered() => {
                let admitted = model.admission(evaluation).is_some_and(|(said, _)| said != Verdict::Passes);
                let ground = match () {
                    () if admitted => {
                        "as the report says, so compliance rests on something that is not calculated here"
                    }
                    () if verdict.limit.sourcing == Sourcing::Unverified => {
                        "by a value that has not been verified against the regulation"
                    }
                    () => "by the inputs that were read",
                };
                format!("it is at {} % of its limit, {ground}", brief(100.0 * verdict.ratio))
            }
            Ok(verdict)
                if evaluation.inputs.mhz.is_none()
                    && !has_limit
                    && verdict.ratio > LOWEST_LIMIT
                    && evaluation.method.has_tiers()
                    && evaluation.method.has_distance() =>
            {
                "no frequency was found for it, and at some frequencies it would be over the limit".to_owned()
            }
            _ => return None,
        })
    }

    fn power_left_out(&self, id: FigureId) -> Option<&'static str> {
        let power = self.powers.get(&id).filter(|_| {
            (self.reading.choice(id).evidence > 8 || self.reading.is_in_row(id) || self.reading.unit(id).is_decibel())
                && self.reading.choice(id).evidence >= 8
                && !self.reading[id].has(Cue::RuleValue)
                || self.reading.choice(id).evidence >= 14
        })?;
        // A charger's rating is no radiated power.
        let is_radiated = !self.reading.transcript.cues.has(Cue::Charger)
            || self.model.evaluations.iter().any(|it| it.inputs.chain.is_some());
        match power.excess {
            Some(_) => Some("it is above the power that is evaluated"),
            None => (is_radiated
                && !power.is_evaluated
                && !self.model.evaluations.is_empty()
                && self.reading.choice(id).evidence >= 12)
                .then_some("no evaluation was found for this power"),
        }
    }

    fn unread(&self, id: FigureId, doubt: Doubt) -> Disposition {
        let (reading, figure) = (self.reading, &self.reading[id]);
        let is_evaluated = self.evaluated_records.contains(&figure.record);
        let is_material = match reading.role(id) {
            // The evaluator has its own limit, so a printed one matters only where nothing was evaluated against it.
            Role::Limit => {
                let is_cap = reading.unit(id).is_decibel() && !figure.label.cues.any(&[Cue::Threshold, Cue::Exemption]);
                let has_power = reading.is_in_row(id) && reading.beside(id, Role::Power).next().is_some()
                    || figure.has(Cue::Bound) && reading.setting(id).bounds.is_some();
                !is_cap
                    && (has_power && !is_evaluated
                        || doubt != Doubt::NoInputs
                            && reading.is_in_row(id)
                            && is_evaluated
                            && !figure.has(Cue::RuleValue)
                            && (reading.dimension(id) != Dimension::Power || figure.has(Cue::Threshold)))
            }
            Role::Margin | Role::AllowedGain => doubt != Doubt::NoInputs && !is_evaluated,
            Role::Ratio if doubt == Doubt::NoInputs && figure.has(Cue::RuleValue) => false,
            role if role.is_result() => {
                figure.unit.is_some() || reading.choice(id).evidence >= 7 || doubt != Doubt::NoInputs
            }
            _ => doubt == Doubt::Damaged && self.inputs.contains(&id),
        };
        let role = reading.role(id).name();
        let expected =
            || reading.derivation(id).map_or(String::new(), |it| wording::amount(reading, id, it.value.nominal));
        Disposition::unread(
            is_material,
            match doubt {
                Doubt::NoInputs => format!("the figures from which this {role} follows were not found"),
                Doubt::UnsureInputs => {
                    format!("the likeliest inputs give {}, but they may not be the author's", expected())
                }
                Doubt::MayBeChance => "it follows only from inputs that are unlikely to be the author's".to_owned(),
                Doubt::Damaged => format!("its inputs give {}, but a digit may have been misread", expected()),
            },
        )
    }

    /// A figure that follows from none, and from which none follows.
    fn unused(&self, id: FigureId) -> Disposition {
        let (reading, figure) = (self.reading, &self.reading[id]);
        let is_of_power = figure.has(Cue::PlusMinus)
            && id.0 > 0
            && reading.role(FigureId(id.0 - 1)) == Role::Power
            && reading[FigureId(id.0 - 1)].has(Cue::HasTolerance);
        match reading.role(id) {
            role if is_of_power && (role != Role::Tolerance || reading.choice(id).evidence < 3) => {
                Disposition::unread(true, "it is too great for a tolerance")
            }
            Role::Other if figure.has(Cue::Operand) => Disposition::new(Fate::Input, "it stands in a calculation"),
            Role::Other if figure.label.cues.any(&[Cue::Unrelated, Cue::Calibration]) || figure.unit.is_some() => {
                Disposition::new(Fate::OtherSubject, "it is about something else than exposure")
            }
            Role::Other if figure.has(Cue::InFormula) => {
                Disposition::new(Fate::QuotesRule, "it stands in a quoted formula")
            }
            Role::Other => Disposition::new(Fate::NotAQuantity, "it numbers or names something"),
            Role::Unknown if self.may_be_result(id) => {
                Disposition::unread(true, "it stands where a result would, and nothing says what it is")
            }
            _ if figure.has(Cue::RuleValue) && !reading.is_in_row(id) => {
                Disposition::new(Fate::QuotesRule, "it is a value of the rulebooks")
            }
            Role::Unknown => Disposition::unread(false, "nothing says what it is"),
            Role::Emission if self.is_above_evaluated(id) => {
                Disposition::unread(true, "it is above the field strength that is evaluated")
            }
            Role::Field | Role::Sar if self.is_over_unevaluated(id) => {
                Disposition::unread(true, "it was not held against a limit")
            }
            role => Disposition::new(Fate::Declared, format!("it is a {} that no calculation uses", role.name())),
        }
    }

    /// Whether a figure of no known role stands where a result would: it ends a row of figures that has none.
    fn may_be_result(&self, id: FigureId) -> bool {
        let (reading, figure) = (self.reading, &self.reading[id]);
        let record = reading.transcript.record_of(id);
        let is_unknown = |other: &FigureId| reading.role(*other) == Role::Unknown;
        let is_row = !self.evaluated_records.contains(&figure.record);
        let follows_power = reading.beside(id, Role::Power).any(|power| power < id);
        let is_fraction = |it: &FigureId| is_unknown(it) && !reading[*it].label.cues.any(&[Cue::Whole, Cue::RuleValue]);
        if reading.is_in_row(id) {
            let is_last = record.ids().rfind(|it| is_unknown(it) && !reading[*it].has(Cue::Whole)) == Some(id);
            return is_last
                && is_row
                && (record.ids().filter(is_unknown).count() >= UNKNOWN_ROW
                    || follows_power && record.verdict.is_some());
        }
        // In prose, it ends a run of bare figures: a row whose headings were not understood.
        let adjoins =
            |it: &FigureId| it.0 > 0 && is_unknown(it) && reading[*it].span.adjoins(&reading[FigureId(it.0 - 1)].span);
        let run: Vec<FigureId> = record.ids().rev().skip_while(|it| *it > id).take_while(adjoins).collect();
        let goes_on = record.ids().find(|it| *it > id).is_some_and(|next| adjoins(&next));
        !goes_on
            && run.len() + 1 >= UNKNOWN_ROW + usize::from(!run.iter().all(is_fraction))
            && run.iter().any(is_fraction)
    }

    /// Whether a field strength in prose gives more than any power that is evaluated, even at 1 m.
    fn is_above_evaluated(&self, id: FigureId) -> bool {
        let reading = self.reading;
        let eirp = power::eirp_of(reading.as_input(id), Interval::exact(1e3)).low;
        let is_less = |it: &Evaluation<'_>| {
            it.inputs.chain.is_some()
                && antenna::eirp(it.inputs.source.power, it.inputs.source.gain).mw().max(it.inputs.source.power.mw())
                    < eirp
        };
        !reading.is_in_row(id) && reading.choice(id).evidence >= 14 && self.model.evaluations.iter().all(is_less)
    }

    /// Whether a measured SAR is over its limit. A measured field has an evaluation, or lies below one that has.
    fn is_over_unevaluated(&self, id: FigureId) -> bool {
        let (reading, setting) = (self.reading, self.reading.setting(id));
        let limit = crate::evaluate::limits::sar(reading.rules, setting.tier(), setting.part());
        reading.role(id) == Role::Sar && reading.value(id) > limit.value.w_per_kg()
    }
}

/// An entry with its figure's role, radio and arithmetic.
pub fn described(model: &Model<'_>, id: FigureId, entry: LedgerEntry) -> LedgerEntry {
    let reading = model.reading;
    let derivation = reading.derivation(id);
    LedgerEntry {
        role: (reading.role(id) > Role::Other).then(|| reading.role(id).name().to_owned()),
        radio: reading
            .transcript
            .radios_of(id)
            .iter()
            .find_map(|radio| radio.name.clone())
            .filter(|_| reading.role(id) > Role::Other),
        inputs: derivation.map(|it| wording::inputs(reading, it)).unwrap_or_default(),
        arithmetic: derivation.and_then(|it| wording::arithmetic(reading, id, it)),
        clause: derivation.and_then(wording::clause),
        ..entry
    }
}
