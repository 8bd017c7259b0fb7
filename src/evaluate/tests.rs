//! The formulas against published values and separate arithmetic. The ranges are tested through `rfaudit calc`.

use super::BodyPart::{Extremity, HeadAndTrunk};
use super::kdb447498::{P50, Step};
use super::rss102::Issue;
use super::*;
use crate::rules::Regulator::{Eu, Fcc, Ised};
use crate::rules::Tier::{General, Occupational};
use crate::rules::{Rules, Sourcing};
use crate::units::{Distance, ElectricField, Frequency, Gain, MagneticField, Power, PowerDensity, Sar};

fn rules() -> &'static Rules {
    Rules::built_in()
}

fn mhz(value: f64) -> Frequency {
    Frequency::from_mhz(value)
}

fn mm(value: f64) -> Distance {
    Distance::from_mm(value)
}

fn mw(value: f64) -> Power {
    Power::from_mw(value)
}

#[track_caller]
fn assert_near(actual: f64, expected: f64) {
    assert!((actual / expected - 1.0).abs() < 5e-4, "{actual} is not {expected}");
}

#[test]
fn the_far_field_formulas_agree_with_each_other() {
    let (eirp, distance) = (mw(1000.0), mm(200.0));
    let density = far_field::power_density(eirp, distance);
    let field = far_field::field_strength(eirp, distance);
    assert_near(density.mw_per_cm2(), 0.19894);
    assert_near(field.v_per_m(), 27.386);
    assert_near(far_field::density_of_electric(field) / density, 1.0);
    assert_near(density_of_magnetic(far_field::magnetic_field(field)) / density, 1.0);
    assert_near(far_field::safe_distance(eirp, density).cm(), 20.0);
    assert_near(far_field::greatest_gain(mw(100.0), density, distance).db(), 10.0);
}

#[test]
fn a_field_at_three_metres_is_95_23_db_above_its_eirp() {
    // 1 V/m is 120 dBµV/m.
    assert_near(far_field::eirp_from_field(ElectricField::from_v_per_m(1.0), mm(3000.0)).dbm(), 120.0 - 95.23);
}

#[test]
fn erp_refers_to_a_dipole() {
    assert_near(antenna::erp(mw(164.0)).mw(), 100.0);
}

#[test]
fn directional_gain_depends_on_correlation() {
    let gains = [2.0, 5.0].map(Gain::from_db);
    assert_near(antenna::correlated_gain(&gains).db(), 6.639);
    assert_near(antenna::uncorrelated_gain(&gains).db(), 3.754);
}

#[test]
fn the_exclusion_value_has_a_floor_and_a_rounding() {
    assert_near(kdb447498::exclusion_value(rules(), mw(1.26), mhz(2480.0), mm(0.0)), 0.39685);
    let rounded = |power| kdb447498::rounded_exclusion_value(rules(), mw(power), mhz(2450.0), mm(5.4));
    assert_eq!([0.49, 9.49, 9.5].map(rounded), [0.0, 2.8, 3.1]);
}

#[test]
fn each_step_gives_its_threshold() {
    let threshold = |f, d, part, p50| kdb447498::threshold(rules(), mhz(f), mm(d), part, p50).unwrap().value.mw();
    assert_near(threshold(2480.0, 5.0, Extremity, P50::Exact), 23.812);
    assert_near(threshold(835.0, 100.0, HeadAndTrunk, P50::Exact), 164.153 + 278.333);
    assert_near(threshold(2450.0, 60.0, HeadAndTrunk, P50::Rounded), 196.0);
    assert_near(threshold(10.0, 110.0, HeadAndTrunk, P50::Exact), 2.0 * (474.34 + 40.0));
    assert_near(threshold(13.56, 5.0, HeadAndTrunk, P50::Exact), 442.97);
    assert_near(threshold(13.56, 50.0, HeadAndTrunk, P50::Rounded), 442.65);
    assert_near(Step::C1.threshold(rules(), mhz(13.56), mm(50.0), HeadAndTrunk, P50::Exact).value.mw(), 885.9);
    assert_near(Step::C2.threshold(rules(), mhz(100.0), mm(50.0), HeadAndTrunk, P50::Exact).value.mw(), 237.17);
}

#[test]
fn sar_is_estimated_up_to_50_mm_and_assumed_beyond() {
    let sar = |d, part| kdb447498::estimated_sar(rules(), mw(10.0), mhz(4000.0), mm(d), part).unwrap().value.w_per_kg();
    assert_near(sar(50.0, HeadAndTrunk), 0.4 / 7.5);
    assert_near(sar(50.0, Extremity), 0.4 / 18.75);
    assert_eq!([sar(50.1, HeadAndTrunk), sar(50.1, Extremity)], [0.4, 1.0]);
}

