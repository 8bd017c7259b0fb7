//! The powers that a formula may have been given: a printed one, times the factors that the report states.

use super::derivation::{Argument, Search};
use super::links::{self, Link};
use super::{Reading, Standing, arguments};
use crate::read::FigureId;
use crate::relations::Slip;
use crate::relations::power::{self, Factor, Reference, Wanted};
use crate::rules::{Cue, Cues, Role, Score};
use crate::units::{Interval, Unit};

/// The most printed powers that are tried, and the most figures for each factor.
const MOST_SOURCES: usize = 7;
const MOST_FACTORS: usize = 3;
const MOST_ARGUMENTS: usize = 28;
/// Field strengths are measured at 3 m unless the report says otherwise.
const USUAL_RANGE_MM: f64 = 3e3;

/// A power from its first printed value to its use.
#[derive(Debug, Clone)]
pub struct PowerChain {
    /// The primary figure: a power, a field strength, or the total of several chains.
    pub root: FigureId,
    pub root_mw: f64,
    /// Where the root is taken, if the report says.
    pub root_reference: Option<Reference>,
    /// The last printed power on the way.
    pub last: FigureId,
    pub reference: Option<Reference>,
    pub steps: smallvec::SmallVec<[Step; 2]>,
    /// How many of the steps came before the last printed power.
    printed_steps: usize,
}

#[derive(Debug, Clone, Copy)]
pub struct Step {
    pub factor: Factor,
    pub figure: Option<FigureId>,
    /// What the power is multiplied by, and what it would be without a slip in the figure.
    pub value: Interval,
    pub right: f64,
}

impl PowerChain {
    /// The chain that ends in a printed power or field strength.
    pub fn of(reading: &Reading<'_>, id: FigureId) -> Self {
        let judgement = reading.judgement(id);
        let derived =
            judgement.derivation.as_ref().filter(|_| matches!(judgement.standing, Standing::Holds | Standing::Wrong));
        let labelled = Reference::named_by(reading[id].label.cues);
        // A weak match does not make a power radiated that its label does not call so.
        let is_chance = |chain: &&Self| {
            labelled.is_none()
                && judgement.score < 3
                && !chain.fresh_steps().is_empty()
                && chain.reference != chain.root_reference
                && judgement.standing == Standing::Holds
        };
        if let Some(chain) = derived.and_then(|it| it.power()).filter(|chain| !is_chance(chain)) {
            let is_renamed = chain.reference.is_none() && labelled.is_some();
            let root_reference = if is_renamed { labelled } else { chain.root_reference };
            return Self {
                last: id,
                printed_steps: chain.steps.len(),
                root_reference,
                reference: chain.reference.or(labelled),
                ..chain.clone()
            };
        }
        // An operand, or a power in a later sentence, goes on from the power that it repeats.
        let is_repeated = |other: &FigureId| {
            *other < id && (reading.number(*other), reading.unit(*other)) == (reading.number(id), reading.unit(id))
        };
        if let Some(earlier) = reading.beside(id, Role::Power).rfind(is_repeated).filter(|_| {
            reading[id].operand_of.is_some()
                || !reading.is_in_row(id)
                    && reading.number(id).digits > 1
                    && !reading[id].has(Cue::HasTolerance)
                    && !reading.unit(id).is_decibel()
        }) {
            let chain = Self::of(reading, earlier);
            return Self { last: id, printed_steps: chain.steps.len(), ..chain };
        }
        // A tune-up maximum just above an EIRP is an EIRP too.
        let is_just_below =
            |other: &FigureId| *other < id && (1.0..2.0).contains(&(reading.value(id) / reading.value(*other)));
        let earlier = reading.beside(id, Role::Power).rfind(|other| *other < id).filter(is_just_below);
        let is_from_it = |eirp: &FigureId| {
            reading
                .beside(id, Role::Gain)
                .any(|gain| (reading.as_input(id) * reading.as_input(gain)).meets(reading.as_result(*eirp)))
        };
        let inherited =
            earlier.filter(|eirp| !is_from_it(eirp) && reading[id].has(Cue::TuneUp) && reading.is_in_row(id));
        let reference = labelled.or_else(|| Self::of(reading, inherited?).reference);
        Self {
            root: id,
            root_mw: reading.corrected(id),
            root_reference: reference,
            last: id,
            reference,
            steps: Default::default(),
            printed_steps: 0,
        }
    }

