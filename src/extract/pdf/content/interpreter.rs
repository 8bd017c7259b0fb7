//! Follows the operators of a page, of its forms and of its filled-in fields.

use std::collections::HashMap;
use std::rc::Rc;

use hayro::kurbo::{self, Affine};
use hayro_interpret::{RectExt, TransformExt};

use hayro_syntax::object::{self, Array, Dict, Name, ObjRef, Object, Stream};
use hayro_syntax::page::{Page, Resources};

use super::font::Font;
use super::lexer::{Lexer, Operands};
use super::path::{Arrival, Path, THIN};
use super::state::State;
use super::stream::Unpacker;
use super::text::{INVISIBLE, Surface};
use super::{Ink, Marks};
use crate::extract::pdf::geometry::Rect;
use crate::extract::pdf::{Error, limits};

/// Reads the pages of one file, keeping what they share.
pub struct Reader<'a> {
    fonts: HashMap<ObjRef, Rc<Font<'a>>>,
    unpacker: Unpacker,
    unpacked: usize,
}

impl<'a> Reader<'a> {
    pub fn new() -> Self {
        Self { fonts: HashMap::new(), unpacker: Unpacker::new(), unpacked: 0 }
    }

    pub fn read(&mut self, page: &Page<'a>) -> Result<Marks, Error> {
        let (width, height) = page.render_dimensions();
        let area = Rect::new(0.0, 0.0, width, height);
        let start = State::new(page.initial_transform(true).to_kurbo(), area);
        let mut interpreter = Interpreter {
            reader: self,
            marks: Marks { page: area, ..Marks::default() },
            state: start.clone(),
            path: Path::default(),
            clips: false,
            spent: Spent::default(),
        };
        interpreter.run(&content_streams(page), page.resources())?;
        for annotation in page.raw().get::<Array<'_>>(b"Annots").iter().flat_map(Array::iter::<Dict<'_>>) {
            interpreter.state = start.clone();
            interpreter.draw_annotation(&annotation, page.resources())?;
        }
        Ok(interpreter.marks)
    }
}

/// `None` stands for a stream that the page names and the file lacks.
fn content_streams<'a>(page: &Page<'a>) -> Vec<Option<Stream<'a>>> {
    match page.raw().get::<Object<'_>>(b"Contents") {
        Some(Object::Array(parts)) => {
            let mut streams = parts.iter::<Stream<'_>>();
            parts.raw_iter().map(|_| streams.next()).collect()
        }
        Some(Object::Stream(stream)) => vec![Some(stream)],
        _ if page.raw().get_ref(b"Contents").is_some() => vec![None],
        _ => Vec::new(),
    }
}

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
    opacities: HashMap<&'s [u8], [Option<f32>; 2]>,
}

struct Interpreter<'r, 'a> {
    reader: &'r mut Reader<'a>,
    marks: Marks,
    state: State<'a>,
    path: Path,
    /// The current path is to clip once it is painted.
    clips: bool,
    spent: Spent,
}

