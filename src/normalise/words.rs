//! What a heading or a label says, as cues.

use super::lex::{Symbol, Tokens};
use crate::rules::{Cue, Cues};

/// The cues that name a kind of figure.
pub const NOUNS: Cues = Cues::of(&[
    Cue::Frequency,
    Cue::Distance,
    Cue::Power,
    Cue::Gain,
    Cue::Loss,
    Cue::Duty,
    Cue::Tolerance,
    Cue::TuneUp,
    Cue::Antennas,
    Cue::Density,
    Cue::Field,
    Cue::Sar,
    Cue::Splsr,
    Cue::Limit,
    Cue::Threshold,
    Cue::Ratio,
    Cue::Margin,
    Cue::Total,
    Cue::Unrelated,
]);

pub const SYMBOLS: Cues =
    Cues::of(&[Cue::FrequencySymbol, Cue::DistanceSymbol, Cue::GainSymbol, Cue::PowerSymbol, Cue::DensitySymbol]);

/// The cues of a heading or label, with those that its form gives: `P/Pth` is a ratio, and `f/1500` a limit.
pub fn cues_of(label: Tokens<'_>) -> Cues {
    const KINDS: Cues = Cues::of(&[Cue::Conducted, Cue::Eirp, Cue::Erp, Cue::Radiated]);
    let divisors =
        || (1..label.all.len()).filter(|index| label.is(index - 1, Symbol::Over)).map(|index| &label.all[index]);
    let mut cues = label.cues();
    if divisors().any(|divisor| divisor.cues().any(&[Cue::Limit, Cue::Threshold])) {
        cues |= Cue::Ratio;
    }
    if divisors().filter_map(|divisor| divisor.number()).any(|divisor| [1500.0, 300.0].contains(&divisor.value)) {
        cues |= Cue::Limit;
    }
    match cues {
        _ if offers_choice(label) || cues.has(Cue::Conducted) && cues.meets(KINDS.without(Cue::Conducted)) => {
            cues.without(KINDS)
        }
        _ if cues.all(&[Cue::Eirp, Cue::Erp]) => cues.without(KINDS) | Cue::Radiated,
        _ => cues,
    }
}

/// "Power or ERP" and "max(P, ERP)" leave open which it is.
fn offers_choice(label: Tokens<'_>) -> bool {
    (2..label.all.len()).any(|index| {
        let is_pair = label.is(index - 1, Symbol::Comma) && label.is(index + 1, Symbol::Close);
        (is_pair || label.spelling(index - 1).eq_ignore_ascii_case("or"))
            && label.all[index - 2].cues().any(&[Cue::Power, Cue::PowerSymbol])
            && label.all[index].cues().any(&[Cue::Eirp, Cue::Erp])
    })
}

/// Whether a label spells out (P/d)·√f, so that its words and units are those of the inputs.
pub fn is_exclusion_formula(label: Tokens<'_>) -> bool {
    let cues = label.cues();
    cues.any(&[Cue::Power, Cue::PowerSymbol])
        && cues.any(&[Cue::Distance, Cue::DistanceSymbol])
        && cues.any(&[Cue::Frequency, Cue::FrequencySymbol])
        && label.all.iter().any(|token| token.is(Symbol::Over))
}
