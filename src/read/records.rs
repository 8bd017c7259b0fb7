//! Records: the figures that belong together, as a table's row or a stretch of prose up to its result.

use std::ops::Range;

use super::{Desk, Figure, FigureId, Span};
use crate::device::{Affinity, Radio};
use crate::rules::{self, Cue, Cues, Role};

#[derive(Debug)]
pub struct Record {
    pub layout: Layout,
    figures: Range<usize>,
    /// What it is about, by its own words, a heading above it and its frequency.
    pub radios: Vec<Radio>,
    /// The radios that it names itself.
    pub names: Vec<(Radio, Span)>,
    /// The cues of the last headings that named a regulator, a tier or a method.
    pub scope: Cues,
    /// What a row says of its own result.
    pub verdict: Option<(Verdict, Span)>,
    /// Its figures were counted off against headings that had lost their columns.
    pub is_guessed: bool,
    /// Whether its words speak for a result among its figures.
    pub has_result: bool,
    /// It stands outside the exposure section, and can only lend inputs to it.
    pub is_background: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    Prose,
    /// The figures in the headings of the table with this number: "at 20 cm".
    Headings(usize),
    Row(usize),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Passes,
    /// Not exempt, or a hazard: the report owns that this route does not show compliance.
    NeedsMore,
    Fails,
}

impl Record {
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = FigureId> + Clone + use<> {
        self.figures.clone().map(FigureId)
    }

    pub fn table(&self) -> Option<usize> {
        match self.layout {
            Layout::Prose => None,
            Layout::Headings(table) | Layout::Row(table) => Some(table),
        }
    }
}

impl Verdict {
    /// What some words say. What a bare "Yes" means depends on the heading above it.
    pub fn of(cues: Cues, heading: Cues) -> Option<Self> {
        let is_denied = cues.has(Cue::No);
        let asks_for_test = heading.has(Cue::Required) || heading.has(Cue::Sar) && !heading.has(Cue::Exemption);
        let passes_if = |passes: bool| Some(if passes { Self::Passes } else { Self::NeedsMore });
        match cues {
            _ if cues.has(Cue::Fail) && !cues.has(Cue::Pass) => {
                Some(if cues.has(Cue::Exemption) || heading.has(Cue::Exemption) {
                    Self::NeedsMore
                } else {
                    Self::Fails
                })
            }
            _ if cues.any(&[Cue::Hazard, Cue::Required]) => passes_if(is_denied),
            _ if cues.has(Cue::Pass) => passes_if(!is_denied),
            _ if cues.any(&[Cue::Yes, Cue::No]) => passes_if(cues.has(Cue::Yes) != asks_for_test),
            _ => None,
        }
    }
}

/// The cues of which a later heading replaces an earlier one's.
const SCOPES: [Cues; 4] = [
    Cues::of(&[Cue::Fcc, Cue::Ised, Cue::Eu]),
    Cues::of(&[Cue::Kdb447498, Cue::FccExemption, Cue::SarBased, Cue::MpeBased, Cue::LowPower]),
    Cues::of(&[Cue::NearField, Cue::FarField, Cue::Transition, Cue::Surface, Cue::Ground, Cue::Feed, Cue::OffAxis]),
    Cues::of(&[Cue::Correlated, Cue::Uncorrelated, Cue::Beamforming]),
];

/// What earlier text says of the text to come.
#[derive(Debug, Default)]
pub(super) struct Context {
    pub is_background: bool,
    /// Whether the last record still takes figures.
    pub is_open: bool,
    pub statements: usize,
    /// The cues of the last statement, which may be a caption, and the unit in it.
    pub lead: Cues,
    pub lead_unit: Option<crate::units::Unit>,
    /// The radios of the last heading that named any.
    pub radios: Vec<Radio>,
    scope: Cues,
}

impl Context {
    pub fn scope(&self) -> Cues {
        self.scope
    }

    pub fn take_heading(&mut self, cues: Cues) {
        for scope in SCOPES.into_iter().filter(|scope| scope.meets(cues)) {
            self.scope = self.scope.without(scope) | (cues & scope);
        }
    }
}

