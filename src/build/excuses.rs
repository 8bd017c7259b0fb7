//! What a report may have to say for an evaluation that does not pass.

use super::{Evaluation, Model};
use crate::device::Affinity;
use crate::infer::Standing;
use crate::read::{Claim, FigureId, Span, Verdict};
use crate::rules::{Cue, Cues};

impl Model<'_> {
    /// Whether it is an exemption, and its transmitter passes by another of the same regulator's routes.
    pub fn passes_otherwise(&self, evaluation: &Evaluation<'_>) -> bool {
        let record = |it: &Evaluation<'_>| self.reading[it.figure].record;
        let is_admitted = self.admission(evaluation).is_some_and(|(said, _)| said != Verdict::Passes);
        let covers = |other: &Evaluation<'_>| {
            let is_same_power = other.inputs.source.power / evaluation.inputs.source.power > 0.95;
            let is_same = record(other) == record(evaluation)
                || is_admitted && other.radio.affinity(&evaluation.radio) != Affinity::Other;
            other.method != evaluation.method
                && other.method.regulator() == evaluation.method.regulator()
                && other.verdict.is_ok_and(|it| it.passes)
                && is_same
                && is_same_power
        };
        evaluation.method.is_exemption() && self.evaluations.iter().take(2000).any(covers)
    }

    /// What the report says of this very result: in its row or sentence, or in a row that repeats it.
    pub fn admission(&self, evaluation: &Evaluation<'_>) -> Option<(Verdict, &Span)> {
        let reading = self.reading;
        let repeats = |id: &FigureId| {
            let is_repeat = reading.judgement(*id).standing == Standing::Holds
                && reading.derivation(*id).is_some_and(|it| it.restated().is_some());
            *id > evaluation.figure
                && (is_repeat || evaluation.level.is_some())
                && reading.as_result(*id).meets(reading.as_result(evaluation.figure))
        };
        let repeats = reading.playing(reading.role(evaluation.figure)).take(2000).filter(repeats);
        let said =
            [evaluation.figure].into_iter().chain(evaluation.limit).chain(repeats).filter_map(|id| self.said_of(id));
        // A study of a dish names its hazardous regions in its summary, and fences them off.
        let hazard = reading
            .transcript
            .claims
            .iter()
            .filter(|_| evaluation.level.is_some() && evaluation.inputs.chain.is_some());
        let hazard = hazard
            .filter(|(claim, _)| *claim == Claim::Concludes(Verdict::NeedsMore))
            .map(|(_, span)| (Verdict::NeedsMore, span));
        said.chain(hazard).max_by_key(|(verdict, _)| *verdict)
    }

    /// The verdict in a figure's row, or in its sentence or the next.
    pub fn said_of(&self, id: FigureId) -> Option<(Verdict, &Span)> {
        let (figure, record) = (&self.reading[id], self.reading.transcript.record_of(id));
        let own = figure.label.around;
        let is_owned = own.has(Cue::Above)
            && own.any(&[Cue::Limit, Cue::Threshold])
            && !own.any(&[Cue::No, Cue::Pass, Cue::Below]);
        let in_sentence =
            Verdict::of(own, Cues::NONE).filter(|_| own.any(&[Cue::Pass, Cue::Fail, Cue::Hazard, Cue::Required]));
        let in_sentence = is_owned.then_some(Verdict::NeedsMore).or(in_sentence).filter(|_| figure.column.is_none());
        record
            .verdict
            .as_ref()
            .map(|(verdict, span)| (*verdict, span))
            .or(in_sentence.map(|verdict| (verdict, &figure.span)))
    }
}