impl<'a> Interpreter<'_, 'a> {
    fn run(&mut self, streams: &[Option<Stream<'a>>], resources: &Resources<'a>) -> Result<(), Error> {
        let content = self.unpack(streams)?;
        let mut scope = Scope { resources, saved: Vec::new(), fonts: HashMap::new(), opacities: HashMap::new() };
        let mut lexer = Lexer::new(&content);
        while let Some(operator) = lexer.next_operator() {
            match operator {
                [b'T' | b'\'' | b'"', ..] | b"BT" => self.execute_text(operator, &lexer.operands, &mut scope),
                _ => self.execute(operator, &lexer.operands, &mut scope)?,
            }
            self.spent.operators += 1;
            limits::OPERATORS.check(self.spent.operators)?;
            limits::GLYPHS.check(self.marks.glyphs.len())?;
            limits::SAVED_STATES.check(scope.saved.len())?;
        }
        self.marks.damaged |= lexer.stumbled;
        Ok(())
    }

    fn unpack(&mut self, streams: &[Option<Stream<'a>>]) -> Result<Vec<u8>, Error> {
        let mut content = Vec::new();
        for stream in streams {
            let is_whole = stream.as_ref().map(|stream| self.reader.unpacker.append(stream, &mut content));
            self.marks.damaged |= is_whole.transpose()? != Some(true);
            content.push(b'\n');
        }

        self.spent.bytes += content.len();
        limits::CONTENT_BYTES.check(self.spent.bytes)?;
        self.reader.unpacked += content.len();
        limits::ALL_CONTENT_BYTES.check(self.reader.unpacked)?;
        Ok(content)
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
            (b"gs", _) => self.set_opacities(operands.name, scope),

            (b"m", &[x, y]) => self.path.add(*transform, x, y, Arrival::Move),
            (b"l", &[x, y]) => self.path.add(*transform, x, y, Arrival::Line),
            (b"c" | b"v" | b"y", &[.., x, y]) => self.path.add(*transform, x, y, Arrival::Curve),
            (b"re", &[x, y, width, height]) => self.path.add_rectangle(*transform, [x, y, width, height]),
            (b"h", _) => self.path.close(),
            (b"W" | b"W*", _) => self.clips = true,
            (b"n" | b"S" | b"s" | b"f" | b"F" | b"f*" | b"B" | b"B*" | b"b" | b"b*", _) => self.paint(operator),
            (b"sh", _) => self.marks.shades.push(self.state.clip),
            (b"ID", _) => self.draw_image(),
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
            (b"Tf", &[size]) => {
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

    fn set_opacities<'s>(&mut self, escaped_name: &'s [u8], scope: &mut Scope<'s, 'a>) {
        let [fill, stroke] = *scope.opacities.entry(escaped_name).or_insert_with(|| {
            let parameters = scope.resources.get_ext_g_state(&name(escaped_name)).unwrap_or_default();
            [parameters.get(b"ca"), parameters.get(b"CA")]
        });
        self.state.fill.opacity = fill.unwrap_or(self.state.fill.opacity);
        self.state.stroke.opacity = stroke.unwrap_or(self.state.stroke.opacity);
    }

    fn paint(&mut self, operator: &[u8]) {
        if matches!(operator, [b's' | b'b', ..]) {
            self.path.close();
        }
        if matches!(operator, [b'f' | b'F' | b'B' | b'b', ..]) {
            self.path.fill(self.state.fill.ink(), self.state.clip, &mut self.marks);
        }
        if matches!(operator, [b'S' | b's' | b'B' | b'b', ..]) {
            self.path.stroke(self.state.stroke.ink(), self.state.clip, &mut self.marks);
        }
        if std::mem::take(&mut self.clips)
            && let Some(extent) = self.path.extent()
        {
            self.state.clip = self.state.clip.intersection(extent);
        }
        self.path.clear();
    }

    fn show<'t>(&mut self, strings: impl Iterator<Item = (f32, &'t [u8])>) {
        let State { transform, clip, fill, text, .. } = &mut self.state;
        let Some(placement) = text.placement(&Surface { transform: *transform, clip: *clip, ink: fill.ink() }) else {
            return;
        };
        self.marks.has_hidden_text |= text.mode == INVISIBLE;
        for (kerning, string) in strings {
            text.kern(kerning);
            text.show(string, &placement, &mut self.marks.glyphs);
        }
    }

    fn draw_object(&mut self, escaped_name: &[u8], resources: &Resources<'a>) -> Result<(), Error> {
        match resources.get_x_object(&name(escaped_name)) {
            Some(form) if form.dict().contains_key(b"BBox") => return self.draw_form(form, resources),
            Some(_) => self.draw_image(),
            None => self.marks.damaged = true,
        }
        Ok(())
    }

    /// Printer drivers draw dotted and hairline borders as thin images.
    fn draw_image(&mut self) {
        let rect = self.state.visible(kurbo::Rect::new(0.0, 0.0, 1.0, 1.0));
        if rect.x.length().min(rect.y.length()) <= THIN / 2.0 {
            self.marks.add_stroke(rect, Ink::Dark, self.state.clip);
        } else if rect.is_finite() {
            self.marks.images.push(rect);
        }
    }

    fn draw_form(&mut self, form: Stream<'a>, inherited: &Resources<'a>) -> Result<(), Error> {
        let outside = self.state.clone();
        let (transform, extent) = form_space(form.dict());
        self.state.transform *= transform;
        self.state.clip = self.state.visible(extent);
        let own = form.dict().get::<Dict<'_>>(b"Resources").map(Resources::new);
        self.spent.depth += 1;
        limits::NESTING.check(self.spent.depth)?;
        self.run(&[Some(form)], own.as_ref().unwrap_or(inherited))?;
        self.spent.depth -= 1;
        self.state = outside;
        Ok(())
    }

    /// Fields and typed-on text are part of a report. Stamps, highlights and comments are not.
    fn draw_annotation(&mut self, annotation: &Dict<'a>, resources: &Resources<'a>) -> Result<(), Error> {
        const HIDDEN: u32 = 0b10_0010;
        let is_text =
            annotation.get::<Name<'_>>(b"Subtype").is_some_and(|kind| matches!(&*kind, b"Widget" | b"FreeText"));
        if is_text
            && annotation.get::<u32>(b"F").unwrap_or(0) & HIDDEN == 0
            && let Some(form) = annotation.get::<Dict<'_>>(b"AP").and_then(|looks| looks.get::<Stream<'_>>(b"N"))
            && let Some(target) = annotation.get::<object::Rect>(b"Rect").map(|rect| rect.to_kurbo())
        {
            let (transform, extent) = form_space(form.dict());
            let source = transform.transform_rect_bbox(extent);
            let fit = Affine::scale_non_uniform(target.width() / source.width(), target.height() / source.height());
            self.state.transform *=
                fit.pre_translate(-source.origin().to_vec2()).then_translate(target.origin().to_vec2());
            self.draw_form(form, resources)?;
        }
        Ok(())
    }
}

impl<'a> Reader<'a> {
    /// A font that the file lacks is read as ASCII.
    fn font(&mut self, name: &Name<'_>, resources: &Resources<'a>) -> Rc<Font<'a>> {
        let load = || Rc::new(Font::new(resources.get_font(name).unwrap_or_default()));
        match resources.fonts.get_ref(name) {
            Some(reference) => Rc::clone(self.fonts.entry(reference).or_insert_with(load)),
            None => load(),
        }
    }
}

fn name(escaped: &[u8]) -> Name<'_> {
    Name::new(escaped).unwrap_or_else(|| Name::new_unescaped(escaped))
}

fn matrix(coefficients: [f32; 6]) -> Affine {
    Affine::new(coefficients.map(f64::from))
}

/// A form's matrix and bounding box.
fn form_space(form: &Dict<'_>) -> (Affine, kurbo::Rect) {
    let extent = form.get::<object::Rect>(b"BBox").map(|rect| rect.to_kurbo()).unwrap_or_default();
    (form.get::<[f32; 6]>(b"Matrix").map_or(Affine::IDENTITY, matrix), extent)
}
