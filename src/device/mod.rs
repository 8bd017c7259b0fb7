//! The device as a report describes it: transmitters, their modes, and the groups that transmit together.
//! It is owned and serialisable, and holds no text or layout beyond the place of each value.

mod radio;

use serde::{Deserialize, Serialize};

pub use radio::{Affinity, Family, Radio};

use crate::evaluate::{Method, Source};
use crate::outcome::Location;
use crate::units::{Distance, Frequency, Gain, Power};

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Device {
    pub transmitters: Vec<Transmitter>,
    pub groups: Vec<Group>,
}

/// One radio in one band. A transmitter without modes is declared and never evaluated.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Transmitter {
    pub radio: Radio,
    /// Where the report first names it.
    pub location: Location,
    /// The powers that the report gives outside its evaluations, as in a tune-up table.
    pub powers: Vec<(PowerKind, Stated<Power>)>,
    /// The gains that the report gives outside its evaluations, as in an antenna table.
    pub antennas: Vec<Stated<Gain>>,
    pub modes: Vec<Mode>,
}

/// A way of using a transmitter that the report evaluates: a table row or a worked chain.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Mode {
    pub method: Method,
    /// The primary inputs. `evaluate::assess` gives the verdict on them, or on a copy with another value.
    pub source: Source,
    pub frequency: Option<Stated<Frequency>>,
    /// The power that the evaluation starts from, with its tolerance and before any duty cycle.
    pub power: Option<(PowerKind, Stated<Power>)>,
    /// Absent where the method or a radiated power needs none.
    pub gain: Option<Stated<Gain>>,
    pub distance: Option<Stated<Distance>>,
    /// Where the result stands.
    pub location: Location,
}

/// Transmitters that the report says transmit together.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Group {
    /// Indices into [`Device::transmitters`].
    pub members: Vec<usize>,
    /// Whether the report adds their exposure up.
    pub is_summed: bool,
    pub location: Location,
}

/// A value, and each place that it was taken from.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Stated<Q> {
    pub value: Q,
    pub sources: Vec<Location>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum PowerKind {
    /// Conducted, and said to be nothing more particular.
    Conducted,
    Measured,
    Target,
    TuneUpMaximum,
    /// Conducted, and already averaged over the duty cycle or the frame.
    TimeAveraged,
    Eirp,
    Erp,
}
