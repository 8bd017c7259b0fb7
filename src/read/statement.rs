//! The figures of one sentence, line or cell.

use std::ops::Range;
use std::rc::Rc;

use super::equation::{self, Worked};
use super::label::{self, NAMES, NOUNS};
use super::lex::{Amount, Gap, Kind, Symbol, Token, Tokens};
use super::radio::Named;
use super::{Candidate, ColumnId, Desk, Figure, FigureId, Label, Span, candidates};
use crate::device::Radio;
use crate::rules::{Cue, Cues, Role};
use crate::units::{Dimension, Unit};

/// A user's correction outweighs any word, and nearly any arithmetic.
const CORRECTED: i32 = 60;

/// What a statement takes over from where it stands.
#[derive(Debug, Clone, Default)]
pub struct Frame<'a> {
    /// A column's heading, and the cues of the row and the caption.
    pub label: Label,
    /// The units in the heading, in their order.
    pub units: &'a [Unit],
    pub heading: Option<&'a Span>,
    /// The whole heading, for a user's correction.
    pub title: &'a str,
    /// The table and the column.
    pub column: Option<(usize, usize)>,
    pub radios: Option<Rc<[Radio]>>,
}

/// A number, or a calculation that is written out.
pub(super) enum Item {
    Amount(Amount),
    Worked(Worked),
}

impl Item {
    fn tokens(&self) -> &Range<usize> {
        match self {
            Self::Amount(amount) => &amount.tokens,
            Self::Worked(worked) => &worked.tokens,
        }
    }
}

pub(super) struct Statement<'a> {
    pub tokens: Tokens<'a>,
    pub span: &'a Span,
    pub frame: &'a Frame<'a>,
    pub names: &'a [Named],
}

/// A number that has been read, as later ones of its statement need it.
struct Earlier {
    tokens: Range<usize>,
    id: FigureId,
}

