//! A type per physical quantity, so that dBm cannot be added to mW. Each holds its dimension's base unit.

use super::Unit;

macro_rules! quantity {
    ($(#[$doc:meta])* $name:ident { $($from:ident / $get:ident: $unit:ident),+ $(,)? }) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
        pub struct $name(f64);

        impl $name {
            $(
                pub fn $from(value: f64) -> Self {
                    Self(Unit::$unit.to_base(value))
                }

                pub fn $get(self) -> f64 {
                    Unit::$unit.express(self.0)
                }
            )+
        }
    };
}

quantity!(Power { from_mw / mw: Milliwatt, from_watts / watts: Watt });
quantity!(
    /// A power ratio; for an antenna, relative to an isotropic radiator.
    Gain { from_numeric / numeric: Numeric, from_db / db: Db }
);
quantity!(Frequency { from_mhz / mhz: Megahertz, from_ghz / ghz: Gigahertz });
quantity!(Distance { from_mm / mm: Millimetre, from_cm / cm: Centimetre, from_metres / metres: Metre });
quantity!(PowerDensity { from_mw_per_cm2 / mw_per_cm2: MilliwattPerCm2, from_w_per_m2 / w_per_m2: WattPerM2 });
quantity!(ElectricField { from_v_per_m / v_per_m: VoltPerMetre });
quantity!(MagneticField { from_a_per_m / a_per_m: AmperePerMetre });
quantity!(
    /// Specific absorption rate.
    Sar { from_w_per_kg / w_per_kg: WattPerKg }
);
