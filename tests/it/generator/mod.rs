//! A seeded writer of exhibits with known truth. It shares no arithmetic and no vocabulary with the crate.
//!
//! A seed gives a [`Plan`]: a method, radios, and a lab's habits. Working the plan fills a [`Sheet`], as the lab's
//! spreadsheet would, and a [`Page`] lays that out. Working it again with one slip planted gives the faulty twin.

mod dice;
mod figure;
mod formulas;
mod methods;
mod page;
mod prose;
mod row;
mod steps;
mod table;
mod wording;

pub use dice::Dice;
use figure::Precision;
use methods::{METHODS, Method};
use page::{Page, Place};
use row::{Row, Slip};

/// Devices stay this far inside their limits, with or without the fault, so that no verdict is in question.
const GREATEST_SHARE: f64 = 0.8;
/// A failing device is at least at this share of a limit, which no rounding brings back.
const LEAST_EXCESS: f64 = 1.25;

pub struct Exhibit {
    pub text: String,
    pub extension: &'static str,
}

pub struct Fault {
    /// The wrong figure, as printed.
    pub figure: String,
    pub cause: &'static str,
}

/// A clean exhibit, and the same one with a fault that the later figures follow.
pub struct Pair {
    pub clean: Exhibit,
    pub faulty: Exhibit,
    pub fault: Fault,
    /// One for each evaluation.
    pub frequencies_mhz: Vec<f64>,
    /// The method and layout, for sorting failures.
    pub traits: String,
}

/// Draws plans of the seed's method and page until something can be made of one.
fn first<T>(seed: u64, attempt: impl Fn(Plan, &Page, &mut Dice) -> Option<T>) -> T {
    let dice = &mut Dice::new(seed);
    let (method, page) = (&METHODS[dice.below(METHODS.len())], Page::draw(dice));
    loop {
        if let Some(made) = attempt(Plan::draw(method, &page, dice), &page, dice) {
            return made;
        }
    }
}

impl Exhibit {
    /// One result is off by a factor of up to 10 000 either way, and the later figures follow it.
    pub fn with_wrong_result(seed: u64) -> Self {
        first(seed, |plan, page, dice| {
            let clean = plan.work(None).within_limits()?;
            let (row, decades) = (dice.below(clean.rows.len()), dice.pick(&[0.5, 1.5, 4.0]));
            let factor = 10f64.powf(dice.stepped(&(-decades..=decades), 0.01));
            let slip = clean.rows[row].scaled_result(factor, dice)?;
            Some(page.write(&plan, &plan.work(Some((row, slip)))))
        })
    }

    /// Every figure is right, but one radio is too strong for the conclusion.
    pub fn over_its_limit(seed: u64) -> Self {
        first(seed, |mut plan, page, dice| {
            let (radio, step_db) = (dice.below(plan.radios.len()), dice.pick(&[0.5, 2.0, 10.0]));
            while plan.work(None).share < LEAST_EXCESS {
                plan.radios[radio].target_dbm += step_db;
            }
            Some(page.write(&plan, &plan.work(None)))
        })
    }
}

impl Pair {
    pub fn generate(seed: u64) -> Self {
        first(seed, |plan, page, dice| Self::attempt(&plan, page, dice))
    }

    fn attempt(plan: &Plan, page: &Page, dice: &mut Dice) -> Option<Self> {
        let clean = plan.work(None).within_limits()?;
        let row = dice.below(clean.rows.len());
        let slips = &clean.rows[row].slips;
        let slip = (!slips.is_empty()).then(|| dice.pick(slips))?;
        let faulty = plan.work(Some((row, slip))).within_limits()?;
        Some(Self {
            clean: page.write(plan, &clean),
            faulty: page.write(plan, &faulty),
            fault: Fault { figure: faulty.rows[row].figures[slip.column].text.clone(), cause: slip.cause },
            frequencies_mhz: plan.radios.iter().map(|radio| radio.mhz).collect(),
            traits: format!("{}, {:?}", plan.method.name, page.layout),
        })
    }
}

struct Radio {
    name: &'static str,
    mhz: f64,
    target_dbm: f64,
    tolerance_db: f64,
    gain_dbi: f64,
    duty: f64,
    mm: f64,
}

struct Plan {
    method: &'static Method,
    radios: Vec<Radio>,
    habits: Dice,
    precision: Precision,
}

/// A row for each radio, then one for the total if the radios have ratios to add.
struct Sheet {
    rows: Vec<Row>,
    radios: usize,
    /// The greatest share of a limit, the total included.
    share: f64,
}

impl Sheet {
    fn within_limits(self) -> Option<Self> {
        (self.share < GREATEST_SHARE).then_some(self)
    }
}

impl Plan {
    fn draw(method: &'static Method, page: &Page, dice: &mut Dice) -> Self {
        let gain = |dice: &mut Dice| dice.stepped(&(-2.0..=6.0), 0.1);
        let (shared_gain, mm) = (gain(dice), dice.pick(method.distances_mm));
        let mut bands = method.bands.to_vec();
        let count = 1 + dice.below(bands.len().min(4));
        let radio = |_| {
            let (name, channels) = bands.remove(dice.below(bands.len()));
            Radio {
                name,
                mhz: dice.pick(channels),
                target_dbm: dice.stepped(&method.target_dbm, 0.5),
                tolerance_db: dice.pick(&[0.5, 1.0, 1.0, 1.5, 2.0]),
                gain_dbi: if page.gain == Place::Rows { gain(dice) } else { shared_gain },
                duty: dice.pick(&[0.125, 0.25, 0.4, 0.77, 1.0]),
                mm,
            }
        };
        let radios = (0..count).map(radio).collect();
        Self { method, radios, habits: Dice::new(dice.roll()), precision: Precision::draw(dice) }
    }

    /// Fills the sheet, with a slip in one row if given.
    fn work(&self, fault: Option<(usize, Slip)>) -> Sheet {
        let new_row = |index: usize| {
            let planted = fault.and_then(|(row, slip)| (row == index).then_some(slip));
            Row::new(self.habits.clone(), self.precision, planted)
        };
        let mut rows: Vec<_> = (0..self.radios.len()).map(new_row).collect();
        let mut shares: Vec<_> =
            rows.iter_mut().zip(&self.radios).map(|(row, radio)| (self.method.work)(row, radio)).collect();

        let ratios: Vec<_> = rows.iter().filter_map(|row| row.find(wording::RATIO)).collect();
        if ratios.len() > 1 {
            let mut row = new_row(rows.len());
            shares.push(steps::total(&mut row, &ratios).value);
            rows.push(row);
        }
        Sheet { rows, radios: self.radios.len(), share: shares.into_iter().fold(0.0, f64::max) }
    }
}
