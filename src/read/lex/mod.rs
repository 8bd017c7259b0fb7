//! Text to tokens: numbers, units, symbols, and words with their cues.

mod amount;
mod atom;
pub mod boxes;
mod numeral;
mod unit;

use std::ops::Range;

pub use amount::Amount;
use atom::{Atom, Form};
pub use numeral::Comma;

use crate::rules::{Cue, Cues, Known, Vocabulary};
use crate::units::{Printed, Unit};

/// The most atoms in one phrase or unit.
const LONGEST_PHRASE: usize = 14;

#[derive(Debug, Clone, PartialEq)]
pub struct Token {
    pub kind: Kind,
    pub range: Range<usize>,
    /// The white space before it.
    pub gap: Gap,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Kind {
    /// With the factor for the other reading of an ambiguous comma.
    Number(Printed, Option<f64>),
    /// Digits that name something: `Band 13`, `8PSK`, `4.3.2`.
    Name,
    Unit(Unit),
    Word(Cues),
    Symbol(Symbol),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Symbol {
    Plus,
    Minus,
    PlusMinus,
    Times,
    Over,
    Caret,
    Root,
    Log,
    Antilog,
    Pi,
    Half,
    Open,
    Close,
    Equals,
    Below,
    Above,
    Tilde,
    Colon,
    Comma,
    Semicolon,
    Stop,
    Underscore,
    /// A glyph that could not be mapped to a character.
    Lost,
    Other,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    None,
    Space,
    Wide,
    Line,
    Paragraph,
}

impl Token {
    pub fn is(&self, symbol: Symbol) -> bool {
        self.kind == Kind::Symbol(symbol)
    }

    pub fn cues(&self) -> Cues {
        match self.kind {
            Kind::Word(cues) => cues,
            Kind::Symbol(Symbol::Below) => Cue::Below.into(),
            Kind::Symbol(Symbol::Above) => Cue::Above.into(),
            _ => Cues::NONE,
        }
    }

    pub fn unit(&self) -> Option<Unit> {
        if let Kind::Unit(unit) = self.kind { Some(unit) } else { None }
    }

    pub fn number(&self) -> Option<Printed> {
        if let Kind::Number(number, _) = self.kind { Some(number) } else { None }
    }

    pub fn is_word(&self) -> bool {
        matches!(self.kind, Kind::Word(_))
    }

    /// Whether an operand can end here.
    pub fn ends_operand(&self) -> bool {
        matches!(self.kind, Kind::Number(..) | Kind::Unit(_) | Kind::Symbol(Symbol::Close | Symbol::Pi | Symbol::Half))
    }

    pub fn is_operator(&self) -> bool {
        use Symbol::{Caret, Minus, Over, Plus, Root, Times};
        matches!(self.kind, Kind::Symbol(Plus | Minus | Times | Over | Caret | Root))
    }
}

/// Tokens together with the text that their ranges point into.
#[derive(Debug, Clone, Copy)]
pub struct Tokens<'a> {
    pub text: &'a str,
    pub all: &'a [Token],
}

impl<'a> Tokens<'a> {
    pub fn part(self, range: Range<usize>) -> Self {
        Self { all: self.all.get(range).unwrap_or_default(), ..self }
    }

    pub fn is(self, index: usize, symbol: Symbol) -> bool {
        self.all.get(index).is_some_and(|token| token.is(symbol))
    }

    pub fn has(self, index: usize, cue: Cue) -> bool {
        self.all.get(index).is_some_and(|token| token.cues().has(cue))
    }

    pub fn before(self, index: usize) -> Option<&'a Token> {
        self.all.get(index.checked_sub(1)?)
    }

    /// The unit at an index, unless it belongs to a number before it: that of `Power mW`, but not of `at 20 cm`.
    pub fn free_unit(self, index: usize) -> Option<Unit> {
        let token = self.all.get(index)?;
        token.unit().filter(|_| token.gap > Gap::Space || self.before(index).and_then(Token::number).is_none())
    }

