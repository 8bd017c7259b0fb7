//! Results as a table, in each of its forms.

use super::dice::Dice;

pub struct Column {
    pub name: String,
    pub unit: &'static str,
    pub cells: Vec<String>,
}

pub type Grid = Vec<Vec<String>>;

/// Moves a few columns out of the order of calculation. The radios' names stay first.
pub fn reorder(columns: &mut [Column], dice: &mut Dice) {
    for _ in 0..dice.below(3) {
        let left = 1 + dice.below(columns.len() - 2);
        columns.swap(left, left + 1);
    }
}

fn bracketed(unit: &str, dice: &mut Dice) -> String {
    let (open, close) = dice.pick(&[("(", ")"), ("(", ")"), ("[", "]")]);
    if unit.is_empty() { String::new() } else { format!("{open}{unit}{close}") }
}

/// A line for each column: its heading, then its cells.
pub fn transposed(columns: &[Column], dice: &Dice) -> Grid {
    let heading = |column: &Column| format!("{} {}", column.name, bracketed(column.unit, &mut dice.clone()));
    columns.iter().map(|column| [vec![heading(column).trim_end().to_owned()], column.cells.clone()].concat()).collect()
}

pub fn upright(columns: &[Column], dice: &Dice) -> Grid {
    flip(&transposed(columns, dice))
}

pub fn with_unit_row(columns: &[Column], dice: &Dice) -> Grid {
    let heading = |column: &Column| vec![column.name.clone(), bracketed(column.unit, &mut dice.clone())];
    flip(&columns.iter().map(|column| [heading(column), column.cells.clone()].concat()).collect())
}

fn flip(grid: &Grid) -> Grid {
    (0..grid[0].len()).map(|index| grid.iter().map(|line| line[index].clone()).collect()).collect()
}

fn lines(grid: &Grid, line: impl Fn(&[String]) -> String) -> String {
    grid.iter().map(|cells| line(cells)).collect::<Vec<_>>().join("\n")
}

pub fn tabbed(grid: &Grid) -> String {
    lines(grid, |cells| cells.join("\t"))
}

pub fn piped(mut grid: Grid) -> String {
    grid.insert(1, vec!["---".to_owned(); grid[0].len()]);
    lines(&grid, |cells| format!("| {} |", cells.join(" | ")))
}

pub fn aligned(grid: &Grid, dice: &mut Dice) -> String {
    let (gap, centred) = (2 + dice.below(3), dice.one_in(3));
    let widest = |column: &Vec<String>| column.iter().map(|cell| cell.chars().count()).max().unwrap();
    let widths: Vec<_> = flip(grid).iter().map(|column| widest(column) + gap).collect();
    let pad =
        |(cell, &width): (&String, &usize)| if centred { format!("{cell:^width$}") } else { format!("{cell:width$}") };
    lines(grid, |cells| cells.iter().zip(&widths).map(pad).collect::<String>().trim_end().to_owned())
}

/// Two heading rows. Neighbours of one name share a heading, and a column with no unit spans both rows.
pub fn html(columns: &[Column]) -> String {
    let name = |group: &[Column]| match group {
        [Column { name, unit: "", .. }] => format!("<th rowspan=\"2\">{name}</th>"),
        _ => format!("<th colspan=\"{}\">{}</th>", group.len(), group[0].name),
    };
    let unit = |column: &Column| format!("<th>{}</th>", column.unit.replace('²', "<sup>2</sup>"));
    let names: String = columns.chunk_by(|left, right| left.name == right.name).map(name).collect();
    let units: String = columns.iter().filter(|column| !column.unit.is_empty()).map(unit).collect();
    let body = lines(&flip(&columns.iter().map(|column| column.cells.clone()).collect()), |cells| {
        format!("<tr><td>{}</td></tr>", cells.join("</td><td>"))
    });
    format!("<table border=\"1\">\n<tr>{names}</tr>\n<tr>{units}</tr>\n{body}\n</table>")
}
