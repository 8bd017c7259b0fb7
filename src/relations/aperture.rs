//! The regions before an aperture antenna, as an earth-station study works them out (OET Bulletin 65, equations 11 to 18).

use std::f64::consts::PI;

use super::power::Wanted;
use super::{Form, Given, Input, ROUNDED_PI, Relation, Setting};
use crate::rules::{Cue, Cues, Role, Score};
use crate::units::Interval;

const REGIONS: Cues =
    Cues::of(&[Cue::NearField, Cue::FarField, Cue::Transition, Cue::Surface, Cue::Ground, Cue::Feed, Cue::OffAxis]);

/// The efficiencies that studies assume where they state none.
const USUAL_EFFICIENCIES: [f64; 4] = [0.6, 0.65, 0.55, 1.0];
/// One diameter off the axis, the density is at most this share of that on it.
const OFF_AXIS: f64 = 0.01;

const POWER: Input = Input::Power(Wanted::Conducted);
const DIAMETER: Input = Input::One(Role::Diameter);
const WAVELENGTH: Input = Input::One(Role::Wavelength);
const STUDY: Relation = Relation { clause: "OET Bulletin 65, aperture antennas", ..Relation::PLAIN };
const DENSITY: Relation = Relation { rule: "power-density", output: Some(Role::Density), is_level: true, ..STUDY };
const EDGE: Relation = Relation { rule: "safe-distance", output: Some(Role::RegionEdge), ..STUDY };

pub const RELATIONS: &[Relation] = &[
    Relation {
        output: Some(Role::Wavelength),
        inputs: &[Input::Frequency],
        wording: "c / {0}",
        forms: wavelengths,
        ..STUDY
    },
    Relation {
        output: Some(Role::Area),
        inputs: &[DIAMETER],
        wording: "π × ({0})² / 4",
        forms: |given| vec![Form::new(area(given.inputs[0]))],
        ..STUDY
    },
    Relation {
        output: Some(Role::Efficiency),
        inputs: &[DIAMETER, Input::One(Role::Gain), Input::Frequency],
        wording: "{1} × (c / {2})² / (π × {0})²",
        forms: |given| vec![Form::new(efficiency(given.inputs())).costing(3)],
        ..STUDY
    },
    Relation {
        inputs: &[DIAMETER, WAVELENGTH],
        wording: "a multiple of ({0})² / {1}",
        forms: |given| edges(given, given.inputs[1], 0),
        ..EDGE
    },
    Relation {
        inputs: &[DIAMETER, Input::Frequency],
        wording: "a multiple of ({0})² / (c / {1})",
        forms: |given| edges(given, wavelength(given.inputs[1]), 1),
        ..EDGE
    },
    Relation {
        inputs: &[DIAMETER, POWER],
        wording: "a multiple of {1} / (π × ({0})² / 4)",
        forms: at_the_reflector,
        ..DENSITY
    },
    Relation {
        inputs: &[DIAMETER, POWER, Input::One(Role::Efficiency)],
        wording: "16 × {2} × {1} / (π × ({0})²)",
        forms: |given| near_field(given, given.inputs[2], 0),
        ..DENSITY
    },
    Relation {
        inputs: &[DIAMETER, POWER, Input::One(Role::Gain), Input::Frequency],
        wording: "16η × {1} / (π × ({0})²), with η from {2} at {3}",
        forms: |given| {
            let [diameter, _, gain, frequency] = given.inputs();
            let assumed = USUAL_EFFICIENCIES.into_iter().flat_map(|it| near_field(given, Interval::exact(it), 2));
            near_field(given, efficiency([diameter, gain, frequency]), 1).into_iter().chain(assumed).collect()
        },
        ..DENSITY
    },
    Relation {
        inputs: &[Input::One(Role::RegionEdge), Input::Power(Wanted::Eirp)],
        wording: "{1} / (4π × ({0})²)",
        forms: |given| far_field(given, given.inputs[0], 0),
        ..DENSITY
    },
    Relation {
        inputs: &[DIAMETER, Input::Power(Wanted::Eirp), Input::Frequency],
        wording: "{1} / (4π × (0.6 × ({0})² / (c / {2}))²)",
        forms: |given| far_field(given, given.inputs[0].powf(2.0) / wavelength(given.inputs[2]) * 0.6, 1),
        ..DENSITY
    },
];