    pub fn spelling(self, index: usize) -> &'a str {
        self.all.get(index).and_then(|token| self.text.get(token.range.clone())).unwrap_or_default()
    }

    /// The bytes from the first token to the last.
    pub fn bytes(self) -> Range<usize> {
        self.all.first().zip(self.all.last()).map_or(0..0, |(first, last)| first.range.start..last.range.end)
    }

    pub fn cues(self) -> Cues {
        self.all.iter().map(Token::cues).collect()
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Lexer<'v> {
    pub vocabulary: &'v Vocabulary,
    pub comma: Comma,
    /// The document is a form whose choices are ticked.
    pub has_ticks: bool,
}

impl<'v> Lexer<'v> {
    pub fn new(vocabulary: &'v Vocabulary, comma: Comma) -> Self {
        Self { vocabulary, comma, has_ticks: false }
    }

    /// The tokens of one part of a text. Their ranges count from the start of the whole.
    pub fn tokens(self, text: &str, part: Range<usize>) -> Vec<Token> {
        let atoms = atom::split(text, part);
        let mut tokens: Vec<Token> = Vec::with_capacity(atoms.len());
        let mut next = 0;
        while let Some(rest @ [first, ..]) = atoms.get(next..) {
            let (kind, length) = self.next(text, rest, tokens.last());
            let range = first.range.start..rest[length - 1].range.end;
            // The D of `D01` is no distance.
            let is_coded = range.len() == 1
                && rest
                    .get(1)
                    .is_some_and(|next| next.gap == Gap::None && next.form == Form::Digits && next.range.len() > 1);
            let kind = if is_coded && matches!(kind, Kind::Word(_)) { Kind::Word(Cues::NONE) } else { kind };
            next += length;
            let is_abbreviated = |last: &Token| {
                last.cues().has(Cue::Abbreviation)
                    || last.is_word() && text[last.range.clone()].matches('.').count() > 1
            };
            if kind != Kind::Symbol(Symbol::Stop) || !tokens.last().is_some_and(is_abbreviated) {
                tokens.push(Token { kind, range, gap: first.gap });
            }
        }
        if self.has_ticks {
            boxes::drop_unticked(text, &mut tokens);
        }
        numeral::settle(text, tokens, self.comma)
    }

    /// The token that `atoms` start with, and how many of them it takes.
    fn next(self, text: &str, atoms: &[Atom], previous: Option<&Token>) -> (Kind, usize) {
        let first = &atoms[0];
        let spelling = &text[first.range.clone()];
        let unit = unit::longest(text, atoms, previous).map(|(unit, length)| (Kind::Unit(unit), length));
        let phrase = self.phrase(text, atoms).map(|(cues, length)| (word(cues, previous), length));
        let longest = [phrase, unit].into_iter().flatten().max_by_key(|(_, length)| *length);
        longest.unwrap_or_else(|| match first.form {
            // OCR takes a 0 for an o, and a 1 for an l.
            Form::Digits => (self.comma.read(&spelling.replace(['o', 'O'], "0").replace(['l', 'I'], "1")), 1),
            Form::Symbol(symbol) => (Kind::Symbol(symbol), 1),
            Form::Letters => (self.unlisted(&spelling.to_lowercase()), 1),
        })
    }

    /// A word that is neither a phrase nor a unit as it stands.
    fn unlisted(self, word: &str) -> Kind {
        let is_misspelt = |spelling: &str| word.len() == spelling.len() && strsim::osa_distance(word, spelling) == 1;
        match Unit::Numeric.spellings().first() {
            Some(spelling) if is_misspelt(spelling) => Kind::Unit(Unit::Numeric),
            _ => Kind::Word(self.vocabulary.nearest(word).unwrap_or_default()),
        }
    }

