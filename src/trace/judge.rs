//! Holds a figure against the ways that could give it.

use super::{Outcome, Slip, Step, Tracer, Way, slip};
use crate::annotated::{Device, FigureId};

impl<'a> Tracer<'a, '_> {
    /// Holds a figure against its ways, the one that the words call for first.
    ///
    /// `astray` gives the wrong ways that are particular to this formula.
    pub(super) fn judge(
        &mut self,
        figure: FigureId,
        ways: Vec<Way<'a>>,
        astray: impl FnOnce(&Self) -> Vec<(Slip, Way<'a>)>,
    ) {
        let step = Step::of(self.device, figure, ways, || astray(self));
        let step = step.map(|step| match step.outcome {
            Outcome::Fails if !self.is_sure(&step) => Step { outcome: Outcome::Doubtful, ..step },
            _ => step,
        });
        self.steps.extend(step.map(|step| Step { record: Some(self.record), ..step }));
    }

    pub(super) fn step_of(&self, figure: FigureId) -> Option<&Step<'a>> {
        self.steps.iter().find(|step| step.figure == figure)
    }
}

impl<'a> Step<'a> {
    pub(super) fn of(
        device: &Device,
        figure: FigureId,
        mut ways: Vec<Way<'a>>,
        astray: impl FnOnce() -> Vec<(Slip, Way<'a>)>,
    ) -> Option<Self> {
        ways.retain(|way| way.value.nominal.is_finite());
        let printed = device[figure].as_result();
        if let Some(index) = ways.iter().position(|way| way.value.meets(printed)) {
            return Some(Self {
                figure,
                record: None,
                way: ways.swap_remove(index),
                outcome: Outcome::Holds,
                slip: None,
                is_slip_telling: false,
                rank: index,
                is_witnessed: false,
            });
        }
        ways.first()?;
        let particular = astray().into_iter().find(|(_, way)| way.value.meets(printed)).map(|(slip, _)| (0, slip));
        let found = particular.or_else(|| slip::find(device, &device[figure], &ways));
        let is_slip_telling = found.is_some_and(|(index, _)| slip::is_beyond_chance(index, ways[index].value, printed));
        let found = found.filter(|(index, _)| is_slip_telling || *index == 0);
        let rank = found.map_or(0, |(index, _)| index);
        let way = ways.swap_remove(rank);
        Some(Self {
            figure,
            record: None,
            way,
            outcome: Outcome::Fails,
            slip: found.map(|(_, slip)| slip),
            is_slip_telling,
            rank,
            is_witnessed: false,
        })
    }
}
