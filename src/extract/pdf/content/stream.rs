//! Unpacking of content streams, with a bound on their size and notice of corruption.

use flate2::{Decompress, FlushDecompress, Status};
use hayro_syntax::Filter;
use hayro_syntax::object::Stream;

use crate::extract::pdf::{Error, limits};

/// One inflater serves a whole file: setting one up costs as much as a short stream.
pub struct Unpacker(Decompress);

impl Unpacker {
    pub fn new() -> Self {
        Self(Decompress::new(true))
    }

    /// Appends what can be unpacked of `stream` to `out`, and tells whether that is all of it.
    pub fn append(&mut self, stream: &Stream<'_>, out: &mut Vec<u8>) -> Result<bool, Error> {
        if *stream.filters() == [Filter::FlateDecode] && !stream.dict().contains_key(b"DecodeParms") {
            let (packed, start) = (stream.raw_data(), out.len());
            return Ok(self.inflate(&packed, out)? || lacks_only_its_end(&packed, out.len() - start));
        }
        let Ok(data) = stream.decoded_data() else { return Ok(false) };
        limits::CONTENT_BYTES.check(out.len() + data.len())?;
        out.extend_from_slice(&data);
        Ok(true)
    }

    fn inflate(&mut self, packed: &[u8], out: &mut Vec<u8>) -> Result<bool, Error> {
        self.0.reset(true);
        loop {
            let rest = packed.get(self.0.total_in() as usize..).unwrap_or_default();
            out.reserve((rest.len() * 8).clamp(1 << 12, 1 << 22));
            let before = out.len();
            let status = self.0.decompress_vec(rest, out, FlushDecompress::None);
            limits::CONTENT_BYTES.check(out.len())?;
            match status {
                Ok(Status::StreamEnd) => return Ok(true),
                Ok(_) if out.len() > before => {}
                Ok(_) | Err(_) => return Ok(packed.trim_ascii().is_empty()),
            }
        }
    }
}

/// Some writers leave out the checksum, or flush the data and never close it. Nothing is lost by either.
fn lacks_only_its_end(packed: &[u8], length: usize) -> bool {
    const FLUSHED: &[u8] = &[0, 0, 0xFF, 0xFF];
    let Some(bare) = packed.get(2..) else { return false };
    let mut inflater = Decompress::new(false);
    let status = inflater.decompress_vec(bare, &mut Vec::with_capacity(length + 1), FlushDecompress::None);
    let rest = bare.get(inflater.total_in() as usize..).unwrap_or_default();
    status.is_ok_and(|status| rest.len() < 4 && (status == Status::StreamEnd || bare.ends_with(FLUSHED)))
}
