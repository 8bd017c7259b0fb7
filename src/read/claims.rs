//! What a sentence claims in words: a citation, a conclusion, a condition of use.

use std::ops::Range;

use super::lex::Tokens;
use super::radio::Named;
use super::{Span, Transcript, Verdict};
use crate::device::Radio;
use crate::evaluate::kdb447498::Step;
use crate::rules::Cue;

/// Words further apart than this many tokens do not describe each other.
const NEAR: usize = 8;

#[derive(Debug, Clone, PartialEq)]
pub enum Claim {
    /// A step of 4.3.1; `None` for one that does not exist.
    CitesStep(Option<Step>),
    CitesD01,
    CitesD04,
    MobilePartCalledPortable,
    PortablePartCalledMobile,
    OneGramCalledExtremity,
    /// 3.0 is given for 10-g SAR, and 7.5 for 1-g.
    BoundsSwapped,
    Occupational,
    GeneralPublic,
    ForLimbs,
    /// These radios transmit together; all do, if none is named.
    Together(Vec<Radio>),
    /// These radios take turns; all do, if none is named.
    Apart(Vec<Radio>),
    Concludes(Verdict),
    /// So many chains transmit, in these radios: `4TX at 5 GHz`.
    Chains(u32, Vec<Radio>),
}

pub(super) fn read(transcript: &mut Transcript, sentence: Tokens<'_>, span: &Span, names: &[Named], has_figures: bool) {
    let (cues, radios) = (sentence.cues(), names.iter().map(|name| name.radio.clone()).collect::<Vec<_>>());
    let is_asserted = !cues.has(Cue::Conditional);
    let whole = |holds: bool| holds.then(|| sentence.bytes());
    let misnamed = |part, other_part, name, other_name| {
        pair(sentence, part, name, NEAR)
            .or_else(|| pair(sentence, name, part, NEAR).filter(|_| !cues.has(Cue::Kdb447498)))
            .filter(|_| !cues.any(&[other_part, other_name, Cue::No]))
    };
    // A step that comes with its range is quoted, not applied.
    let applied = |cue| citation(sentence, cue).filter(|_| !cues.any(&[Cue::Below, Cue::Above]));
    // "Limits for occupational exposure" is the caption of a quoted table.
    let tier = |own, other| {
        whole(cues.has(own) && !cues.has(other) && (has_figures || !cues.has(Cue::Limit) || cues.has(Cue::Copula)))
    };
    let claims = [
        (Claim::CitesStep(None), citation(sentence, Cue::NoSuchStep)),
        (Claim::CitesStep(Some(Step::A)), citation(sentence, Cue::StepA)),
        (Claim::CitesStep(Some(Step::B)), applied(Cue::StepB)),
        (Claim::CitesStep(Some(Step::C1)), applied(Cue::StepC1).or_else(|| applied(Cue::StepC))),
        (Claim::CitesStep(Some(Step::C2)), citation(sentence, Cue::StepC2)),
        (Claim::CitesD01, citation(sentence, Cue::D01)),
        (Claim::CitesD04, citation(sentence, Cue::D04)),
        (Claim::MobilePartCalledPortable, misnamed(Cue::Part1091, Cue::Part1093, Cue::Portable, Cue::Mobile)),
        (Claim::PortablePartCalledMobile, misnamed(Cue::Part1093, Cue::Part1091, Cue::Mobile, Cue::Portable)),
        (
            Claim::OneGramCalledExtremity,
            pair(sentence, Cue::OneGram, Cue::Extremity, 1).filter(|_| !cues.has(Cue::TenGram)),
        ),
        (
            Claim::BoundsSwapped,
            bound_for(sentence, 3.0, Cue::TenGram).filter(|_| bound_for(sentence, 7.5, Cue::OneGram).is_some()),
        ),
        (Claim::Occupational, tier(Cue::Occupational, Cue::General)),
        (Claim::GeneralPublic, tier(Cue::General, Cue::Occupational)),
        (Claim::ForLimbs, whole(cues.any(&[Cue::Extremity, Cue::TenGram]) && !cues.any(&[Cue::OneGram, Cue::Below]))),
    ];
    transcript.claims.extend(claims.into_iter().filter_map(|(claim, bytes)| Some((claim, span.at(bytes?)))));

    let is_conclusion = cues.any(&[Cue::Pass, Cue::Fail, Cue::Hazard])
        || [Cue::Sar, Cue::Result].into_iter().any(|what| pair(sentence, what, Cue::Required, 5).is_some())
        || cues.all(&[Cue::No, Cue::Required]);
    let verdict = Verdict::of(cues, crate::rules::Cues::NONE).filter(|_| is_conclusion && is_asserted);
    let said =
        verdict.map(Claim::Concludes).into_iter().chain(simultaneity(sentence, &radios)).chain(chains(sentence, names));
    transcript.claims.extend(said.map(|claim| (claim, span.at(sentence.bytes()))));
}