impl Statement<'_> {
    /// Adds a figure for every number, and an equation for every calculation, to the open record.
    pub fn read(&self, desk: &mut Desk<'_>) {
        let items = self.items();
        desk.context.statements += 1;
        let (mut earlier, mut pending) = (Vec::<Earlier>::new(), Vec::<&Worked>::new());
        for (position, item) in items.iter().enumerate() {
            let amount = match item {
                Item::Worked(worked) => {
                    pending.push(worked);
                    continue;
                }
                Item::Amount(amount) => amount,
            };
            let start = pending.first().map_or(amount.tokens.start, |worked| worked.tokens.start);
            let next = items.get(position + 1).map(|next| next.tokens().start);
            let mut figure = self.figure(desk, amount, start, &earlier, next);
            let equations = pending.drain(..).map(|worked| equation::read(desk, self, worked, &mut figure));
            let first_equation = equations.min();
            figure.result_of = first_equation;
            let id = self.add(desk, figure, amount);
            let own = desk.transcript.equations.iter_mut().skip(first_equation.unwrap_or(usize::MAX));
            own.for_each(|equation| equation.result = id);
            earlier.push(Earlier { tokens: start..amount.tokens.end, id });
        }
    }

    fn items(&self) -> Vec<Item> {
        let tokens = self.tokens;
        let last_sign = tokens.all.iter().rposition(|token| token.is(Symbol::Equals)).unwrap_or(0);
        let is_duty = self.frame.label.cues.has(Cue::Duty) || tokens.cues().has(Cue::Duty);
        let (mut items, mut index) = (Vec::new(), 0);
        while index < tokens.all.len() {
            let chain = if index < last_sign { equation::chain_at(tokens, index) } else { Vec::new() };
            let amount = || {
                let amount = Amount::or_range_at(tokens, index)?;
                Some(
                    amount
                        .as_fraction(tokens)
                        .filter(|_| {
                            is_duty
                                && (!tokens.is(index.wrapping_sub(1), Symbol::Close)
                                    || tokens.all[index].gap > Gap::None)
                        })
                        .unwrap_or(amount),
                )
            };
            let before = items.len();
            if chain.is_empty() {
                items.extend(amount().map(Item::Amount));
            }
            items.extend(chain);
            index = items[before..].last().map_or(index + 1, |item: &Item| item.tokens().end);
        }
        items
    }

    /// The figure for an amount. Its label ends at `start`, which is where the calculation that gives it begins.
    fn figure(
        &self,
        desk: &Desk<'_>,
        amount: &Amount,
        start: usize,
        earlier: &[Earlier],
        next: Option<usize>,
    ) -> Figure {
        let (tokens, figures) = (self.tokens, &desk.transcript.figures);
        let dimension = |it: &Earlier| figures[it.id.0].unit.map(Unit::dimension);
        // In "the power density at 20 cm is 0.2 mW/cm²" the label reaches past the distance.
        let is_aside = |it: &&Earlier| {
            let is_setting = matches!(dimension(it), Some(Dimension::Distance | Dimension::Frequency));
            figures[it.id.0].has(Cue::InFormula) && figures[it.id.0].result_of.is_none()
                || is_setting
                    && dimension(it) != amount.dimension()
                    && !tokens.part(it.tokens.end..start).cues().meets(NAMES)
        };
        let previous = earlier.iter().rev().find(|it| !is_aside(it));
        let range = label::before(tokens, previous.map_or(0, |it| it.tokens.end), start);
        let mut own = label::of(tokens.part(range.clone()));
        let trailing = label::after(tokens, amount.tokens.end, next);
        if !own.cues.meets(NOUNS) || trailing.any(&[Cue::Limit, Cue::Threshold, Cue::OfLimit]) {
            own.nearest = if trailing.meets(NAMES) { trailing } else { own.nearest };
            own.cues |= trailing;
        }
        own.cues |= trailing.without(NAMES);

        let signs = label::signs(tokens, amount);
        let is_no_figure =
            signs.any(&[Cue::InFormula, Cue::Stray]) && self.frame.column.is_none() && start == amount.tokens.start;
        let in_label = label::unit_in(tokens, range).filter(|_| !own.cues.has(Cue::ExclusionFormula));
        let unit = amount
            .unit
            .or(in_label)
            .or_else(|| self.unit_from_heading(amount, earlier, figures))
            .filter(|_| !is_no_figure);
        let is_count = unit.is_none()
            && amount.number.is_integer()
            && tokens.all.get(amount.tokens.end).is_some_and(|it| it.is_word() && it.gap <= Gap::Space);
        let restates =
            earlier.last().filter(|it| self.is_restatement(&figures[it.id.0], it.tokens.end..start, unit) && !is_count);
        let lender = restates.or(previous.filter(|_| !own.cues.meets(NAMES))).map(|it| &figures[it.id.0]);
        let lender = lender.or_else(|| desk.listed_before().filter(|_| previous.is_none() && !own.cues.meets(NAMES)));
        if let Some(lender) =
            lender.filter(|it| restates.is_some() || is_alike(it.unit, unit) && !signs.has(Cue::Bound))
        {
            own.nearest = if own.cues.meets(NAMES) { own.nearest } else { lender.label.nearest };
            own.cues |= lender.label.cues.without(Cue::SIGNS) | implied_by(lender.unit);
        }

        let frame = self.frame;
        let follows_emission = earlier.last().is_some_and(|it| figures[it.id.0].likeliest().role == Role::Emission);
        let mut cues = own.cues.without(Cues::of(&[Cue::Below, Cue::Above])) | frame.label.cues | signs;
        if frame.column.is_some() {
            cues = cues.without(Cues::of(&[Cue::Numbering, Cue::InFormula, Cue::Stray])) | Cue::InColumn;
        }
        cues |= Cues::when(follows_emission, Cue::AfterEmission);
        let nearest = if own.nearest.is_empty() { frame.label.nearest } else { own.nearest };
        Figure {
            span: self.span.at(amount.bytes(tokens)),
            number: amount.number,
            until: amount.until,
            unit,
            label: Label { cues, nearest, around: frame.label.around | tokens.cues() },
            heading: frame.heading.cloned(),
            radios: self
                .radios(amount, earlier, figures)
                .or_else(|| self.frequencies_after(amount))
                .or_else(|| frame.radios.clone()),
            record: desk.transcript.records.len() - 1,
            statement: desk.context.statements,
            column: frame.column.map(|(table, column)| ColumnId { table, column, place_in_cell: earlier.len() }),
            restates: restates.map(|it| it.id),
            operand_of: None,
            result_of: None,
            candidates: Vec::new(),
        }
    }

    /// Weighs the roles of a figure, and adds it.
    pub fn add(&self, desk: &mut Desk<'_>, mut figure: Figure, amount: &Amount) -> FigureId {
        let rules = desk.rules;
        let (number, unit) = (figure.number, figure.unit);
        let is_rule_value = [Some(number.value), figure.until].into_iter().flatten().all(|it| rules.quotes(it, unit));
        let is_round =
            unit.is_some_and(|unit| unit.dimension() == Dimension::Distance && is_round(unit.to_base(number.value)));
        figure.label.cues |= Cues::when(is_rule_value, Cue::RuleValue) | Cues::when(is_round, Cue::Round);
        // A device is kept at "more than 5 mm" or "at least 20 cm", but only the rule speaks of more than 50 mm.
        let is_kept = is_round && unit.is_some_and(|unit| unit.to_base(number.value) != 50.0);
        let is_bounded = (figure.label.cues.any(&[Cue::Bound, Cue::Range])
            || figure.has(Cue::LowerBound) && !is_kept
            || figure.has(Cue::Compared) && unit.is_some_and(|it| it.dimension() == Dimension::Frequency))
            && figure.column.is_none();
        figure.label.cues |= Cues::when(is_rule_value && is_bounded, Cue::RuleBound);
        if figure.candidates.is_empty() {
            figure.candidates = candidates::of(rules.evidence(), number.value, amount.other_scale, unit, &figure.label);
        }
        let title = match self.frame.title {
            "" => self.tokens.text.get(self.tokens.part(0..amount.tokens.start).bytes()).unwrap_or_default(),
            title => title,
        };
        if let Some(correction) = rules.corrections().iter().find(|it| it.applies_to(title) && !amount.is_tolerance) {
            let unit = amount.unit.or(correction.unit).or(unit);
            (figure.unit, figure.label.cues) = (unit, figure.label.cues | Cue::Corrected);
            let unit = unit.unwrap_or(Unit::Numeric);
            figure.candidates = vec![Candidate { role: correction.role, unit, scale: 1.0, evidence: CORRECTED }];
        }
        if figure.candidates.is_empty() {
            figure.candidates.push(Candidate { role: Role::Unknown, unit: Unit::Numeric, scale: 1.0, evidence: 0 });
        }
        desk.push(figure)
    }

    /// `dBm/mW` heads two numbers, and `2.35 (3.71)` under one unit of gain is in both.
    fn unit_from_heading(&self, amount: &Amount, earlier: &[Earlier], figures: &[Figure]) -> Option<Unit> {
        let units = self.frame.units;
        let place = earlier.iter().filter(|it| !figures[it.id.0].has(Cue::PlusMinus)).count();
        let numbers = self.tokens.all.iter().filter(|token| token.number().is_some()).count();
        let is_bracketed = self.tokens.is(amount.tokens.start.wrapping_sub(1), Symbol::Open) && place > 0;
        match units.last() {
            _ if amount.is_tolerance => units.iter().copied().find(|unit| matches!(unit, Unit::Db | Unit::Percent)),
            _ if units.len() > 1 && units.len() == numbers => units.get(place).copied(),
            Some(Unit::Dbi) if is_bracketed => Some(Unit::Numeric),
            Some(Unit::Numeric) if is_bracketed => Some(Unit::Dbi),
            last => last.copied(),
        }
    }

    /// Whether only a sign or a bracket parts a number from the same quantity in another unit.
    fn is_restatement(&self, earlier: &Figure, between: Range<usize>, unit: Option<Unit>) -> bool {
        use Symbol::{Close, Comma, Equals, Open, Over, Tilde};
        let between = self.tokens.part(between).all;
        let is_sign = |token: &Token| [Equals, Open, Close, Tilde].into_iter().any(|symbol| token.is(symbol));
        let is_link = |token: &Token| {
            is_sign(token) || token.is(Comma) || token.is(Over) || token.cues().any(&[Cue::Or, Cue::Copula])
        };
        let is_gain = |unit: Unit| matches!(unit, Unit::Dbi | Unit::Dbd | Unit::Percent);
        let is_other_unit = match (earlier.unit, unit) {
            (Some(one), Some(other)) => {
                one != other && one.dimension() == other.dimension() && ![one, other].contains(&Unit::Db)
            }
            (Some(unit), None) | (None, Some(unit)) => is_gain(unit) && !between.is_empty() && !between[0].is(Comma),
            (None, None) => false,
        };
        // "5 GHz (5745 MHz)" is a band and its channel.
        let is_band = earlier.unit == Some(Unit::Gigahertz) && earlier.number.digits <= 2;
        is_other_unit
            && !is_band
            && between.len() <= 3
            && between.iter().all(is_link)
            && !earlier.label.cues.any(&[Cue::PlusMinus, Cue::InFormula])
    }

    /// The frequencies that a distance is given for: "20 cm for 13.56 MHz and 134 kHz".
    fn frequencies_after(&self, amount: &Amount) -> Option<Rc<[Radio]>> {
        let rest = self.tokens.part(amount.tokens.end..self.tokens.all.len());
        rest.all.first().filter(|next| next.cues().has(Cue::For) && amount.dimension() == Some(Dimension::Distance))?;
        let listed = Amount::all(rest)
            .into_iter()
            .take_while(|it| it.dimension() == Some(Dimension::Frequency) && it.until.is_none());
        let radios: Rc<[Radio]> =
            listed.map(|it| Radio::at(crate::rules::Range { from: it.base(), to: it.base() })).collect();
        Some(radios).filter(|radios| !radios.is_empty())
    }

    /// The radios that are named for a number, where its statement names several.
    fn radios(&self, amount: &Amount, earlier: &[Earlier], figures: &[Figure]) -> Option<Rc<[Radio]>> {
        let floor = earlier.last().map_or(0, |it| it.tokens.end);
        let among = |range: Range<usize>| -> Option<Rc<[Radio]>> {
            let names = self.names.iter().filter(|name| range.contains(&name.tokens.start));
            Some(names.map(|name| name.radio.clone()).collect::<Rc<[_]>>()).filter(|radios| !radios.is_empty())
        };
        let first_number = earlier.first().map_or(amount.tokens.start, |it| it.tokens.start);
        match self.names.first()? {
            _ if self.names.len() == 1 && self.frame.column.is_none() => None,
            // "2 dBi for Bluetooth and 3 dBi for Wi-Fi".
            first if first.tokens.start > first_number => among(amount.tokens.end..amount.tokens.end + 4),
            _ => among(floor..amount.tokens.start + 1).or_else(|| figures[earlier.last()?.id.0].radios.clone()),
        }
    }
}

/// The numbers in a radio's name are no figures, but for its frequencies.
pub(super) fn without_names(tokens: Tokens<'_>, names: &[Named]) -> Vec<Token> {
    let mut all = tokens.all.to_vec();
    for index in names.iter().flat_map(|name| name.numerals.iter().copied()) {
        all[index].kind = Kind::Name;
        if let Some(unit) = all.get_mut(index + 1).filter(|next| next.unit().is_some() && next.gap <= Gap::Line) {
            unit.kind = Kind::Name;
        }
    }
    all
}

fn is_alike(one: Option<Unit>, other: Option<Unit>) -> bool {
    one.is_some() && one.map(Unit::dimension) == other.map(Unit::dimension)
}

/// What a unit says of the bare number that restates it.
fn implied_by(unit: Option<Unit>) -> Cues {
    Cues::when(matches!(unit, Some(Unit::Dbi | Unit::Dbd)), Cue::Gain)
}

/// A separation that someone chose, in mm.
fn is_round(mm: f64) -> bool {
    let step = if mm <= 60.0 {
        5.0
    } else if mm <= 1e3 {
        50.0
    } else {
        500.0
    };
    mm <= 1e4 && (mm / step - (mm / step).round()).abs() < 1e-6
}
