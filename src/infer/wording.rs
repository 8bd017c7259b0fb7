//! A derivation in a reviewer's words.

use super::{Argument, Derivation, Reading};
use crate::outcome::Location;
use crate::read::FigureId;
use crate::relations::Input;
use crate::relations::power::Factor;
use crate::rules::Role;
use crate::units::{Unit, brief};

/// The most inputs that are named for one figure.
const MOST_INPUTS: usize = 12;

pub fn in_unit(base: f64, unit: Unit) -> String {
    format!("{} {}", brief(unit.express(base)), unit.symbol()).trim_end().to_owned()
}

/// A value in the unit of a figure.
pub fn amount(reading: &Reading<'_>, id: FigureId, base: f64) -> String {
    in_unit(base, reading.unit(id))
}

/// A figure as it is printed, with its unit.
pub fn printed(reading: &Reading<'_>, id: FigureId) -> String {
    let (text, symbol) = (reading[id].span.quote(), reading.unit(id).symbol());
    let digits = text.trim_end_matches(|it: char| !it.is_ascii_digit());
    match reading[id].until {
        _ if text.chars().any(char::is_alphabetic)
            && digits.chars().any(|it| it.is_alphabetic() && !matches!(it, 'e' | 'E')) =>
        {
            text
        }
        _ => format!("{digits} {symbol}").trim_end().to_owned(),
    }
}

pub fn inputs(reading: &Reading<'_>, derivation: &Derivation<'_>) -> Vec<Location> {
    let label = |id| if derivation.relation.inputs == [Input::Terms] { "term" } else { reading.role(id).name() };
    derivation.figures().take(MOST_INPUTS).map(|id| reading[id].span.labelled(label(id))).collect()
}

pub fn clause(derivation: &Derivation<'_>) -> Option<String> {
    let clause = derivation
        .authority
        .filter(|_| derivation.relation.output == Some(Role::Limit))
        .map_or(derivation.relation.clause, |it| it.clause);
    (!clause.is_empty()).then(|| clause.to_owned())
}

/// The relation's arithmetic with its arguments put in, and what it gives.
pub fn arithmetic(reading: &Reading<'_>, id: FigureId, derivation: &Derivation<'_>) -> Option<String> {
    let relation = derivation.relation;
    let worked = match reading[id].result_of.filter(|_| derivation.is_written()) {
        Some(index) => reading.transcript.equations[index].span.quote(),
        None => (0..).zip(relation.inputs).zip(&derivation.arguments).fold(
            relation.wording.to_owned(),
            |text, ((index, input), it)| {
                text.replace(&format!("{{{index}}}"), &argument(reading, reading.role(id), *input, it))
            },
        ),
    };
    (!worked.is_empty()).then(|| format!("{worked} = {}", amount(reading, id, derivation.value.nominal)))
}

fn argument(reading: &Reading<'_>, output: Role, input: Input, argument: &Argument) -> String {
    let value = argument.value.nominal;
    let is_exclusion = matches!(output, Role::ExclusionValue | Role::Sar);
    let parts = || argument.parts.iter().take(MOST_INPUTS);
    let more = if argument.parts.len() > MOST_INPUTS { " + …" } else { "" };
    match (input, argument.figure()) {
        (Input::Power(_), _) => power(reading, output, argument),
        (Input::Terms, _) => parts().map(|(_, term)| brief(term.nominal)).collect::<Vec<_>>().join(" + ") + more,
        (Input::Several(_), _) => parts().map(|(id, _)| printed(reading, *id)).collect::<Vec<_>>().join(", "),
        (Input::Frequency, _) => in_unit(value, if is_exclusion { Unit::Gigahertz } else { Unit::Megahertz }),
        (Input::Distance { .. }, _) if is_exclusion => in_unit(value.max(5.0), Unit::Millimetre),
        (_, Some(id)) if reading.as_input(id).nominal == value => printed(reading, id),
        (_, Some(id)) => amount(reading, id, value),
        (_, None) => in_unit(value, if value < 100.0 { Unit::Millimetre } else { Unit::Centimetre }),
    }
}

/// A power with the factors since it was last printed: added in decibels on the way to a power, and else multiplied.
fn power(reading: &Reading<'_>, output: Role, argument: &Argument) -> String {
    let Some(chain) = &argument.power else { return String::new() };
    let start = argument.parts.first().map_or(f64::NAN, |(_, value)| value.nominal);
    let is_in_decibels = output == Role::Power && reading.unit(chain.last).is_decibel();
    let mut text = match (reading.role(chain.last), is_in_decibels) {
        (Role::Emission, _) => format!("{} ({})", in_unit(start, Unit::Dbm), printed(reading, chain.last)),
        (_, true) => in_unit(start, Unit::Dbm),
        (_, false) => in_unit(start, Unit::Milliwatt),
    };
    for step in chain.fresh_steps() {
        let (factor, decibels) = (step.value.nominal, Unit::Db.express(step.value.nominal));
        let unit = if step.factor == Factor::Gain { "dBi" } else { "dB" };
        text += &match is_in_decibels {
            true => format!(" {} {} {unit}", if decibels < 0.0 { '−' } else { '+' }, brief(decibels.abs())),
            false => format!(" × {}", brief(factor)),
        };
    }
    text
}
