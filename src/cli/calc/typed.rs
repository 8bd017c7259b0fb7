//! Quantities as people type them: `2.48GHz`, `-2.3dBm`, `20 cm`.

use std::ops::RangeInclusive;

use crate::units::{Dimension, Distance, Frequency, Gain, Power, Unit};

pub fn frequency(text: &str) -> Result<Frequency, String> {
    let mhz = measure(text, |unit| unit.dimension() == Dimension::Frequency, "2480MHz or 2.48GHz")?;
    within(mhz, 1e-6..=3e6, "a radio frequency lies between 1 Hz and 3000 GHz").map(Frequency::from_mhz)
}

pub fn power(text: &str) -> Result<Power, String> {
    let mw = measure(text, |unit| unit.dimension() == Dimension::Power, "-2.3dBm, 10mW or 0.5W")?;
    within(mw, 1e-20..=1e12, "a power is more than 0 mW, and lies between -200 and 120 dBm").map(Power::from_mw)
}

pub fn distance(text: &str) -> Result<Distance, String> {
    let mm = measure(text, |unit| unit.dimension() == Dimension::Distance, "5mm or 20cm")?;
    if mm == 0.0 {
        return Ok(Distance::from_mm(0.0));
    }
    within(mm, 1e-3..=1e9, "a distance is 0, or lies between 0.001 mm and 1000 km").map(Distance::from_mm)
}

pub fn gain(text: &str) -> Result<Gain, String> {
    let is_gain = |unit| matches!(unit, Unit::Dbi | Unit::Dbd | Unit::Db | Unit::Numeric);
    let ratio = measure(text, is_gain, "2dBi, 0dBd, or 1.58x for a numeric gain")?;
    within(ratio, 1e-10..=1e10, "a gain lies between -100 and 100 dBi").map(Gain::from_numeric)
}

pub fn loss(text: &str) -> Result<Gain, String> {
    let ratio = measure(text, |unit| unit == Unit::Db, "1.5dB")?;
    within(ratio, 1.0..=1e10, "a loss lies between 0 and 100 dB, and has no minus sign").map(Gain::from_numeric)
}

/// The factor by which a tolerance raises the power.
pub fn tune_up(text: &str) -> Result<Gain, String> {
    let upwards = text.trim().trim_start_matches('±').trim_start_matches("+/-");
    let ratio = measure(upwards, |unit| matches!(unit, Unit::Db | Unit::Percent), "1dB or 10%")?;
    let factor = if read(upwards)?.1 == Unit::Percent { 1.0 + ratio } else { ratio };
    within(factor, 1.0..=1e3, "a tune-up tolerance lies between 0 and 30 dB").map(Gain::from_numeric)
}

pub fn duty_cycle(text: &str) -> Result<f64, String> {
    let share = measure(text, |unit| matches!(unit, Unit::Percent | Unit::Db | Unit::Numeric), "12.5% or -9.03dB")?;
    within(share, 1e-12..=1.0, "a duty cycle is more than 0 % and at most 100 %, which is 0 dB")
}

pub fn stray_word(_: &str) -> Result<String, &'static str> {
    Err("it belongs to no option; write a quantity without a space, or in quotes")
}

fn within(value: f64, possible: RangeInclusive<f64>, complaint: &str) -> Result<f64, String> {
    if possible.contains(&value) { Ok(value) } else { Err(complaint.to_owned()) }
}

/// The value in its base unit.
fn measure(text: &str, fits: impl Fn(Unit) -> bool, examples: &str) -> Result<f64, String> {
    let advise = |problem| format!("{problem}; write it like {examples}");
    match read(text).map_err(advise)? {
        (number, unit) if fits(unit) => Ok(unit.to_base(number)),
        _ => Err(advise("that unit measures something else")),
    }
}

fn read(text: &str) -> Result<(f64, Unit), &'static str> {
    let text = text.trim().replace(['−', '–'], "-");
    // No unit starts with an e, so that letter belongs to an exponent.
    let end = text.find(|c: char| !c.is_ascii_digit() && !"+-.,eE ".contains(c)).unwrap_or(text.len());
    let (digits, spelling) = text.split_at(end);
    let number = number(digits.trim())?;
    match spelling {
        "" => Err("it needs a unit"),
        "x" | "X" | "×" => Ok((number, Unit::Numeric)),
        "in" => Ok((number, Unit::Inch)),
        _ => Ok((number, Unit::parse(spelling).ok_or("the unit is unknown")?)),
    }
}

fn number(digits: &str) -> Result<f64, &'static str> {
    let could_be_thousands =
        |(whole, rest): (&str, &str)| rest.len() == 3 && !whole.trim_start_matches(['+', '-', '0']).is_empty();
    if digits.split_once(',').is_some_and(could_be_thousands) {
        return Err("the comma could mark decimals or thousands");
    }
    digits.replace(',', ".").parse().map_err(|_| "it does not start with a number")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn near(actual: f64, expected: f64) -> bool {
        (actual / expected - 1.0).abs() < 1e-4
    }

    #[test]
    fn the_usual_spellings_are_read() {
        for text in ["2480MHz", "2.48GHz", " 2480 mhz ", "2,48 GHz", "2.48e9Hz", "+2480000kHz"] {
            assert!(near(frequency(text).unwrap().mhz(), 2480.0), "{text}");
        }
        for text in ["-3.0103dBm", "−3.0103 DBM", "0.5mW", ".5 mw", "0,500mW", "500µW", "5e-4W", "-33.0103dBW"] {
            assert!(near(power(text).unwrap().mw(), 0.5), "{text}");
        }
        for text in ["2.15dBi", "0dBd", "1.6406x", "1.6406 numeric"] {
            assert!(near(gain(text).unwrap().numeric(), 1.6406), "{text}");
        }
        for text in ["1dB", "±1 dB", "+/-1dB", "25.893%"] {
            assert!(near(tune_up(text).unwrap().numeric(), 1.25893), "{text}");
        }
        assert_eq!(
            ["20 cm", "0.2m", "10in", "0mm"].map(|text| distance(text).unwrap().mm()),
            [200.0, 200.0, 254.0, 0.0]
        );
        assert_eq!(["100%", "0dB", "50 %"].map(|text| duty_cycle(text).unwrap()), [1.0, 1.0, 0.5]);
    }

    #[test]
    fn a_refusal_names_its_cause() {
        let cases = [
            (frequency("2480").err(), "needs a unit"),
            (frequency("2,480MHz").err(), "decimals or thousands"),
            (frequency("5mm").err(), "something else"),
            (frequency("2480 MHzz").err(), "unknown"),
            (frequency("0Hz").err(), "between 1 Hz"),
            (frequency("NaN MHz").err(), "start with a number"),
            (power("").err(), "start with a number"),
            (power("-1mW").err(), "more than 0 mW"),
            (power("1e999W").err(), "120 dBm"),
            (power("3dB").err(), "something else"),
            (gain("2").err(), "needs a unit"),
            (gain("-2x").err(), "between"),
            (distance("-5mm").err(), "between"),
            (loss("-1dB").err(), "no minus sign"),
            (tune_up("-1dB").err(), "between 0 and 30 dB"),
            (duty_cycle("101%").err(), "at most 100 %"),
            (duty_cycle("0%").err(), "more than 0 %"),
        ];
        for (refusal, cause) in cases {
            assert!(refusal.as_ref().is_some_and(|it| it.contains(cause)), "{refusal:?} should say {cause:?}");
        }
    }
}
