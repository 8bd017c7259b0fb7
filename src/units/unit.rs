//! The units that reports print, and their conversion to one base unit per dimension.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// What a unit measures.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Dimension {
    Power,
    /// Gains, losses, duty factors and other pure numbers.
    Ratio,
    Frequency,
    Distance,
    PowerDensity,
    ElectricField,
    MagneticField,
    Sar,
    Time,
    Area,
}

/// How a value in some unit maps to the base unit.
#[derive(Debug, Clone, Copy)]
enum Scale {
    /// The base units in one of this unit.
    Linear(f64),
    /// Decibels per decade, and the base value at 0 dB.
    Decibel(f64, f64),
    /// The base units in one of this unit, squared.
    Root(f64),
}

macro_rules! units {
    ($($name:ident: $dimension:ident, $scale:expr, $symbol:literal, [$($spelling:literal),*];)+) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub enum Unit {
            $($name),+
        }

        impl Unit {
            const ALL: &[Self] = &[$(Self::$name),+];

            #[inline]
            pub fn dimension(self) -> Dimension {
                match self { $(Self::$name => Dimension::$dimension),+ }
            }

            pub fn symbol(self) -> &'static str {
                match self { $(Self::$name => $symbol),+ }
            }

            #[inline]
            fn scale(self) -> Scale {
                use Scale::{Decibel, Linear, Root};
                match self { $(Self::$name => $scale),+ }
            }

            pub fn spellings(self) -> &'static [&'static str] {
                match self { $(Self::$name => &[$($spelling),*]),+ }
            }

            /// The unit with this spelling, given in lower case without spaces or `^`, and with `u` for µ.
            pub fn spelt(spelling: &str) -> Option<Self> {
                match spelling {
                    $($($spelling => Some(Self::$name),)*)+
                    _ => None,
                }
            }
        }
    };
}

// Letter case is ignored: no exposure report means megawatts by `MW` or millihertz by `mHz`.
units! {
    Milliwatt: Power, Linear(1.0), "mW", ["mw", "milliwatt", "milliwatts", "mwatt", "mwatts"];
    Watt: Power, Linear(1e3), "W", ["w", "watt", "watts"];
    Microwatt: Power, Linear(1e-3), "µW", ["uw", "microwatt", "microwatts"];
    Nanowatt: Power, Linear(1e-6), "nW", ["nw"];
    Kilowatt: Power, Linear(1e6), "kW", ["kw"];
    Dbm: Power, Decibel(10.0, 1.0), "dBm", ["dbm", "dbmw"];
    Dbw: Power, Decibel(10.0, 1e3), "dBW", ["dbw"];
    Numeric: Ratio, Linear(1.0), "", ["numeric", "numerical", "linear", "unitless", "num", "lin"];
    Percent: Ratio, Linear(0.01), "%", ["%", "percent"];
    Db: Ratio, Decibel(10.0, 1.0), "dB", ["db"];
    Dbi: Ratio, Decibel(10.0, 1.0), "dBi", ["dbi", "dbic"];
    Dbd: Ratio, Decibel(10.0, 1.640_589_773_199_539), "dBd", ["dbd"];
    Megahertz: Frequency, Linear(1.0), "MHz", ["mhz"];
    Gigahertz: Frequency, Linear(1e3), "GHz", ["ghz"];
    Kilohertz: Frequency, Linear(1e-3), "kHz", ["khz"];
    Hertz: Frequency, Linear(1e-6), "Hz", ["hz"];
    RootGigahertz: Frequency, Root(1e3), "√GHz", [];
    SquareMetre: Area, Linear(1e6), "m²", ["m2", "sqm", "sqmeters", "sqmetres"];
    SquareCentimetre: Area, Linear(100.0), "cm²", ["cm2", "sqcm"];
    Millimetre: Distance, Linear(1.0), "mm", ["mm", "millimeter", "millimeters", "millimetre", "millimetres"];
    Centimetre: Distance, Linear(10.0), "cm", ["cm", "cms", "centimeter", "centimeters", "centimetre", "centimetres"];
    Metre: Distance, Linear(1e3), "m", ["m", "meter", "meters", "metre", "metres"];
    Inch: Distance, Linear(25.4), "in", ["inch", "inches"];
    Foot: Distance, Linear(304.8), "ft", ["ft", "foot", "feet"];
    MilliwattPerCm2: PowerDensity, Linear(1.0), "mW/cm²", ["mw/cm2", "mw/cm", "mw/sqcm", "mw/cmsq", "mwcm-2"];
    WattPerM2: PowerDensity, Linear(0.1), "W/m²", ["w/m2", "w/m", "watts/m2", "w/sqm", "w/msq", "watt/m2", "wm-2"];
    MilliwattPerM2: PowerDensity, Linear(1e-4), "mW/m²", ["mw/m2"];
    WattPerCm2: PowerDensity, Linear(1e3), "W/cm²", ["w/cm2"];
    MicrowattPerCm2: PowerDensity, Linear(1e-3), "µW/cm²", ["uw/cm2"];
    VoltPerMetre: ElectricField, Linear(1.0), "V/m", ["v/m"];
    MillivoltPerMetre: ElectricField, Linear(1e-3), "mV/m", ["mv/m"];
    MicrovoltPerMetre: ElectricField, Linear(1e-6), "µV/m", ["uv/m"];
    DbMicrovoltPerMetre: ElectricField, Decibel(20.0, 1e-6), "dBµV/m", ["dbuv/m", "dbuv", "dbv/m"];
    AmperePerMetre: MagneticField, Linear(1.0), "A/m", ["a/m"];
    Microtesla: MagneticField, Linear(0.795_774_715_459_477), "µT", ["ut"];
    WattPerKg: Sar, Linear(1.0), "W/kg", ["w/kg", "mw/g"];
    Second: Time, Linear(1.0), "s", ["sec", "second", "seconds"];
    Millisecond: Time, Linear(1e-3), "ms", ["ms", "msec"];
    Microsecond: Time, Linear(1e-6), "µs", ["us", "usec"];
    Minute: Time, Linear(60.0), "min", ["minute", "minutes"];
}

