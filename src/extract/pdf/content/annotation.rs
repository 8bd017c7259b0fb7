//! What fields, typed-on text and stamps show (ISO 32000-1, 12.5 and 12.7). Highlights and comments are no part of a report.

use std::f64::consts::FRAC_PI_2;

use hayro::kurbo::{self, Affine};
use hayro_interpret::RectExt;
use hayro_syntax::object::{self, Array, Dict, Name, Object, Stream};

use super::lexer::Lexer;
use super::text_string;

/// `Hidden` and `NoView`, among the flags of an annotation.
const UNSEEN: u32 = 0b10_0010;
/// Among the flags of a field.
const MULTILINE: u32 = 1 << 12;
const PASSWORD: u32 = 1 << 13;
const PUSH_BUTTON: u32 = 1 << 16;
/// A field takes what it lacks from at most this many ancestors.
const GENERATIONS: usize = 32;
/// The width of a character of a value, in ems, unless the box is too narrow for that.
const PITCH: f64 = 0.5;
const USUAL_SIZE: f64 = 10.0;
const PADDING: f64 = 2.0;

pub struct Annotation<'a> {
    pub dict: Dict<'a>,
    /// In user space.
    pub rect: kurbo::Rect,
    pub kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Text,
    /// A check box or a radio button, whose own look is a dingbat or a drawing.
    Tick,
    Signature,
    Stamp,
}

/// The value of a field is of no type that holds text.
pub struct Unreadable;

/// One line of a value.
pub struct Line {
    pub text: String,
    /// From text space, where a character is one unit wide and an em one unit high, to user space.
    pub matrix: Affine,
}

