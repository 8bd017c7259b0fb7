//! Each method's calculation, from the regulation. A function fills a row and returns the share of the limit.

use std::f64::consts::PI;

use super::Radio;
use super::figure::{CM, Figure, M, MM, MW, MW_CM2, NUMBER, Unit, V_M, W, W_KG, W_M2, exact};
use super::row::{Row, Step};
use super::steps::{
    conducted, distance, eirp, erp, frequency, linear, perhaps_averaged, radiated, share, source, tune_up,
};
use super::wording::{
    DENSITY, DENSITY_LIMIT, E_FIELD, E_FIELD_LIMIT, ERP_THRESHOLD, ESTIMATED_SAR, EXCLUSION_LIMIT, EXCLUSION_VALUE,
    EXEMPTION_LIMIT, POWER_THRESHOLD, PTH, Role, SAFE_DISTANCE,
};

/// (P / d) × √f / divisor, the form of KDB 447498 4.3.1 a) and 4.3.2 b).
fn sar_estimate(row: &mut Row, radio: &Radio, role: Role, unit: Unit, divisor: Option<f64>) -> Figure {
    let ghz = frequency(row, radio) / 1000.0;
    let power = conducted(row, radio, MW);
    let power = perhaps_averaged(row, radio, power);
    let d = distance(row, radio, &[MM]);
    let per_mw = ghz.sqrt() / d.value / divisor.unwrap_or(1.0);
    let divided = divisor.map(|divisor| format!(" / {divisor}")).unwrap_or_default();
    row.compute(
        Step::new(role, unit, power.value * per_mw)
            .or(power.value.round() * per_mw)
            .written(format!("({power} / {d}) × √{}{divided}", exact(ghz)))
            .slip("root dropped", power.value * per_mw * ghz.sqrt())
            .slip("frequency dropped", power.value * per_mw / ghz.sqrt()),
    )
}

pub fn kdb_a(row: &mut Row, radio: &Radio) -> f64 {
    let value = sar_estimate(row, radio, EXCLUSION_VALUE, NUMBER, None);
    value.value / row.give_as(EXCLUSION_LIMIT, NUMBER, 3.0, "3.0".into()).value
}

pub fn estimated_sar(row: &mut Row, radio: &Radio) -> f64 {
    // Only a radio that 4.3.1 a) excludes may be estimated, which caps the estimate at 3.0 / 7.5.
    sar_estimate(row, radio, ESTIMATED_SAR, W_KG, Some(7.5)).value / 0.4
}

pub fn kdb_b(row: &mut Row, radio: &Radio) -> f64 {
    let mhz = frequency(row, radio);
    let power = conducted(row, radio, MW);
    let power = perhaps_averaged(row, radio, power);
    let mm = distance(row, radio, &[MM]).value;
    let at_50_mm = 3.0 * 50.0 / (mhz / 1000.0).sqrt();
    let (slope, other_slope) = if mhz <= 1500.0 { (mhz / 150.0, 10.0) } else { (10.0, mhz / 150.0) };
    let written_slope = if mhz <= 1500.0 { format!("{mhz} / 150") } else { "10".into() };
    let threshold = Step::new(POWER_THRESHOLD, MW, at_50_mm + (mm - 50.0) * slope)
        .written(format!("3.0 × 50 / √{} + ({mm} - 50) × {written_slope}", exact(mhz / 1000.0)))
        .slip("slope of the other band", at_50_mm + (mm - 50.0) * other_slope)
        .slip("50 mm not subtracted", at_50_mm + mm * slope);
    power.value / row.compute(threshold).value
}

pub fn kdb_c(row: &mut Row, radio: &Radio) -> f64 {
    let mhz = frequency(row, radio);
    let power = radiated(row, radio);
    distance(row, radio, &[MM]);
    let half = 3.0 * 50.0 / 0.1f64.sqrt() / 2.0;
    let threshold = Step::new(POWER_THRESHOLD, MW, half * (1.0 + (100.0 / mhz).log10()))
        .or(half)
        .written(format!("0.5 × 474.34 × (1 + log(100 / {mhz}))"))
        .slip("natural logarithm", half * (1.0 + (100.0 / mhz).ln()));
    power.value / row.compute(threshold).value
}

/// S = PG / 4πR² (OET Bulletin 65).
fn power_density(row: &mut Row, radio: &Radio, [power_unit, length, unit]: [Unit; 3]) -> Figure {
    let source = source(row, radio, power_unit);
    let r = distance(row, radio, &[length]);
    let sphere = 4.0 * PI * (r.value / 10.0).powi(2);
    row.compute(
        Step::new(DENSITY, unit, source.mw / sphere)
            .written(format!("{} / (4π × ({r})²)", source.written))
            .slip("distance not squared", source.mw / sphere * r.value / length.size)
            .slip("dBi as numeric gain", source.with_dbi_as_numeric / sphere)
            .slip("ERP for EIRP", source.mw / 1.64 / sphere),
    )
}

/// 47 CFR 1.1310, general population, from 300 MHz up.
fn fcc_limit(row: &mut Row, mhz: f64) -> Figure {
    let limit = (mhz / 1500.0).min(1.0);
    row.compute(
        Step::new(DENSITY_LIMIT, MW_CM2, limit)
            .slip("occupational tier", 5.0 * limit)
            .slip("limit of another band", (mhz / 1500.0).max(1.0)),
    )
}

