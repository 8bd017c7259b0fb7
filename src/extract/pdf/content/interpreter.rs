//! Follows the operators of a page, of its forms and of its filled-in fields.

use std::collections::HashMap;
use std::rc::Rc;

use hayro::kurbo::{self, Affine};
use hayro_interpret::{RectExt, TransformExt};
use hayro_syntax::content::{Instruction, UntypedIter};
use hayro_syntax::object::{self, Array, Dict, Name, ObjRef, Object, Stream};
use hayro_syntax::page::{Page, Resources};

use super::font::Font;
use super::path::{Arrival, Path, THIN};
use super::stream::Unpacker;
use super::text::{INVISIBLE, Surface, TextState};
use super::{Ink, Marks};
use crate::extract::pdf::geometry::Rect;
use crate::extract::pdf::{Error, limits};

/// Put after each stream: the parser stops in silence at what it cannot read, and then never reaches this operator.
const END: &[u8] = b"endstream";

/// Reads the pages of one file, keeping what they share.
pub struct Reader<'a> {
    fonts: HashMap<ObjRef, Rc<Font<'a>>>,
    unpacker: Unpacker,
}

impl<'a> Reader<'a> {
    pub fn new() -> Self {
        Self { fonts: HashMap::new(), unpacker: Unpacker::new() }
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

#[derive(Clone)]
struct State<'a> {
    transform: Affine,
    /// The box around the clipping path.
    clip: Rect,
    fill: Paint,
    stroke: Paint,
    text: TextState<'a>,
}

impl State<'_> {
    fn new(transform: Affine, clip: Rect) -> Self {
        let black = Paint { lightness: 0.0, opacity: 1.0 };
        Self { transform, clip, fill: black, stroke: black, text: TextState::new() }
    }

    fn on_page(&self, rect: kurbo::Rect) -> Rect {
        self.transform.transform_rect_bbox(rect).into()
    }
}

#[derive(Clone, Copy)]
struct Paint {
    lightness: f32,
    opacity: f32,
}

impl Paint {
    /// Grey, RGB and CMYK are told by their number of components. Anything else counts as black.
    fn set_colour(&mut self, components: &[f32]) {
        let luma = |red: f32, green: f32, blue: f32| 0.3 * red + 0.59 * green + 0.11 * blue;
        self.lightness = match *components {
            [grey] => grey,
            [red, green, blue] if red.max(green).max(blue) <= 1.0 => luma(red, green, blue),
            [cyan, magenta, yellow, black] => 1.0 - (luma(cyan, magenta, yellow) + black).min(1.0),
            _ => 0.0,
        };
    }

