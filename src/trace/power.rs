//! From the transmitter to the antenna: conversions, tune-up, duty cycle, EIRP and ERP.

use super::{Formula, Input, Outcome, Slip, Term, Tracer, Way};
use crate::device::{Affinity, Figure, FigureId, Origin, Role};
use crate::evaluate::{antenna, far_field};
use crate::rules::{Cue, Cues};
use crate::units::{Dimension, Distance, ElectricField, Gain, Interval};

/// A power is derived from at most this many earlier ones.
const MOST_SOURCES: usize = 10;
/// 104.77 dB is also written 104.7 and 104.8, and with 3 m as 95.2 and 95.3.
const FIELD_CONSTANT: Interval = Interval { low: 0.983, nominal: 1.0, high: 1.017 };

impl<'a> Tracer<'a, '_> {
    /// Gains and distances that restate another.
    pub(super) fn trace_settings(&mut self) {
        for &id in &self.record.figures {
            let figure = &self.device[id];
            let ways = match figure.role {
                Role::Gain if figure.origin == Origin::Operand => self.restated_gain(id),
                Role::Gain if figure.twin.is_none() && figure.says(Cue::Directional) => self.directional_gain(id),
                Role::Gain if figure.twin.is_none() && !figure.unit.is_decibel() && self.own(Role::Gain).len() == 1 => {
                    self.declared_gains()
                }
                Role::Gain | Role::Distance | Role::Emission | Role::Duty => self.conversion(figure),
                _ => continue,
            };
            self.judge(id, ways, |_| Vec::new());
            // Which antennas a directional gain combines, and how, is seldom said.
            self.steps.retain(|step| {
                step.holds() || step.way.formula != Formula::DirectionalGain || step.way.others.len() > 1
            });
        }
    }

    /// The figure's twin in this figure's unit.
    pub(super) fn conversion(&self, figure: &Figure) -> Vec<Way<'a>> {
        let convert = |twin: FigureId| {
            let source = &self.device[twin];
            // 8 inches is a rounded 20 cm.
            let value = if source.role == Role::Distance { source.as_input().widened(0.02) } else { source.as_input() };
            Way::of_inputs(Formula::Conversion, value, [Input { figure: Some(twin), value }])
        };
        let mut ways = Vec::from_iter(figure.twin.map(convert));
        if figure.role == Role::Gain && figure.twin.is_some() {
            let others = self.own(Role::Gain).into_iter().filter(|id| self.device[*id].unit != figure.unit);
            ways.extend(others.map(convert));
            ways.extend(self.net_gains(ways.clone()));
        }
        ways
    }

    /// The gains in decibels that the report gives elsewhere.
    fn declared_gains(&self) -> Vec<Way<'a>> {
        let declared =
            self.device.playing(Role::Gain, &self.record.context).filter(|id| self.device[*id].unit.is_decibel());
        declared.map(|id| Way::of_inputs(Formula::Conversion, self.device[id].as_input(), [self.input(id)])).collect()
    }

    /// The same gains with the cable loss taken off or the array gain added.
    fn net_gains(&self, gains: Vec<Way<'a>>) -> Vec<Way<'a>> {
        let changes: Vec<_> = [self.rivals(Role::Loss), self.rivals(Role::Antennas)]
            .concat()
            .into_iter()
            .map(|id| self.input(id))
            .collect();
        let net = |gain: &Way<'a>, change: Input| {
            [gain.value * change.value, gain.value / change.value]
                .map(|value| Way::of_inputs(gain.formula, value, [gain.others[0], change]))
        };
        gains.iter().flat_map(|gain| changes.iter().flat_map(move |change| net(gain, *change))).collect()
    }

    /// The gain in a formula is one that the text has given.
    fn restated_gain(&self, id: FigureId) -> Vec<Way<'a>> {
        let is_stated = |other: &FigureId| *other < id && self.device[*other].origin != Origin::Operand;
        let as_way =
            |other: FigureId| Way::of_inputs(Formula::Restatement, self.device[other].as_input(), [self.input(other)]);
        let mut ways: Vec<_> = self.own(Role::Gain).into_iter().filter(is_stated).map(as_way).collect();
        ways.extend(self.net_gains(ways.clone()));
        if !ways.is_empty() {
            ways.extend(self.device.playing(Role::Gain, &self.record.context).map(as_way));
            // In a sum of decibels the sign of a negative gain becomes the minus.
            ways.extend(
                ways.clone()
                    .into_iter()
                    .map(|way| Way { value: way.value.map(f64::recip), ..way })
                    .filter(|_| self.device[id].unit.is_decibel()),
            );
            // 0 dBi for a radiated power, and the dipole's gain for an ERP.
            ways.extend([1.0, 1.64].map(|gain| Way::new(Formula::Restatement, Interval::exact(gain))));
        }
        ways
    }

    /// KDB 662911 D01, from the gains of the antennas.
    fn directional_gain(&self, id: FigureId) -> Vec<Way<'a>> {
        let is_antenna = |other: &FigureId| {
            *other < id && self.device[*other].twin.is_none() && !self.device[*other].says(Cue::Directional)
        };
        let inputs: Vec<_> =
            self.own(Role::Gain).into_iter().filter(is_antenna).map(|other| self.input(other)).collect();
        let at = |end: fn(&Input) -> f64| inputs.iter().map(|input| Gain::from_numeric(end(input))).collect::<Vec<_>>();
        let greatest = |gains: &[Gain]| Gain::from_numeric(gains.iter().map(|gain| gain.numeric()).fold(0.0, f64::max));
        let formulas: [&dyn Fn(&[Gain]) -> Gain; 3] =
            [&antenna::correlated_gain, &antenna::uncorrelated_gain, &greatest];
        let combined = formulas.map(|combine| {
            let [low, nominal, high] =
                [|it: &Input| it.value.low, |it: &Input| it.value.nominal, |it: &Input| it.value.high]
                    .map(|end| combine(&at(end)).numeric());
            Interval::around(nominal, low, high)
        });
        // 10·log 2 is often taken as 3 dB.
        let arrays = [2.0, 3.0, 4.0, 8.0].map(|antennas| (combined[2] * antennas).widened(0.005));
        let ways = combined
            .into_iter()
            .chain(arrays)
            .map(|value| Way::of_inputs(Formula::DirectionalGain, value, inputs.clone()));
        if inputs.is_empty() { Vec::new() } else { ways.collect() }
    }

    /// Derives each power from those before it, and leaves them all on offer for the results.
    pub(super) fn trace_powers(&mut self) {
        let own = self.own_powers();
        let fields = self.powers_from_fields(own.is_empty());
        let mut printed: Vec<Term> = Vec::new();
        for &id in &own {
            let earlier = printed.iter().rev().take(MOST_SOURCES).cloned();
            // The power in a formula may come from a table above it.
            let elsewhere = self
                .borrowed()
                .filter(|_| self.device[id].origin == Origin::Operand || printed.is_empty() && self.may_hold_gain(id));
            let sources: Vec<_> =
                earlier.chain(self.port_sums(&printed)).chain(fields.iter().cloned()).chain(elsewhere).collect();
            printed.push(self.trace_power(id, &sources));
        }
        let borrowed = self.borrowed().filter(|_| own.is_empty() && self.own(Role::Emission).is_empty());
        let sums = self.port_sums(&printed);
        self.powers = printed.into_iter().rev().chain(sums).chain(borrowed).chain(fields).collect();
    }

    /// Whether a record's first power may be one from elsewhere with the antenna gain added.
    fn may_hold_gain(&self, id: FigureId) -> bool {
        let figure = &self.device[id];
        self.own(Role::Gain).is_empty()
            && figure.number.digits >= 3
            && !figure.cues.any(&[Cue::Conducted, Cue::TuneUp, Cue::Measured])
    }

    /// The powers from elsewhere in the report.
    fn borrowed(&self) -> impl Iterator<Item = Term> {
        let term = |id| self.lineages.get(&id).cloned().unwrap_or_else(|| Term::printed(self.device, id));
        self.device.playing(Role::Power, &self.record.context).map(term)
    }

    /// In the order of their derivation. That is the order of the text, unless a table leads with its EIRP.
    fn own_powers(&self) -> Vec<FigureId> {
        let mut own: Vec<_> = self.device.playing(Role::Power, &self.record.figures).collect();
        let is_radiated =
            |id: &FigureId| Term::printed(self.device, self.device[*id].twin.unwrap_or(*id)).is_radiated();
        let has_conducted = own.iter().any(|id| !is_radiated(id) && self.device[*id].unit.is_decibel());
        if self.record.table.is_some() && has_conducted && self.own(Role::Emission).is_empty() {
            let leads = own.first().is_some_and(is_radiated);
            own.sort_by_key(|id| (leads && is_radiated(id), !self.device[*id].says(Cue::Target) || is_radiated(id)));
        }
        // A conversion follows its source.
        if let [first, second, ..] = &mut own[..]
            && self.device[*first].twin == Some(*second)
        {
            std::mem::swap(first, second);
        }
        own
    }

    /// EIRP = (E·d)² / 30 for each field strength.
    fn powers_from_fields(&self, may_borrow: bool) -> Vec<Term> {
        let emissions = if may_borrow || self.record.table.is_none() {
            self.rivals(Role::Emission)
        } else {
            self.own(Role::Emission)
        };
        let stated = self
            .rivals(Role::MeasuringDistance)
            .into_iter()
            .chain(self.own(Role::Distance).into_iter().filter(|id| self.device[*id].base() >= 1e3));
        let distances: Vec<_> = stated.map(|id| self.input(id)).chain([Input::unstated(3e3)]).collect();
        let eirp = |id: FigureId, distance: &Input| {
            let value = Interval::over([self.device[id].as_input(), distance.value], |[field, mm]| {
                far_field::eirp_from_field(ElectricField::from_v_per_m(field), Distance::from_mm(mm)).mw()
            });
            let mut term = Term::starting(id, value * FIELD_CONSTANT, Cues::of(&[Cue::Gain, Cue::Radiated]));
            term.parts.push(*distance);
            term
        };
        emissions.into_iter().flat_map(|id| distances.iter().map(move |distance| eirp(id, distance))).collect()
    }

    /// The sums of the last few powers that are alike, as those of several antenna ports are.
    fn port_sums(&self, printed: &[Term]) -> Vec<Term> {
        let Some(last) = printed.last() else { return Vec::new() };
        let words = |term: &Term| {
            self.device[term.source].cues.without(Cues::of(&[Cue::Numbered, Cue::Abbreviation, Cue::Copula]))
        };
        let is_alike = |term: &&Term| {
            let is_named_alike = words(term) == words(last)
                || self.record.table.is_none()
                    && term.root.0 == term.source
                    && last.root.0 == last.source
                    && !words(term).has(Cue::Target);
            self.device[term.source].unit == self.device[last.source].unit
                && term.kind == last.kind
                && is_named_alike
                && self.device[term.source].origin != Origin::Operand
        };
        let ports: Vec<_> = printed.iter().rev().filter(is_alike).take(8).collect();
        let sum = |count: usize| {
            let mut term = Term::starting(last.source, ports[..count].iter().map(|port| port.value).sum(), last.kind);
            term.parts.extend(ports[1..count].iter().map(|port| self.input(port.source)));
            term
        };
        (2..=ports.len()).rev().map(sum).collect()
    }

    fn trace_power(&mut self, id: FigureId, sources: &[Term]) -> Term {
        let (figure, alone) = (&self.device[id], Term::printed(self.device, id));
        if figure.says(Cue::Target) && figure.twin.is_none() {
            return alone;
        }
        let due = self.due(id, &alone, sources);
        let adjusted = self.adjusted(sources);
        let others = adjusted.iter().flat_map(|term| self.as_labelled(figure, term)).take(400);
        let others = others.map(|term| Way::of_power(self.formula_of(&term), term.value, &term));
        let is_due = due.is_some();
        let is_near = |way: &Way<'_>| {
            figure.origin == Origin::Operand
                || way.power.as_ref().is_some_and(|term| {
                    self.is_own(term.source)
                        || self.device[term.source].role == Role::Emission
                        || term.is_radiated()
                            && term.fresh_factors().len() == 1
                            && term.has(Cue::Gain)
                            && self.device[term.source].radio.affinity(&self.record.radio) >= Affinity::Open
                })
        };
        let is_raised = due.as_ref().is_some_and(|way| way.formula == Formula::TuneUp);
        let is_copy = |way: &Way<'_>| {
            way.power.as_ref().is_some_and(|term| {
                term.value.nominal == self.device[term.source].base() && self.device[term.source].says(Cue::Target)
            })
        };
        let mut others: Vec<_> = others
            .filter(
                |way| if is_due { !(is_raised && is_copy(way)) } else { happens_to_give(way, figure) && is_near(way) },
            )
            .collect();
        // Of two ways that give the figure, the simpler is the author's.
        others.sort_by_key(|way| {
            way.power.iter().flat_map(Term::fresh_factors).filter(|factor| factor.input.value.nominal != 1.0).count()
        });
        let ways: Vec<_> = due.into_iter().chain(others).collect();
        self.judge(id, ways, |_| Vec::new());
        let step = self.step_of(id).filter(|step| step.outcome != Outcome::Doubtful);
        match step.and_then(|step| step.way.power.as_ref().map(|term| (term, step.slip))) {
            // A mislabelled power may go on as what it is called or as what it is.
            Some((_, Some(Slip::OtherReference))) => alone.of_kind(Cues::of(&[Cue::Gain, Cue::Radiated])),
            Some((term, _)) => term.printed_as(self.device, id),
            None => alone,
        }
    }

    /// A term as each kind of power that the figure's label allows.
    fn as_labelled(&self, figure: &Figure, term: &Term) -> Vec<Term> {
        match figure.cues {
            cues if cues.has(Cue::Eirp) => self.as_eirp(term),
            cues if cues.has(Cue::Erp) => self.as_erp(term),
            cues if cues.has(Cue::Radiated) => [self.as_eirp(term), self.as_erp(term)].concat(),
            cues if cues.has(Cue::Conducted) && !term.kind.has(Cue::Radiated) => self.as_conducted(term),
            cues if cues.has(Cue::TuneUp) && !term.is_radiated() => vec![term.clone()],
            _ => [vec![term.clone()], self.as_other_kinds(term)].concat(),
        }
    }

    fn formula_of(&self, term: &Term) -> Formula {
        match term.fresh_factors().last().map(|factor| factor.kind) {
            _ if self.device[term.source].role == Role::Emission => Formula::PowerFromField,
            _ if !term.parts.is_empty() => Formula::PortSum,
            Some(Cue::Tolerance) => Formula::TuneUp,
            Some(Cue::Duty) => Formula::TimeAverage,
            Some(_) => Formula::Radiated,
            None => Formula::Restatement,
        }
    }

    /// The way that a power's label calls for. A power that has none may be a primary input.
    fn due(&self, id: FigureId, alone: &Term, sources: &[Term]) -> Option<Way<'a>> {
        let figure = &self.device[id];
        let way = |formula, term: &Term| Way::of_power(formula, term.value, term);
        let printed = || sources.iter().filter(|term| term.is_printed() && self.is_own(term.source));
        if let Some(twin) = printed().find(|term| Some(term.source) == figure.twin) {
            return Some(way(Formula::Conversion, twin));
        }
        let first = |source: &Term| {
            self.adjusted(std::slice::from_ref(source))
                .first()
                .and_then(|term| self.as_labelled(figure, term).into_iter().next())
        };
        let is_alike = |term: &&Term| term.kind == alone.kind || !alone.is_radiated() && !figure.says(Cue::Conducted);
        let (last, is_row) = (printed().next(), self.record.table.is_some());
        let field =
            sources.iter().find(|term| self.device[term.source].role == Role::Emission && self.is_own(term.source));
        if let Some(field) = field.filter(|field| {
            last.is_none_or(|last| last.source < field.source && !is_row)
                && (field.source < id || is_row)
                && figure.origin != Origin::Operand
        }) {
            return first(field)
                .filter(|_| !figure.cues.any(&[Cue::Target, Cue::TuneUp]) || is_row)
                .map(|term| way(Formula::PowerFromField, &term));
        }
        let last = last?;
        let source = &self.device[last.source];
        let is_input =
            figure.cues.any(&[Cue::Target, Cue::Measured]) && !figure.says(Cue::TuneUp) || figure.says(Cue::Target);
        match figure.cues {
            _ if is_input
                || figure.origin == Origin::Prose && figure.number.digits <= 1 && !figure.unit.is_decibel() =>
            {
                None
            }
            _ if alone.is_radiated()
                && !alone.kind.has(Cue::Radiated)
                && alone.kind != last.kind
                && !last.kind.has(Cue::Radiated) =>
            {
                let has_gain = last.is_radiated() || !self.rivals(Role::Gain).is_empty();
                first(last).filter(|_| has_gain).map(|term| way(Formula::Radiated, &term))
            }
            cues if cues.has(Cue::Average)
                && !source.says(Cue::Average)
                && !self.own(Role::Duty).is_empty()
                && is_alike(&last) =>
            {
                first(last).map(|term| way(Formula::TimeAverage, &term))
            }
            cues if cues.any(&[Cue::TuneUp, Cue::Maximum])
                && !cues.has(Cue::Minimum)
                && figure.origin != Origin::Operand
                && !self.own(Role::Tolerance).is_empty()
                && !last.has(Cue::Tolerance) =>
            {
                let tolerance = self.own(Role::Tolerance).into_iter().find(|tolerance| *tolerance < id || is_row)?;
                let target = printed()
                    .filter(is_alike)
                    .find(|term| self.device[term.source].says(Cue::Target))
                    .or(Some(last).filter(|_| is_row || cues.has(Cue::TuneUp) && last.source < tolerance))?;
                let terms = self.adjusted(std::slice::from_ref(target));
                let raised = terms.iter().find(|term| {
                    term.fresh_factors().len() == 1
                        && term.fresh_factor(Cue::Tolerance).is_some_and(|it| it.figure == Some(tolerance))
                });
                // The maximum may be still to come, and an odd figure that is not called a tune-up power was measured.
                let comes_later = |term: &&Term| {
                    self.own(Role::Power).into_iter().any(|other| {
                        other > id
                            && self.device[other].as_result().meets(term.value)
                            && self.device[other].twin != Some(id)
                            && self.device[other].unit == figure.unit
                    })
                };
                let is_measured = !cues.has(Cue::TuneUp)
                    && figure.number.value % 0.5 != 0.0
                    && self.device[target.source].number.value % 0.5 == 0.0;
                raised.filter(|term| !comes_later(term) && !is_measured).map(|term| way(Formula::TuneUp, term))
            }
            cues if cues.has(Cue::Total) && is_row => sources
                .iter()
                .find(|term| !term.parts.is_empty() && is_alike(term))
                .map(|term| way(Formula::PortSum, term)),
            _ if figure.origin == Origin::Operand
                && source.origin != Origin::Operand
                && self.feeds_result(id)
                && !self.is_stated_before(id) =>
            {
                Some(way(Formula::Restatement, last))
            }
            _ => None,
        }
    }

    /// Whether the text has given this power for any radio.
    fn is_stated_before(&self, id: FigureId) -> bool {
        let mut earlier = self.device.figures[..id.0]
            .iter()
            .rev()
            .take(400)
            .filter(|figure| figure.dimension() == Dimension::Power && figure.origin != Origin::Operand);
        earlier.any(|figure| figure.as_input().meets(self.device[id].as_result()))
    }

    /// Whether an operand stands in the formula of a result.
    fn feeds_result(&self, operand: FigureId) -> bool {
        let mut later = self.record.figures.iter().filter(|id| **id > operand).map(|id| &self.device[*id]);
        later
            .find(|figure| figure.origin != Origin::Operand)
            .is_some_and(|it| it.origin == Origin::Outcome && it.role.is_result())
    }
}

/// Whether a way gives a figure that may as well be a primary input. A whole number of dBm must then be met exactly.
fn happens_to_give(way: &Way<'_>, figure: &Figure) -> bool {
    let is_coarse = figure.unit.is_decibel() && figure.number.is_whole();
    way.value.meets(if is_coarse { Interval::exact(figure.base()).widened(0.005) } else { figure.as_result() })
}
