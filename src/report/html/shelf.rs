//! The files of one result, opened again as the page needs them.

use std::collections::HashMap;

use crate::document::Document;
use crate::extract::pdf::render::Renderer;
use crate::extract::{Ocr, Settings, extract};
use crate::report::Originals;

pub struct Shelf<'a> {
    originals: Originals<'a>,
    pdfs: HashMap<String, Option<Renderer>>,
    /// The bytes that the report still has for pictures of whole pages.
    pub room: &'a mut usize,
}

impl<'a> Shelf<'a> {
    pub fn new(originals: Originals<'a>, room: &'a mut usize) -> Self {
        Self { originals, pdfs: HashMap::new(), room }
    }

    pub fn pdf(&mut self, path: &str) -> Option<&Renderer> {
        let open = || (self.originals)(path).and_then(|it| Renderer::open(&it.bytes, it.password.as_deref()).ok());
        self.pdfs.entry(path.to_owned()).or_insert_with(open).as_ref()
    }

    /// The text of a file that has no pages.
    pub fn document(&self, path: &str) -> Option<Document> {
        extract(&(self.originals)(path)?.bytes, &Settings { ocr: Ocr::Never, ..Settings::default() }).ok()
    }
}
