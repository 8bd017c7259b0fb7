//! The second route to the verdict: the device is built from its primary inputs, whatever the report made of them, and
//! judged by the evaluator that `calc` uses.

mod declared;
mod evaluation;
mod evaluations;
mod excuses;
mod inputs;
mod sums;
mod transmitters;

pub use declared::DeclaredPower;
pub use evaluation::{Evaluation, Verdict};
pub use inputs::upper_bound;
pub use sums::{Sum, Term, worst_of};
pub use transmitters::Transmitter;

use crate::infer::Reading;

/// The device with each value tied to its figure. [`Model::device`] gives the one that outlives the text.
pub struct Model<'a> {
    pub reading: &'a Reading<'a>,
    pub evaluations: Vec<Evaluation<'a>>,
    pub sums: Vec<Sum>,
    pub transmitters: Vec<Transmitter>,
    /// The powers that the report gives and no evaluation starts from.
    pub powers: Vec<DeclaredPower>,
}

pub fn build<'a>(reading: &'a Reading<'a>) -> Model<'a> {
    let evaluations = evaluations::all(reading);
    let powers = declared::powers(reading, &evaluations);
    let transmitters = transmitters::join(reading, &evaluations, &powers);
    let sums = sums::all(reading, &evaluations);
    Model { reading, evaluations, sums, transmitters, powers }
}
