//! A filing's table by radio: what each document says, and where.

use serde::Serialize;

use super::{printable, wording};
use crate::document::Place;
use crate::filing::{Entry, Figure, Filing, Kind, RadioRow};

/// Its text is printable.
#[derive(Debug, Serialize)]
pub struct Radio {
    pub name: String,
    pub lines: Vec<Line>,
}

#[derive(Debug, Serialize)]
pub struct Line {
    pub kind: &'static str,
    /// With the place at which it names the radio, if it gives no figure.
    pub file: String,
    /// Under the [`QUANTITIES`].
    pub cells: [Cell; 3],
}

#[derive(Debug, Default, Serialize)]
pub struct Cell {
    pub text: String,
    pub place: String,
    pub disagrees: bool,
}

pub const QUANTITIES: [&str; 3] = ["Power", "Gain", "Distance"];

pub fn of(filing: &Filing) -> Vec<Radio> {
    // Where no exhibit was read, nothing is known of what it leaves out.
    let is_left_out = |row: &RadioRow| !row.evaluated && filing.status == crate::filing::Status::Reviewed;
    let radio = |row: &RadioRow| Radio {
        name: printable(&row.radio),
        lines: is_left_out(row).then(Line::left_out).into_iter().chain(row.entries.iter().map(Line::of)).collect(),
    };
    filing.radios.iter().map(radio).collect()
}

impl Line {
    fn of(entry: &Entry) -> Self {
        let figures = [&entry.power, &entry.gain, &entry.distance];
        let file = match figures {
            [None, None, None] => wording::place(&entry.location),
            _ => entry.location.file.as_deref().map(wording::file_name).unwrap_or_default().to_owned(),
        };
        let cells = figures.map(|figure| figure.as_ref().map(Cell::of).unwrap_or_default());
        Self { kind: entry.kind.name(), file: printable(&file), cells }
    }

    fn left_out() -> Self {
        let cell = Cell { text: "not evaluated".to_owned(), place: String::new(), disagrees: true };
        Self { kind: Kind::Exposure.name(), file: String::new(), cells: [cell, Cell::default(), Cell::default()] }
    }
}

impl Cell {
    fn of(figure: &Figure) -> Self {
        let place = match &figure.location.place {
            Place { page: Some(page), .. } => format!("p. {page}"),
            place => place.to_string(),
        };
        Self { text: printable(&figure.text), place: printable(&place), disagrees: figure.disagrees }
    }
}