/// At the end of the near field the formula of a point source gives 2.47 times too much, and more still closer in.
pub fn cost_of_point_source(setting: &Setting) -> Score {
    let is_study = setting.document.has(Cue::Diameter) || setting.document.has(Cue::OtherModel);
    if setting.document.has(Cue::Cylindrical) || is_study && !setting.nearest(REGIONS).without(Cue::FarField).is_empty()
    {
        6
    } else {
        0
    }
}

/// What it costs to suppose that a figure is of one of these regions.
fn cost(given: &Given<'_, '_>, regions: &[Cue]) -> Score {
    match given.setting.nearest(REGIONS) {
        named if named.any(regions) => Score::from(named.without(Cues::of(regions)).has(Cue::OffAxis)) * 3,
        named if named.is_empty() => 5,
        _ => 7,
    }
}

/// In mm, with c as it is or as 3·10⁸ m/s.
fn wavelength(mhz: Interval) -> Interval {
    Interval::around(299_792.458, 299_792.458, 3e5) / mhz
}

/// The MPE-based exemption holds from λ/2π on, and a report names that by its λ.
fn wavelengths<'r>(given: &Given<'_, 'r>) -> Vec<Form<'r>> {
    let whole = wavelength(given.inputs[0]);
    let is_study = given.setting.document.any(&[Cue::Diameter, Cue::OtherModel]);
    vec![
        Form::new(whole).costing(if is_study { 0 } else { 4 }),
        Form::new((whole / (2.0 * PI)).widened(ROUNDED_PI)).costing(if is_study { 4 } else { 2 }),
    ]
}

/// In mm².
fn area(diameter: Interval) -> Interval {
    (diameter.powf(2.0) * (PI / 4.0)).widened(ROUNDED_PI)
}

/// η = Gλ² / π²D².
fn efficiency([diameter, gain, frequency]: [Interval; 3]) -> Interval {
    (gain * (wavelength(frequency) / diameter / PI).powf(2.0)).widened(2.0 * ROUNDED_PI)
}

/// The near field ends at D²/4λ, and the far field starts at 0.6·D²/λ; some studies take 2·D²/λ.
fn edges<'r>(given: &Given<'_, 'r>, wavelength: Interval, unusual: Score) -> Vec<Form<'r>> {
    let length = given.inputs[0].powf(2.0) / wavelength;
    let (near, far) = (cost(given, &[Cue::NearField, Cue::Transition]), cost(given, &[Cue::FarField, Cue::Transition]));
    [(0.25, near), (0.6, far), (2.0, far + 2)]
        .map(|(share, cost)| Form::new(length * share).costing(cost + unusual))
        .to_vec()
}

/// 4P/A at the surface and at the feed, and P/A towards the ground. Older studies take 2P/A.
fn at_the_reflector<'r>(given: &Given<'_, 'r>) -> Vec<Form<'r>> {
    let spread = given.inputs[1] / (area(given.inputs[0]) / 100.0);
    let (surface, ground) = (cost(given, &[Cue::Surface, Cue::Feed]), cost(given, &[Cue::Ground]));
    let forms =
        [(4.0, surface), (2.0, surface + 1), (1.0, ground), (4.0 * OFF_AXIS, ground + 1), (OFF_AXIS, ground + 2)];
    forms.map(|(multiple, cost)| Form::new(spread * multiple).costing(cost)).to_vec()
}

/// 16ηP/πD² throughout the near field. In the transition region it falls with distance, to 1/2.4 of that at its end.
fn near_field<'r>(given: &Given<'_, 'r>, efficiency: Interval, unusual: Score) -> Vec<Form<'r>> {
    let on_axis = efficiency * given.inputs[1] * 4.0 / (area(given.inputs[0]) / 100.0);
    let falling = Interval { low: on_axis.low / 2.4, ..on_axis };
    let forms = [
        (on_axis, cost(given, &[Cue::NearField, Cue::Transition])),
        (falling, cost(given, &[Cue::Transition]) + 1),
        (on_axis * OFF_AXIS, cost(given, &[Cue::OffAxis]) + 1),
    ];
    forms.map(|(value, cost)| Form::new(value).costing(cost + unusual)).to_vec()
}

fn far_field<'r>(given: &Given<'_, 'r>, distance: Interval, unusual: Score) -> Vec<Form<'r>> {
    let on_axis = (given.inputs[1] / (distance / 10.0).powf(2.0) / (4.0 * PI)).widened(ROUNDED_PI);
    let forms = [(on_axis, cost(given, &[Cue::FarField])), (on_axis * OFF_AXIS, cost(given, &[Cue::OffAxis]) + 1)];
    forms.map(|(value, cost)| Form::new(value).costing(cost + unusual)).to_vec()
}
