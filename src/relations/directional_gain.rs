//! The gain of several antennas (KDB 662911 D01), and a gain less the loss of its cable.

use super::{Form, Given, Input, Relation};
use crate::evaluate::antenna;
use crate::manual::Rule;
use crate::rules::{Cue, Role, Score};
use crate::units::{Gain, Interval};

pub const DIRECTIONAL_GAIN: Rule = Rule {
    name: "directional-gain",
    summary: "A MIMO gain does not follow from the gains of the antennas",
    manual: "Correlated signals have a directional gain of (Σ 10^(G/20))² / n, and uncorrelated ones the mean of the \
        gains. Where the report names one kind, it is held to that formula; spatial streams are allowed for where it \
        names them. A beamforming radio must not be evaluated with the gain of one antenna.",
    example: "Correlated antennas of 4.9 and 4.4 dBi are given 4.66 dBi; it is 7.66 dBi.",
    reference: Some("KDB 662911 D01"),
};

pub const RELATIONS: &[Relation] = &[
    Relation {
        rule: DIRECTIONAL_GAIN.name,
        output: Some(Role::Gain),
        inputs: &[Input::Several(Role::Gain)],
        wording: "the directional gain of {0}",
        clause: "KDB 662911 D01",
        forms,
        ..Relation::PLAIN
    },
    Relation {
        rule: DIRECTIONAL_GAIN.name,
        output: Some(Role::Gain),
        inputs: &[Input::One(Role::Gain), Input::One(Role::Antennas)],
        wording: "{0} × {1}",
        clause: "KDB 662911 D01",
        forms: |given| vec![Form::new(given.inputs[0] * given.inputs[1]).costing(3)],
        ..Relation::PLAIN
    },
    Relation {
        rule: "eirp",
        output: Some(Role::Gain),
        inputs: &[Input::One(Role::Gain), Input::One(Role::Loss)],
        wording: "{0} less {1}",
        forms: |given| {
            let [gain, loss] = given.inputs();
            vec![Form::new(gain * super::power::Factor::Loss.of(loss, false)).costing(2)]
        },
        ..Relation::PLAIN
    },
];

fn forms<'r>(given: &Given<'_, 'r>) -> Vec<Form<'r>> {
    let (setting, count) = (given.setting, given.parts.len() as f64);
    let over = |formula: fn(&[Gain]) -> Gain| {
        let at = |end: fn(&Interval) -> f64| {
            formula(&given.parts.iter().map(end).map(Gain::from_numeric).collect::<Vec<_>>()).numeric()
        };
        Interval::around(at(|it| it.nominal), at(|it| it.low), at(|it| it.high))
    };
    let (correlated, uncorrelated, greatest) =
        (over(antenna::correlated_gain), over(antenna::uncorrelated_gain), over(antenna::greatest_gain));
    // Where the report names one kind of signal, it is held to that formula.
    let said = [setting.own, setting.around, setting.document].into_iter();
    let said = said.map(|cues| (cues.any(&[Cue::Correlated, Cue::Beamforming]), cues.has(Cue::Uncorrelated)));
    let (is_correlated, is_uncorrelated) = said.into_iter().find(|(one, other)| *one || *other).unwrap_or_default();
    let lesser: Option<Score> = (!is_correlated || is_uncorrelated).then_some(Score::from(!is_uncorrelated));
    let quotes_correlated = setting.document.has(Cue::AddsFields)
        && !setting.document.has(Cue::AddsPowers)
        && !setting.own.has(Cue::Uncorrelated);
    let forms = [
        Form::new(correlated).costing(Score::from(!is_correlated)),
        Form::new(greatest * count).costing(1),
        Form::new(uncorrelated * count).costing(2),
        Form::new(uncorrelated).or_slip(
            lesser.filter(|_| !quotes_correlated),
            "the formula for uncorrelated signals was used for correlated ones",
        ),
        Form::new(greatest).or_slip(lesser, "the gain of one antenna was taken for the array's"),
        // Two spatial streams halve the array gain.
        Form::new(correlated / 2.0)
            .or_slip(setting.document.has(Cue::Streams).then_some(2), "the array gain was halved"),
        Form::new(greatest * (count / 2.0))
            .or_slip(setting.document.has(Cue::Streams).then_some(2), "the array gain was halved"),
    ];
    let unnamed = if setting.own.any(&[Cue::Directional, Cue::Mimo, Cue::Total, Cue::Beamforming]) { 0 } else { 6 };
    forms.into_iter().map(|form| form.costing(unnamed)).collect()
}