    /// The steps since the last printed power.
    pub fn fresh_steps(&self) -> &[Step] {
        &self.steps[self.printed_steps..]
    }

    pub fn step(&self, factor: Factor) -> Option<&Step> {
        self.steps.iter().find(|step| step.factor == factor)
    }

    pub fn is_radiated(&self) -> bool {
        matches!(self.reference, Some(Reference::Eirp | Reference::Erp))
    }

    /// Its value from the primary figures, in mW.
    pub fn primary_mw(&self) -> f64 {
        self.steps.iter().fold(self.root_mw, |power, step| power * step.right)
    }
}

pub fn gather(reading: &Reading<'_>, id: FigureId, wanted: Wanted, search: Search) -> Vec<Argument> {
    let is_power = wanted == Wanted::AsLabelled;
    let builder = Builder { reading, id, wanted, search, to: is_power.then(|| reading[id].label.cues) };
    let mut arguments = builder.sources();
    search.prune(&mut arguments, MOST_SOURCES);
    if arguments.is_empty() {
        return arguments;
    }
    for (factor, role) in Factor::OPTIONAL {
        let links = builder.factor_links(role);
        if !links.is_empty() {
            arguments = arguments.into_iter().flat_map(|it| builder.optional(it, factor, &links)).collect();
            search.prune(&mut arguments, MOST_ARGUMENTS / 2);
        }
    }
    let gains = builder.factor_links(Role::Gain);
    let mut arguments: Vec<Argument> = arguments.into_iter().flat_map(|it| builder.referenced(it, &gains)).collect();
    if is_power {
        arguments.iter_mut().for_each(|argument| argument.cost += builder.cost_of_claim(argument));
    }
    search.prune(&mut arguments, MOST_ARGUMENTS);
    if search == Search::Full {
        let likeliest = arguments.iter().filter(|it| it.slip.is_none()).take(2);
        let slips: Vec<_> = likeliest.flat_map(|argument| builder.slips(argument)).collect();
        arguments.extend(slips);
    }
    arguments
}

struct Builder<'b, 'a> {
    reading: &'b Reading<'a>,
    id: FigureId,
    wanted: Wanted,
    search: Search,
    /// The label of the figure on trial, if that is a power.
    to: Option<Cues>,
}

impl Builder<'_, '_> {
    fn sources(&self) -> Vec<Argument> {
        let (reading, id) = (self.reading, self.id);
        let wanted = |role| links::Wanted {
            must_precede: self.to.is_some(),
            looks_further: self.search == Search::Full,
            ..links::Wanted::any(role)
        };
        let twin = reading[id].restates.filter(|first| reading.role(*first) == Role::Power && self.to.is_some());
        let links = match twin {
            Some(figure) => vec![Link { figure, cost: 0, is_outranked: false }],
            None => links::to(reading, id, wanted(Role::Power)),
        };
        let has_power = links.iter().any(|link| link.cost == 0);
        let mut sources: Vec<Argument> = Vec::new();
        for link in links.into_iter().take(MOST_SOURCES) {
            let chain = PowerChain::of(reading, link.figure);
            let stated = arguments::stated(reading, link).map(|it| self.as_converted(link.figure, it));
            sources.extend(stated.map(|it| Argument { power: Some(chain.clone()), ..it }));
        }
        let emissions = links::to(
            reading,
            id,
            links::Wanted { must_precede: self.to.is_some() && !reading.is_in_row(id), ..wanted(Role::Emission) },
        )
        .into_iter()
        .filter(|_| twin.is_none());
        for link in emissions.take(MOST_FACTORS) {
            let ranges = links::to(reading, link.figure, links::Wanted::any(Role::Range));
            let range = ranges.first().map(|range| (range.figure, reading.as_input(range.figure)));
            let value =
                power::eirp_of(reading.as_input(link.figure), range.map_or(Interval::exact(USUAL_RANGE_MM), |it| it.1));
            let (root, reference) = (link.figure, Some(Reference::Eirp));
            let chain = PowerChain {
                root,
                root_mw: value.nominal,
                root_reference: reference,
                last: root,
                reference,
                steps: Default::default(),
                printed_steps: 0,
            };
            let is_nearer = !has_power || sources.iter().all(|it| it.figure() < Some(root));
            let mut argument =
                Argument::of(root, value, link.cost + Score::from(!is_nearer) + Score::from(range.is_none()));
            argument.parts.extend(range);
            sources.push(Argument {
                power: Some(chain),
                slip: link.is_outranked.then_some(Slip::OtherInput(Role::Power)),
                ..argument
            });
        }
        sources
    }

