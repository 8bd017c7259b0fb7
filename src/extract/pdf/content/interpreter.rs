//! Follows the operators of a page, of its forms and of its filled-in fields.

use std::collections::HashMap;
use std::rc::Rc;

use hayro::kurbo::{self, Affine};
use hayro_interpret::RectExt;
use hayro_syntax::object::{self, Dict, FromBytes, Name, Stream};
use hayro_syntax::page::{Page, Resources};
use memchr::memmem;

use super::annotation::{Annotation, Kind, Unreadable};
use super::cover::{self, Cover};
use super::font::Font;
use super::lexer::{Lexer, Operands};
use super::path::{Arrival, Path, THIN};
use super::state::{Parameters, State};
use super::text::{Surface, TextState};
use super::{Ink, Marks, Reader, actual_text, text_string};
use crate::extract::pdf::geometry::Rect;
use crate::extract::pdf::omission::Omission;
use crate::extract::pdf::{Error, file, limits};

/// What a page has used of its limits.
#[derive(Default)]
struct Spent {
    operators: usize,
    bytes: usize,
    depth: usize,
}

/// What one stream has open.
struct Scope<'s, 'a> {
    resources: &'s Resources<'a>,
    saved: Vec<State<'a>>,
    /// Word selects a font for every few letters, and looking one up parses a dictionary.
    fonts: HashMap<&'s [u8], Rc<Font<'a>>>,
    parameters: HashMap<&'s [u8], Parameters<'a>>,
    sequences: Vec<Sequence>,
}

/// Marked content that is still open.
struct Sequence {
    /// Whether the content around it shows.
    showed: bool,
    /// What it says in place of its glyphs, and where they start.
    actual_text: Option<(String, usize)>,
}

pub struct Interpreter<'r, 'a> {
    reader: &'r mut Reader<'a>,
    marks: Marks,
    state: State<'a>,
    path: Path,
    /// The current path is to clip once it is painted.
    clips: bool,
    /// The content is on no layer that is switched off.
    shows: bool,
    covers: Vec<Cover>,
    spent: Spent,
}

impl<'r, 'a> Interpreter<'r, 'a> {
    pub fn new(reader: &'r mut Reader<'a>, page: &Page<'a>) -> Self {
        let (area, transform) = file::displayed(page);
        Self {
            reader,
            marks: Marks { page: area, ..Marks::default() },
            state: State::new(transform, area),
            path: Path::default(),
            clips: false,
            shows: true,
            covers: Vec::new(),
            spent: Spent::default(),
        }
    }

    pub fn finish(mut self) -> Marks {
        cover::apply(&self.covers, &mut self.marks.glyphs);
        self.marks
    }

