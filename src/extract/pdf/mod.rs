//! PDF to [`Document`].

use super::Settings;
use crate::document::Document;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("the PDF cannot be parsed")]
    Invalid,
}

pub fn read(_bytes: &[u8], _settings: &Settings<'_>) -> Result<Document, Error> {
    Err(Error::Invalid)
}