    /// A value in decibels may have been converted and rounded to two places on the way to a result.
    fn as_converted(&self, source: FigureId, argument: Argument) -> Argument {
        let is_hidden =
            self.reading.unit(source).is_decibel() && (self.to.is_none() || !self.reading.unit(self.id).is_decibel());
        let is_printed_next = self.to.is_some() && self.reading.role(source) == Role::Power;
        let is_rounded = is_hidden && !is_printed_next && argument.value.nominal > 0.3;
        Argument { value: if is_rounded { argument.value.to_places(2) } else { argument.value }, ..argument }
    }

    fn factor_links(&self, role: Role) -> Vec<Link> {
        let is_twin = self.reading[self.id].restates.is_some() && self.to.is_some();
        let wanted = links::Wanted {
            looks_further: self.search == Search::Full && role == Role::Gain,
            ..links::Wanted::any(role)
        };
        let mut links = if is_twin { Vec::new() } else { links::to(self.reading, self.id, wanted) };
        // What is written out has all its factors in it.
        let is_operand = |id: FigureId| {
            self.reading[id].operand_of.is_some() && self.reading[id].operand_of == self.reading[self.id].result_of
        };
        if self
            .reading
            .beside(self.id, Role::Power)
            .any(|power| is_operand(power) && self.reading.choice(power).evidence >= links::SHAPED)
        {
            links.retain(|link| is_operand(link.figure));
        }
        links.retain(|link| link.cost <= self.search.budget() - if role == Role::Gain { 0 } else { 2 });
        links.truncate(if role == Role::Gain { 2 * MOST_FACTORS } else { MOST_FACTORS });
        links
    }

    /// The argument times what a figure gives, or divided by it.
    fn times(&self, argument: &Argument, factor: Factor, link: Link, exponent: f64) -> Vec<Argument> {
        let reading = self.reading;
        let is_percentage = reading.unit(link.figure) == Unit::Percent;
        let right = reading.factor(factor, link.figure).powf(exponent);
        let by = |stated: Argument| {
            let stated = if factor == Factor::Gain { self.as_converted(link.figure, stated) } else { stated };
            let step = Step {
                factor,
                figure: Some(link.figure),
                value: factor.of(stated.value, is_percentage).powf(exponent),
                right,
            };
            let mut product = stepped(argument, step, stated.cost);
            product.parts.extend(stated.parts);
            (argument.slip.is_none() || stated.slip.is_none())
                .then(|| Argument { slip: argument.slip.or(stated.slip), ..product })
        };
        arguments::stated(reading, link)
            .filter(|it| argument.cost + it.cost <= self.search.budget())
            .filter_map(by)
            .collect()
    }