    pub fn run(&mut self, streams: &[Option<Stream<'a>>], resources: &Resources<'a>) -> Result<(), Error> {
        let (content, is_whole) = self.reader.unpack(streams)?;
        self.spent.bytes += content.len();
        limits::CONTENT_BYTES.check(self.spent.bytes)?;
        let (fonts, parameters) = (HashMap::new(), HashMap::new());
        let mut scope = Scope { resources, saved: Vec::new(), fonts, parameters, sequences: Vec::new() };
        let mut lexer = Lexer::new(&content);
        while let Some(operator) = lexer.next_operator() {
            match operator {
                [b'T' | b'\'' | b'"', ..] | b"BT" => self.execute_text(operator, &lexer.operands, &mut scope),
                _ => self.execute(operator, &lexer.operands, &mut scope)?,
            }
            self.spent.operators += 1;
            limits::OPERATORS.check(self.spent.operators)?;
            limits::GLYPHS.check(self.marks.glyphs.len())?;
            limits::SAVED_STATES.check(scope.saved.len().max(scope.sequences.len()))?;
        }
        self.marks.damaged |= lexer.stumbled || !is_whole;
        self.shows = scope.sequences.first().map_or(self.shows, |unclosed| unclosed.showed);
        Ok(())
    }

    fn execute<'s>(
        &mut self,
        operator: &[u8],
        operands: &Operands<'s>,
        scope: &mut Scope<'s, 'a>,
    ) -> Result<(), Error> {
        let numbers = operands.numbers.as_slice();
        let State { transform, fill, stroke, .. } = &mut self.state;
        match (operator, numbers) {
            (b"q", _) => scope.saved.push(self.state.clone()),
            (b"Q", _) => scope.saved.pop().into_iter().for_each(|saved| self.state = saved),
            (b"cm", &[a, b, c, d, e, f]) => *transform *= matrix([a, b, c, d, e, f]),
            (b"g" | b"rg" | b"k", _) | (b"sc" | b"scn", [_, _, _, ..]) => fill.set_colour(numbers),
            (b"G" | b"RG" | b"K", _) | (b"SC" | b"SCN", [_, _, _, ..]) => stroke.set_colour(numbers),
            (b"cs" | b"sc" | b"scn", _) => fill.set_colour(&[]),
            (b"CS" | b"SC" | b"SCN", _) => stroke.set_colour(&[]),
            (b"gs", _) => {
                let load = || self.reader.parameters(&name(operands.name), scope.resources);
                self.state.set_parameters(scope.parameters.entry(operands.name).or_insert_with(load));
            }
            (b"BMC" | b"BDC", _) => scope.sequences.push(self.open_sequence(operands, scope.resources)),
            (b"EMC", _) => scope.sequences.pop().into_iter().for_each(|sequence| self.close_sequence(sequence)),

            (b"m", &[x, y]) => self.path.add(*transform, x, y, Arrival::Move),
            (b"l", &[x, y]) => self.path.add(*transform, x, y, Arrival::Line),
            (b"c" | b"v" | b"y", &[.., x, y]) => self.path.add(*transform, x, y, Arrival::Curve),
            (b"re", &[x, y, width, height]) => self.path.add_rectangle(*transform, [x, y, width, height]),
            (b"h", _) => self.path.close(),
            (b"W" | b"W*", _) => self.clips = true,
            (b"n" | b"S" | b"s" | b"f" | b"F" | b"f*" | b"B" | b"B*" | b"b" | b"b*", _) => self.paint(operator),
            (b"sh", _) if self.shows => self.marks.shades.push(self.state.clip),
            (b"ID", _) => self.draw_image(false),
            (b"Do", _) => self.draw_object(operands.name, scope.resources)?,
            _ => {}
        }
        Ok(())
    }

