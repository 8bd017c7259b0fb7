//! The range of values that a figure may stand for.

use std::ops::{Add, Div, Mul, Neg, Sub};

/// Relative slack, so that floating-point noise cannot part two intervals.
const SLACK: f64 = 1e-9;

/// A value as printed, and the closed range around it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Interval {
    pub low: f64,
    /// What the printed digits give when taken at their word.
    pub nominal: f64,
    pub high: f64,
}

impl Interval {
    pub const fn exact(value: f64) -> Self {
        Self { low: value, nominal: value, high: value }
    }

    /// A value that may lie anywhere between two ends, given in either order.
    pub fn around(nominal: f64, one_end: f64, other_end: f64) -> Self {
        Self { low: one_end.min(other_end).min(nominal), nominal, high: one_end.max(other_end).max(nominal) }
    }

    /// The image under a function that rises or falls throughout.
    pub fn map(self, function: impl Fn(f64) -> f64) -> Self {
        let nominal = function(self.nominal);
        if self.low == self.high {
            Self::exact(nominal)
        } else {
            Self::around(nominal, function(self.low), function(self.high))
        }
    }

    /// The image under a function that is monotonic in each argument, and so has its extremes at the corners.
    pub fn over<const N: usize>(arguments: [Self; N], function: impl Fn([f64; N]) -> f64) -> Self {
        let corner = |bits: usize| {
            function(std::array::from_fn(|i| if bits >> i & 1 == 0 { arguments[i].low } else { arguments[i].high }))
        };
        let nominal = Self::exact(function(arguments.map(|argument| argument.nominal)));
        let exact = (0..N).filter(|i| arguments[*i].low == arguments[*i].high).fold(0, |bits, i| bits | 1 << i);
        (0..1 << N).filter(|bits| bits & exact == 0).map(corner).fold(nominal, Self::including)
    }

    pub fn including(self, value: f64) -> Self {
        Self { low: self.low.min(value), high: self.high.max(value), ..self }
    }

    /// Stretches both ends by a share of themselves.
    pub fn widened(self, share: f64) -> Self {
        Self { low: self.low - self.low.abs() * share, high: self.high + self.high.abs() * share, ..self }
    }

    /// Takes in what rounding or truncating its value to so many decimals gives.
    pub fn to_places(self, decimals: i32) -> Self {
        let scale = 10_f64.powi(decimals);
        self.including((self.nominal * scale).round() / scale).including((self.nominal * scale).trunc() / scale)
    }

    pub fn powf(self, exponent: f64) -> Self {
        self.map(|value| match exponent {
            1.0 => value,
            2.0 => value * value,
            -1.0 => value.recip(),
            0.5 => value.sqrt(),
            _ => value.powf(exponent),
        })
    }

    /// Whether some value lies in both.
    pub fn meets(self, other: Self) -> bool {
        !self.nominal.is_nan() && !other.nominal.is_nan() && !self.exceeds(other) && !other.exceeds(self)
    }

    /// Whether every value of this one lies above every value of the other.
    pub fn exceeds(self, other: Self) -> bool {
        self.low > other.high + other.high.abs() * SLACK
    }
}

macro_rules! arithmetic {
    ($($operation:ident $method:ident $operator:tt),+) => {$(
        impl $operation for Interval {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                Self::over([self, other], |[left, right]| left $operator right)
            }
        }

        impl $operation<f64> for Interval {
            type Output = Self;
            fn $method(self, other: f64) -> Self {
                self.map(|value| value $operator other)
            }
        }
    )+};
}

arithmetic!(Add add +, Sub sub -, Mul mul *, Div div /);

impl Neg for Interval {
    type Output = Self;
    fn neg(self) -> Self {
        self * -1.0
    }
}

impl std::iter::Sum for Interval {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::exact(0.0), Add::add)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quotient_spans_its_extremes() {
        let quotient = Interval::around(3.0, 2.0, 4.0) / Interval::around(2.0, 1.0, 4.0);
        assert_eq!(quotient, Interval { low: 0.5, nominal: 1.5, high: 4.0 });
    }

    #[test]
    fn intervals_that_touch_meet() {
        assert!(Interval::exact(0.1 + 0.2).meets(Interval::exact(0.3)));
        assert!(!Interval::exact(0.31).meets(Interval::around(0.3, 0.295, 0.305)));
        assert!(!Interval::exact(f64::NAN).meets(Interval::exact(1.0)));
    }
}