impl Desk<'_> {
    /// Passes into or out of the exposure section.
    pub(super) fn enter(&mut self, is_background: bool) {
        self.close_record();
        self.context = Context { is_background, statements: self.context.statements, ..Context::default() };
    }

    pub(super) fn open_record(&mut self, layout: Layout) {
        self.close_record();
        let start = self.transcript.figures.len();
        self.transcript.records.push(Record {
            layout,
            figures: start..start,
            radios: self.context.radios.clone(),
            names: Vec::new(),
            scope: self.context.scope,
            verdict: None,
            is_guessed: false,
            has_result: false,
            is_background: self.context.is_background,
        });
        self.context.is_open = true;
    }

    pub(super) fn open(&mut self) -> Option<&mut Record> {
        self.transcript.records.last_mut().filter(|_| self.context.is_open)
    }

    pub(super) fn open_figures(&self) -> &[Figure] {
        let record = self.transcript.records.last().filter(|_| self.context.is_open);
        record.map_or(&[], |record| &self.transcript.figures[record.figures.clone()])
    }

    pub(super) fn push(&mut self, figure: Figure) -> FigureId {
        self.transcript.figures.push(figure);
        let count = self.transcript.figures.len();
        self.open().into_iter().for_each(|record| record.figures.end = count);
        FigureId(count - 1)
    }

    /// Moves the figures from `first` on into a record of their own.
    pub(super) fn split_record(&mut self, first: usize) {
        let moved = self.transcript.figures.split_off(first);
        self.open().into_iter().for_each(|record| record.figures.end = first);
        self.open_record(Layout::Prose);
        let record = self.transcript.records.len() - 1;
        for figure in moved {
            self.push(Figure { record, ..figure });
        }
    }

    /// The last figure of the statement before, whose label the next line of a list shares.
    pub(super) fn listed_before(&self) -> Option<&Figure> {
        let last = self.transcript.figures.iter().rfind(|it| it.statement < self.context.statements)?;
        (last.column.is_none() && last.statement + 1 == self.context.statements).then_some(last)
    }

    /// What prose gives long before it names any radio or frequency holds for all of them.
    fn free_preamble(&mut self) {
        const LEAD: usize = 4;
        let Some(record) =
            self.open().filter(|it| it.layout == Layout::Prose && it.names.is_empty() && it.radios.is_empty())
        else {
            return;
        };
        let range = record.figures.clone();
        let figures = &mut self.transcript.figures[range];
        let first =
            figures.iter().find(|it| frequency_in(std::slice::from_ref(it)).is_some()).map_or(0, |it| it.statement);
        figures
            .iter_mut()
            .filter(|it| it.statement + LEAD <= first && it.radios.is_none())
            .for_each(|it| it.radios = Some([].into()));
    }

    /// Settles what the open record is about.
    pub(super) fn close_record(&mut self) {
        let frequency = frequency_in(self.open_figures());
        let has_result = self.open_figures().iter().any(|figure| figure.likeliest().role.is_exposure());
        self.free_preamble();
        let Some(record) = self.open() else { return };
        record.has_result = has_result;
        let above = std::mem::take(&mut record.radios);
        record.radios = record.names.iter().map(|(radio, _)| within(radio, &above)).collect();
        if record.radios.is_empty() {
            record.radios = above;
            // A heading that names another band is not about this record.
            record.radios.retain(|radio| frequency.is_none_or(|mhz| radio.is_like(&Radio::at(mhz))));
        }
        match (&mut record.radios[..], frequency) {
            ([], Some(mhz)) => record.radios.push(Radio::at(mhz)),
            ([radio], Some(mhz)) if radio.band.is_none() && radio.is_like(&Radio::at(mhz)) => radio.mhz = Some(mhz),
            _ => {}
        }
        self.context.is_open = false;
    }
}

/// A radio, with what the heading above adds: `802.11n` under "5 GHz", or `Band 2` under "LTE".
fn within(radio: &Radio, above: &[Radio]) -> Radio {
    match above {
        [above] if radio.affinity(above) != Affinity::Other => Radio {
            name: radio.name.clone(),
            technology: radio.technology.or(above.technology),
            band: radio.band.or(above.band),
            mhz: radio.mhz.or(above.mhz),
        },
        _ => radio.clone(),
    }
}

/// The frequencies of some figures, if they lie in one band.
pub(super) fn frequency_in(figures: &[Figure]) -> Option<rules::Range> {
    let frequencies = figures
        .iter()
        .filter(|it| it.likeliest().role == Role::Frequency && it.likeliest().evidence >= 7 && !it.has(Cue::RuleValue));
    let ranges = frequencies.map(|figure| {
        let (unit, scale) = (figure.likeliest().unit, figure.likeliest().scale);
        let [from, to] = [figure.number.value, figure.until.unwrap_or(figure.number.value)];
        rules::Range { from: unit.to_base(from * scale), to: unit.to_base(to * scale) }
    });
    let hull = ranges.reduce(|one, other| rules::Range { from: one.from.min(other.from), to: one.to.max(other.to) })?;
    (hull.to <= 1.25 * hull.from).then_some(hull)
}
