//! The numbers that stand in the rulebooks, by which a quotation is told from a statement about the device.

use super::{BUILT_IN, Range, Rules};
use crate::units::{Dimension, Unit};

/// Each in the base unit of its dimension.
pub(super) type Numbers = Vec<(Dimension, f64)>;

impl Rules {
    /// Whether a number is a limit, a constant or the edge of a range in some rulebook.
    pub(crate) fn quotes(&self, number: f64, unit: Option<Unit>) -> bool {
        let is_it = |(dimension, value): &(Dimension, f64)| match unit {
            Some(unit) => unit.dimension() == *dimension && (unit.to_base(number) / value - 1.0).abs() < 1e-3,
            None => {
                number == *value && !matches!(dimension, Dimension::Frequency | Dimension::Distance | Dimension::Power)
            }
        };
        self.numbers.get_or_init(|| self.all_numbers()).iter().any(is_it)
    }

    fn all_numbers(&self) -> Numbers {
        let edges = |dimension, range: Range| [(dimension, range.from), (dimension, range.to)];
        let mut numbers = Numbers::new();
        for book in self.books.iter().chain(BUILT_IN.iter().filter(|file| file.has_limits()).map(|file| file.book())) {
            for (_, constant) in book.constant.iter() {
                numbers.push((constant.unit.dimension(), constant.get::<f64>().value));
                numbers.extend(
                    [edges(Dimension::Frequency, constant.mhz), edges(Dimension::Distance, constant.mm)].concat(),
                );
            }
            for (table, row) in book.table.iter().flat_map(|(_, table)| table.rows.iter().map(move |row| (table, row)))
            {
                numbers.extend(
                    (row.exponent == 0.0).then(|| (table.unit.dimension(), table.unit.to_base(row.coefficient))),
                );
                numbers.extend([edges(Dimension::Frequency, row.mhz), edges(Dimension::Distance, table.mm)].concat());
            }
        }
        numbers.retain(|(_, value)| value.is_normal());
        numbers.sort_by(|a, b| (a.0 as u8).cmp(&(b.0 as u8)).then(a.1.total_cmp(&b.1)));
        numbers.dedup();
        numbers
    }
}
