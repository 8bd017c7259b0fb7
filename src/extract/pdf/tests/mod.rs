//! Small PDFs, written here, and what is read from them.

mod damage;
mod fields;
mod peer;
mod scans;
mod tables;
mod text;
mod unseen;

use std::fmt::Write;

use lopdf::{Dictionary, Object, Stream, dictionary};

use crate::document::{Block, Bounds, Document, GapKind};
use crate::extract::Settings;

/// A page of 600 by 800 points, drawn from its top left corner. Letters of the usual font are 6 points wide.
#[derive(Clone, Default)]
struct Page {
    content: String,
    entries: Dictionary,
}

impl Page {
    fn raw(mut self, operators: &str) -> Self {
        writeln!(self.content, "{operators}").unwrap();
        self
    }

    fn text(self, x: f32, baseline: f32, text: &str) -> Self {
        self.styled("Courier", 10.0, x, baseline, text)
    }

    fn styled(self, font: &str, size: f32, x: f32, baseline: f32, text: &str) -> Self {
        self.raw(&format!("BT /{font} {size} Tf {x} {} Td ({text}) Tj ET", 800.0 - baseline))
    }

    /// Each text starts just right of its `x`.
    fn row(self, xs: &[f32], baseline: f32, texts: &[&str]) -> Self {
        xs.iter().zip(texts).fold(self, |page, (x, text)| page.text(x + 4.0, baseline, text))
    }

    /// A level or upright line, drawn as Word does: as a thin filled rectangle.
    fn line(self, left: f32, top: f32, right: f32, bottom: f32) -> Self {
        self.raw(&format!("{left} {} {} {} re f*", 799.5 - bottom, right - left + 0.5, bottom - top + 0.5))
    }

    fn grid(self, xs: &[f32], ys: &[f32]) -> Self {
        let page = xs.iter().fold(self, |page, &x| page.line(x, ys[0], x, ys[ys.len() - 1]));
        ys.iter().fold(page, |page, &y| page.line(xs[0], y, xs[xs.len() - 1], y))
    }

    fn image(self, left: f32, top: f32, width: f32, height: f32) -> Self {
        self.raw(&format!("q {width} 0 0 {height} {left} {} cm /Image Do Q", 800.0 - top - height))
    }

    fn with(mut self, key: &str, value: impl Into<Object>) -> Self {
        self.entries.set(key, value);
        self
    }
}

fn page() -> Page {
    Page::default()
}

fn numbers(values: &[i32]) -> Object {
    Object::Array(values.iter().map(|&value| value.into()).collect())
}

fn grey_image(width: u32, height: u32, pixels: Vec<u8>) -> Stream {
    let entries = dictionary! {
        "Subtype" => "Image", "Width" => width, "Height" => height, "ColorSpace" => "DeviceGray", "BitsPerComponent" => 8,
    };
    Stream::new(entries, pixels)
}

/// A file whose pages draw `object` as `/Image`.
fn file_with(pages: &[Page], object: Stream) -> lopdf::Document {
    let mut file = lopdf::Document::with_version("1.4");
    let mut fonts = Dictionary::new();
    for name in ["Courier", "Courier-Bold", "Helvetica", "Symbol"] {
        let mut font = dictionary! { "Type" => "Font", "Subtype" => "Type1", "BaseFont" => name };
        if name != "Symbol" {
            font.set("Encoding", "WinAnsiEncoding");
        }
        fonts.set(name, file.add_object(font));
    }
    let glyphs = dictionary! { "Type" => "Font", "Subtype" => "CIDFontType2", "DW" => 600 };
    let unmapped = dictionary! { "Type" => "Font", "Subtype" => "Type0", "Encoding" => "Identity-H", "DescendantFonts" => vec![glyphs.into()] };
    fonts.set("Unmapped", unmapped);
    let resources = dictionary! { "Font" => fonts, "XObject" => dictionary! { "Image" => file.add_object(object) } };
    let tree = file.add_object(dictionary! {});
    let catalog = file.add_object(dictionary! { "Type" => "Catalog", "Pages" => tree });
    let mut kids: Vec<Object> = Vec::new();
    for page in pages {
        let mut entries = page.entries.clone();
        entries.extend(&dictionary! { "Type" => "Page", "Parent" => tree });
        let id = file.add_object(entries);
        let content = file.add_object(Stream::new(Dictionary::new(), page.content.clone().into_bytes()));
        file.get_dictionary_mut(id).unwrap().set("Contents", content);
        kids.push(id.into());
    }
    *file.get_dictionary_mut(tree).unwrap() = dictionary! {
        "Type" => "Pages", "Count" => kids.len() as i64, "Kids" => kids, "Resources" => resources, "MediaBox" => numbers(&[0, 0, 600, 800]),
    };
    file.trailer.set("Root", catalog);
    file.trailer.set("ID", vec![Object::string_literal("0123456789abcdef"); 2]);
    file
}

fn file(pages: &[Page]) -> lopdf::Document {
    file_with(pages, grey_image(1, 1, vec![90]))
}

/// Those that all pages share.
fn resources(file: &mut lopdf::Document) -> &mut Dictionary {
    let tree = file.catalog().unwrap().get(b"Pages").unwrap().as_reference().unwrap();
    file.get_dictionary_mut(tree).unwrap().get_mut(b"Resources").unwrap().as_dict_mut().unwrap()
}

fn fonts(file: &mut lopdf::Document) -> &mut Dictionary {
    resources(file).get_mut(b"Font").unwrap().as_dict_mut().unwrap()
}

fn save(mut file: lopdf::Document) -> Vec<u8> {
    let mut bytes = Vec::new();
    file.save_to(&mut bytes).unwrap();
    bytes
}

fn read(pages: &[Page]) -> Document {
    read_file(file(pages))
}

fn read_file(file: lopdf::Document) -> Document {
    super::read(&save(file), &Settings::default()).unwrap()
}

/// Each block as text. A table has a line for each row, and `<2x1>` after a cell of two rows and one column.
fn outline(document: &Document) -> Vec<String> {
    let show = |block: &Block| match block {
        Block::Heading(text) => format!("# {}", text.as_str()),
        Block::Paragraph(text) => text.as_str().to_owned(),
        Block::Picture(place) => format!("picture on {place}"),
        Block::Table(table) => {
            let mut rows = vec![String::new(); table.rows()];
            for cell in &table.cells {
                write!(rows[cell.row], "|{}", cell.text.as_str().replace('\n', "~")).unwrap();
                if (cell.rowspan, cell.colspan) != (1, 1) {
                    write!(rows[cell.row], "<{}x{}>", cell.rowspan, cell.colspan).unwrap();
                }
            }
            rows.join("\n")
        }
    };
    document.blocks.iter().map(show).collect()
}

fn blocks(page: Page) -> Vec<String> {
    outline(&read(&[page]))
}
