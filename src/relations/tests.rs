//! Each relation against a value that was worked out by hand from its clause.

use super::power::Wanted::{AsLabelled, Compared, Conducted, Eirp};
use super::{ALL, Form, Given, Input, Relation, Setting, Slip};
use crate::rules::{Cue, Cues, Role, Rules};
use crate::units::Dimension::{self, ElectricField, MagneticField, PowerDensity};
use crate::units::Unit::{self, *};
use crate::units::{Interval, Printed};

/// An input, and its figures in the base unit: mW, mm, MHz, mW/cm², V/m, A/m, W/kg or a plain ratio.
type Stated = (Input, &'static [f64]);

/// A figure's role and unit, the words about it, what it is worked out from, and what it comes to in that unit.
struct Case(Role, Unit, &'static [Cue], &'static [Stated], f64);

const fn limit(dimension: Dimension) -> Input {
    Input::In(Role::Limit, dimension)
}

const EIRP: Stated = (Input::Power(Eirp), &[1000.0]);
const POWER: Stated = (Input::Power(Conducted), &[8.0]);
const AT_5_MM: Stated = (Input::Distance { usual_mm: 5.0 }, &[5.0]);
const AT_10_CM: Stated = (Input::Distance { usual_mm: 200.0 }, &[100.0]);
const AT_20_CM: Stated = (Input::Distance { usual_mm: 200.0 }, &[200.0]);
const MHZ_900: Stated = (Input::Frequency, &[900.0]);
const MHZ_2450: Stated = (Input::Frequency, &[2450.0]);
const MHZ_13: Stated = (Input::Frequency, &[13.56]);
const DENSITY: Stated = (Input::One(Role::Density), &[0.15]);
const DENSITY_LIMIT: Stated = (limit(PowerDensity), &[0.6]);
const E: Stated = (Input::In(Role::Field, ElectricField), &[12.2]);
const E_LIMIT: Stated = (limit(ElectricField), &[61.0]);
const H: Stated = (Input::In(Role::Field, MagneticField), &[0.163]);
const H_LIMIT: Stated = (limit(MagneticField), &[1.63]);
const SAR: Stated = (Input::One(Role::Sar), &[0.4]);
const SAR_LIMIT: Stated = (limit(Dimension::Sar), &[1.6]);
const THRESHOLD: Stated = (limit(Dimension::Power), &[20.0]);
const COMPARED: Stated = (Input::Power(Compared), &[2.0]);
const EXCLUSION: Stated = (Input::One(Role::ExclusionValue), &[1.2]);
const GAINS: Stated = (Input::Several(Role::Gain), &[1.0, 4.0]);
const GAIN: Stated = (Input::One(Role::Gain), &[4.0]);

// A dish of 1.2 m and 43 dBi, fed with 10 W at 14.25 GHz: λ = 21.04 mm, A = 11 310 cm², η = 0.6228.
const DISH: Stated = (Input::One(Role::Diameter), &[1200.0]);
const DISH_GAIN: Stated = (Input::One(Role::Gain), &[20_000.0]);
const FEED: Stated = (Input::Power(Conducted), &[10_000.0]);
const BEAM: Stated = (Input::Power(Eirp), &[2e8]);
const KU: Stated = (Input::Frequency, &[14_250.0]);

#[rustfmt::skip]
const CASES: &[Case] = &[
    Case(Role::Gain, Dbi, &[], &[(Input::Earlier, &[2.0])], 3.0103),
    Case(Role::Duty, Percent, &[], &[(Input::Written, &[0.25])], 25.0),
    Case(Role::Power, Dbm, &[], &[(Input::Power(AsLabelled), &[100.0])], 20.0),
    Case(Role::Power, Milliwatt, &[Cue::Total], &[(Input::Several(Role::Power), &[40.0, 50.0])], 90.0),
    Case(Role::Total, Numeric, &[], &[(Input::Terms, &[0.21, 0.35, 0.04])], 0.6),

    // KDB 662911: (1 + 2)² / 2, and (1 + 4) / 2.
    Case(Role::Gain, Numeric, &[Cue::Directional, Cue::Correlated], &[GAINS], 4.5),
    Case(Role::Gain, Numeric, &[Cue::Directional, Cue::Uncorrelated], &[GAINS], 2.5),
    Case(Role::Gain, Numeric, &[], &[GAIN, (Input::One(Role::Antennas), &[3.0])], 12.0),
    Case(Role::Gain, Numeric, &[], &[GAIN, (Input::One(Role::Loss), &[1.25])], 3.2),

    // f/1500, f/300, 0.02619·f^0.6834, 1.375·√f, 824/f and 2.19/f; then √(3770 × 0.6), and that over 377.
    Case(Role::Limit, MilliwattPerCm2, &[Cue::Fcc], &[MHZ_900], 0.6),
    Case(Role::Limit, MilliwattPerCm2, &[Cue::Fcc, Cue::Occupational], &[MHZ_900], 3.0),
    Case(Role::Limit, WattPerM2, &[Cue::Ised, Cue::Issue6], &[MHZ_900], 2.7357),
    Case(Role::Limit, VoltPerMetre, &[Cue::Eu], &[MHZ_900], 41.25),
    Case(Role::Limit, VoltPerMetre, &[Cue::Fcc], &[MHZ_13], 60.767),
    Case(Role::Limit, AmperePerMetre, &[Cue::Fcc], &[MHZ_13], 0.16150),
    Case(Role::Limit, VoltPerMetre, &[Cue::Fcc], &[MHZ_900], 47.560),
    Case(Role::Limit, AmperePerMetre, &[Cue::Fcc], &[MHZ_900], 0.12615),
    Case(Role::Limit, WattPerKg, &[Cue::OneGram], &[], 1.6),
    Case(Role::Limit, WattPerKg, &[Cue::Extremity], &[], 4.0),
    Case(Role::Limit, Numeric, &[Cue::OneGram], &[], 3.0),
    Case(Role::Limit, Numeric, &[Cue::Extremity], &[], 7.5),

    // 3 × 5 / √2.45; 3060 × (d / 20 cm)^1.9022; 0.0128 × 900 × 0.2² W; RSS-102's table; 0.0131·f^0.6834 W.
    Case(Role::Limit, Milliwatt, &[Cue::Kdb447498], &[MHZ_2450, AT_5_MM], 9.5831),
    Case(Role::Limit, Milliwatt, &[Cue::FccExemption], &[MHZ_2450, AT_5_MM], 2.7438),
    Case(Role::Limit, Milliwatt, &[Cue::FccExemption, Cue::MpeBased], &[MHZ_900, AT_20_CM], 460.8),
    Case(Role::Limit, Milliwatt, &[Cue::Ised, Cue::Issue5], &[MHZ_2450, AT_5_MM], 4.0),
    Case(Role::Limit, Watt, &[Cue::Ised], &[MHZ_900], 1.3684),
    Case(Role::Limit, Milliwatt, &[Cue::FccExemption], &[], 1.0),
    Case(Role::Limit, Milliwatt, &[Cue::Eu], &[], 20.0),

    // 8 / 5 × √2.45, that over 7.5 and over 18.75, and 2.25^1.5 / 100.
    Case(Role::ExclusionValue, Numeric, &[Cue::Kdb447498], &[POWER, AT_5_MM, MHZ_2450], 2.5044),
    Case(Role::Sar, WattPerKg, &[Cue::Estimated], &[POWER, AT_5_MM, MHZ_2450], 0.33392),
    Case(Role::Sar, WattPerKg, &[Cue::Estimated, Cue::Extremity], &[POWER, AT_5_MM, MHZ_2450], 0.13357),
    Case(Role::Splsr, Numeric, &[], &[(Input::One(Role::Total), &[2.25]), (Input::One(Role::Distance), &[100.0])], 0.03375),

    // 1 W over 5026.5 cm²; 12.2² / 3770; √30 / 0.2, and that over 377.
    Case(Role::Density, MilliwattPerCm2, &[], &[EIRP, AT_20_CM], 0.19894),
    Case(Role::Density, MilliwattPerCm2, &[], &[E], 0.03948),
    Case(Role::Field, VoltPerMetre, &[], &[EIRP, AT_20_CM], 27.386),
    Case(Role::Field, AmperePerMetre, &[], &[EIRP, AT_20_CM], 0.07264),

    // √(1000 / 4π × 0.6); √30 / 61; 1256.6 cm² × 0.6 / 8; 20 / 8.
    Case(Role::SafeDistance, Centimetre, &[], &[EIRP, DENSITY_LIMIT], 11.516),
    Case(Role::SafeDistance, Centimetre, &[Cue::Fcc], &[EIRP, MHZ_900], 11.516),
    Case(Role::SafeDistance, Metre, &[], &[EIRP, E_LIMIT], 0.08979),
    Case(Role::AllowedGain, Numeric, &[], &[POWER, AT_10_CM, DENSITY_LIMIT], 94.248),
    Case(Role::AllowedGain, Numeric, &[Cue::Fcc], &[POWER, AT_10_CM, MHZ_900], 94.248),
    Case(Role::AllowedGain, Numeric, &[], &[POWER, THRESHOLD], 2.5),

    // OET 65: D²/4λ and 0.6·D²/λ; 4P/A and P/A; 4ηP/A; PG/4πR².
    Case(Role::Wavelength, Millimetre, &[Cue::Diameter], &[KU], 21.038),
    Case(Role::Area, SquareMetre, &[], &[DISH], 1.1310),
    Case(Role::Efficiency, Numeric, &[], &[DISH, DISH_GAIN, KU], 0.6228),
    Case(Role::RegionEdge, Metre, &[Cue::NearField], &[DISH, (Input::One(Role::Wavelength), &[21.0])], 17.143),
    Case(Role::RegionEdge, Metre, &[Cue::FarField], &[DISH, KU], 41.068),
    Case(Role::Density, MilliwattPerCm2, &[Cue::Surface], &[DISH, FEED], 3.5368),
    Case(Role::Density, MilliwattPerCm2, &[Cue::Ground], &[DISH, FEED], 0.88419),
    Case(Role::Density, MilliwattPerCm2, &[Cue::NearField], &[DISH, FEED, (Input::One(Role::Efficiency), &[0.5])], 1.7684),
    Case(Role::Density, MilliwattPerCm2, &[Cue::NearField], &[DISH, FEED, DISH_GAIN, KU], 2.2028),
    Case(Role::Density, MilliwattPerCm2, &[Cue::FarField], &[(Input::One(Role::RegionEdge), &[40e3]), BEAM], 0.99472),
    Case(Role::Density, MilliwattPerCm2, &[Cue::FarField], &[DISH, BEAM, KU], 0.94364),

    Case(Role::Ratio, Percent, &[], &[DENSITY, DENSITY_LIMIT], 25.0),
    Case(Role::Ratio, Numeric, &[Cue::Fcc], &[DENSITY, MHZ_900], 0.25),
    Case(Role::Ratio, Numeric, &[], &[SAR, SAR_LIMIT], 0.25),
    Case(Role::Ratio, Numeric, &[], &[E, E_LIMIT], 0.2),
    Case(Role::Ratio, Numeric, &[], &[H, H_LIMIT], 0.1),
    Case(Role::Ratio, Numeric, &[], &[THRESHOLD, COMPARED], 0.1),
    Case(Role::Ratio, Numeric, &[], &[EXCLUSION], 0.4),
    Case(Role::Margin, Db, &[], &[DENSITY, DENSITY_LIMIT], 6.0206),
    Case(Role::Margin, Percent, &[], &[SAR, SAR_LIMIT], 75.0),
    Case(Role::Margin, VoltPerMetre, &[], &[E, E_LIMIT], 48.8),
    Case(Role::Margin, AmperePerMetre, &[], &[H, H_LIMIT], 1.467),
    Case(Role::Margin, Db, &[], &[THRESHOLD, COMPARED], 10.0),
    Case(Role::Margin, Numeric, &[], &[EXCLUSION, (limit(Dimension::Ratio), &[3.0])], 2.5),
    Case(Role::Margin, Centimetre, &[], &[(Input::One(Role::SafeDistance), &[120.0]), (Input::One(Role::Distance), &[200.0])], 8.0),
];

fn relations() -> impl Iterator<Item = &'static Relation> {
    ALL.iter().copied().flatten()
}