    fn optional(&self, argument: Argument, factor: Factor, links: &[Link]) -> Vec<Argument> {
        let reading = self.reading;
        let Some(chain) = argument.power.as_ref().filter(|chain| chain.step(factor).is_none()) else {
            return vec![argument];
        };
        let (to_apply, to_skip) = factor.costs(reading[chain.last].label.cues, self.to);
        // The tolerance of `13±1` is that of the 13.
        let is_anothers = |link: &Link| {
            let owner = FigureId(link.figure.0.wrapping_sub(1));
            reading[link.figure].has(Cue::PlusMinus)
                && owner != chain.last
                && link.figure.0 > 0
                && reading[owner].has(Cue::HasTolerance)
        };
        let is_own = |link: &Link| link.figure.0 == chain.last.0 + 1 && factor == Factor::Tolerance;
        let is_spent = |link: &Link| {
            link.figure < chain.last
                && reading[link.figure].record == reading[chain.last].record
                && factor == Factor::Tolerance
        };
        let cost = |link: &Link| {
            if is_own(link) { 0 } else { link.cost + Score::from(is_anothers(link) || is_spent(link)) * 2 }
        };
        let mut options: Vec<Argument> = links
            .iter()
            .flat_map(|link| self.times(&argument, factor, Link { cost: cost(link) + to_apply, ..*link }, 1.0))
            .collect();
        let is_due =
            links.iter().any(|link| cost(link) == 0 && factor.of(reading.as_input(link.figure), false).nominal != 1.0);
        let is_target = factor == Factor::Tolerance
            && reading[chain.last].label.cues.any(&[Cue::HasTolerance, Cue::Target])
            && !reading[chain.last].has(Cue::Maximum)
            || reading[chain.last].has(Cue::HasTolerance) && links.iter().any(is_own);
        let is_maximum = |to: Cues| {
            to.any(&[Cue::Maximum, Cue::TuneUp]) && !to.any(&[Cue::HasTolerance, Cue::Target, Cue::Measured, Cue::Peak])
        };
        let is_promised = is_due && is_target && self.to.is_some_and(is_maximum);
        let skipped = match is_promised {
            true => Argument {
                slip: argument.slip.or(Some(Slip::Method("the tune-up tolerance was left out"))),
                ..argument
            },
            false => Argument { cost: argument.cost + if is_due { to_skip } else { 0 }, ..argument },
        };
        options.insert(usize::from(is_due && to_apply == 0).min(options.len()), skipped);
        options
    }

