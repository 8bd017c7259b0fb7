//! What the pages of a file share: fonts, layers, and the limits on unpacking.

use std::collections::HashMap;
use std::rc::Rc;

use hayro_syntax::Pdf;
use hayro_syntax::object::{Array, Dict, Name, ObjRef, Object, Stream};
use hayro_syntax::page::{Page, Resources};

use super::Marks;
use super::annotation::Annotation;
use super::font::Font;
use super::interpreter::Interpreter;
use super::layers::Layers;
use super::state::Parameters;
use super::stream::Unpacker;
use crate::extract::pdf::{Error, file, limits};

/// Reads the pages of one file.
pub struct Reader<'a> {
    fonts: HashMap<ObjRef, Rc<Font<'a>>>,
    unpacker: Unpacker,
    unpacked: usize,
    pub(super) layers: Layers,
    /// Viewers are to draw each field anew from its value.
    pub(super) redraws_fields: bool,
}

impl<'a> Reader<'a> {
    pub fn new(pdf: &'a Pdf) -> Self {
        let catalog = file::catalog(pdf);
        let form = catalog.get::<Dict<'_>>(b"AcroForm").unwrap_or_default();
        Self {
            fonts: HashMap::new(),
            unpacker: Unpacker::new(),
            unpacked: 0,
            layers: Layers::of(&catalog),
            redraws_fields: form.get(b"NeedAppearances").unwrap_or(false),
        }
    }

    pub fn read(&mut self, page: &Page<'a>) -> Result<Marks, Error> {
        let mut interpreter = Interpreter::new(self, page);
        interpreter.run(&content_streams(page), page.resources())?;
        let listed = page.raw().get::<Array<'_>>(b"Annots").unwrap_or_default();
        for annotation in listed.iter::<Object<'_>>().filter_map(Object::into_dict).filter_map(Annotation::new) {
            interpreter.draw_annotation(&annotation, page)?;
        }
        Ok(interpreter.finish())
    }

    /// The streams end to end, and whether that is all of them.
    pub(super) fn unpack(&mut self, streams: &[Option<Stream<'a>>]) -> Result<(Vec<u8>, bool), Error> {
        let (mut content, mut is_whole) = (Vec::new(), true);
        for stream in streams {
            is_whole &=
                stream.as_ref().map(|stream| self.unpacker.append(stream, &mut content)).transpose()? == Some(true);
            content.push(b'\n');
        }
        self.unpacked += content.len();
        limits::ALL_CONTENT_BYTES.check(self.unpacked)?;
        Ok((content, is_whole))
    }

    /// A font that the file lacks is read as ASCII.
    pub(super) fn font(&mut self, name: &Name<'_>, resources: &Resources<'a>) -> Rc<Font<'a>> {
        self.shared_font(resources.fonts.get_ref(name), || resources.get_font(name))
    }

    fn shared_font(&mut self, reference: Option<ObjRef>, dict: impl Fn() -> Option<Dict<'a>>) -> Rc<Font<'a>> {
        let load = || Rc::new(Font::new(dict().unwrap_or_default()));
        match reference {
            Some(reference) => Rc::clone(self.fonts.entry(reference).or_insert_with(load)),
            None => load(),
        }
    }

    pub(super) fn parameters(&mut self, name: &Name<'_>, resources: &Resources<'a>) -> Parameters<'a> {
        let dict = resources.get_ext_g_state(name).unwrap_or_default();
        let font = dict.get::<Array<'a>>(b"Font").and_then(|pair| {
            let size = pair.iter::<Object<'_>>().nth(1)?.into_f32()?;
            let reference = pair.raw_iter().next()?.as_obj_ref();
            Some((self.shared_font(reference, || pair.iter().next()), size))
        });
        let is_other =
            |key: &str, plain: &[u8]| dict.contains_key(key) && dict.get::<Name<'_>>(key).as_deref() != Some(plain);
        Parameters {
            fill_opacity: dict.get(b"ca"),
            stroke_opacity: dict.get(b"CA"),
            blends: is_other("SMask", b"None") || is_other("BM", b"Normal"),
            font,
        }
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