impl Case {
    fn is_of(&self, relation: &Relation) -> bool {
        let Self(role, unit, _, stated, _) = self;
        relation.output.is_none_or(|output| output == *role)
            && relation.dimension.is_none_or(|dimension| dimension == unit.dimension())
            && relation.inputs.iter().eq(stated.iter().map(|(input, _)| input))
    }

    fn given<T>(&self, work: impl FnOnce(&Given<'_, 'static>) -> T) -> T {
        let Self(_, unit, cues, stated, _) = *self;
        let cues = Cues::of(cues);
        let setting = Setting {
            own: cues,
            around: cues,
            scope: cues,
            document: cues,
            is_for_workers: false,
            is_for_public: false,
            is_for_limbs: false,
            unit,
            bounds: None,
            has_power: false,
        };
        let inputs: Vec<_> = stated.iter().map(|(_, figures)| Interval::exact(figures.iter().sum())).collect();
        let parts: Vec<_> =
            stated.iter().take(1).flat_map(|(_, figures)| *figures).copied().map(Interval::exact).collect();
        work(&Given { rules: Rules::built_in(), setting: &setting, inputs: &inputs, parts: &parts })
    }

    fn forms(&self) -> Vec<Form<'static>> {
        self.given(|given| relations().filter(|it| self.is_of(it)).flat_map(|it| (it.forms)(given)).collect())
    }

    fn is_met_by(&self, value: Interval) -> bool {
        (self.1.express(value.nominal) / self.4 - 1.0).abs() < 1e-3
    }
}