    /// The argument at each reference that the figure on trial may call for.
    fn referenced(&self, argument: Argument, gains: &[Link]) -> Vec<Argument> {
        use Reference::{Conducted, Eirp, Erp};
        let from = argument.power.as_ref().and_then(|chain| chain.reference);
        let is_due =
            gains.iter().find(|link| link.cost <= 3 && !link.is_outranked).map(|link| self.reading.value(link.figure));
        let labelled = self.to.and_then(Reference::named_by);
        let is_either =
            self.to.is_some_and(|to| to.has(Cue::Radiated) && !to.any(&[Cue::Eirp, Cue::Erp]) || to.has(Cue::Greater));
        let is_twin = self.reading[self.id].restates.is_some() && self.to.is_some();
        let own = from.unwrap_or(Conducted);
        // Each reference with its cost; `Err` names the slip that it would be.
        let targets: Vec<(Reference, Result<Score, &'static str>)> = match (self.wanted, labelled) {
            _ if is_twin => vec![(own, Ok(0))],
            _ if is_either => vec![(own, Ok(0)), (Eirp, Ok(0)), (Erp, Ok(0))],
            (Wanted::Eirp, _) | (_, Some(Eirp)) => vec![(Eirp, Ok(0)), (Erp, Err(power::ERP_FOR_EIRP))],
            (_, Some(Erp)) => vec![(Erp, Ok(0)), (Eirp, Err(power::ERP_FOR_EIRP))],
            (_, Some(Conducted)) => vec![(Conducted, Ok(0)), (own, Ok(2))],
            (Wanted::Conducted, _) => vec![(own, Ok(0)), (Conducted, Ok(1)), (Eirp, Ok(2)), (Erp, Ok(4))],
            _ => vec![
                (own, Ok(0)),
                (Conducted, Ok(2)),
                (Eirp, Ok(2)),
                (Erp, Ok(if self.to.is_some_and(|to| to.any(&[Cue::Maximum, Cue::TuneUp])) { 7 } else { 3 })),
            ],
        };
        let mut options = Vec::new();
        for (index, &(to, cost)) in targets.iter().enumerate() {
            let is_repeated = targets[..index].iter().any(|(earlier, _)| *earlier == to);
            if is_repeated
                || argument.cost + cost.unwrap_or(0) > self.search.budget()
                || cost.is_err() && (argument.slip.is_some() || self.search == Search::Quick)
            {
                continue;
            }
            let start = Argument {
                cost: argument.cost + cost.unwrap_or(0),
                slip: argument.slip.or(cost.err().map(Slip::Method)),
                ..argument.clone()
            };
            let exponent = f64::from(i8::from(to != Conducted) - i8::from(own != Conducted));
            let mut moved: Vec<Argument> = Vec::new();
            if exponent != 0.0 {
                moved.extend(gains.iter().flat_map(|gain| self.times(&start, Factor::Gain, *gain, exponent)));
            }
            // Without the gain: there is none, or the power is radiated already, or to leave it out is conservative.
            let without = match is_due {
                _ if exponent == 0.0 => Ok(0),
                None => Ok(if from.is_some() || self.to.is_some() { 3 } else { 2 }),
                Some(gain) if gain <= 1.0 || exponent < 0.0 => Ok(2),
                Some(_) => Err(power::GAIN_LEFT_OUT),
            };
            if (to == own || cost == Ok(0)) && (without.is_ok() || start.slip.is_none()) {
                moved.push(Argument {
                    cost: start.cost + without.unwrap_or(0),
                    slip: start.slip.or(without.err().map(Slip::Method)),
                    ..start.clone()
                });
            }
            // A radiated power that is given the gain again is conservative, unless the report has applied it itself.
            if exponent == 0.0 && own != Conducted && cost == Ok(0) && !is_twin {
                let is_applied = start.power.as_ref().is_some_and(|chain| chain.step(Factor::Gain).is_some());
                let again = gains
                    .iter()
                    .take(usize::from(!is_applied) * 2)
                    .flat_map(|gain| self.times(&start, Factor::Gain, *gain, 1.0));
                moved.extend(again.map(|it| Argument { cost: it.cost + 4, ..it }));
            }
            let dipole = f64::from(i8::from(own == Erp) - i8::from(to == Erp));
            for mut option in moved {
                if dipole != 0.0 {
                    let value = power::dipole().powf(dipole);
                    option =
                        stepped(&option, Step { factor: Factor::Dipole, figure: None, value, right: value.nominal }, 0);
                }
                option.power.iter_mut().filter(|_| to != own).for_each(|chain| chain.reference = Some(to));
                options.push(option);
            }
        }
        options
    }

