//! The results: power density, field strength, exclusion value, estimated SAR, and what is solved from a limit.

use super::inputs::Reach;
use super::{Formula, Input, Slip, Term, Tracer, Way};
use crate::annotated::{Figure, FigureId, Role};
use crate::evaluate::far_field::{self, Reflection};
use crate::evaluate::{BodyPart, Method, kdb447498};
use crate::rules::Cue;
use crate::units::{Dimension, Distance, ElectricField, Frequency, Interval, Power, PowerDensity, Quantity, Sar};

/// π is also taken as 3.14 or 3.142, and 1/4π as 0.0795 or 0.0796.
const PI_ROUNDED: f64 = 1.1e-3;
/// The distances in mm at which a template may have been left.
const USUAL_MM: [f64; 9] = [200.0, 250.0, 300.0, 400.0, 500.0, 1000.0, 5.0, 10.0, 50.0];

impl<'a> Tracer<'a, '_> {
    pub(super) fn trace_results(&mut self) {
        for &id in &self.record.figures {
            let figure = &self.device[id];
            let derived = |tracer: &Self, distances: Option<&[Input]>| tracer.derived(figure, distances);
            if figure.role.is_result() || figure.role == Role::Splsr {
                let ways = [self.repetition(id), self.conversion(figure), derived(self, None)].concat();
                self.judge(id, ways, |tracer| {
                    let elsewhere =
                        derived(tracer, Some(&USUAL_MM.map(Input::unstated))).into_iter().take(USUAL_MM.len());
                    let is_telling =
                        figure.number.digits >= 3 && figure.twin.is_none() && figure.role != Role::SafeDistance;
                    elsewhere.filter(|_| is_telling).map(|way| (Slip::OtherDistance, way)).collect()
                });
            }
        }
    }

    /// A result with no power beside it may only repeat an earlier one, as conclusions and summaries do.
    fn repetition(&self, id: FigureId) -> Vec<Way<'a>> {
        const MEMORY: usize = 600;
        let figure = &self.device[id];
        let is_alone = self.own(Role::Power).is_empty() && self.own(Role::Emission).is_empty() && figure.twin.is_none();
        let is_repeated = |other: &FigureId| {
            let earlier = &self.device[*other];
            let is_result = earlier.role == figure.role
                || earlier.role == Role::Total
                || figure.unit_is_guessed && earlier.role.is_result();
            let is_equal = earlier.as_input().meets(figure.as_result())
                || figure.unit_is_guessed && earlier.number.value == figure.number.value;
            is_result && is_equal && !self.is_own(*other) && (earlier.origin != figure.origin || !figure.is_in_table())
        };
        let earlier = (0..id.0).rev().take(if is_alone { MEMORY } else { 0 }).map(FigureId).find(is_repeated);
        Vec::from_iter(
            earlier.map(|other| Way::of_inputs(Formula::Restatement, figure.as_result(), [self.input(other)])),
        )
    }

    /// Every way to a result, at the record's distances or at the given ones.
    fn derived(&self, figure: &Figure, distances: Option<&[Input]>) -> Vec<Way<'a>> {
        let at = |reach| distances.map_or_else(|| self.distances(figure, reach), <[Input]>::to_vec);
        match figure.role {
            Role::Exposure => {
                [self.far_field(figure.dimension(), &at(Reach::Mobile)), self.plane_wave(figure)].concat()
            }
            Role::ExclusionValue => self.exclusion_values(&at(Reach::Portable)),
            Role::Sar => self.estimated_sars(figure, &at(Reach::Portable)),
            Role::SafeDistance => self.safe_distances(figure),
            Role::AllowedGain => self.allowed_gains(figure, &at(Reach::Mobile)),
            _ => self.splsrs(),
        }
    }

    /// The factors on the power density that the report may have used.
    fn reflections(&self) -> Vec<f64> {
        let reflections =
            [Reflection::Ground, Reflection::Full].into_iter().filter(|_| self.device.mentions(Cue::Reflection));
        std::iter::once(1.0).chain(reflections.map(|it| it.factor(self.rules).value)).collect()
    }

    /// S = EIRP / 4πR², or the field strength of that density.
    fn far_field(&self, dimension: Dimension, distances: &[Input]) -> Vec<Way<'a>> {
        let way = |eirp: &Term, distance: &Input, reflection: f64| {
            let value = Interval::over([eirp.value * reflection, distance.value], |[mw, mm]| {
                let (eirp, distance) = (Power::from_mw(mw), Distance::from_mm(mm));
                match dimension {
                    Dimension::PowerDensity => far_field::power_density(eirp, distance).base(),
                    Dimension::ElectricField => far_field::field_strength(eirp, distance).base(),
                    _ => far_field::magnetic_field(far_field::field_strength(eirp, distance)).base(),
                }
            });
            let formula = if dimension == Dimension::PowerDensity { Formula::Density } else { Formula::Field };
            Way { distance: Some(*distance), ..Way::of_power(formula, value.widened(PI_ROUNDED), eirp) }
        };
        let eirps = self.eirps();
        let pairs = || eirps.iter().flat_map(|eirp| distances.iter().map(move |distance| (eirp, distance)));
        self.reflections()
            .into_iter()
            .flat_map(|reflection| pairs().map(move |(eirp, distance)| way(eirp, distance, reflection)))
            .collect()
    }

    /// S = E² / 377 and H = E / 377, from another result of the record. Near a source they do not hold.
    fn plane_wave(&self, figure: &Figure) -> Vec<Way<'a>> {
        let others =
            self.own(Role::Exposure).into_iter().filter(|id| self.device[*id].dimension() != figure.dimension());
        let way = |id| {
            let density = self.device[id].as_input().map(|value| density_of(self.device[id].dimension(), value));
            Way::of_inputs(
                Formula::Conversion,
                density.map(|value| from_density(figure.dimension(), value)).widened(PI_ROUNDED),
                [self.input(id)],
            )
        };
        others
            .map(way)
            .filter(|way| way.value.meets(figure.as_result()) && self.powers.len() + self.steps.len() > 0)
            .collect()
    }

    /// (P/d)·√f, with and without the rounding of P. Any channel of the band may stand for it.
    fn exclusion_values(&self, distances: &[Input]) -> Vec<Way<'a>> {
        let (powers, frequencies) = (self.any_powers(), self.frequencies());
        let way = |power: &Term, mw: Interval, frequency: &Input, distance: &Input| {
            let value = Interval::over([mw, frequency.value, distance.value], |[mw, mhz, mm]| {
                kdb447498::exclusion_value(
                    self.rules,
                    Power::from_mw(mw),
                    Frequency::from_mhz(mhz),
                    Distance::from_mm(mm),
                )
            });
            Way {
                frequency: Some(*frequency),
                distance: Some(*distance),
                ..Way::of_power(Formula::ExclusionValue, value, power)
            }
        };
        // The last power is rounded before an earlier one is tried, lest its rounding be taken for a dropped tolerance.
        let mut taken: Vec<_> = powers.iter().map(|power| (power, power.value)).collect();
        let rounded = powers.iter().take(4).flat_map(|power| {
            [power.value.nominal.round(), power.value.nominal.ceil()].map(|mw| (power, Interval::exact(mw.max(1.0))))
        });
        let stated = taken.len();
        taken.extend(rounded);
        if stated > 1 {
            taken[1..=stated].rotate_right(1);
        }
        let substitutes: Vec<_> = frequencies.iter().take(1).flat_map(band_substitutes).collect();
        let mut ways = Vec::new();
        for (frequencies, taken) in [(&frequencies, &taken[..]), (&substitutes, &taken[..taken.len().min(4)])] {
            for (power, mw) in taken {
                for frequency in frequencies {
                    ways.extend(distances.iter().map(|distance| way(power, *mw, frequency, distance)));
                }
            }
        }
        ways
    }

    /// 4.3.2 b). A SAR that the report does not call estimated or calculated was measured.
    fn estimated_sars(&self, figure: &Figure, distances: &[Input]) -> Vec<Way<'a>> {
        let may_be_measured = self.own(Role::Power).is_empty()
            || self.device.mentions(Cue::SarMeasurement)
            || self.own(Role::Sar).len() > 2;
        if figure.says(Cue::Measured) || may_be_measured && !figure.says(Cue::Result) {
            return Vec::new();
        }
        let values = self.exclusion_values(distances);
        let estimate = |part: BodyPart, way: &Way<'a>| {
            let distance = way.distance.map_or(0.0, |distance| distance.value.nominal);
            let divisor = kdb447498::estimate_divisor(self.rules, part);
            let distant = kdb447498::estimated_sar(
                self.rules,
                Power::from_mw(0.0),
                Frequency::from_ghz(1.0),
                Distance::from_mm(distance),
                part,
            );
            let value = match distant.map(|limit| limit.value.w_per_kg()) {
                Ok(fixed) if fixed > 0.0 => Interval::exact(fixed),
                _ => way.value / divisor.value,
            };
            Way { formula: Formula::EstimatedSar, value, ..way.clone() }.under(Method::KdbEstimatedSar, &divisor)
        };
        self.parts(figure).into_iter().flat_map(|part| values.iter().map(move |way| estimate(part, way))).collect()
    }

    /// (SAR₁ + SAR₂)^1.5 / R, for each pair of the record's SAR values or for their printed sum.
    fn splsrs(&self) -> Vec<Way<'a>> {
        let sars: Vec<_> = self.own(Role::Sar).into_iter().take(6).map(|id| self.input(id)).collect();
        let pairs = sars
            .iter()
            .enumerate()
            .flat_map(|(index, first)| sars[index + 1..].iter().map(move |second| [*first, *second]));
        let totals = self
            .own(Role::Total)
            .into_iter()
            .map(|id| self.input(id))
            .chain(sars.iter().copied().filter(|_| sars.len() != 2));
        let spacings = [self.own(Role::Distance), self.own(Role::SafeDistance)].concat();
        let way = |[first, second]: [Input; 2], spacing: Input| {
            let value = Interval::over([first.value, second.value, spacing.value], |[first, second, mm]| {
                kdb447498::splsr(Sar::from_w_per_kg(first), Sar::from_w_per_kg(second), Distance::from_mm(mm))
            });
            Way { distance: Some(spacing), ..Way::of_inputs(Formula::Splsr, value, [first, second]) }
        };
        let pairs: Vec<_> = pairs.chain(totals.map(|total| [total, Input::unstated(0.0)])).collect();
        spacings.into_iter().flat_map(|id| pairs.iter().map(move |pair| way(*pair, self.input(id)))).collect()
    }

    /// R = √(EIRP / 4πS).
    fn safe_distances(&self, figure: &Figure) -> Vec<Way<'a>> {
        let (eirps, limits) = (self.eirps(), self.densities_allowed(figure));
        let way = |eirp: &Term, limit: &Input, reflection: f64| {
            let value = Interval::over([eirp.value * reflection, limit.value], |[mw, density]| {
                far_field::safe_distance(Power::from_mw(mw), PowerDensity::from_base(density)).mm()
            });
            Way { others: vec![*limit], ..Way::of_power(Formula::SafeDistance, value.widened(PI_ROUNDED), eirp) }
        };
        let pairs = || eirps.iter().flat_map(|eirp| limits.iter().map(move |limit| (eirp, limit)));
        let mut ways: Vec<_> = self
            .reflections()
            .into_iter()
            .flat_map(|reflection| pairs().map(move |(eirp, limit)| way(eirp, limit, reflection)))
            .collect();
        let is_round = figure.base() % 50.0 == 0.0 && figure.origin != crate::annotated::Origin::Outcome;
        if is_round {
            let allowances: Vec<_> = ways
                .iter()
                .map(|way| Way { formula: Formula::Allowance, value: way.value.including(f64::MAX), ..way.clone() })
                .collect();
            ways.extend(allowances);
        }
        ways
    }

    /// G = 4πR²·S / P.
    fn allowed_gains(&self, figure: &Figure, distances: &[Input]) -> Vec<Way<'a>> {
        let limits = self.densities_allowed(figure);
        let way = |power: &Term, limit: &Input, distance: &Input| {
            let value = Interval::over([power.value, limit.value, distance.value], |[mw, density, mm]| {
                far_field::greatest_gain(Power::from_mw(mw), PowerDensity::from_base(density), Distance::from_mm(mm))
                    .numeric()
            });
            Way {
                distance: Some(*distance),
                others: vec![*limit],
                ..Way::of_power(Formula::AllowedGain, value.widened(PI_ROUNDED), power)
            }
        };
        let powers: Vec<_> = self.adjusted(&self.powers).into_iter().filter(|term| !term.is_radiated()).collect();
        let settings = || limits.iter().flat_map(|limit| distances.iter().map(move |distance| (limit, distance)));
        let ways: Vec<_> = powers
            .iter()
            .flat_map(|power| settings().map(move |(limit, distance)| way(power, limit, distance)))
            .collect();
        // A lower gain may be set by a limit on EIRP, or to leave room for another radio.
        let allowances =
            ways.iter().filter(|_| figure.number.digits <= 2 || self.device.cues.any(&[Cue::Erp, Cue::Simultaneous]));
        let allowances: Vec<_> = allowances
            .map(|way| Way { formula: Formula::Allowance, value: way.value.including(0.0), ..way.clone() })
            .collect();
        [ways, allowances].concat()
    }
}

/// The frequencies that reports put for a whole band: its nominal one and its top channel.
fn band_substitutes(frequency: &Input) -> Vec<Input> {
    let substitutes: &[f64] = match frequency.value.nominal {
        2400.0..=2500.0 => &[2400.0, 2450.0, 2462.0, 2480.0, 2500.0],
        5150.0..=5900.0 => &[5200.0, 5240.0, 5800.0, 5825.0],
        _ => &[],
    };
    substitutes.iter().map(|mhz| Input { value: Interval::exact(*mhz), ..*frequency }).collect()
}

/// The plane-wave power density of a density or field strength, all in base units.
pub fn density_of(dimension: Dimension, value: f64) -> f64 {
    match dimension {
        Dimension::ElectricField => far_field::density_of_electric(ElectricField::from_base(value)).base(),
        Dimension::MagneticField => far_field::density_of_magnetic(Quantity::from_base(value)).base(),
        _ => value,
    }
}

fn from_density(dimension: Dimension, density: f64) -> f64 {
    if dimension == Dimension::PowerDensity { density } else { (density / density_of(dimension, 1.0)).sqrt() }
}
