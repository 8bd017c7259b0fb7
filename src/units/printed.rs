//! A number as a report prints it, and the values that it may stand for.

use super::Interval;

/// Keeps an open end of an interval from touching the next printed value.
const ALMOST: f64 = 0.999;

/// A value with its printed precision.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Printed {
    pub value: f64,
    /// The worth of the last digit that counts.
    step: f64,
    /// How many digits count.
    pub digits: usize,
}

impl Printed {
    /// Reads digits with an optional sign, decimal point and exponent: `-0.396`, `1.42E-05`.
    pub fn parse(text: &str) -> Option<Self> {
        let value = text.parse::<f64>().ok().filter(|value| value.is_finite())?;
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let decimals = mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len());
        let significant: String = mantissa.chars().filter(char::is_ascii_digit).skip_while(|c| *c == '0').collect();
        // Closing zeros may be padding: 500 for 501.2, or 8.67000 in a cell formatted to five places.
        let least = if decimals == 0 { 2 } else { 3 };
        let digits = significant.trim_end_matches('0').len().max(least).min(significant.len());
        let place = exponent.parse::<f64>().ok()? - decimals as f64 + (significant.len() - digits) as f64;
        Some(Self { value, step: 10_f64.powf(place), digits })
    }

    pub fn negated(self) -> Self {
        Self { value: -self.value, ..self }
    }

    pub fn scaled(self, factor: f64) -> Self {
        Self { value: self.value * factor, step: self.step * factor, ..self }
    }

    pub fn is_whole(self) -> bool {
        self.value.fract() == 0.0
    }

    /// Whether it is printed without decimals: 3, but not 3.0.
    pub fn is_integer(self) -> bool {
        self.step >= 1.0
    }

    /// The values that round or truncate to this one.
    pub fn as_input(self) -> Interval {
        if self.value == 0.0 {
            return Interval::around(0.0, -self.step / 2.0, self.step / 2.0);
        }
        let outward = self.step.copysign(self.value);
        // Nobody cuts 2.9 mW down to 2.
        let reach = if self.digits == 1 && self.is_whole() { 0.5 } else { ALMOST };
        Interval::around(self.value, self.value - outward / 2.0, self.value + outward * reach)
    }

    /// The same and those that were rounded up, as a cautious author does with a result.
    pub fn as_result(self) -> Interval {
        Interval::around(self.value, self.value - self.step * ALMOST, self.value + self.step * ALMOST)
    }

    /// The numbers that differ from this one by a swap of two neighbouring digits.
    pub fn transpositions(self) -> impl Iterator<Item = Self> {
        let whole = (self.value.abs() / self.step).round();
        let digit = move |place: i32| (whole / 10_f64.powi(place)).floor() % 10.0;
        (0..self.digits.min(15) as i32 - 1).filter_map(move |place| {
            let change = (digit(place) - digit(place + 1)) * 9.0 * 10_f64.powi(place);
            (change != 0.0).then(|| Self { value: ((whole + change) * self.step).copysign(self.value), ..self })
        })
    }
}

/// Writes a computed value to four significant digits, without padding zeros.
pub fn brief(value: f64) -> String {
    let rounded: f64 = format!("{value:.3e}").parse().unwrap_or(value);
    if rounded != 0.0 && !(1e-6..1e9).contains(&rounded.abs()) { format!("{rounded:e}") } else { rounded.to_string() }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stands_for(text: &str, value: f64) -> bool {
        Printed::parse(text).unwrap().as_result().meets(Interval::exact(value))
    }

    #[test]
    fn a_result_may_be_rounded_truncated_or_rounded_up() {
        assert!(stands_for("0.396", 0.3956) && stands_for("0.396", 0.3969) && stands_for("0.396", 0.3951));
        assert!(!stands_for("0.396", 0.397) && !stands_for("0.396", 0.395));
        assert!(stands_for("1.42E-05", 1.424e-5) && !stands_for("1.42E-05", 1.44e-5));
    }

    #[test]
    fn closing_zeros_may_be_padding() {
        assert!(stands_for("500", 501.19) && !stands_for("500", 512.0));
        assert!(stands_for("8.67000", 8.673) && !stands_for("0.200", 0.21));
    }

    #[test]
    fn a_negative_input_truncates_towards_zero() {
        let input = Printed::parse("-13.87").unwrap().as_input();
        assert!(input.meets(Interval::exact(-13.878)) && !input.meets(Interval::exact(-13.862)));
    }

    #[test]
    fn neighbouring_digits_swap() {
        let swaps: Vec<_> = Printed::parse("2.569").unwrap().transpositions().map(|it| brief(it.value)).collect();
        assert_eq!(swaps, ["2.596", "2.659", "5.269"]);
    }
}