fn simultaneity(sentence: Tokens<'_>, radios: &[Radio]) -> Option<Claim> {
    let cues = sentence.cues();
    let is_denied = cues.has(Cue::InTurn) || cues.all(&[Cue::Simultaneous, Cue::No]) && !cues.has(Cue::Required);
    // A heading or a quoted rule speaks of simultaneous transmission, and says nothing of the device.
    let is_said = cues.has(Cue::Transmits) && !cues.has(Cue::Conditional) || radios.len() > 1;
    match radios.to_vec() {
        radios if is_denied => Some(Claim::Apart(radios)),
        radios => (cues.has(Cue::Simultaneous) && is_said).then_some(Claim::Together(radios)),
    }
}

fn chains(sentence: Tokens<'_>, names: &[Named]) -> Vec<Claim> {
    let count = |index: usize| {
        sentence
            .spelling(index)
            .parse::<u32>()
            .ok()
            .filter(|it| (2..=16).contains(it) && sentence.has(index + 1, Cue::Transmitters))
    };
    let counts: Vec<(usize, u32)> = (0..sentence.all.len()).filter_map(|index| Some((index, count(index)?))).collect();
    let claim = |(position, &(start, count)): (usize, &(usize, u32))| {
        let end = counts.get(position + 1).map_or(usize::MAX, |(next, _)| *next);
        Claim::Chains(
            count,
            names
                .iter()
                .filter(|name| (start..end).contains(&name.tokens.start))
                .map(|name| name.radio.clone())
                .collect(),
        )
    };
    counts.iter().enumerate().map(claim).collect()
}

/// The citation with this cue, with its closing bracket.
fn citation(sentence: Tokens<'_>, cue: Cue) -> Option<Range<usize>> {
    let index = sentence.all.iter().position(|token| token.cues().has(cue))?;
    let is_closed = sentence.spelling(index + 1) == ")";
    Some(sentence.part(index..index + 1 + usize::from(is_closed)).bytes())
}

/// "3.0 for 1-g".
fn bound_for(sentence: Tokens<'_>, bound: f64, mass: Cue) -> Option<Range<usize>> {
    let is_it = |[number, link, what]: &[super::lex::Token; 3]| {
        number.number().is_some_and(|number| number.value == bound)
            && link.cues().has(Cue::For)
            && what.cues().has(mass)
    };
    sentence.all.array_windows().position(is_it).map(|index| sentence.part(index..index + 3).bytes())
}

/// The text from a word with one cue to a word with another, at most `reach` tokens on.
fn pair(sentence: Tokens<'_>, first: Cue, second: Cue, reach: usize) -> Option<Range<usize>> {
    let mut starts = (0..sentence.all.len()).filter(|index| sentence.all[*index].cues().has(first));
    starts.find_map(|start| {
        let offset = sentence.all[start + 1..].iter().take(reach).position(|token| token.cues().has(second))?;
        Some(sentence.part(start..start + offset + 2).bytes())
    })
}
