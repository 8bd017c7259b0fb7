//! What a report says about a device, in one shape whatever its layout.

mod figure;
mod quoted;
mod radio;
mod span;

use std::ops::Index;

pub use figure::{Figure, FigureId, Origin, Reading, Role};
pub use quoted::{GridCell, LevelCell, LevelRow};
pub use radio::{Affinity, Radio};
pub use span::{Passage, Span};

use crate::evaluate::kdb447498::Step;
use crate::rules::{Cue, Cues};
use crate::units::Interval;

#[derive(Debug, Default)]
pub struct Device {
    pub fcc_id: Option<String>,
    /// Every figure that was read, in reading order.
    pub figures: Vec<Figure>,
    pub records: Vec<Record>,
    pub equations: Vec<Equation>,
    pub sums: Vec<Sum>,
    /// The quoted tables of reference levels, each as its rows.
    pub quoted_levels: Vec<Vec<LevelRow>>,
    /// The quoted tables of thresholds by frequency and distance, each as its cells.
    pub quoted_grids: Vec<Vec<GridCell>>,
    pub claims: Vec<(Claim, Span)>,
    /// Every cue in the exposure section.
    pub cues: Cues,
    /// The report has exposure in its title.
    pub is_titled: bool,
}

/// The figures that belong together: a table row, or a stretch of prose that leads to one result.
#[derive(Debug, Clone, Default)]
pub struct Record {
    pub radio: Radio,
    pub figures: Vec<FigureId>,
    /// Figures from elsewhere in the report for the roles that its own leave open, the likeliest first.
    pub context: Vec<FigureId>,
    /// The rulebooks, tier and body part that the text last named.
    pub scope: Cues,
    /// The number of its table.
    pub table: Option<usize>,
    /// Whether the row says that it passes, and where.
    pub verdict: Option<(bool, Span)>,
    /// Its power is held against a threshold that stands elsewhere, or nowhere.
    pub is_compared: bool,
    /// Which figure stands under which heading was guessed from their order.
    pub is_guessed: bool,
}

/// A calculation that is written out with numbers.
#[derive(Debug, Clone)]
pub struct Equation {
    pub expression: Span,
    pub operands: Vec<FigureId>,
    /// What the expression gives under each way to read it, the plainest first.
    pub values: Vec<Interval>,
    /// What it would give with a π or a √ that the conversion to text may have dropped.
    pub repaired: Vec<Interval>,
    pub result: FigureId,
    /// No symbol seems to have been lost, so a mismatch is the author's.
    pub is_intact: bool,
}

/// A total over radios that transmit together.
#[derive(Debug, Clone)]
pub struct Sum {
    pub total: FigureId,
    /// The figures that it may add up. Empty where it stands alone.
    pub terms: Vec<FigureId>,
    pub bound: Option<FigureId>,
}

/// Something that the report says in words.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Claim {
    /// It cites this step of KDB 447498 4.3.1; `None` for a step that does not exist.
    CitesStep(Option<Step>),
    CitesD01,
    CitesD04,
    MobilePartCalledPortable,
    PortablePartCalledMobile,
    OneGramCalledExtremity,
    /// 3.0 is given for 10-g SAR, and 7.5 for 1-g.
    BoundsSwapped,
    /// The people exposed are workers.
    Occupational,
    /// The device is worn on a limb or held in the hand.
    ForLimbs,
    /// Some radios never transmit together: these technologies, if it names any.
    Exclusive(Cues),
    Complies,
    /// A limit is not met, or a measurement has to follow.
    NeedsEvaluation,
}

impl Device {
    pub fn add(&mut self, figure: Figure) -> FigureId {
        self.figures.push(figure);
        FigureId(self.figures.len() - 1)
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = FigureId> + use<> {
        (0..self.figures.len()).map(FigureId)
    }

    /// Those of `figures` that play `role`.
    pub fn playing<'a>(&'a self, role: Role, figures: &'a [FigureId]) -> impl DoubleEndedIterator<Item = FigureId> {
        figures.iter().copied().filter(move |id| self[*id].role == role)
    }

    /// Whether a record has a figure of its own in a role.
    pub fn has(&self, role: Role, record: &Record) -> bool {
        self.playing(role, &record.figures).next().is_some()
    }

    /// Whether a record has a result of its own.
    pub fn has_result(&self, record: &Record) -> bool {
        record.figures.iter().any(|id| self[*id].role.is_result())
    }

    /// Whether the text sets one power against the record's threshold: `1.2 mW < 2.7 mW`.
    pub fn compares_outright(&self, record: &Record) -> bool {
        self.playing(Role::Limit, &record.figures).any(|id| self[id].says(Cue::Below) && !self[id].is_in_table())
    }

    /// Whether a sum has terms, and each is a ratio or is divided by something.
    pub fn adds_ratios(&self, sum: &Sum) -> bool {
        let is_ratio = |id: &FigureId| self[*id].role == Role::Ratio || self[*id].span.is_followed_by('/');
        !sum.terms.is_empty() && sum.terms.iter().all(is_ratio)
    }

    pub fn claim(&self, claim: Claim) -> Option<&Span> {
        self.claims.iter().find(|(made, _)| *made == claim).map(|(_, span)| span)
    }

    pub fn mentions(&self, cue: Cue) -> bool {
        self.cues.has(cue)
    }
}

impl Index<FigureId> for Device {
    type Output = Figure;
    fn index(&self, id: FigureId) -> &Figure {
        &self.figures[id.0]
    }
}

impl std::ops::IndexMut<FigureId> for Device {
    fn index_mut(&mut self, id: FigureId) -> &mut Figure {
        &mut self.figures[id.0]
    }
}
