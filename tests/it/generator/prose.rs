//! One radio's figures without a table: as keys and values, as a worked chain, or in sentences.

use super::dice::Dice;
use super::figure::Figure;
use super::wording::Wording;

pub fn key_value(radio: &str, figures: &[&Figure], wording: Wording, dice: &mut Dice) -> String {
    let form = dice.below(3);
    let line = |figure: &&Figure| {
        let (name, text, unit) = (wording.name(figure.role), &figure.text, figure.unit.symbol);
        match form {
            0 if !unit.is_empty() => format!("\n{name} ({unit}): {text}"),
            1 if !unit.is_empty() => format!("\n{name}: {text} ({unit})"),
            _ => format!("\n{name}: {figure}"),
        }
    };
    radio.to_owned() + &figures.iter().map(line).collect::<String>()
}

/// A quantity in two units takes one line: `EIRP = 20 dBm + 3 dBi = 23 dBm = 199.5 mW`.
pub fn chain(radio: &str, figures: &[&Figure], wording: Wording) -> String {
    let line = |forms: &[&Figure]| {
        let mut links = vec![wording.name(forms[0].role).to_owned()];
        links.extend(forms[0].working.clone());
        links.extend(forms.iter().map(ToString::to_string));
        format!("\n{}", links.join(" = "))
    };
    format!("{radio}:") + &figures.chunk_by(|a, b| a.role == b.role).map(line).collect::<String>()
}

pub fn sentences(radio: &str, figures: &[&Figure], wording: Wording, dice: &mut Dice) -> String {
    let clause = |forms: &[&Figure]| {
        let name = wording.in_sentence(forms[0].role);
        match forms {
            [dbm, linear] if dice.one_in(2) => format!("{name} is {dbm} ({linear})"),
            [dbm, linear] => format!("{name} is {dbm}, or {linear}"),
            _ if forms[0].working.is_some() && dice.one_in(2) => format!("{name} comes to {}", forms[0]),
            _ => format!("{name} is {}", forms[0]),
        }
    };
    let clauses: Vec<_> = figures.chunk_by(|a, b| a.role == b.role).map(clause).collect();
    let sentences: Vec<_> = clauses.chunks(2).map(|pair| pair.join(" and the ")).collect();
    format!("For {radio}, the {}.", sentences.join(". The "))
}
