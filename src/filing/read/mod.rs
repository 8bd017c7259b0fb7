//! One document of a filing, read by itself: its kind, its identity, and what it states.

mod amount;
mod exhibit;
mod figures;
mod grant;
mod grid;
mod kind;
mod mention;
mod place;
mod radios;
mod sentences;
mod statements;

use serde::{Deserialize, Serialize};

pub use exhibit::Exhibit;
pub use sentences::Together;

use super::compare::decibels;
use super::{Detector, Kind, Member, Quantity, Reference};
use crate::Options;
use crate::device::Radio;
use crate::document::{Block, Document, GapKind, Text};
use crate::extract;
use crate::identity::{Identity, texts, unstacked};
use crate::outcome::{Audit, Location, Status, Value};
use crate::rules::{Rules, Term};
use crate::units::{Distance, Unit};

/// The pages on which a report describes the product.
const FRONT_PAGES: u32 = 12;

/// All that the review needs of a document. It can come back from another process.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Reading {
    pub member: Member,
    pub(super) identity: Identity,
    /// That of an exhibit, or of a test report with a chapter on exposure.
    pub(super) exhibit: Option<Exhibit>,
    pub(super) radios: Vec<Sighting>,
    pub(super) claims: Vec<Claim>,
    pub(super) together: Together,
    /// Whether it is all pictures, of which some may be scanned text.
    pub(super) is_unseen: bool,
    /// Whether it cites a rule for transmitters.
    pub(super) is_of_transmitter: bool,
}

/// A radio that a document is about.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Sighting {
    pub radio: Radio,
    /// Whether it was tested or granted, and not merely described.
    pub is_firm: bool,
    pub location: Location,
}

/// A [`Fact`](super::Fact) with what the review needs to weigh it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Claim {
    pub quantity: Quantity,
    pub value: f64,
    pub least: f64,
    pub radio: Radio,
    pub reference: Option<Reference>,
    pub detector: Option<Detector>,
    /// Whether it is surely the device's own value. Any other gives a note at most.
    pub is_firm: bool,
    pub location: Location,
}

impl Claim {
    fn new(quantity: Quantity, value: f64, location: Location) -> Self {
        let value = Value::tidy(value);
        let radio = Radio::default();
        Self { quantity, value, least: value, radio, reference: None, detector: None, is_firm: true, location }
    }

    /// Reads as "18.42 dBm peak", "2.5 dBi" or "20 cm".
    pub fn text(&self) -> String {
        let value = decibels(self.value);
        let reference = match self.reference {
            Some(Reference::Eirp) => " EIRP",
            Some(Reference::Erp) => " ERP",
            _ => "",
        };
        let detector = match self.detector {
            Some(Detector::Peak) => " peak",
            Some(Detector::Average) => " average",
            Some(Detector::Frame) => " time-averaged",
            None => "",
        };
        match self.quantity {
            Quantity::Power => format!("{value} dBm{detector}{reference}"),
            Quantity::Gain => format!("{value} dBi"),
            Quantity::Distance => Distance::from_mm(self.value).to_string(),
        }
    }

    /// Watts are often so coarse that their last digit matters. Decibels are not.
    fn of_power(value: f64, unit: Unit, decimals: usize, location: Location) -> Self {
        let dbm = |value| Unit::Dbm.express(unit.to_base(value));
        let rounding = if unit.is_decibel() { 0.0 } else { 0.5 / 10_f64.powi(decimals.min(12) as i32) };
        let tidy = |dbm: f64| (dbm * 1e4).round() / 1e4 + 0.0;
        Self { least: tidy(dbm(value - rounding)), ..Self::new(Quantity::Power, tidy(dbm(value)), location) }
    }
}

impl Reading {
    pub fn of(path: &str, bytes: &[u8], options: &Options) -> Self {
        let rules = options.rules.as_deref().unwrap_or(Rules::built_in());
        let words = rules.words();
        let page_matters =
            |text: &str| words.has(Term::PageOfFacts, text) || crate::read::section::page_matters(text, rules);
        let settings = extract::Settings {
            password: options.password.as_deref(),
            ocr: options.ocr,
            page_matters: Some(&page_matters),
            file_matters: false,
        };
        match extract::extract(bytes, &settings) {
            Ok(document) => Self::of_document(path, bytes, &document, options),
            Err(_) if is_picture(bytes) => Self::blank(path),
            Err(error) => Self::failed(path, error),
        }
    }

    /// A document that could not be read at all.
    pub fn failed(path: &str, reason: impl ToString) -> Self {
        let mut reading = Self::blank(path);
        (reading.member.problem, reading.member.failed) = (Some(reason.to_string()), true);
        reading
    }

