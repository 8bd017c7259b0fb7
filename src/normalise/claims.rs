//! What a sentence claims in words: a citation, a conclusion, a condition of use.

use std::ops::Range;

use super::Reader;
use super::lex::Tokens;
use crate::annotated::{Claim, Radio, Span};
use crate::evaluate::kdb447498::Step;
use crate::rules::Cue;

/// Words further apart than this many tokens do not describe each other.
const NEAR: usize = 8;

impl Reader<'_> {
    pub(super) fn read_claims(&mut self, sentence: Tokens<'_>, span: &Span) {
        let cues = sentence.cues();
        let is_asserted = !cues.has(Cue::Conditional);
        let is_denied = cues.has(Cue::No);
        let has_results = !self.device.figures.is_empty();
        let whole = |holds: bool| holds.then(|| sentence.bytes());
        let misnamed = |part, other_part, name, other_name| {
            pair(sentence, part, name, NEAR)
                .or_else(|| pair(sentence, name, part, NEAR).filter(|_| !cues.has(Cue::Kdb447498)))
                .filter(|_| !cues.any(&[other_part, other_name, Cue::No]))
        };
        let claims = [
            (Claim::CitesStep(None), citation(sentence, Cue::NoSuchStep)),
            (Claim::CitesStep(Some(Step::A)), citation(sentence, Cue::StepA)),
            (
                Claim::CitesStep(Some(Step::B)),
                citation(sentence, Cue::StepB).filter(|_| !cues.any(&[Cue::Below, Cue::Above])),
            ),
            (
                Claim::CitesStep(Some(Step::C1)),
                citation(sentence, Cue::StepC1)
                    .or_else(|| citation(sentence, Cue::StepC))
                    .filter(|_| !cues.any(&[Cue::Below, Cue::Above])),
            ),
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
            (
                Claim::Occupational,
                whole(cues.has(Cue::Occupational) && !cues.has(Cue::General) && !self.quoted.is_near),
            ),
            (
                Claim::ForLimbs,
                whole(cues.any(&[Cue::Extremity, Cue::TenGram]) && !cues.has(Cue::OneGram) && !cues.has(Cue::Below)),
            ),
            (Claim::Exclusive(cues & Radio::TECHNOLOGIES), whole(cues.has(Cue::Simultaneous) && is_denied)),
            (Claim::Complies, whole(is_asserted && (cues.has(Cue::Pass) || is_denied && cues.has(Cue::Required)))),
            (Claim::NeedsEvaluation, whole(is_asserted && has_results && needs_evaluation(sentence))),
        ];
        self.device.claims.extend(claims.into_iter().filter_map(|(claim, bytes)| Some((claim, span.at(bytes?)))));
    }
}

/// "Not exempt", "SAR testing is required", "exceeds the threshold".
fn needs_evaluation(sentence: Tokens<'_>) -> bool {
    let cues = sentence.cues();
    let is_demanded = [Cue::Sar, Cue::Result].into_iter().any(|what| pair(sentence, what, Cue::Required, 4).is_some());
    let is_over = [Cue::Limit, Cue::Threshold].into_iter().any(|what| pair(sentence, Cue::Above, what, 4).is_some());
    cues.has(Cue::Fail) && !cues.has(Cue::Pass) || (is_demanded || is_over) && !cues.any(&[Cue::No, Cue::Exemption])
}

/// The citation with this cue, with its closing bracket.
fn citation(sentence: Tokens<'_>, cue: Cue) -> Option<Range<usize>> {
    let index = sentence.all.iter().position(|token| token.cues().has(cue))?;
    let is_closed = sentence.spelling(index + 1) == ")";
    Some(sentence.part(index..index + 1 + usize::from(is_closed)).bytes())
}

/// "3.0 for 1-g".
fn bound_for(sentence: Tokens<'_>, bound: f64, mass: Cue) -> Option<Range<usize>> {
    let is_it = |index: &usize| {
        sentence.all[*index - 2].number().is_some_and(|number| number.value == bound)
            && sentence.spelling(index - 1).eq_ignore_ascii_case("for")
            && sentence.all[*index].cues().has(mass)
    };
    (2..sentence.all.len()).find(is_it).map(|index| sentence.part(index - 2..index + 1).bytes())
}

/// The text from a word with one cue to a word with another, at most `reach` tokens on.
fn pair(sentence: Tokens<'_>, first: Cue, second: Cue, reach: usize) -> Option<Range<usize>> {
    let starts = (0..sentence.all.len()).filter(|index| sentence.all[*index].cues().has(first));
    starts.into_iter().find_map(|start| {
        let offset = sentence.all[start + 1..].iter().take(reach).position(|token| token.cues().has(second))?;
        Some(sentence.part(start..start + offset + 2).bytes())
    })
}

/// The identifier after "FCC ID".
pub fn fcc_id(text: &str) -> Option<String> {
    let upper_case = text.to_ascii_uppercase();
    upper_case.match_indices("FCC").find_map(|(start, _)| {
        let after = upper_case[start + 3..].trim_start_matches([' ', '-', '_']).strip_prefix("ID")?;
        let rest = after.trim_start_matches(|character: char| character.is_whitespace() || ":#.".contains(character));
        let id = rest.split(|character: char| !character.is_ascii_alphanumeric() && character != '-').next()?;
        let is_marked =
            after.trim_start().starts_with(':') || id.contains(|character: char| character.is_ascii_digit());
        (is_marked && rest.len() < after.len() && (4..=19).contains(&id.len())).then(|| id.to_owned())
    })
}
