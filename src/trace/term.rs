//! A power on its way from the transmitter to a formula, with everything that it has been multiplied by.

use super::Input;
use crate::annotated::{Device, FigureId};
use crate::rules::{Cue, Cues};
use crate::units::Interval;

/// ERP is EIRP less 2.15 dB, which reports also take as 1.64, 2.14 dB or 2.17 dB.
pub const DIPOLE: Interval = Interval { low: 1.636, nominal: 1.640_59, high: 1.649 };

#[derive(Debug, Clone)]
pub struct Term {
    /// The printed figure that it starts from.
    pub source: FigureId,
    /// Further figures that the start is made of: other antenna ports, or a measuring distance.
    pub parts: Vec<Input>,
    /// In mW.
    pub value: Interval,
    /// The primary input behind the source, and its value in mW.
    pub root: (FigureId, f64),
    /// Every factor since the root. Those from `fresh` on were applied after the source was printed.
    factors: Vec<Factor>,
    fresh: usize,
    /// `Gain` if it is radiated, with `Erp` if that is relative to a dipole, or `Radiated` if it does not say.
    pub kind: Cues,
}

#[derive(Debug, Clone, Copy)]
pub struct Factor {
    /// `Tolerance`, `Gain`, `Erp`, `Loss`, `Duty` or `Antennas`.
    pub kind: Cue,
    /// Its value is what the power is multiplied by.
    pub input: Input,
}

impl Term {
    /// A printed power as a primary input.
    pub fn printed(device: &Device, source: FigureId) -> Self {
        let figure = &device[source];
        let kind = match figure.cues {
            cues if cues.has(Cue::Eirp) => Cue::Gain.into(),
            cues if cues.has(Cue::Erp) => Cues::of(&[Cue::Gain, Cue::Erp]),
            cues if cues.has(Cue::Radiated) => Cues::of(&[Cue::Gain, Cue::Radiated]),
            _ => Cues::NONE,
        };
        Self::starting(source, figure.as_input(), kind)
    }

    pub fn starting(source: FigureId, value: Interval, kind: Cues) -> Self {
        Self { source, parts: Vec::new(), value, root: (source, value.nominal), factors: Vec::new(), fresh: 0, kind }
    }

    /// This term, from here on at the value that the report prints for it.
    pub fn printed_as(&self, device: &Device, source: FigureId) -> Self {
        let value = device[source].as_input();
        Self { source, parts: Vec::new(), value, fresh: self.factors.len(), ..self.clone() }
    }

    /// Whether it is a printed figure and nothing more.
    pub fn is_printed(&self) -> bool {
        self.parts.is_empty() && self.fresh_factors().is_empty()
    }

    pub fn times(&self, kind: Cue, input: Input) -> Self {
        let mut term = self.clone();
        term.value = self.value * input.value;
        term.factors.push(Factor { kind, input });
        term
    }

    pub fn of_kind(self, kind: Cues) -> Self {
        Self { kind, ..self }
    }

    pub fn is_radiated(&self) -> bool {
        self.kind.has(Cue::Gain)
    }

    pub fn has(&self, kind: Cue) -> bool {
        self.factors.iter().any(|factor| factor.kind == kind)
    }

    pub fn factors(&self) -> &[Factor] {
        &self.factors
    }

    pub fn fresh_factors(&self) -> &[Factor] {
        &self.factors[self.fresh..]
    }

    pub fn fresh_factor(&self, kind: Cue) -> Option<Input> {
        self.fresh_factors().iter().find(|factor| factor.kind == kind).map(|factor| factor.input)
    }

    /// The printed figures that go into it directly.
    pub fn figures(&self) -> Vec<FigureId> {
        let inputs = self.parts.iter().chain(self.fresh_factors().iter().map(|factor| &factor.input));
        std::iter::once(self.source).chain(inputs.filter_map(|input| input.figure)).collect()
    }
}
