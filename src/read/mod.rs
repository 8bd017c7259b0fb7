//! Text and tables to figures, each with every role that it could play. Nothing is decided or dropped here.

mod candidates;
mod claims;
mod equation;
mod figure;
mod label;
pub mod lex;
mod math;
mod prose;
pub mod quoted;
mod radio;
mod records;
pub mod section;
mod span;
mod statement;
mod table;

use std::ops::Index;
use std::rc::Rc;

pub use claims::Claim;
pub use equation::Equation;
pub use figure::{Candidate, ColumnId, Figure, FigureId, Label};
pub use radio::has_technology as names_technology;
pub use records::{Layout, Record, Verdict};
pub use span::{Passage, Span};

use crate::device::Radio;
use crate::document::{Block, Place, Text};
use crate::rules::{Cues, Rules};
use lex::{Comma, Lexer};
use section::Section;

/// All that an exposure section says, in its order.
#[derive(Debug, Default)]
pub struct Transcript {
    pub figures: Vec<Figure>,
    pub records: Vec<Record>,
    pub equations: Vec<Equation>,
    pub claims: Vec<(Claim, Span)>,
    pub quoted: quoted::Tables,
    pub pictures: Vec<Picture>,
    /// The cells in which a spreadsheet shows an error, such as `#DIV/0!`.
    pub error_cells: Vec<Span>,
    /// The text of the section, so that the ledger can hold the figures against it.
    pub passages: Vec<Rc<Passage>>,
    /// Every cue outside the quoted tables.
    pub cues: Cues,
}

#[derive(Debug)]
pub struct Picture {
    pub place: Place,
    /// The cues of the words just before it, which say what it shows.
    pub lead: Cues,
}

impl Index<FigureId> for Transcript {
    type Output = Figure;

    fn index(&self, id: FigureId) -> &Figure {
        &self.figures[id.0]
    }
}

impl Transcript {
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = FigureId> + use<> {
        (0..self.figures.len()).map(FigureId)
    }

    pub fn record_of(&self, id: FigureId) -> &Record {
        &self.records[self[id].record]
    }

    /// The radios that a figure is about: those named beside it or above its column, or else its record's.
    pub fn radios_of(&self, id: FigureId) -> &[Radio] {
        self[id].radios.as_deref().unwrap_or(&self.record_of(id).radios)
    }

    pub fn claim(&self, claim: &Claim) -> Option<&Span> {
        self.claims.iter().find(|(made, _)| made == claim).map(|(_, span)| span)
    }
}

/// What the readers of prose and of tables share.
struct Desk<'r> {
    rules: &'r Rules,
    lexer: Lexer<'r>,
    transcript: Transcript,
    /// What earlier text says of the text to come.
    context: records::Context,
}

impl Desk<'_> {
    /// Puts a piece of the section's text before the ledger.
    fn keep(&mut self, passage: &Rc<Passage>) {
        self.transcript.passages.extend((!self.context.is_background).then(|| Rc::clone(passage)));
    }
}

pub fn read(section: &Section<'_>, rules: &Rules) -> Transcript {
    let texts = || section.blocks().flat_map(|(block, _)| section::texts(block)).map(Text::as_str);
    let lexer = Lexer {
        has_ticks: texts().any(lex::boxes::are_ticked),
        ..Lexer::new(rules.vocabulary(), Comma::usual_in(texts()))
    };
    let mut desk = Desk { rules, lexer, transcript: Transcript::default(), context: records::Context::default() };
    let mut tables = table::Tables::default();
    // Neighbouring paragraphs are one passage, since a list or a table may run over several.
    let mut passage = Text::default();
    for (block, is_background) in section.blocks() {
        if is_background != desk.context.is_background {
            prose::read(&mut desk, &mut tables, std::mem::take(&mut passage));
            desk.enter(is_background);
        }
        match block {
            Block::Paragraph(text) | Block::Heading(text) => {
                passage.append(text);
                "\n\n".chars().for_each(|mark| passage.push_mark(mark));
            }
            Block::Table(table) => tables.read(&mut desk, table, &mut passage),
            Block::Picture(place) => {
                prose::read(&mut desk, &mut tables, std::mem::take(&mut passage));
                let picture = Picture { place: place.clone(), lead: desk.context.lead };
                desk.transcript.pictures.extend((!is_background).then_some(picture));
            }
        }
    }
    prose::read(&mut desk, &mut tables, passage);
    desk.close_record();
    desk.transcript
}