impl<'a> Annotation<'a> {
    /// `None` for one that does not show or does not count.
    pub fn new(dict: Dict<'a>) -> Option<Self> {
        let kind = match &*dict.get::<Name<'_>>(b"Subtype")? {
            b"Widget" | b"FreeText" => Kind::Text,
            b"Stamp" => Kind::Stamp,
            _ => return None,
        };
        let rect = dict.get::<object::Rect>(b"Rect")?.to_kurbo().abs();
        let mut annotation = Self { dict, rect, kind };
        annotation.kind = match annotation.inherited(|field| field.get::<Name<'_>>(b"FT")).as_deref() {
            Some(b"Btn") if !annotation.is_flagged(PUSH_BUTTON) => Kind::Tick,
            Some(b"Sig") => Kind::Signature,
            _ => kind,
        };
        (annotation.dict.get::<u32>(b"F").unwrap_or(0) & UNSEEN == 0 && rect.area() > 0.0).then_some(annotation)
    }

    pub fn appearance(&self) -> Option<Stream<'a>> {
        match self.dict.get::<Dict<'_>>(b"AP")?.get::<Object<'_>>(b"N")? {
            Object::Stream(only) => Some(only),
            Object::Dict(states) => states.get(self.dict.get::<Name<'_>>(b"AS")?),
            _ => None,
        }
    }

    /// What a viewer would write into the box if the annotation had no appearance. Empty if it has no value.
    pub fn value(&self) -> Result<String, Unreadable> {
        let value = self.inherited(|field| field.get::<Object<'a>>(b"V"));
        match (self.kind, value) {
            (Kind::Tick, value) => {
                let state = self.dict.get::<Name<'_>>(b"AS").or_else(|| value?.into_name());
                Ok(if state.is_some_and(|state| &*state != b"Off") { "☑" } else { "☐" }.into())
            }
            (Kind::Text, _) if self.is_flagged(PASSWORD) => Ok(String::new()),
            (Kind::Text, Some(Object::Array(chosen))) => {
                Ok(chosen.iter::<Object<'_>>().map(|one| self.text_of(one)).collect::<Result<Vec<_>, _>>()?.join(", "))
            }
            (Kind::Text, Some(value)) => self.text_of(value),
            (Kind::Text, None) if self.dict.get::<Name<'_>>(b"Subtype").as_deref() == Some(b"FreeText") => {
                self.dict.get::<Object<'_>>(b"Contents").map_or(Ok(String::new()), |typed| self.text_of(typed))
            }
            _ => Ok(String::new()),
        }
    }

    /// A list shows the label that goes with its value.
    fn text_of(&self, value: Object<'_>) -> Result<String, Unreadable> {
        let label = |value: &[u8]| {
            let options = self.inherited(|field| field.get::<Array<'a>>(b"Opt"))?;
            let mut pairs = options.iter::<Object<'_>>().filter_map(Object::into_array);
            pairs.find_map(|pair| {
                let mut strings = pair.iter::<object::String<'_>>();
                strings.next().filter(|own| own.as_bytes() == value).and(strings.next())
            })
        };
        let text = match value {
            Object::String(value) => text_string(&label(&value).unwrap_or(value)),
            Object::Name(value) => text_string(&value),
            Object::Stream(value) => value.decoded_data().ok().and_then(|bytes| text_string(&bytes)),
            Object::Number(value) => Some(value.as_f64().to_string()),
            Object::Null(_) => Some(String::new()),
            _ => None,
        };
        text.ok_or(Unreadable)
    }

    /// Sets a value in the box, small enough to fit.
    pub fn set(&self, value: &str) -> Vec<Line> {
        let turns = self.dict.get::<Dict<'_>>(b"MK").and_then(|look| look.get::<i32>(b"R")).unwrap_or(0) / 90;
        let (mut width, mut height) = self.rect.size().into();
        if turns % 2 != 0 {
            (width, height) = (height, width);
        }
        let room = (width - 2.0 * PADDING).max(width / 2.0);
        let wanted = self.font_size().unwrap_or(USUAL_SIZE);
        let wraps = self.is_flagged(MULTILINE) || self.dict.contains_key(b"Contents");
        let lines = wrapped(value, if wraps { (room / (PITCH * wanted)) as usize } else { usize::MAX });
        let size = wanted.min(height / (1.2 * lines.len() as f64));
        let top = if self.is_flagged(MULTILINE) { height / 2.0 } else { 0.6 * size * lines.len() as f64 };
        let alignment = f64::from(self.inherited(|field| field.get::<u8>(b"Q")).unwrap_or(0).min(2)) / 2.0;
        let to_user_space = Affine::rotate(f64::from(turns) * FRAC_PI_2).then_translate(self.rect.center().to_vec2());
        let line = |(index, text): (usize, String)| {
            let count = text.chars().count() as f64;
            let pitch = (PITCH * size).min(room / count);
            let left = alignment * (room - pitch * count) - room / 2.0;
            let baseline = top - size * (0.9 + 1.2 * index as f64);
            Line { text, matrix: to_user_space * Affine::new([pitch, 0.0, 0.0, size, left, baseline]) }
        };
        lines.into_iter().enumerate().map(line).collect()
    }

    /// A size of 0 stands for whatever fits.
    fn font_size(&self) -> Option<f64> {
        let operators = self.inherited(|field| field.get::<object::String<'a>>(b"DA"))?;
        let mut lexer = Lexer::new(&operators);
        while lexer.next_operator()? != b"Tf" {}
        lexer.operands.numbers.last().map(|&size| f64::from(size)).filter(|&size| size >= 1.0)
    }

    fn is_flagged(&self, flag: u32) -> bool {
        self.inherited(|field| field.get::<u32>(b"Ff")).unwrap_or(0) & flag != 0
    }

    fn inherited<T>(&self, entry: impl Fn(&Dict<'a>) -> Option<T>) -> Option<T> {
        let fields = std::iter::successors(Some(self.dict.clone()), |field| field.get(b"Parent"));
        fields.take(GENERATIONS).find_map(|field| entry(&field))
    }
}

/// The lines of a text, broken at spaces where they would have more than `most` bytes.
fn wrapped(text: &str, most: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for paragraph in text.split(['\r', '\n']).filter(|paragraph| !paragraph.is_empty()) {
        let first = lines.len();
        for word in paragraph.split_inclusive(' ') {
            match lines[first..].last_mut() {
                Some(line) if line.len() + word.trim_end().len() <= most => line.push_str(word),
                _ => lines.push(word.into()),
            }
        }
    }
    lines
}