    fn blank(path: &str) -> Self {
        Self {
            member: Member {
                path: path.to_owned(),
                kind: Kind::Other,
                fcc_id: None,
                problem: None,
                failed: false,
                audit: None,
            },
            identity: Identity::default(),
            exhibit: None,
            radios: Vec::new(),
            claims: Vec::new(),
            together: Together::default(),
            is_unseen: false,
            is_of_transmitter: false,
        }
    }

    fn of_document(path: &str, bytes: &[u8], document: &Document, options: &Options) -> Self {
        let rules = options.rules.as_deref().unwrap_or(Rules::built_in());
        let words = rules.words();
        let text = running_text(document);
        let evident = kind::evident(text.as_str(), words);
        let may_calculate =
            evident.is_none() || evident == Some(Kind::TestReport) && words.has(Term::Calculation, text.as_str());
        // A document with an exposure title is an exhibit, even if the audit finds nothing in it to take for one.
        let audit = may_calculate.then(|| audit(path, bytes, document, options)).filter(|audit| match audit.status {
            Status::Audited => true,
            _ if evident.is_some() => false,
            status => match kind::likeliest(text.as_str(), words) {
                Kind::Manual => false,
                other => {
                    kind::is_exposure_titled(text.as_str(), words) && (status == Status::Unread || other == Kind::Other)
                        || status == Status::Unread
                            && other == Kind::Other
                            && words.has(Term::Calculation, text.as_str())
                }
            },
        });
        let kind = evident
            .unwrap_or_else(|| if audit.is_some() { Kind::Exposure } else { kind::likeliest(text.as_str(), words) });

        let mut reading = Self::blank(path);
        let gap = |kind| document.gaps.iter().find(|gap| gap.kind == kind);
        reading.is_unseen = kind == Kind::Other && gap(GapKind::Scan).is_some();
        reading.is_of_transmitter = words.has(Term::TransmitterRule, text.as_str());
        reading.identity = Identity::of(document, rules);
        reading.member.kind = kind;
        reading.member.fcc_id = reading.identity.fcc_id().map(str::to_owned);
        reading.member.problem = gap(GapKind::Damage).map(|gap| gap.reason.clone());
        (reading.radios, reading.claims) = statements::of(kind, &unstacked(document), &text, rules);
        if !matches!(kind, Kind::Grant | Kind::Antenna | Kind::SarReport) {
            reading.together = sentences::together(&text, rules);
        }
        reading.exhibit = audit.map(|audit| Exhibit::of(audit, &text, rules));
        let stated = reading
            .radios
            .iter_mut()
            .map(|it| &mut it.location)
            .chain(reading.claims.iter_mut().map(|it| &mut it.location));
        let ids = reading.identity.fcc_ids.iter_mut().map(|it| &mut it.location);
        let together = reading.together.affirmed.iter_mut();
        stated.chain(ids).chain(together).for_each(|location| location.file = Some(path.to_owned()));
        reading
    }
}

fn audit(path: &str, bytes: &[u8], document: &Document, options: &Options) -> Audit {
    let audit = crate::audit_document(path, document, options);
    match audit.status {
        // `rfaudit check` has further ways to find a calculation among pictures.
        Status::Audited | Status::Unread if document.may_yield_more() => crate::audit(path, bytes, options),
        _ => audit,
    }
}

fn is_picture(bytes: &[u8]) -> bool {
    let signatures: [&[u8]; 5] = [b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"II*\0", b"MM\0*"];
    let is_webp = bytes.starts_with(b"RIFF") && bytes.get(8..12) == Some(b"WEBP");
    let is_bitmap = bytes.starts_with(b"BM") && bytes.get(6..10) == Some(&[0; 4]);
    let is_heif = bytes.get(4..8) == Some(b"ftyp");
    signatures.iter().any(|signature| bytes.starts_with(signature)) || is_webp || is_bitmap || is_heif
}

/// The whole document as one text, with a table's row on one line.
fn running_text(document: &Document) -> Text {
    let mut whole = Text::default();
    for block in &document.blocks {
        let Block::Table(table) = block else {
            block.text().into_iter().for_each(|text| whole.append_line(text));
            continue;
        };
        let mut row = None;
        for cell in &table.cells {
            whole.push_mark(if row.replace(cell.row) == Some(cell.row) { '\t' } else { '\n' });
            whole.append(&cell.text);
        }
    }
    whole
}

fn page_of(block: &Block) -> Option<u32> {
    texts(block).find_map(|text| text.place_of(0..1).page)
}

fn front(document: &Document) -> impl Iterator<Item = &Block> {
    document.blocks.iter().take_while(|block| page_of(block).is_none_or(|page| page <= FRONT_PAGES))
}