pub fn fcc_mpe(row: &mut Row, radio: &Radio) -> f64 {
    let mhz = frequency(row, radio);
    let density = power_density(row, radio, [MW, CM, MW_CM2]);
    let limit = fcc_limit(row, mhz);
    share(row, &density, &limit)
}

pub fn safe_distance(row: &mut Row, radio: &Radio) -> f64 {
    let mhz = frequency(row, radio);
    let source = source(row, radio, MW);
    let limit = fcc_limit(row, mhz);
    let mm = |mw: f64| 10.0 * (mw / (4.0 * PI * limit.value)).sqrt();
    let solved = Step::new(SAFE_DISTANCE, CM, mm(source.mw))
        .written(format!("√({} / (4π × {limit}))", source.written))
        .slip("root dropped", mm(source.mw).powi(2) / 10.0)
        .slip("dBi as numeric gain", mm(source.with_dbi_as_numeric.max(0.0)));
    row.compute(solved).value / radio.mm
}

pub fn exempt_1_mw(row: &mut Row, radio: &Radio) -> f64 {
    frequency(row, radio);
    let power = conducted(row, radio, MW);
    let power = perhaps_averaged(row, radio, power);
    power.value / row.give(EXEMPTION_LIMIT, MW, 1.0).value
}

pub fn exempt_sar(row: &mut Row, radio: &Radio) -> f64 {
    let ghz = frequency(row, radio) / 1000.0;
    let dbm = tune_up(row, radio);
    let power = linear(row, &dbm, MW);
    let erp = erp(row, radio, &dbm, MW);
    let mm = distance(row, radio, &[MM, CM]).value;
    let at_20_cm = (2040.0 * ghz).min(3060.0);
    let pth = |mm: f64| at_20_cm * (mm / 200.0).powf(-(60.0 / (at_20_cm * ghz.sqrt())).log10());
    let threshold =
        Step::new(PTH, MW, pth(mm)).slip("another distance", pth(mm + 5.0)).slip("threshold of 20 cm", at_20_cm);
    power.value.max(erp.value) / row.compute(threshold).value
}

pub fn exempt_mpe(row: &mut Row, radio: &Radio) -> f64 {
    let mhz = frequency(row, radio);
    let unit = row.habits.pick(&[W, MW]);
    let dbm = tune_up(row, radio);
    let erp = erp(row, radio, &dbm, unit);
    let metres = distance(row, radio, &[M, CM]).value / 1000.0;
    let mw_at_1_m = 1000.0 * (0.0128 * mhz).min(19.2);
    let threshold = row.compute(
        Step::new(ERP_THRESHOLD, unit, mw_at_1_m * metres.powi(2))
            .slip("distance not squared", mw_at_1_m * metres)
            .slip("threshold of another band", 3830.0 * metres.powi(2)),
    );
    share(row, &erp, &threshold)
}

pub fn rss102_eirp(row: &mut Row, radio: &Radio) -> f64 {
    let mhz = frequency(row, radio);
    let eirp = eirp(row, radio, W);
    distance(row, radio, &[CM]);
    let limit = Step::new(EXEMPTION_LIMIT, W, 13.1 * mhz.powf(0.6834))
        .written(format!("0.0131 × {mhz}^0.6834"))
        .slip("factor of the reference level", 26.19 * mhz.powf(0.6834));
    eirp.value / row.compute(limit).value
}

pub fn rss102_level(row: &mut Row, radio: &Radio) -> f64 {
    let mhz = frequency(row, radio);
    let density = power_density(row, radio, [W, M, W_M2]);
    let limit = row.compute(
        Step::new(DENSITY_LIMIT, W_M2, 0.002619 * mhz.powf(0.6834))
            .written(format!("0.02619 × {mhz}^0.6834"))
            .slip("the FCC's limit", (mhz / 1500.0).min(1.0)),
    );
    share(row, &density, &limit)
}

pub fn en62311(row: &mut Row, radio: &Radio) -> f64 {
    let mhz = frequency(row, radio);
    let source = source(row, radio, W);
    let r = distance(row, radio, &[M]);
    let volts_per_metre = |mw: f64| (30.0 * mw / 1000.0).sqrt() / (r.value / 1000.0);
    let field = row.compute(
        Step::new(E_FIELD, V_M, volts_per_metre(source.mw))
            .written(format!("√(30 × {}) / {r}", source.written))
            .slip("dBi as numeric gain", volts_per_metre(source.with_dbi_as_numeric.max(0.0)))
            .slip("ERP for EIRP", volts_per_metre(source.mw / 1.64)),
    );
    let level = if mhz < 2000.0 { 1.375 * mhz.sqrt() } else { 61.0 };
    field.value / row.compute(Step::new(E_FIELD_LIMIT, V_M, level).slip("limit of another band", 28.0)).value
}

pub fn en62479(row: &mut Row, radio: &Radio) -> f64 {
    frequency(row, radio);
    conducted(row, radio, MW).value / row.give(EXEMPTION_LIMIT, MW, 20.0).value
}
