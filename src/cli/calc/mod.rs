//! `rfaudit calc`: every method's opinion of one transmitter.

mod json;
mod terminal;
mod typed;
mod wording;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use crate::evaluate::far_field::Reflection;
use crate::evaluate::rss102::Issue;
use crate::evaluate::{Assessment, BodyPart, Method, Source, assess};
use crate::rules::{NotApplicable, Rules, Tier};
use crate::units::{Distance, Frequency, Gain, Power};

const EXAMPLES: &str = "\
Examples:
  rfaudit calc --frequency 2.48GHz --power -2.3dBm --gain 0dBi --distance 5mm
  rfaudit calc --frequency 824.2MHz --power 32dBm --tune-up 1dB --duty-cycle 12.5% --gain 3dBi --distance '20 cm'";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Such as 2480MHz or 2.48GHz
    #[arg(long, value_parser = typed::frequency, allow_hyphen_values = true)]
    frequency: Frequency,
    /// Conducted power, such as -2.3dBm or 10mW
    #[arg(long, value_parser = typed::power, allow_hyphen_values = true)]
    power: Power,
    /// Antenna gain, such as 2dBi, 0dBd, or 1.58x for a numeric gain
    #[arg(long, value_parser = typed::gain, allow_hyphen_values = true, default_value = "0dBi")]
    gain: Gain,
    /// Separation from the body, such as 5mm or 20cm
    #[arg(long, value_parser = typed::distance, allow_hyphen_values = true)]
    distance: Distance,
    /// Tolerance to add to the power, such as 1dB or 10%
    #[arg(long, value_name = "TOLERANCE", value_parser = typed::tune_up, allow_hyphen_values = true, default_value = "0dB")]
    tune_up: Gain,
    /// Source-based share of the time that it transmits
    #[arg(long, value_name = "SHARE", value_parser = typed::duty_cycle, allow_hyphen_values = true, default_value = "100%")]
    duty_cycle: f64,
    /// Cable loss; it lowers the radiated power only
    #[arg(long, value_parser = typed::loss, allow_hyphen_values = true, default_value = "0dB")]
    loss: Gain,
    /// Who is exposed
    #[arg(long, default_value = "general")]
    tier: TierName,
    /// Hold to the limits for hands, wrists, feet and ankles (10-g SAR)
    #[arg(long)]
    extremity: bool,
    /// The transmitter is a medical implant
    #[arg(long)]
    implant: bool,
    /// Add a reflected wave to the power density
    #[arg(long, value_name = "KIND")]
    reflection: Option<ReflectionName>,
    /// The edition of RSS-102
    #[arg(long, value_name = "N", default_value = "6")]
    rss102_issue: IssueName,
    /// A folder of rule files that add to or correct the built-in ones
    #[arg(long, value_name = "DIR")]
    rules: Option<PathBuf>,
    /// How to print the results
    #[arg(long, default_value = "terminal")]
    format: Format,
    /// Catches the unit of an unquoted `20 cm`, to say what is wrong with it.
    #[arg(hide = true, value_name = "WORD", value_parser = typed::stray_word)]
    _stray: Vec<String>,
}

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
enum TierName {
    #[value(alias = "uncontrolled")]
    General,
    #[value(alias = "controlled")]
    Occupational,
}

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
enum ReflectionName {
    Ground,
    Full,
}

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
enum IssueName {
    #[value(name = "5")]
    Five,
    #[value(name = "6")]
    Six,
}

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
enum Format {
    Terminal,
    Json,
}

/// A method, and what it makes of the transmitter.
type Opinion<'r> = (Method, Result<Assessment<'r>, NotApplicable>);

pub fn run(arguments: &Arguments) -> super::Outcome {
    let loaded = arguments.rules.as_ref().map(Rules::load).transpose()?;
    let rules = loaded.as_ref().unwrap_or(Rules::built_in());
    let transmitter = arguments.transmitter();
    let opinions = Method::ALL.map(|method| (method, assess(rules, method, &transmitter)));
    let text = match arguments.format {
        Format::Terminal => terminal::render(&transmitter, &opinions),
        Format::Json => json::render(&transmitter, &opinions)?,
    };
    writeln!(io::stdout(), "{text}")?;
    Ok(ExitCode::SUCCESS)
}

impl Arguments {
    fn transmitter(&self) -> Source {
        Source {
            frequency: self.frequency,
            distance: self.distance,
            power: self.power * self.tune_up,
            duty_cycle: self.duty_cycle,
            gain: self.gain,
            loss: self.loss,
            tier: match self.tier {
                TierName::General => Tier::General,
                TierName::Occupational => Tier::Occupational,
            },
            part: if self.extremity { BodyPart::Extremity } else { BodyPart::HeadAndTrunk },
            is_implant: self.implant,
            reflection: self.reflection.map(|name| match name {
                ReflectionName::Ground => Reflection::Ground,
                ReflectionName::Full => Reflection::Full,
            }),
            rss102: match self.rss102_issue {
                IssueName::Five => Issue::Five,
                IssueName::Six => Issue::Six,
            },
        }
    }
}