    /// The longest phrase. Its words may be hyphenated, abbreviated, or wrapped in the middle.
    fn phrase(self, text: &str, atoms: &[Atom]) -> Option<(Cues, usize)> {
        let is_citation = atoms[0].form == Form::Digits;
        let (mut essence, mut longest) = (String::new(), None);
        for (index, atom) in adjoining(atoms) {
            match atom.form {
                // "1.67 m. In" has no "min" in it.
                Form::Symbol(Symbol::Stop)
                    if index == 1 && essence.len() == 1 && atoms.get(2).is_some_and(|next| next.gap > Gap::None) =>
                {
                    break;
                }
                Form::Symbol(Symbol::Minus | Symbol::Stop | Symbol::Underscore) if index > 0 => continue,
                Form::Symbol(Symbol::Open | Symbol::Close | Symbol::Over) if is_citation => continue,
                // A subscript: `ERP_(20 cm)`.
                Form::Symbol(Symbol::Open)
                    if index > 0 && atoms[index - 1].form == Form::Symbol(Symbol::Underscore) =>
                {
                    continue;
                }
                _ => essence.extend(text[atom.range.clone()].chars().flat_map(char::to_lowercase)),
            }
            match self.vocabulary.look_up(&essence) {
                Known::Phrase(cues) => longest = Some((cues, index + 1)),
                Known::Beginning => {}
                Known::Nothing => break,
            }
        }
        longest
    }
}

/// A word, or the symbol that it spells.
fn word(cues: Cues, previous: Option<&Token>) -> Kind {
    let follows_operand =
        previous.is_some_and(|token| token.ends_operand() || token.kind == Kind::Name || token.is(Symbol::Minus));
    let symbols =
        [(Cue::Pi, Symbol::Pi), (Cue::Root, Symbol::Root), (Cue::Log, Symbol::Log), (Cue::Antilog, Symbol::Antilog)];
    let mut symbols = symbols.into_iter().chain(follows_operand.then_some((Cue::Times, Symbol::Times)));
    symbols.find(|(cue, _)| cues.has(*cue)).map_or(Kind::Word(cues), |(_, symbol)| Kind::Symbol(symbol))
}

/// The first atoms, up to a gap that no phrase crosses.
fn adjoining(atoms: &[Atom]) -> impl Iterator<Item = (usize, &Atom)> {
    let adjoins = |(index, atom): &(usize, &Atom)| *index == 0 || !matches!(atom.gap, Gap::Wide | Gap::Paragraph);
    atoms.iter().enumerate().take(LONGEST_PHRASE).take_while(adjoins)
}

#[cfg(test)]
pub mod tests {
    use super::*;
    use crate::rules::Rules;

    pub fn lex(text: &str) -> Vec<Token> {
        Lexer {
            vocabulary: Rules::built_in().vocabulary(),
            comma: Comma::usual_in([text]),
            has_ticks: boxes::are_ticked(text),
        }
        .tokens(text, 0..text.len())
    }

    fn numbers(text: &str) -> Vec<f64> {
        lex(text).iter().filter_map(Token::number).map(|number| number.value).collect()
    }

    #[test]
    fn units_are_found_however_they_are_spaced() {
        for text in ["mW/cm2", "MW / CM^2", "mW/cm\n2", "mW\n/\ncm2"] {
            assert_eq!(lex(text).iter().map(Token::unit).collect::<Vec<_>>(), [Some(Unit::MilliwattPerCm2)], "{text}");
        }
    }

    #[test]
    fn a_heading_may_wrap_in_the_middle_of_a_word() {
        assert!(lex("Frequenc\ny")[0].cues().has(Cue::Frequency));
        assert!(lex("e.i.r.p.")[0].cues().has(Cue::Eirp));
    }

    #[test]
    fn names_and_citations_are_no_numbers() {
        assert_eq!(numbers("802.11n20 in Band 13, §1.1310, 4.3.2 and 16QAM at 20cm"), [20.0]);
    }

    #[test]
    fn a_dash_is_a_sign_only_before_a_number_that_follows_none() {
        assert_eq!(numbers("gain: -1.5 dBi at 2402-2480 MHz"), [-1.5, 2402.0, 2480.0]);
    }

    #[test]
    fn commas_follow_the_document() {
        assert_eq!(numbers("20,37 dBm at 2,441 GHz"), [20.37, 2.441]);
        assert_eq!(numbers("20.37 dBm at 2,441 MHz or 2 480 MHz"), [20.37, 2441.0, 2480.0]);
    }

    #[test]
    fn powers_of_ten_are_one_number() {
        let [first, second] = numbers("1.42E-05; 2.5 × 10^-3")[..] else { panic!("expected two numbers") };
        assert!((first - 1.42e-5).abs() < 1e-12 && (second - 2.5e-3).abs() < 1e-12);
    }
}