    /// What it costs to suppose that one power follows from another, where it might as well be a primary figure.
    fn cost_of_claim(&self, argument: &Argument) -> Score {
        let (reading, figure) = (self.reading, &self.reading[self.id]);
        let Some(chain) = argument.power.as_ref().filter(|_| figure.restates.is_none()) else { return 0 };
        let (source, to) = (&reading[chain.last], figure.label.cues);
        let has = |factor| chain.fresh_steps().iter().any(|step| step.factor == factor);
        let is_new = |cues: &[Cue]| to.any(cues) && !source.label.cues.any(cues);
        let is_converted = reading.unit(chain.last) != reading.unit(self.id);
        let is_copy = chain.fresh_steps().is_empty() && !is_converted;
        let is_beside = reading.is_in_row(self.id) && source.record == figure.record;
        let ratio = reading.value(self.id) / argument.value.nominal;
        let above_target = reading.value(self.id) / reading.value(chain.last);
        let is_apart = chain
            .step(Factor::Tolerance)
            .and_then(|step| step.figure)
            .is_some_and(|it| reading[it].statement != figure.statement);
        let is_within = is_apart
            && ratio < 0.98
            && above_target > 1.02 * ratio / above_target
            && !(0.98..1.02).contains(&above_target);
        let objections = [
            (is_copy && figure.operand_of.is_none() && !to.has(Cue::Greater), 4),
            (
                figure.has(Cue::Operand)
                    && (reading.unit(self.id).is_decibel() || reading.choice(self.id).evidence < links::SHAPED),
                4,
            ),
            // A power that is given in both units needs no third.
            (
                source.restates.is_some()
                    && chain.fresh_steps().is_empty()
                    && source.statement != figure.statement
                    && figure.operand_of.is_none(),
                3,
            ),
            (
                !is_beside
                    && figure.operand_of.is_none()
                    && figure.result_of.is_none()
                    && !reading.is_in_row(self.id)
                    && !has(Factor::Gain)
                    && !has(Factor::Tolerance)
                    && source.statement + 1 < figure.statement,
                1,
            ),
            // It may be what was measured, within the tolerance.
            (
                has(Factor::Tolerance) && !to.has(Cue::TuneUp) && !is_beside && is_within && figure.result_of.is_none(),
                3,
            ),
            (is_new(&[Cue::TuneUp]) && !has(Factor::Tolerance) && !(is_converted && source.has(Cue::Maximum)), 4),
            (
                is_new(&[Cue::Average])
                    && chain.step(Factor::Duty).is_none()
                    && (ratio < 1.0 || !is_beside && figure.operand_of.is_none()),
                3,
            ),
            (to.has(Cue::HasTolerance) || is_new(&[Cue::Measured]) && !is_converted || is_new(&[Cue::Target]), 5),
            (
                is_new(&[Cue::Peak]) && !is_converted
                    || is_new(&[Cue::Total]) && !has(Factor::Antennas) && !has(Factor::Gain),
                3,
            ),
            // A tolerance that is not printed, or a power that was rounded up.
            (
                (figure.operand_of.is_some() || is_new(&[Cue::Maximum]) && !is_beside && !has(Factor::Tolerance))
                    && (1.0..2.1).contains(&ratio),
                3,
            ),
            (
                !is_beside
                    && figure.operand_of.is_none()
                    && source.statement + 3 < figure.statement
                    && chain.fresh_steps().is_empty()
                    && reading.role(chain.last) == Role::Power,
                2,
            ),
            (
                source.record != figure.record
                    && figure.operand_of.is_none()
                    && reading.is_in_row(self.id)
                    && !has(Factor::Gain),
                1,
            ),
        ];
        objections.into_iter().filter(|(holds, _)| *holds).map(|(_, cost)| cost).sum()
    }

    fn slips(&self, right: &Argument) -> Vec<Argument> {
        let reading = self.reading;
        let Some(chain) = &right.power else { return Vec::new() };
        let mut errors: Vec<(&'static str, Interval)> = Vec::new();
        let mut in_decibels = |id: FigureId, unit: Unit| {
            let value = reading.value(id);
            errors.push((power::DECIBELS_AS_LINEAR, Interval::exact(unit.express(value) / value)));
            errors.push((power::FIELD_DECIBELS, Interval::exact(value.powf(-0.5))));
        };
        if reading.role(chain.last) == Role::Power {
            in_decibels(chain.last, Unit::Dbm);
        }
        chain.step(Factor::Gain).and_then(|step| step.figure).into_iter().for_each(|gain| in_decibels(gain, Unit::Dbi));
        for step in &chain.steps {
            let [inverted, twice] = step.factor.slips();
            errors.extend([(inverted, step.value.powf(-2.0)), (twice, step.value)]);
        }
        let slipped = |(cause, error): (_, Interval)| Argument {
            value: right.value * error,
            slip: Some(Slip::Method(cause)),
            ..right.clone()
        };
        errors.into_iter().filter(|(_, error)| error.nominal > 0.0 && error.nominal != 1.0).map(slipped).collect()
    }
}

fn stepped(argument: &Argument, step: Step, cost: Score) -> Argument {
    let mut product = Argument { value: argument.value * step.value, cost: argument.cost + cost, ..argument.clone() };
    product.power.iter_mut().for_each(|chain| chain.steps.push(step));
    product
}