    fn execute_text<'s>(&mut self, operator: &[u8], operands: &Operands<'s>, scope: &mut Scope<'s, 'a>) {
        let text = &mut self.state.text;
        match (operator, operands.numbers.as_slice()) {
            (b"BT", _) => text.set_line(Affine::IDENTITY),
            (b"Tm", &[a, b, c, d, e, f]) => text.set_line(matrix([a, b, c, d, e, f])),
            (b"Td", &[x, y]) => text.move_line(x, y),
            (b"TD", &[x, y]) => {
                text.leading = -y;
                text.move_line(x, y);
            }
            (b"T*", _) => text.next_line(),
            (b"TL", &[leading]) => text.leading = leading,
            (b"Tc", &[spacing]) => text.character_spacing = spacing,
            (b"Tw", &[spacing]) => text.word_spacing = spacing,
            (b"Tz", &[percent]) => text.stretch = percent / 100.0,
            (b"Ts", &[rise]) => text.rise = rise,
            (b"Tr", &[mode]) => text.mode = mode as u8,
            (b"Tf", &[.., size]) => {
                let load = || self.reader.font(&name(operands.name), scope.resources);
                (text.font, text.size) = (Some(Rc::clone(scope.fonts.entry(operands.name).or_insert_with(load))), size);
            }
            (b"Tj" | b"TJ", _) => self.show(operands.kerned_strings()),
            (b"'" | b"\"", spacings) => {
                if let &[word, character] = spacings {
                    (text.word_spacing, text.character_spacing) = (word, character);
                }
                text.next_line();
                self.show(operands.kerned_strings().map(|(_, string)| (0.0, string)));
            }
            _ => {}
        }
    }

    fn open_sequence(&mut self, operands: &Operands<'_>, resources: &Resources<'a>) -> Sequence {
        let (showed, source) = (self.shows, operands.source.trim_ascii());
        let properties = match memchr::memchr(b'<', source) {
            // Most only number a part of the document's structure.
            Some(_) if memmem::find(source, b"/ActualText").is_none() => None,
            Some(start) => Dict::from_bytes(&source[start..]),
            None => resources.properties.get::<Dict<'_>>(name(operands.name)),
        };
        if properties.is_some() && source.starts_with(b"/OC") {
            self.shows &= self.reader.layers.show(&resources.properties, &name(operands.name));
        }
        let text = properties.and_then(|properties| text_string(&properties.get::<object::String<'_>>(b"ActualText")?));
        Sequence { showed, actual_text: text.map(|text| (text, self.marks.glyphs.len())) }
    }

    fn close_sequence(&mut self, sequence: Sequence) {
        self.shows = sequence.showed;
        if let Some((text, start)) = sequence.actual_text {
            actual_text::replace(&mut self.marks.glyphs, start, &text);
            let count = self.marks.glyphs.len();
            let since = self.covers.iter_mut().rev().take_while(|cover| cover.glyphs > count);
            since.for_each(|cover| cover.glyphs = count);
        }
    }

    fn paint(&mut self, operator: &[u8]) {
        if matches!(operator, [b's' | b'b', ..]) {
            self.path.close();
        }
        let (fill, stroke, clip) = (self.state.fill.ink(), self.state.stroke.ink(), self.state.clip);
        let fills = matches!(operator, [b'f' | b'F' | b'B' | b'b', ..]) && self.shows && fill != Ink::Invisible;
        if fills {
            self.path.fill(fill, clip, &mut self.marks);
            // A figure is corrected by laying a white box over it, and typing on that.
            if fill == Ink::White
                && let Some(rect) = self.path.as_box()
            {
                self.cover(rect.intersection(clip));
            }
        }
        if matches!(operator, [b'S' | b's' | b'B' | b'b', ..]) && self.shows && stroke != Ink::Invisible {
            self.path.stroke(stroke, clip, &mut self.marks);
            if !fills {
                self.path.trace_outlines(clip, &mut self.marks);
            }
        }
        if std::mem::take(&mut self.clips)
            && let Some(extent) = self.path.extent()
        {
            self.state.clip = clip.intersection(extent);
            self.state.is_plain &= self.path.as_box().is_some();
        }
        self.path.clear();
    }

    fn cover(&mut self, rect: Rect) {
        if self.state.is_opaque() && !self.marks.glyphs.is_empty() {
            self.covers.push(Cover { rect, glyphs: self.marks.glyphs.len() });
        }
    }

    fn show<'t>(&mut self, strings: impl Iterator<Item = (f32, &'t [u8])>) {
        let surface = Surface { transform: self.state.transform, clip: self.state.clip, ink: self.state.text_ink() };
        let (text, Marks { glyphs, omitted, .. }) = (&mut self.state.text, &mut self.marks);
        text.font.get_or_insert_with(|| Rc::new(Font::new(Dict::default())));
        let Some(placement) = text.placement(&surface) else {
            let figure = strings.into_iter().find_map(|(_, string)| text.diagonal_figure(string, &surface));
            return omitted.extend(figure.filter(|_| self.shows).map(|rect| (Omission::Diagonal, rect)));
        };
        let start = glyphs.len();
        for (kerning, string) in strings {
            text.kern(kerning);
            text.show(string, &placement, glyphs);
        }
        if !self.shows {
            let extent = glyphs.drain(start..).map(|glyph| glyph.body()).reduce(Rect::union);
            omitted.extend(extent.map(|extent| (Omission::Layer, extent)));
        }
    }

    fn draw_object(&mut self, escaped_name: &[u8], resources: &Resources<'a>) -> Result<(), Error> {
        let Some(object) = resources.get_x_object(&name(escaped_name)) else {
            self.marks.damaged = true;
            return Ok(());
        };
        let (dict, showed) = (object.dict(), self.shows);
        self.shows &= self.reader.layers.show(dict, b"OC");
        match dict.get::<Name<'_>>(b"Subtype").as_deref() {
            Some(b"Form") => self.draw_form(object.clone(), resources)?,
            Some(b"PS") => {}
            None if !dict.contains_key(b"Width") => self.draw_form(object.clone(), resources)?,
            _ => {
                let is_masked = dict.contains_key(b"SMask") || dict.contains_key(b"Mask");
                self.draw_image(!is_masked && dict.get(b"ImageMask") != Some(true));
            }
        }
        self.shows = showed;
        Ok(())
    }

    /// Printer drivers draw dotted and hairline borders as thin images, and OCR software may put its text under the scan.
    fn draw_image(&mut self, is_solid: bool) {
        let rect = self.state.visible(kurbo::Rect::new(0.0, 0.0, 1.0, 1.0));
        if !self.shows || !rect.is_finite() {
            return;
        }
        if rect.x.length().min(rect.y.length()) <= THIN / 2.0 {
            return self.marks.add_stroke(rect, Ink::Dark, self.state.clip);
        }
        self.marks.images.push(rect);
        if is_solid && rect.area() > 0.8 * self.marks.page.area() {
            self.cover(rect);
        }
    }

    fn draw_form(&mut self, form: Stream<'a>, inherited: &Resources<'a>) -> Result<(), Error> {
        let outside = self.state.clone();
        let (transform, extent) = form_space(form.dict());
        self.state.transform *= transform;
        self.state.clip = extent.map_or(outside.clip, |extent| self.state.visible(extent));
        // The form may be a group that is made faint as a whole, whatever opacity it sets within.
        self.state.is_plain = outside.is_opaque();
        let own = form.dict().get::<Dict<'_>>(b"Resources").map(Resources::new);
        self.spent.depth += 1;
        limits::NESTING.check(self.spent.depth)?;
        self.run(&[Some(form)], own.as_ref().unwrap_or(inherited))?;
        self.spent.depth -= 1;
        self.state = outside;
        Ok(())
    }

    pub fn draw_annotation(&mut self, annotation: &Annotation<'a>, page: &Page<'a>) -> Result<(), Error> {
        let (area, to_page) = file::displayed(page);
        self.state = State::new(to_page, area);
        let (rect, value) = (self.state.visible(annotation.rect), annotation.value());
        let has_value = value.as_ref().is_ok_and(|value| !value.is_empty());
        if !self.reader.layers.show(&annotation.dict, b"OC") {
            self.marks.omitted.extend(has_value.then_some((Omission::Layer, rect)));
            return Ok(());
        }
        let (start, was_damaged) = (self.marks.glyphs.len(), self.marks.damaged);
        match (annotation.kind, annotation.appearance()) {
            (Kind::Tick, _) | (_, None) => {}
            (Kind::Stamp, Some(_)) => self.marks.images.push(rect),
            (Kind::Text, Some(_)) if has_value && self.reader.redraws_fields => {}
            (Kind::Text | Kind::Signature, Some(form)) => {
                self.state.transform *= fit(&form, annotation.rect);
                self.draw_form(form, page.resources())?;
            }
        }
        // Signing software leaves odd forms behind, and a signature holds no figures.
        self.marks.damaged &= was_damaged || annotation.kind != Kind::Signature;
        match value {
            _ if self.marks.glyphs.len() > start => {}
            Ok(value) => {
                for line in annotation.set(&value) {
                    let surface = Surface { transform: to_page * line.matrix, clip: area, ink: Ink::Dark };
                    if let Some(placement) = TextState::new().placement(&surface) {
                        self.marks.glyphs.extend(placement.write(&line.text));
                    }
                }
            }
            Err(Unreadable) => self.marks.omitted.push((Omission::Field, rect)),
        }
        limits::GLYPHS.check(self.marks.glyphs.len())
    }
}

fn name(escaped: &[u8]) -> Name<'_> {
    Name::new(escaped).unwrap_or_else(|| Name::new_unescaped(escaped))
}

fn matrix(coefficients: [f32; 6]) -> Affine {
    Affine::new(coefficients.map(f64::from))
}

/// A form's matrix and bounding box.
fn form_space(form: &Dict<'_>) -> (Affine, Option<kurbo::Rect>) {
    let extent = form.get::<object::Rect>(b"BBox").map(|rect| rect.to_kurbo());
    (form.get::<[f32; 6]>(b"Matrix").map_or(Affine::IDENTITY, matrix), extent)
}

/// What makes an appearance fill the box of its annotation.
fn fit(form: &Stream<'_>, target: kurbo::Rect) -> Affine {
    let (transform, extent) = form_space(form.dict());
    let source = transform.transform_rect_bbox(extent.unwrap_or(target.size().to_rect()));
    Affine::scale_non_uniform(target.width() / source.width(), target.height() / source.height())
        .pre_translate(-source.origin().to_vec2())
        .then_translate(target.origin().to_vec2())
}