#[test]
fn splsr_and_the_sar_limits() {
    assert_near(kdb447498::splsr(Sar::from_w_per_kg(1.5 + 0.75), mm(100.0)), 0.03375);
    let parts = [HeadAndTrunk, Extremity];
    assert_eq!(parts.map(|part| kdb447498::splsr_limit(rules(), part).value), [0.04, 0.1]);
    assert_eq!(parts.map(|part| limits::sar(rules(), General, part).value.w_per_kg()), [1.6, 4.0]);
    assert_eq!(parts.map(|part| limits::sar(rules(), Occupational, part).value.w_per_kg()), [8.0, 20.0]);
    assert_eq!(parts.map(|part| limits::eu_sar(rules(), part).value.w_per_kg()), [2.0, 4.0]);
}

#[test]
fn an_unverified_factor_makes_its_threshold_unverified() {
    let [body, limb] = [HeadAndTrunk, Extremity].map(|part| exemption::pth(rules(), mhz(2402.0), mm(5.0), part));
    assert_near(body.value.mw(), 2.788);
    assert_near(limb.value / body.value, 2.5);
    assert_eq!([body.sourcing, limb.sourcing], [Sourcing::Secondary, Sourcing::Unverified]);
}

#[test]
fn the_canadian_table_is_read_between_and_beyond_its_cells() {
    let read = |f, d, tier, part| rss102::sar_exemption(rules(), Issue::Five, mhz(f), mm(d), tier, part).unwrap().value;
    let between = read(2175.0, 12.5, General, HeadAndTrunk);
    assert_eq!(between.cells.map(Power::mw), [10.0, 18.0, 7.0, 15.0]);
    assert_eq!([between.by_column.mw(), between.interpolated.mw()], [8.5, 12.5]);
    assert_eq!(read(13.56, 0.0, General, HeadAndTrunk).cells, [mw(71.0); 4]);
    assert_eq!(read(5900.0, 150.0, General, HeadAndTrunk).interpolated, mw(106.0));
    assert_eq!(read(2450.0, 5.0, General, Extremity).interpolated, mw(10.0));
    assert_eq!(read(2450.0, 5.0, Occupational, HeadAndTrunk).interpolated, mw(20.0));
}

#[test]
fn both_rows_are_accepted_at_an_edge_and_an_old_edition_is_never_current() {
    let accepted = |regulator, f| -> Vec<_> {
        let levels = limits::tables::<PowerDensity>(rules(), regulator, General)
            .flat_map(|it| it.all_at::<PowerDensity>(mhz(f)));
        levels.map(|level| (level.value.mw_per_cm2() * 1000.0).round() / 1000.0).collect()
    };
    assert_eq!(accepted(Fcc, 1.34), [100.0, 100.245]);
    assert_eq!(accepted(Ised, 2402.0), [0.535, 1.0]);
    assert_near(
        limits::reference_level::<PowerDensity>(rules(), Ised, General, mhz(2402.0)).unwrap().value.mw_per_cm2(),
        0.5351,
    );
}

#[test]
fn chargers_have_field_limits_below_table_1() {
    let level = |f| limits::reference_level::<MagneticField>(rules(), Fcc, General, mhz(f)).unwrap();
    assert_eq!([0.099, 0.1, 0.299].map(|f| level(f).value.a_per_m()), [90.0, 1.63, 1.63]);
    assert_eq!([0.299, 0.3].map(|f| level(f).sourcing), [Sourcing::Unverified, Sourcing::Primary]);
}

/// A slip in any one coefficient would break S = E²/377 = 377·H², which every table keeps to its printed precision.
#[test]
fn field_and_density_levels_describe_the_same_plane_wave() {
    let frequencies = [0.5, 2.0, 15.0, 25.0, 40.0, 100.0, 350.0, 900.0, 2450.0, 28e3, 200e3].map(mhz);
    let mut compared = 0;
    for (regulator, tier) in [(Fcc, General), (Fcc, Occupational), (Ised, General), (Eu, General), (Eu, Occupational)] {
        for frequency in frequencies {
            let (Ok(s), Ok(e), Ok(h)) = (
                limits::reference_level::<PowerDensity>(rules(), regulator, tier, frequency),
                limits::reference_level(rules(), regulator, tier, frequency),
                limits::reference_level(rules(), regulator, tier, frequency),
            ) else {
                continue;
            };
            for density in [far_field::density_of_electric(e.value), density_of_magnetic(h.value)] {
                assert!((density / s.value - 1.0).abs() < 0.05, "{regulator:?}, {tier:?} at {frequency}");
            }
            compared += 1;
        }
    }
    assert_eq!(compared, 2 * 6 + 3 * 9);
}

/// S = 377·H², in W/m².
fn density_of_magnetic(field: crate::units::MagneticField) -> crate::units::PowerDensity {
    crate::units::PowerDensity::from_w_per_m2(120.0 * std::f64::consts::PI * field.a_per_m().powi(2))
}
