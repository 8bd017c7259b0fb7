//! A printed number, with all that stands around it.

use std::rc::Rc;

use super::Span;
use crate::device::Radio;
use crate::rules::{Cue, Cues, Role, Score};
use crate::units::{Printed, Unit};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FigureId(pub usize);

#[derive(Debug, Clone)]
pub struct Figure {
    pub span: Span,
    pub number: Printed,
    /// The far end of a range.
    pub until: Option<f64>,
    /// As it is printed with the number, in its label or in its heading.
    pub unit: Option<Unit>,
    pub label: Label,
    /// The heading of its column.
    pub heading: Option<Span>,
    /// Where they differ from its record's.
    pub radios: Option<Rc<[Radio]>>,
    pub record: usize,
    /// Figures of one sentence or cell have the same number here.
    pub statement: usize,
    pub column: Option<ColumnId>,
    /// The figure that it gives again in another unit: the first of `14 dBm (25 mW)`.
    pub restates: Option<FigureId>,
    /// The equation of which it is an operand.
    pub operand_of: Option<usize>,
    /// The first equation of which it is the result.
    pub result_of: Option<usize>,
    /// The likeliest first. There is always one.
    pub candidates: Vec<Candidate>,
}

/// The figures that stand at one place in each row of a table.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct ColumnId {
    pub table: usize,
    pub column: usize,
    /// A cell may hold several figures: `13±1`.
    pub place_in_cell: usize,
}

/// The words about a figure.
#[derive(Debug, Clone, Copy, Default)]
pub struct Label {
    /// Those of its label or heading, and the signs of how it is printed.
    pub cues: Cues,
    /// Those of the noun that is nearest to it.
    pub nearest: Cues,
    /// Those of its whole sentence, or of its row's name and its table's caption.
    pub around: Cues,
}

/// A role that a figure may play.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Candidate {
    pub role: Role,
    pub unit: Unit,
    /// 1, but for the other reading of an ambiguous comma.
    pub scale: f64,
    pub evidence: Score,
}

impl Figure {
    pub fn has(&self, cue: Cue) -> bool {
        self.label.cues.has(cue)
    }

    /// What the words and the unit alone make of it.
    pub fn likeliest(&self) -> Candidate {
        self.candidates[0]
    }

    /// Whether a digit of it may have been misread or lost.
    pub fn may_be_damaged(&self) -> bool {
        self.has(Cue::Damaged) || self.span.is_from_ocr()
    }
}

impl Candidate {
    pub fn is_same_reading(&self, other: &Self) -> bool {
        (self.role, self.unit, self.scale) == (other.role, other.unit, other.scale)
    }
}