#[test]
fn the_likeliest_form_gives_the_value_of_the_clause() {
    let miss = |case: &Case| {
        let likeliest = case.forms().into_iter().filter(|form| form.slip.is_none()).min_by_key(|form| form.cost);
        let (value, Case(role, unit, cues, _, right)) = (likeliest.map(|form| form.value), case);
        let found = value.map(|value| unit.express(value.nominal));
        (!value.is_some_and(|it| case.is_met_by(it)))
            .then(|| format!("{role:?} with {cues:?} is {right}, not {found:?}"))
    };
    assert_eq!(CASES.iter().filter_map(miss).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn every_relation_has_a_case() {
    let untested = relations().filter(|relation| !CASES.iter().any(|case| case.is_of(relation)));
    assert_eq!(untested.map(|relation| (relation.output, relation.inputs)).collect::<Vec<_>>(), []);
}

#[test]
fn every_relation_reports_under_a_rule_of_the_manual() {
    for relation in relations() {
        assert!(crate::check::RULES.iter().any(|rule| rule.name == relation.rule), "{}", relation.rule);
    }
}

#[test]
fn a_wording_names_only_inputs_that_its_relation_has() {
    for relation in relations() {
        let is_named = |index| relation.wording.contains(&format!("{{{index}}}"));
        assert!(!(relation.inputs.len()..10).any(is_named), "{}", relation.wording);
    }
}

#[test]
fn the_limit_of_another_tier_range_or_mass_is_only_ever_a_slip() {
    for case in [
        Case(Role::Limit, MilliwattPerCm2, &[Cue::Fcc, Cue::General], &[MHZ_900], 3.0),
        Case(Role::Limit, MilliwattPerCm2, &[Cue::Fcc, Cue::General], &[MHZ_900], 1.0),
        Case(Role::Limit, Numeric, &[Cue::OneGram], &[], 7.5),
    ] {
        let forms: Vec<_> = case.forms().into_iter().filter(|form| case.is_met_by(form.value)).collect();
        assert!(!forms.is_empty() && forms.iter().all(|form| form.slip.is_some()), "{}", case.4);
    }
}

#[test]
fn a_reflected_wave_counts_only_where_the_report_speaks_of_one() {
    // 2.56 × 0.19894
    let is_offered = |cues| {
        let case = Case(Role::Density, MilliwattPerCm2, cues, &[EIRP, AT_20_CM], 0.50930);
        case.forms().iter().any(|form| case.is_met_by(form.value))
    };
    assert_eq!((is_offered(&[Cue::Reflection]), is_offered(&[])), (true, false));
}

#[test]
fn a_slip_of_method_gives_the_value_that_its_cause_names() {
    let cause = |case: Case| {
        let relation = relations().find(|relation| case.is_of(relation)).unwrap();
        let slips = case.given(|given| (relation.slips)((relation.forms)(given)[0].value, given));
        slips.into_iter().find(|(_, value)| case.is_met_by(*value)).map_or("", |(cause, _)| cause)
    };
    // 1000 / (4π × 20); 8 / 5 × 2.45; 0.6 / 0.15
    assert!(cause(Case(Role::Density, MilliwattPerCm2, &[], &[EIRP, AT_20_CM], 3.9789)).contains("not squared"));
    assert!(cause(Case(Role::ExclusionValue, Numeric, &[], &[POWER, AT_5_MM, MHZ_2450], 3.92)).contains("root"));
    assert!(cause(Case(Role::Ratio, Numeric, &[], &[DENSITY, DENSITY_LIMIT], 4.0)).contains("upside down"));
}

#[test]
fn a_slip_of_the_pen_is_told_from_the_digits() {
    let slip = |printed| Slip::of_pen(Interval::exact(2.504), Printed::parse(printed).unwrap(), Numeric, false);
    assert_eq!(slip("25.04"), Some(Slip::DecimalShift(1)));
    assert_eq!(slip("2.054"), Some(Slip::SwappedDigits));
    assert_eq!(slip("1.777"), None);
}
