//! Finds a unit among the atoms of a text.

use super::atom::{Atom, Form};
use super::{Gap, Symbol, Token, adjoining};
use crate::rules::Cue;
use crate::units::Unit;

/// The longest unit, however it is spaced: `mW / cm^2`.
pub fn longest(text: &str, atoms: &[Atom], previous: Option<&Token>) -> Option<(Unit, usize)> {
    const LONGEST_SPELLING: usize = 12;
    let (mut spelling, mut longest) = (String::new(), None);
    for (index, atom) in adjoining(atoms) {
        let is_abbreviation = atom.form == Form::Symbol(Symbol::Stop) && spelling.ends_with("sq");
        if matches!(atom.form, Form::Symbol(Symbol::Caret | Symbol::Underscore)) && index > 0 || is_abbreviation {
            continue;
        }
        // `dBm W` and `m V/m` are two units each, and the S that starts the next line makes no plural.
        let is_new_word =
            index > 0 && atom.gap > Gap::None && atom.form == Form::Letters && atoms[index - 1].form == Form::Letters;
        let is_split = match &text[atom.range.clone()] {
            "s" | "S" => false,
            "W" if spelling == "m" => true,
            _ => {
                atom.gap == Gap::Line && spelling != "dbm" && spelling != "m"
                    || spelling.ends_with("sq")
                    || ["db", "dbu", "u"].contains(&spelling.as_str())
            }
        };
        if is_new_word && !is_split {
            break;
        }
        let plain =
            |character: char| if matches!(character, 'μ' | 'µ') { 'u' } else { character.to_ascii_lowercase() };
        spelling.extend(text[atom.range.clone()].chars().map(plain));
        if spelling.len() > LONGEST_SPELLING {
            break;
        }
        longest = Unit::spelt(&spelling).map(|unit| (unit, index + 1)).or(longest);
    }
    // `W`, `m` and `us` are units only where one is due.
    let is_due = previous
        .is_none_or(|token| !token.is_word() || token.cues().any(&[Cue::In, Cue::Power, Cue::Distance]))
        || atoms[0].gap >= Gap::Wide;
    let is_plain = |unit: Unit, length: usize| {
        length > 1 || atoms[0].range.len() > 2 || !matches!(unit, Unit::Watt | Unit::Metre | Unit::Microsecond)
    };
    // In `1M08G7W`, `BLE 2M` and `W/ tolerance` a single letter is no unit.
    let is_glued = atoms
        .get(1)
        .is_some_and(|next| next.gap == Gap::None && matches!(next.form, Form::Digits | Form::Symbol(Symbol::Over)));
    // The metre of "microvolts/meter" is no length.
    let is_divisor =
        previous.is_some_and(|token| token.is(Symbol::Over)) && longest.is_some_and(|(unit, _)| unit == Unit::Metre);
    let is_rate = &text[atoms[0].range.clone()] == "M"
        && atoms[0].gap == Gap::None
        && previous.and_then(Token::number).is_some_and(|it| it.value <= 2.0 && it.is_whole());
    longest.filter(|(unit, length)| !is_divisor && (is_plain(*unit, *length) || is_due && !is_glued && !is_rate))
}
