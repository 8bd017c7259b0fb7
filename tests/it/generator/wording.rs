//! What labs call each figure, and how they type their symbols.

use super::dice::Dice;

/// The part that a figure plays, as the list of its names.
pub type Role = &'static [&'static str];

pub const RADIO: Role = &["Mode", "Radio", "Band", "Technology", "Operating mode"];
pub const FREQUENCY: Role = &["Frequency", "Freq.", "Channel frequency", "Test frequency", "Operating frequency"];
pub const TARGET: Role = &["Target power", "Nominal power", "Rated power"];
pub const TOLERANCE: Role = &["Tolerance", "Tune-up tolerance", "Power tolerance"];
pub const TUNE_UP: Role = &["Tune-up power", "Tune up tolerance", "Target power", "Tune-up range"];
pub const POWER: Role = &[
    "Max. tune-up power",
    "Maximum output power",
    "Max power",
    "Max. conducted power",
    "Power including tune-up",
    "Maximum power to antenna",
];
pub const DUTY_CYCLE: Role = &["Duty cycle", "Duty factor", "Source-based duty cycle"];
pub const AVERAGE_POWER: Role = &["Time-averaged power", "Average power", "Duty-corrected power"];
pub const FIELD_AT_3_M: Role = &["Field strength at 3 m", "Measured field strength @3m", "Emission level at 3 m"];
pub const GAIN: Role = &["Antenna gain", "Gain", "Ant. gain", "Max. antenna gain", "Peak gain"];
pub const NUMERIC_GAIN: Role = &["Numeric gain", "Antenna gain (numeric)", "Linear gain", "Gain (linear)"];
pub const EIRP: Role = &["EIRP", "Max. EIRP", "E.I.R.P.", "Maximum e.i.r.p."];
pub const ERP: Role = &["ERP", "Max. ERP", "Effective radiated power"];
pub const DISTANCE: Role =
    &["Distance", "Separation distance", "Min. test separation distance", "Evaluation distance", "Separation"];
pub const EXCLUSION_VALUE: Role = &["Result", "Calculated value", "Exclusion value", "Calculated threshold"];
pub const EXCLUSION_LIMIT: Role = &["Limit", "1-g limit", "Numeric threshold", "SAR exclusion threshold"];
pub const POWER_THRESHOLD: Role = &["Exclusion threshold", "Threshold power", "SAR test exclusion threshold", "Limit"];
pub const ESTIMATED_SAR: Role = &["Estimated SAR", "Estimated 1-g SAR", "Calculated SAR"];
pub const DENSITY: Role = &["Power density", "Calculated power density", "MPE", "Power density S", "Pd"];
pub const DENSITY_LIMIT: Role = &["Limit", "MPE limit", "Power density limit", "Permissible level"];
pub const SAFE_DISTANCE: Role = &["Safe distance", "Minimum safe distance", "Compliance distance", "MPE distance"];
pub const PTH: Role = &["Pth", "Exemption threshold", "Threshold Pth", "Limit"];
pub const ERP_THRESHOLD: Role = &["ERP threshold", "Threshold ERP", "Exemption threshold", "Limit"];
pub const EXEMPTION_LIMIT: Role = &["Exemption limit", "Limit", "Threshold", "Power limit"];
pub const E_FIELD: Role = &["E-field strength", "Electric field", "Calculated E-field"];
pub const E_FIELD_LIMIT: Role = &["E-field limit", "Limit", "Reference level"];
pub const RATIO: Role = &["Ratio", "Exposure ratio", "Ratio to limit", "Fraction of limit"];
pub const TOTAL: Role = &["Sum of ratios", "Total exposure ratio", "Simultaneous transmission ratio"];
pub const VERDICT: Role = &["Verdict", "Conclusion", "Compliance"];
pub const TITLE: Role = &["RF Exposure Evaluation", "RF exposure report", "Human Exposure Assessment"];

/// One lab's vocabulary.
#[derive(Clone, Copy)]
pub struct Wording(pub u64);

impl Wording {
    /// The same name each time that it is asked for a role.
    pub fn name(self, role: Role) -> &'static str {
        let seed = role.concat().bytes().fold(self.0, |seed, byte| seed.rotate_left(5) ^ u64::from(byte));
        Dice::new(seed).pick(role)
    }

    /// The name inside a sentence. An abbreviation keeps its capitals.
    pub fn in_sentence(self, role: Role) -> String {
        let name = self.name(role);
        let (first, rest) = name.split_at(1);
        let is_word = rest.starts_with(char::is_lowercase) && !name.starts_with("Pth") && name != "Pd";
        if is_word { first.to_lowercase() + rest } else { name.to_owned() }
    }
}

/// The text with the lab's own spelling of each symbol.
pub fn respell(text: &str, dice: &mut Dice) -> String {
    const SPELLINGS: [&[&str]; 6] = [
        &["×", "x", "*"],
        &["m²", "m2", "m^2"],
        &[")²", ")^2"],
        &["±", " ± ", "+/-"],
        &["µ", "μ", "u"],
        &["4π ", "4 * pi ", "4 × 3.1416 "],
    ];
    SPELLINGS.iter().fold(text.to_owned(), |text, spellings| text.replace(spellings[0], dice.pick(spellings)))
}
