//! Weighs the three accounts of a figure: it follows from others, it was meant to and is wrong, or it stands alone.

use super::Reading;
use super::columns::Precedent;
use super::derivation::{self, Derivation, Search};
use super::links;
use crate::read::FigureId;
use crate::relations::Slip;
use crate::rules::{Cue, Role, Score};
use crate::units::{Dimension, Interval};

/// About one figure in thirty is wrong.
const MISTAKE: Score = 5;
/// Several slips are tried on each figure, so one must fit by this many bits more.
const CHANCE: Score = 3;
/// What it costs to leave a result unexplained, and to take a figure for primary where it could follow from others.
const UNEXPLAINED: Score = 11;
const PRIMARY: Score = 8;
/// By this much a finding must beat every innocent account, and a pass every guilty one.
const MARGIN: Score = 2;
/// No agreement is worth more. A wrong figure is as likely as not within a factor of 30 of the right one.
const MOST_BITS: f64 = 8.0;
const SPREAD: f64 = 3.4;
const REMOTE: Score = 5;

#[derive(Debug, Clone)]
pub struct Judgement<'r> {
    pub standing: Standing,
    /// The one that holds, or else the one that was to be expected.
    pub derivation: Option<Derivation<'r>>,
    /// What reproduces a wrong figure beyond chance.
    pub slip: Option<Slip>,
    pub score: Score,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    /// It follows from no other figure, and need not.
    Primary,
    Holds,
    Wrong,
    /// It equals a value of the rulebooks, and is not applied to the device here.
    Quoted,
    Unread(Doubt),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Doubt {
    /// What it should follow from was not found.
    NoInputs,
    /// It does not follow from the likeliest inputs, but those may not be the author's.
    UnsureInputs,
    /// It follows from unlikely inputs, which may be chance.
    MayBeChance,
    /// A digit of it or of an input may have been misread.
    Damaged,
}

impl Judgement<'_> {
    pub const PRIMARY: Self = Self { standing: Standing::Primary, derivation: None, slip: None, score: 0 };
}

/// How improbable it is that a wrong figure meets a value, in bits.
pub fn agreement(printed: Interval, value: Interval) -> Score {
    let width = |it: Interval| if it.low * it.high > 0.0 { (it.high / it.low).ln().abs() } else { SPREAD };
    (SPREAD / (width(printed) + width(value)).max(1e-9)).log2().clamp(0.0, MOST_BITS) as Score
}

pub fn judge<'a>(reading: &Reading<'a>, id: FigureId, precedent: &Precedent) -> Judgement<'a> {
    let role = reading.role(id);
    let is_judged = role > Role::Other || reading[id].result_of.is_some() && !reading[id].has(Cue::InName);
    if !is_judged || reading.transcript.record_of(id).is_background {
        return Judgement::PRIMARY;
    }
    let trial = Trial { reading, id, printed: reading.as_result(id), precedent };
    let quick = derivation::all(reading, id, Search::Quick);
    let may_be_primary = role < Role::Wavelength && reading[id].result_of.is_none() && reading[id].restates.is_none();
    match trial.innocent(&quick) {
        Some((derivation, score)) if trial.cost(derivation) <= 3 && score >= 0 && !derivation.is_written() => {
            trial.holds(derivation, score)
        }
        None if may_be_primary && precedent.is_empty() && quick.iter().all(|it| it.cost > 2) => Judgement::PRIMARY,
        // A limit that nothing calls one must be plain to see.
        _ if role == Role::Limit && (reading.choice(id).evidence < 10 || trial.alone().0 == Standing::Quoted)
            || may_be_primary && !quick.iter().any(|it| it.cost <= 2) && precedent.is_empty() =>
        {
            trial.weigh(&quick)
        }
        _ => trial.weigh(&derivation::all(reading, id, Search::Full)),
    }
}

struct Trial<'t, 'a> {
    reading: &'t Reading<'a>,
    id: FigureId,
    printed: Interval,
    precedent: &'t Precedent,
}

