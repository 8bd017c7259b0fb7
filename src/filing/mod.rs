//! The review of a filing: an exhibit, held against the test reports, grants, manual and other documents beside it.

mod by_document;
pub(crate) mod compare;
mod fit;
mod outcome;
mod read;
mod review;
mod table;
#[cfg(test)]
mod tests;
pub(crate) mod zip;

pub use outcome::{
    Answer, Detector, Entry, Fact, Figure, Filing, Kind, Member, Quantity, Question, RadioRow, Reference, Status, Topic,
};
pub(crate) use read::Reading;
pub(crate) use review::join;

use crate::Options;

/// Reviews documents that are given with their paths. A path only names its document, as `path` does the filing.
pub fn review<'a>(path: &str, documents: impl IntoIterator<Item = (&'a str, &'a [u8])>, options: &Options) -> Filing {
    join(path, documents.into_iter().map(|(path, bytes)| Reading::of(path, bytes, options)).collect(), options)
}

/// Reviews the documents of a ZIP.
pub fn review_zip(path: &str, bytes: &[u8], options: &Options) -> Filing {
    let read = |(path, content): (String, Result<Vec<u8>, _>)| match content {
        Ok(bytes) => Reading::of(&path, &bytes, options),
        Err(error) => Reading::failed(&path, error),
    };
    match zip::Entries::open(path, bytes) {
        Ok(entries) => join(path, entries.map(read).collect(), options),
        Err(error) => Filing::failed(path, error),
    }
}