impl Unit {
    /// The unit as people type it, in any letter case: `dBm`, `mW / cm^2`, `dBµV/m`.
    pub fn parse(text: &str) -> Option<Self> {
        let plain = |character: char| match character {
            'µ' | 'μ' => 'u',
            '²' => '2',
            other => other.to_ascii_lowercase(),
        };
        Self::spelt(&text.chars().filter(|c| !c.is_whitespace() && *c != '^').map(plain).collect::<String>())
    }

    /// Converts to the base unit: mW, a plain ratio, MHz, mm, mW/cm², V/m, A/m, W/kg or seconds.
    #[inline]
    pub fn to_base(self, value: f64) -> f64 {
        match self.scale() {
            Scale::Linear(factor) => value * factor,
            Scale::Decibel(per_decade, reference) => reference * 10_f64.powf(value / per_decade),
            Scale::Root(factor) => value * value * factor,
        }
    }

    /// Converts from the base unit to this one.
    #[inline]
    pub fn express(self, base: f64) -> f64 {
        match self.scale() {
            Scale::Linear(factor) => base / factor,
            Scale::Decibel(per_decade, reference) => per_decade * (base / reference).log10(),
            Scale::Root(factor) => (base / factor).sqrt(),
        }
    }

    #[inline]
    pub fn is_decibel(self) -> bool {
        matches!(self.scale(), Scale::Decibel(..))
    }
}

impl Dimension {
    /// The units of this dimension, the base unit first.
    pub fn units(self) -> impl Iterator<Item = Unit> {
        Unit::ALL.iter().copied().filter(move |unit| unit.dimension() == self)
    }
}

impl Serialize for Unit {
    fn serialize<S: Serializer>(&self, output: S) -> Result<S::Ok, S::Error> {
        output.serialize_str(if *self == Self::Numeric { "numeric" } else { self.symbol() })
    }
}

impl<'de> Deserialize<'de> for Unit {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let spelling = String::deserialize(input)?;
        let by_symbol = || Self::ALL.iter().copied().find(|unit| unit.symbol() == spelling);
        Self::parse(&spelling)
            .or_else(by_symbol)
            .ok_or_else(|| serde::de::Error::custom(format!("unknown unit {spelling:?}")))
    }
}
