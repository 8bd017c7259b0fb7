//! Document to device: tables, prose and equations become figures with roles, grouped into records.
//!
//! Nothing here knows a file format, a lab or a template.

mod claims;
mod context;
use crate::read::lex;
mod math;
mod prose;
mod quoted;
mod radio;
mod recognise;
mod resolve;
mod role;
pub mod section;
mod table;
mod twin;
mod words;

use lex::{Comma, Lexer};

use crate::annotated::Device;
use crate::document::{Block, Text};
use crate::rules::{Cue, Cues, Rules};

/// The x of KDB 447498 4.3.2 b) 1), for 1-g and 10-g SAR, as reports print it.
const SAR_DIVISORS: [f64; 2] = [7.5, 18.75];

/// Reads the blocks of an exposure section.
pub fn normalise(blocks: &[&Block], rules: &Rules) -> Device {
    let texts = || blocks.iter().flat_map(|block| section::texts(block)).map(Text::as_str);
    let mut reader = Reader {
        rules,
        lexer: Lexer {
            vocabulary: rules.vocabulary(),
            comma: Comma::usual_in(texts()),
            has_ticks: texts().any(lex::boxes::are_ticked),
        },
        device: Device {
            fcc_id: texts().find_map(claims::fcc_id),
            is_titled: section::is_titled_exposure(blocks),
            ..Device::default()
        },
        scope: Cues::NONE,
        prose: prose::State::default(),
        tables: table::State::default(),
        quoted: quoted::State::default(),
    };
    // Neighbouring paragraphs make one passage, since a calculation may run across them.
    let mut passage = Text::default();
    let mut last_page = None;
    for block in blocks {
        // Nothing runs on across the pages that were left out.
        let page = section::page(block);
        if page.zip(last_page).is_some_and(|(page, last): (u32, u32)| page > last + 1) {
            reader.read_passage(std::mem::take(&mut passage));
            reader.prose.close();
        }
        last_page = page.or(last_page);
        match block {
            Block::Table(table) => reader.read_table(table, &mut passage),
            _ => section::texts(block).for_each(|text| append_paragraph(&mut passage, text)),
        }
    }
    reader.read_passage(passage);
    let mut device = reader.device;
    // A report with an FCC ID is for the FCC too, though it may cite only Canada's rules by name.
    if device.fcc_id.is_some() && device.mentions(Cue::Ised) {
        device.cues |= Cue::Fcc;
    }
    context::attach(&mut device);
    recognise::before_arithmetic(&mut device);
    resolve::settle(&mut device, rules);
    recognise::after_arithmetic(&mut device, rules);
    device
}

/// The state of one pass through a document.
struct Reader<'r> {
    rules: &'r Rules,
    lexer: Lexer<'r>,
    device: Device,
    /// The regulators and the method that the text last named.
    scope: Cues,
    prose: prose::State,
    tables: table::State,
    quoted: quoted::State,
}

impl Reader<'_> {
    /// Takes note of what a sentence or heading cites.
    fn notice(&mut self, cues: Cues) {
        const REGULATORS: Cues = Cues::of(&[Cue::Fcc, Cue::Ised, Cue::Eu]);
        const RULEBOOKS: Cues = Cues::of(&[Cue::Kdb447498, Cue::FccExemption, Cue::LowPower, Cue::Ised]);
        const QUANTITIES: Cues = Cues::of(&[Cue::Sar, Cue::Density]);
        let cues = if cues.has(Cue::Kdb447498) && !cues.has(Cue::Density) { cues | Cue::Sar } else { cues };
        self.device.cues |= cues;
        for kind in [RULEBOOKS, REGULATORS, QUANTITIES].into_iter().filter(|kind| cues.meets(*kind)) {
            self.scope = self.scope.without(kind) | (cues & kind);
        }
    }
}

fn append_paragraph(passage: &mut Text, paragraph: &Text) {
    passage.append(paragraph);
    passage.push_mark('\n');
    passage.push_mark('\n');
}
