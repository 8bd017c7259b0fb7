//! Lays a worked calculation out as an exhibit.

use super::dice::Dice;
use super::figure::Figure;
use super::table::{self, Column};
use super::wording::{DENSITY, DISTANCE, GAIN, RADIO, Role, TITLE, VERDICT, Wording, respell};
use super::{Exhibit, Plan, Sheet, prose};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Layout {
    Tabs,
    Pipes,
    Aligned,
    Html,
    Transposed,
    KeyValue,
    Chain,
    Sentences,
}

/// Where a setting is stated. Anywhere but in the rows, it holds for all radios.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Place {
    Rows,
    Heading,
    Prose,
    Note,
}

#[derive(Clone)]
pub struct Page {
    pub layout: Layout,
    pub distance: Place,
    pub gain: Place,
    wording: Wording,
    /// For the lesser choices. A clean exhibit and its faulty twin start from the same state.
    details: Dice,
}

impl Page {
    pub fn draw(dice: &mut Dice) -> Self {
        use {Layout::*, Place::*};
        Self {
            layout: dice.pick(&[Tabs, Pipes, Aligned, Html, Transposed, KeyValue, Chain, Sentences]),
            distance: dice.pick(&[Rows, Rows, Heading, Prose, Note]),
            gain: dice.pick(&[Rows, Rows, Rows, Heading, Prose, Note]),
            wording: Wording(dice.roll()),
            details: Dice::new(dice.roll()),
        }
    }

    pub fn write(&self, plan: &Plan, sheet: &Sheet) -> Exhibit {
        let dice = &mut self.details.clone();
        let mut before = vec![
            self.wording.name(TITLE).to_owned(),
            format!("FCC ID: 2ZZZZ-GEN{}", dice.below(1000)),
            "This is a made-up example.".to_owned(),
            dice.pick(plan.method.citations).to_owned(),
        ];
        before.extend(self.settings(sheet, Place::Prose).map(|setting| format!("The {setting}.")));
        before.push(self.caption(sheet));

        let mut after: Vec<_> = self.settings(sheet, Place::Note).map(|note| format!("Note: the {note}.")).collect();
        after.extend(self.simultaneous(sheet));
        after.push(plan.method.conclusion.to_owned());

        let results = self.results(plan, sheet, dice);
        let (text, extension) = if self.layout == Layout::Html {
            let head = "<!DOCTYPE html>\n<html><head><meta charset=\"utf-8\"></head><body>";
            (format!("{head}\n{}{results}\n{}</body></html>\n", paragraphs(&before), paragraphs(&after)), "html")
        } else {
            ([before, vec![results], after].concat().join("\n\n") + "\n", "txt")
        };
        Exhibit { text: respell(&text, dice), extension }
    }

    fn place_of(&self, role: Role) -> Place {
        match role {
            DISTANCE => self.distance,
            GAIN => self.gain,
            _ => Place::Rows,
        }
    }

    fn stated<'a>(&self, figures: &'a [Figure], place: Place) -> Vec<&'a Figure> {
        figures.iter().filter(|figure| self.place_of(figure.role) == place).collect()
    }

    fn settings(&self, sheet: &Sheet, place: Place) -> impl Iterator<Item = String> {
        let figures = self.stated(&sheet.rows[0].figures, place);
        figures.into_iter().map(|figure| format!("{} is {figure}", self.wording.in_sentence(figure.role)))
    }

    /// The distance, if it belongs in a column's heading ("Power density at 20 cm") and not in the caption.
    fn distance_in_column_heading<'a>(&self, sheet: &'a Sheet) -> Option<&'a Figure> {
        let has_columns = !matches!(self.layout, Layout::KeyValue | Layout::Chain | Layout::Sentences);
        let row = &sheet.rows[0];
        row.find(DENSITY).and(row.find(DISTANCE)).filter(|_| has_columns && self.distance == Place::Heading)
    }

    fn caption(&self, sheet: &Sheet) -> String {
        let phrase = |figure: &Figure| match figure.role {
            GAIN => format!(" with a {figure} antenna"),
            _ if self.distance_in_column_heading(sheet).is_some() => String::new(),
            _ => format!(" at {figure}"),
        };
        let settings = self.stated(&sheet.rows[0].figures, Place::Heading);
        "Results".to_owned() + &settings.into_iter().map(phrase).collect::<String>()
    }

    fn simultaneous(&self, sheet: &Sheet) -> Option<String> {
        let Some(total) = sheet.rows.get(sheet.radios).map(|row| &row.figures[0]) else {
            return (sheet.radios > 1).then(|| "The radios cannot transmit simultaneously.".to_owned());
        };
        let (name, terms) = (self.wording.name(total.role), total.working.as_ref()?);
        let bound = if total.unit.symbol.is_empty() { "1" } else { "100 %" };
        Some(format!("All radios can transmit at the same time. {name} = {terms} = {total} < {bound}"))
    }

    fn results(&self, plan: &Plan, sheet: &Sheet, dice: &mut Dice) -> String {
        let columns = self.columns(plan, sheet, dice);
        let grid = if dice.one_in(2) { table::upright(&columns, dice) } else { table::with_unit_row(&columns, dice) };
        let blocks = |write: &dyn Fn(&str, &[&Figure]) -> String| {
            let radios = plan.radios.iter().zip(&sheet.rows);
            let block = radios.map(|(radio, row)| write(radio.name, &self.stated(&row.figures, Place::Rows)));
            block.collect::<Vec<_>>().join("\n\n")
        };
        match self.layout {
            Layout::Tabs => table::tabbed(&grid),
            Layout::Pipes => table::piped(grid),
            Layout::Aligned => table::aligned(&grid, dice),
            Layout::Html => table::html(&columns),
            Layout::Transposed => table::tabbed(&table::transposed(&columns, dice)),
            Layout::KeyValue => blocks(&|radio, row| prose::key_value(radio, row, self.wording, &mut dice.clone())),
            Layout::Chain => blocks(&|radio, row| prose::chain(radio, row, self.wording)),
            Layout::Sentences => blocks(&|radio, row| prose::sentences(radio, row, self.wording, &mut dice.clone())),
        }
    }

    fn columns(&self, plan: &Plan, sheet: &Sheet, dice: &mut Dice) -> Vec<Column> {
        let words = |role, cells| Column { name: self.wording.name(role).to_owned(), unit: "", cells };
        let mut columns = vec![words(RADIO, plan.radios.iter().map(|radio| radio.name.to_owned()).collect())];
        let figures = sheet.rows[0].figures.iter().enumerate();
        for (index, figure) in figures.filter(|(_, figure)| self.place_of(figure.role) == Place::Rows) {
            let mut name = self.wording.name(figure.role).to_owned();
            if let Some(distance) = self.distance_in_column_heading(sheet).filter(|_| figure.role == DENSITY) {
                name = format!("{name} at {distance}");
            }
            let cells = sheet.rows[..sheet.radios].iter().map(|row| row.figures[index].text.clone()).collect();
            columns.push(Column { name, unit: figure.unit.symbol, cells });
        }
        table::reorder(&mut columns, dice);
        if dice.one_in(2) {
            columns.push(words(VERDICT, vec![dice.pick(&["Pass", "PASS", "Complies"]).to_owned(); sheet.radios]));
        }
        columns
    }
}

fn paragraphs(texts: &[String]) -> String {
    texts.iter().map(|text| format!("<p>{}</p>\n", text.replace('<', "&lt;"))).collect()
}
