//! Each transmitter's share of its limit, as bars.

use std::collections::HashMap;

use serde::Serialize;

use crate::outcome::{Evaluation, Sum};
use crate::report::{printable, wording};

/// A longer bar is cut off here, in multiples of the limit, so that the others stay legible.
const LONGEST: f64 = 2.0;

#[derive(Debug, Serialize)]
pub struct Chart {
    bars: Vec<Bar>,
    /// Where the limit stands, in percent of the axis.
    limit: f64,
}

#[derive(Debug, Serialize)]
struct Bar {
    transmitter: String,
    method: String,
    share: String,
    /// In percent of the axis.
    length: f64,
    fails: bool,
}

impl Chart {
    /// A bar for each radio and method, at its worst channel, and one for each sum.
    pub fn of(evaluations: &[Evaluation], sums: &[Sum]) -> Self {
        let mut worst: Vec<(&Evaluation, f64)> = Vec::new();
        let mut positions = HashMap::new();
        for evaluation in evaluations {
            let Some(ratio) = evaluation.ratio.filter(|ratio| ratio.is_finite()) else { continue };
            let position = *positions.entry((transmitter(evaluation), &evaluation.method)).or_insert(worst.len());
            match worst.get_mut(position) {
                Some(earlier) if earlier.1 < ratio => *earlier = (evaluation, ratio),
                Some(_) => {}
                None => worst.push((evaluation, ratio)),
            }
        }
        let radios = worst.into_iter().map(|(it, ratio)| (transmitter(it), it.method.clone(), ratio, it.passes));
        let sums = sums.iter().map(|it| (wording::radios_of(it), wording::method_of(it), it.ratio, Some(it.passes)));
        let shares = Vec::from_iter(radios.chain(sums));
        let axis = shares.iter().map(|(_, _, ratio, _)| *ratio).fold(1.0, f64::max).min(LONGEST);
        let bars = shares.into_iter().map(|(transmitter, method, ratio, passes)| Bar {
            transmitter: printable(&transmitter),
            method,
            share: wording::share(ratio),
            length: 100.0 * (ratio / axis).clamp(0.0, 1.0),
            fails: passes == Some(false),
        });
        Self { bars: bars.collect(), limit: 100.0 / axis }
    }
}

fn transmitter(evaluation: &Evaluation) -> String {
    let frequency = || evaluation.frequency_mhz.map(|mhz| format!("{mhz:.0} MHz"));
    evaluation.radio.clone().or_else(frequency).unwrap_or_else(|| evaluation.location.place.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_radio_shows_its_worst_channel_on_an_axis_that_holds_the_limit() {
        let evaluations = [("Wi-Fi", 0.2), ("LTE", 1.25), ("Wi-Fi", 0.5), ("Wi-Fi", 0.1)].map(|(radio, ratio)| {
            Evaluation { radio: Some(radio.to_owned()), ratio: Some(ratio), ..Default::default() }
        });
        let chart = Chart::of(&evaluations, &[]);
        let bars: Vec<_> = chart.bars.iter().map(|bar| (&*bar.transmitter, &*bar.share, bar.length)).collect();
        assert_eq!(bars, [("Wi-Fi", "50 %", 40.0), ("LTE", "125 %", 100.0)]);
        assert_eq!(chart.limit, 80.0);
    }
}