impl<'a> Trial<'_, 'a> {
    /// What the other rows of a column bear out costs nothing more.
    fn cost(&self, derivation: &Derivation<'_>) -> Score {
        self.precedent.cost_of(self.reading, self.id, derivation)
    }

    fn bits(&self, derivation: &Derivation<'_>) -> Score {
        let bits = agreement(self.printed, derivation.value);
        // A limit is one of a few known numbers, however many digits it has.
        if self.reading.role(self.id) == Role::Limit {
            bits.clamp(4, if self.reading[self.id].has(Cue::RuleValue) { 6 } else { 8 })
        } else {
            bits
        }
    }

    fn best<'d>(
        &self,
        derivations: impl DoubleEndedIterator<Item = &'d Derivation<'a>>,
    ) -> Option<(&'d Derivation<'a>, Score)> {
        let fitting = derivations.filter(|it| it.value.meets(self.printed));
        fitting
            .rev()
            .map(|it| (it, self.bits(it) - self.cost(it)))
            .max_by_key(|(it, score)| (score - self.cost(it), *score))
    }

    /// The best derivation that holds. A formula says more than the bare arithmetic does.
    fn innocent<'d>(&self, derivations: &'d [Derivation<'a>]) -> Option<(&'d Derivation<'a>, Score)> {
        let innocent = || derivations.iter().filter(|it| it.slip.is_none());
        let as_written = self.best(innocent().filter(|it| it.is_written()));
        // What the written arithmetic does not give, only the plainest reading of the formula can excuse.
        let is_belied = as_written.is_none() && innocent().any(|it| it.is_written() && self.remoteness(it) == 0);
        let by_formula = self.best(innocent().filter(|it| !it.is_written() && (!is_belied || self.cost(it) <= 1)));
        match (by_formula, as_written) {
            (Some((formula, score)), Some((_, written))) if self.cost(formula) <= 6 => {
                Some((formula, score.max(written)))
            }
            (formula, written) => written.or(formula),
        }
    }

    /// The likeliest derivation whatever is printed; of several, the one that comes nearest.
    fn expected<'d>(&self, derivations: &'d [Derivation<'a>]) -> Option<&'d Derivation<'a>> {
        let innocent = || derivations.iter().filter(|it| it.slip.is_none());
        let is_stepped = |it: &Derivation<'_>| {
            self.reading.role(self.id) == Role::Power && it.power().is_some_and(|chain| !chain.fresh_steps().is_empty())
        };
        let rank =
            |it: &Derivation<'_>| 4 * self.cost(it) + Score::from(it.is_written()) * 6 + Score::from(is_stepped(it));
        let least = innocent().map(rank).min()?;
        let first = innocent().find(|it| rank(it) == least)?;
        let remoteness = |it: &&Derivation<'_>| (it.value.nominal / self.printed.nominal).abs().ln().abs();
        let rivals = innocent()
            .filter(|it| rank(it) == least && !std::ptr::eq(it.relation, first.relation) && first.restated().is_none());
        std::iter::once(first).chain(rivals).min_by(|a, b| remoteness(a).total_cmp(&remoteness(b)))
    }

    fn holds(&self, derivation: &Derivation<'a>, score: Score) -> Judgement<'a> {
        // An input gains little from being found again.
        let is_repeated = derivation.restated().is_some() && self.reading[self.id].restates.is_none();
        let score = if is_repeated { score.min(4) } else { score };
        Judgement { standing: Standing::Holds, derivation: Some(derivation.clone()), slip: None, score }
    }

    fn weigh(&self, derivations: &[Derivation<'a>]) -> Judgement<'a> {
        let (reading, id) = (self.reading, self.id);
        let (alone, cost_alone) = self.alone();
        // A far-fetched way to a figure that may be primary says no more than that it is primary.
        let is_at_hand = |it: &Derivation<'_>| it.figures().all(|input| reading[input].record == reading[id].record);
        let is_plain = alone == Standing::Primary && self.expected(derivations).is_some_and(is_at_hand);
        let innocent = self.innocent(derivations).filter(|(_, score)| *score >= 0 || !is_plain);
        let expected = self.expected(derivations);
        let doubt = self.doubt();

        let slipped =
            self.best(derivations.iter().filter(|it| it.slip.is_some())).filter(|(it, _)| self.bits(it) > CHANCE);
        let by_method = slipped.and_then(|(it, score)| Some((it.slip?, score)));
        let by_pen = expected.filter(|it| self.bits(it) > CHANCE && !it.value.meets(self.printed)).and_then(|it| {
            let slip = Slip::of_pen(
                it.value,
                reading.number(id),
                reading.unit(id),
                reading[id].unit.is_some() && self.precedent.is_empty(),
            )?;
            Some((slip, self.bits(it) - self.cost(it)))
        });
        let slip = [by_pen, by_method].into_iter().flatten().max_by_key(|(_, score)| *score);
        let guesswork = |it: &Derivation<'_>| {
            if it.cost >= 4 && it.arguments.iter().any(|it| it.parts.is_empty()) { MARGIN } else { 0 }
        };
        let plain = expected.map(|it| -MISTAKE - self.cost(it) - doubt - self.remoteness(it) - guesswork(it));
        // That other inputs give a figure which the likeliest are far from says that those are the wrong ones.
        let remoteness = |slip: Slip| {
            expected.filter(|_| matches!(slip, Slip::OtherInput(_))).map_or(0, |it| 2 * self.remoteness(it))
        };
        let guilty = plain
            .max(slip.map(|(slip, score)| {
                score - MISTAKE - CHANCE - doubt - remoteness(slip) - expected.map_or(0, |it| 2 * guesswork(it))
            }))
            .filter(|_| expected.is_some());
        let slip = slip.filter(|(_, score)| Some(score - MISTAKE - CHANCE) >= plain).map(|(slip, _)| slip);

        let judgement = |standing, score| Judgement { standing, derivation: expected.cloned(), slip, score };
        match (innocent, guilty) {
            (Some((derivation, score)), _)
                if guilty.is_none_or(|it| score >= it + MARGIN)
                    && score >= self.least_to_hold(alone)
                    && (score >= 0 || expected.is_none_or(|it| self.cost(derivation) <= self.cost(it) + MARGIN)) =>
            {
                self.holds(derivation, score)
            }
            (_, Some(score)) if score >= innocent.map_or(-cost_alone, |it| it.1.max(-cost_alone)) + MARGIN => {
                match expected.is_some_and(|it| self.may_be_misread(it)) {
                    true => judgement(Standing::Unread(Doubt::Damaged), score),
                    false => judgement(Standing::Wrong, score),
                }
            }
            _ if alone != Standing::Unread(Doubt::NoInputs) => Judgement { standing: alone, ..Judgement::PRIMARY },
            (Some(_), _) => judgement(Standing::Unread(Doubt::MayBeChance), -MISTAKE),
            (None, Some(_)) => judgement(Standing::Unread(Doubt::UnsureInputs), -MISTAKE - MARGIN),
            (None, None) => judgement(alone, -MISTAKE),
        }
    }

    /// What it costs that a figure lies further from the right one than a mistake without a known cause does.
    fn remoteness(&self, expected: &Derivation<'_>) -> Score {
        let remoteness = (expected.value.nominal / self.printed.nominal).abs().ln().abs();
        if expected.is_written() {
            return if remoteness > 3.0 * SPREAD { REMOTE } else { 0 };
        }
        let is_remote = remoteness > SPREAD;
        let (reading, id) = (self.reading, self.id);
        let is_named = reading.choice(id).evidence
            >= match reading.role(id) {
                Role::ExclusionValue => 7,
                Role::Limit => 14,
                _ => 15,
            };
        let is_plain = expected.cost <= 3
            && is_named
            && (reading.role(id) >= Role::Limit || expected.cost == 0)
            && reading.role(id) != Role::Margin
            && !reading.transcript.record_of(id).is_guessed;
        if is_remote && !is_plain && self.precedent.is_empty() && self.reading[self.id].restates.is_none() {
            REMOTE
        } else {
            0
        }
    }

    fn least_to_hold(&self, alone: Standing) -> Score {
        let is_limit_of_prose = self.reading.role(self.id) == Role::Limit && !self.reading.is_in_row(self.id);
        if matches!(alone, Standing::Unread(_)) { -MARGIN - Score::from(!is_limit_of_prose) } else { 0 }
    }

    /// What the figure is if it follows from no other, and what that account costs.
    fn alone(&self) -> (Standing, Score) {
        let (reading, id, figure) = (self.reading, self.id, &self.reading[self.id]);
        let unexplained = (Standing::Unread(Doubt::NoInputs), UNEXPLAINED);
        match reading.role(id) {
            _ if figure.result_of.is_some() && reading.role(id).is_result() => unexplained,
            _ if figure.result_of.is_some()
                || figure.restates.is_some_and(|first| reading.role(first) == reading.role(id)) =>
            {
                (Standing::Primary, UNEXPLAINED)
            }
            Role::Limit if self.is_applied() => unexplained,
            Role::Limit if figure.has(Cue::RuleValue) => (Standing::Quoted, 0),
            Role::Limit => (Standing::Unread(Doubt::NoInputs), MISTAKE),
            // A SAR or a field may have been measured.
            Role::Sar | Role::Field => (Standing::Primary, PRIMARY + 1),
            Role::Wavelength | Role::RegionEdge => (Standing::Primary, PRIMARY + 2),
            role if role.is_result() => unexplained,
            _ => (Standing::Primary, PRIMARY),
        }
    }

    /// Whether a limit is applied to the device, and not only quoted. It is a heuristic: in a row, that it stands with a
    /// power or a result; in prose, that it is the only limit of its kind which the device's figures could be held to.
    fn is_applied(&self) -> bool {
        let (reading, id, figure) = (self.reading, self.id, &self.reading[self.id]);
        let record = reading.transcript.record_of(id);
        let has = |is_it: &dyn Fn(Role) -> bool| {
            record.ids().any(|other| is_it(reading.role(other)) && links::doubt(reading, other) <= 1)
        };
        if reading.is_in_row(id) {
            return has(&|role| role.is_result() || role == Role::Power)
                || !figure.has(Cue::RuleValue) && has(&|role| role == Role::Frequency);
        }
        if reading
            .beside(id, Role::Power)
            .any(|power| reading.number(power) == reading.number(id) && reading.unit(power) == reading.unit(id))
        {
            return false;
        }
        let is_compared = reading.setting(id).bounds.is_some() && figure.has(Cue::Bound);
        let is_rival = |other: &FigureId| {
            reading.dimension(*other) == reading.dimension(id)
                && (reading[*other].record == figure.record || !has(&Role::is_exposure))
                && (reading.is_in_row(*other) || !reading.as_input(*other).meets(self.printed))
        };
        let is_level = !matches!(reading.dimension(id), Dimension::Power | Dimension::Ratio | Dimension::Sar);
        let is_only = is_level && !reading.playing(Role::Limit).take(400).any(|other| other != id && is_rival(&other));
        let is_own = !figure.has(Cue::RuleValue)
            && figure.unit.is_some()
            && (is_level
                || has(&|role| {
                    if reading.dimension(id) == Dimension::Sar {
                        role == Role::Sar
                    } else {
                        role == Role::Power || role == Role::Frequency
                    }
                }));
        is_compared || !figure.label.around.has(Cue::Conditional) && (is_own || is_only)
    }

    /// What speaks for a misreading rather than a mistake.
    fn doubt(&self) -> Score {
        let (reading, id) = (self.reading, self.id);
        let record = reading.transcript.record_of(id);
        let others = || record.ids().filter(|other| *other != id && reading.is_in_row(id));
        let unknown = others()
            .filter(|other| *other < id && reading.role(*other) == Role::Unknown && !reading[*other].has(Cue::Whole))
            .count();
        let is_keyed = |other: &FigureId| {
            reading[*other].statement + 6 >= reading[id].statement
                && !reading[*other].label.cues.any(&[Cue::Whole, Cue::Stray, Cue::Operand])
        };
        let is_loose = !reading.is_in_row(id) && reading[id].result_of.is_none() && reading.role(id).is_exposure();
        let unknown = unknown
            + reading
                .beside(id, Role::Unknown)
                .filter(|other| is_loose && *other < id && is_keyed(other))
                .count()
                .min(1);
        let is_borne_out = others().any(|other| {
            reading.judgement(other).standing == Standing::Holds
                && reading.judgement(other).score > 5
                && !reading[other].has(Cue::RuleValue)
                || reading.role(other) == Role::Limit && reading.judgement(other).standing == Standing::Holds
        });
        let guessed = if record.is_guessed { 7 - 6 * Score::from(is_borne_out) } else { 0 };
        // A role that the words are against has to hold to be believed.
        let against = reading[id].likeliest().evidence - reading.choice(id).evidence;
        let unnamed = if reading.choice(id).evidence < 6 { 3 } else { 0 };
        self.precedent.doubt(links::doubt(reading, id) + unnamed + against + guessed + 3 * unknown.min(2) as Score)
    }

    /// Whether one misread digit, or a lost point or sign, would explain the mismatch in text that may be damaged.
    fn may_be_misread(&self, expected: &Derivation<'_>) -> bool {
        let (reading, figure) = (self.reading, &self.reading[self.id]);
        let has_damaged_input = expected.figures().any(|input| reading[input].has(Cue::Damaged));
        let is_one_digit_off = || {
            let printed: String =
                figure.span.text().chars().take_while(|it| matches!(it, '0'..='9' | '.' | '-')).collect();
            let (right, decimals) = (
                reading.unit(self.id).express(expected.value.nominal),
                printed.split_once('.').map_or(0, |it| it.1.len()),
            );
            (decimals..=decimals + 4).any(|places| strsim::levenshtein(&printed, &format!("{right:.places$}")) <= 1)
        };
        has_damaged_input || figure.has(Cue::Damaged) || figure.may_be_damaged() && is_one_digit_off()
    }
}