    fn ink(self) -> Ink {
        Ink::new(self.lightness, self.opacity)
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
struct Scope<'r, 'a> {
    resources: &'r Resources<'a>,
    saved: Vec<State<'a>>,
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
        let mut scope = Scope { resources, saved: Vec::new() };
        let mut instructions = UntypedIter::new(&content);
        while let Some(instruction) = instructions.next() {
            if **instruction.operator == *END {
                return Ok(());
            }
            self.execute(&instruction, &mut scope)?;
            self.spent.operators += 1;
            limits::OPERATORS.check(self.spent.operators)?;
            limits::GLYPHS.check(self.marks.glyphs.len())?;
        }
        self.marks.damaged = true;
        Ok(())
    }

    fn unpack(&mut self, streams: &[Option<Stream<'a>>]) -> Result<Vec<u8>, Error> {
        let mut content = Vec::new();
        for stream in streams {
            let is_whole = stream.as_ref().map(|stream| self.reader.unpacker.append(stream, &mut content));
            self.marks.damaged |= is_whole.transpose()? != Some(true);
            content.push(b'\n');
        }
        content.extend_from_slice(END);
        self.spent.bytes += content.len();
        limits::CONTENT_BYTES.check(self.spent.bytes)?;
        Ok(content)
    }

    fn execute(&mut self, instruction: &Instruction<'_, '_>, scope: &mut Scope<'_, 'a>) -> Result<(), Error> {
        let mut buffer = [0.0; 6];
        let numbers = numbers(instruction, &mut buffer);
        let name = || {
            instruction.operands().find_map(|operand| if let Object::Name(name) = operand { Some(name) } else { None })
        };
        let State { transform, fill, stroke, text, .. } = &mut self.state;
        match (&**instruction.operator, numbers) {
            (b"q", _) => scope.saved.push(self.state.clone()),
            (b"Q", _) => scope.saved.pop().into_iter().for_each(|saved| self.state = saved),
            (b"cm", &[a, b, c, d, e, f]) => *transform *= matrix([a, b, c, d, e, f]),
            (b"g" | b"rg" | b"k", _) | (b"sc" | b"scn", [_, _, _, ..]) => fill.set_colour(numbers),
            (b"G" | b"RG" | b"K", _) | (b"SC" | b"SCN", [_, _, _, ..]) => stroke.set_colour(numbers),
            (b"cs" | b"sc" | b"scn", _) => fill.set_colour(&[]),
            (b"CS" | b"SC" | b"SCN", _) => stroke.set_colour(&[]),
            (b"gs", _) => self.set_opacity(name().and_then(|name| scope.resources.get_ext_g_state(name))),

            (b"m", &[x, y]) => self.path.add(*transform, x, y, Arrival::Move),
            (b"l", &[x, y]) => self.path.add(*transform, x, y, Arrival::Line),
            (b"c" | b"v" | b"y", &[.., x, y]) => self.path.add(*transform, x, y, Arrival::Curve),
            (b"re", &[x, y, width, height]) => self.path.add_rectangle(*transform, [x, y, width, height]),
            (b"h", _) => self.path.close(),
            (b"W" | b"W*", _) => self.clips = true,
            (b"n" | b"S" | b"s" | b"f" | b"F" | b"f*" | b"B" | b"B*" | b"b" | b"b*", _) => {
                self.paint(instruction.operator)
            }
            (b"sh", _) => self.marks.shades.push(self.state.clip),
            (b"BI", _) => self.draw_image(),
            (b"Do", _) => {
                self.draw_object(name().and_then(|name| scope.resources.get_x_object(name)), scope.resources)?
            }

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
                (text.font, text.size) = (name().map(|name| self.reader.font(name, scope.resources)), size)
            }
            (b"Tj" | b"TJ", _) => self.show(instruction),
            (b"'" | b"\"", _) => {
                if let &[word, character] = numbers {
                    (text.word_spacing, text.character_spacing) = (word, character);
                }
                text.next_line();
                self.show(instruction);
            }
            _ => {}
        }
        Ok(())
    }

    fn set_opacity(&mut self, parameters: Option<Dict<'_>>) {
        for (key, paint) in [(b"ca", &mut self.state.fill), (b"CA", &mut self.state.stroke)] {
            paint.opacity = parameters.as_ref().and_then(|parameters| parameters.get(key)).unwrap_or(paint.opacity);
        }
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

    fn show(&mut self, instruction: &Instruction<'_, '_>) {
        let State { transform, clip, fill, text, .. } = &mut self.state;
        let Some(placement) = text.placement(&Surface { transform: *transform, clip: *clip, ink: fill.ink() }) else {
            return;
        };
        self.marks.has_hidden_text |= text.mode == INVISIBLE;
        let glyphs = &mut self.marks.glyphs;
        match instruction.operands().last() {
            Some(Object::String(string)) => text.show(string, &placement, glyphs),
            Some(Object::Array(items)) => {
                for item in items.iter::<Object<'_>>() {
                    match item {
                        Object::String(string) => text.show(&string, &placement, glyphs),
                        Object::Number(number) => text.kern(number.as_f32()),
                        _ => {}
                    }
                }
            }
            _ => {}
        }
    }

    fn draw_object(&mut self, object: Option<Stream<'a>>, resources: &Resources<'a>) -> Result<(), Error> {
        match object {
            Some(form) if form.dict().contains_key(b"BBox") => return self.draw_form(form, resources),
            Some(_) => self.draw_image(),
            None => self.marks.damaged = true,
        }
        Ok(())
    }

    /// Printer drivers draw dotted and hairline borders as thin images.
    fn draw_image(&mut self) {
        let rect = self.state.on_page(kurbo::Rect::new(0.0, 0.0, 1.0, 1.0)).intersection(self.state.clip);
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
        self.state.clip = self.state.clip.intersection(self.state.on_page(extent));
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

/// The first six numbers among the operands.
fn numbers<'b>(instruction: &Instruction<'_, '_>, buffer: &'b mut [f32; 6]) -> &'b [f32] {
    let numbers = instruction
        .operands()
        .filter_map(|operand| if let Object::Number(number) = operand { Some(number) } else { None });
    let count = buffer.iter_mut().zip(numbers).map(|(slot, number)| *slot = number.as_f32()).count();
    &buffer[..count]
}

fn matrix(coefficients: [f32; 6]) -> Affine {
    Affine::new(coefficients.map(f64::from))
}

/// A form's matrix and bounding box.
fn form_space(form: &Dict<'_>) -> (Affine, kurbo::Rect) {
    let extent = form.get::<object::Rect>(b"BBox").map(|rect| rect.to_kurbo()).unwrap_or_default();
    (form.get::<[f32; 6]>(b"Matrix").map_or(Affine::IDENTITY, matrix), extent)
}
