//! One row of a lab's spreadsheet: given figures, computed ones, and the slips that each step invites.

use super::dice::Dice;
use super::figure::{Figure, Precision, Unit, exact};
use super::wording::Role;

/// A wrong value for one figure of a row.
#[derive(Clone, Copy)]
pub struct Slip {
    pub column: usize,
    pub cause: &'static str,
    value: f64,
}

/// One computed figure.
pub struct Step {
    role: Role,
    unit: Unit,
    right: f64,
    also_right: Option<f64>,
    working: Option<String>,
    slips: Vec<(&'static str, f64)>,
}

impl Step {
    pub fn new(role: Role, unit: Unit, right: f64) -> Self {
        Self { role, unit, right, also_right: None, working: None, slips: Vec::new() }
    }

    pub fn written(self, working: String) -> Self {
        Self { working: Some(working), ..self }
    }

    /// Another value that the regulation allows, which a slip must stay clear of.
    pub fn or(self, also_right: f64) -> Self {
        Self { also_right: Some(also_right), ..self }
    }

    pub fn slip(mut self, cause: &'static str, value: f64) -> Self {
        self.slips.push((cause, value));
        self
    }

    fn with_typing_slips(self, precision: Precision) -> Self {
        let (right, unit) = (self.right, self.unit);
        let swapped = swap_leading_digits(&precision.print(right, unit)) * unit.size;
        let step = self.slip("swapped digits", swapped);
        if unit.is_decibel() {
            return step;
        }
        step.slip("decimal point moved right", right * 10.0).slip("decimal point moved left", right / 10.0)
    }
}

fn swap_leading_digits(number: &str) -> f64 {
    let mut characters: Vec<char> = number.chars().collect();
    let mut places = (0..characters.len())
        .skip_while(|&place| !matches!(characters[place], '1'..='9'))
        .filter(|&place| characters[place] != '.');
    if let (Some(first), Some(second)) = (places.next(), places.next()) {
        characters.swap(first, second);
    }
    String::from_iter(characters).parse().unwrap()
}

pub struct Row {
    /// Chooses steps and units. Every row of an exhibit starts from the same state, so all get the same columns.
    pub habits: Dice,
    pub figures: Vec<Figure>,
    /// The slips beyond rounding that could be planted here.
    pub slips: Vec<Slip>,
    /// The column of each computed figure, and the values that are right for it.
    computed: Vec<(usize, Vec<f64>)>,
    precision: Precision,
    planted: Option<Slip>,
}

impl Row {
    pub fn new(habits: Dice, precision: Precision, planted: Option<Slip>) -> Self {
        Self { habits, figures: Vec::new(), slips: Vec::new(), computed: Vec::new(), precision, planted }
    }

    pub fn give(&mut self, role: Role, unit: Unit, value: f64) -> Figure {
        self.give_as(role, unit, value, exact(value / unit.size))
    }

    pub fn give_as(&mut self, role: Role, unit: Unit, value: f64, text: String) -> Figure {
        self.push(Figure { role, unit, text, value, working: None })
    }

    pub fn compute(&mut self, step: Step) -> Figure {
        let (column, precision) = (self.figures.len(), self.precision);
        let Step { role, unit, right, also_right, working, slips } = step.with_typing_slips(precision);
        let rights: Vec<_> = [right].into_iter().chain(also_right).collect();
        for (cause, value) in slips {
            let printable = value > 0.0 || unit.is_decibel();
            if printable && rights.iter().all(|right| precision.tells_apart(value, *right, unit)) {
                self.slips.push(Slip { column, cause, value });
            }
        }
        self.computed.push((column, rights));

        let full = self.planted.filter(|slip| slip.column == column).map_or(right, |slip| slip.value);
        let text = precision.print(full, unit);
        let value = if precision.carries_printed { text.parse::<f64>().unwrap() * unit.size } else { full };
        self.push(Figure { role, unit, text, value, working })
    }

    /// One of the last two computed figures, wrong by a factor. `None` if rounding could explain that.
    pub fn scaled_result(&self, factor: f64, dice: &mut Dice) -> Option<Slip> {
        let (column, rights) = self.computed.iter().rev().nth(dice.below(2))?;
        let (value, unit) = (rights[0] * factor, self.figures[*column].unit);
        let is_wrong = !unit.is_decibel() && rights.iter().all(|right| self.precision.tells_apart(value, *right, unit));
        is_wrong.then_some(Slip { column: *column, cause: "a factor", value })
    }

    pub fn find(&self, role: Role) -> Option<&Figure> {
        self.figures.iter().find(|figure| figure.role == role)
    }

    fn push(&mut self, figure: Figure) -> Figure {
        self.figures.push(figure.clone());
        figure
    }
}
