//! Gains and other settings that follow from another figure.

use super::{Formula, Input, Tracer, Way};
use crate::annotated::{Figure, FigureId, Origin, Role};
use crate::evaluate::antenna;
use crate::rules::Cue;
use crate::units::{Gain, Interval};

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
            // The factors of a product may stand in any order.
            ways.extend([self.own(Role::Duty), self.own(Role::Loss)].concat().into_iter().map(as_way));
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
        let antennas: Vec<_> =
            self.own(Role::Gain).into_iter().filter(is_antenna).map(|other| self.input(other)).collect();
        let Some(greatest) = antennas.iter().map(|gain| gain.value).max_by(|a, b| a.nominal.total_cmp(&b.nominal))
        else {
            return Vec::new();
        };
        let combined = [antenna::correlated_gain, antenna::uncorrelated_gain].map(|combine| {
            let at = |end: fn(Interval) -> f64| {
                combine(&antennas.iter().map(|gain| Gain::from_numeric(end(gain.value))).collect::<Vec<_>>()).numeric()
            };
            Interval::around(at(|gain| gain.nominal), at(|gain| gain.low), at(|gain| gain.high))
        });
        // 10·log 2 is often taken as 3 dB.
        let arrays = [1.0, 2.0, 3.0, 4.0, 8.0].map(|count| (greatest * count).widened(0.005));
        combined
            .into_iter()
            .chain(arrays)
            .map(|value| Way::of_inputs(Formula::DirectionalGain, value, antennas.clone()))
            .collect()
    }
}
