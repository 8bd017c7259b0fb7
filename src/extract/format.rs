//! Tells a file's format from its content.

use memchr::memmem;

use super::Error;

/// How far into a file a PDF's header, or a web page's first tag, may stand.
const HEAD: usize = 1024;

const AS_DOCUMENT: &str = "save it as DOCX or PDF";
const AS_WORKBOOK: &str = "save it as XLSX or CSV";
const AS_PDF: &str = "save it as PDF";
const UNPACK: &str = "unpack it and give the files inside";
const AS_ANY: &str = "give a PDF, DOCX, XLSX, HTML, CSV or text file";

/// The opening bytes of a type that is not read, its name, and what to do about it.
const SIGNATURES: [(&[u8], &str, &str); 20] = [
    (b"{\\rtf", "an RTF document", AS_DOCUMENT),
    (b"\xffWPC", "a WordPerfect document", AS_DOCUMENT),
    (b"%!PS", "a PostScript file", AS_PDF),
    (b"AT&TFORM", "a DjVu document", AS_PDF),
    (b"MIME-Version:", "a web archive (MHTML) or an e-mail", "save it as HTML or PDF"),
    (b"\x89PNG", "a PNG image", AS_PDF),
    (b"\xff\xd8\xff", "a JPEG image", AS_PDF),
    (b"GIF87a", "a GIF image", AS_PDF),
    (b"GIF89a", "a GIF image", AS_PDF),
    (b"II*\0", "a TIFF image", AS_PDF),
    (b"MM\0*", "a TIFF image", AS_PDF),
    (b"\x1f\x8b", "a gzip archive", UNPACK),
    (b"BZh9", "a bzip2 archive", UNPACK),
    (b"\xfd7zXZ", "an xz archive", UNPACK),
    (b"\x28\xb5\x2f\xfd", "a Zstandard archive", UNPACK),
    (b"7z\xbc\xaf", "a 7-Zip archive", UNPACK),
    (b"Rar!\x1a", "a RAR archive", UNPACK),
    (b"SQLite format 3\0", "an SQLite database", AS_ANY),
    (b"\x7fELF", "a program", AS_ANY),
    (b"\xff\xfe\0\0", "UTF-32 text", "save it as UTF-8"),
];

/// What marks a type within a ZIP package or an XML file.
const MARKERS: [(&str, &str, &str); 9] = [
    ("vnd.oasis.opendocument.text", "an OpenDocument text (ODT)", AS_DOCUMENT),
    ("vnd.oasis.opendocument.spreadsheet", "an OpenDocument spreadsheet (ODS)", AS_WORKBOOK),
    ("vnd.oasis.opendocument", "an OpenDocument drawing or presentation", AS_PDF),
    ("ppt/presentation.xml", "a PowerPoint presentation", AS_PDF),
    ("xl/workbook.bin", "a binary Excel workbook (XLSB)", AS_WORKBOOK),
    (".fdseq", "an XPS document", AS_PDF),
    ("progid=\"Word.Document\"", "a Word XML document", AS_DOCUMENT),
    ("progid=\"Excel.Sheet\"", "an Excel 2003 XML workbook", AS_WORKBOOK),
    ("<svg", "an SVG image", AS_PDF),
];

/// The streams that mark a type within an OLE compound file.
const STREAMS: [(&str, &str, &str); 4] = [
    ("EncryptedPackage", "a password-protected Office file", "save it without the password"),
    ("WordDocument", "a legacy Word document (.doc)", AS_DOCUMENT),
    ("PowerPoint Document", "a legacy PowerPoint presentation (.ppt)", AS_PDF),
    ("Workbook", "a legacy Excel workbook (.xls)", AS_WORKBOOK),
];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Container {
    Pdf,
    Zip,
    /// No signature: text in some encoding, if anything.
    Bare,
}

pub fn container(bytes: &[u8]) -> Result<Container, Error> {
    if let Some(&(_, kind, advice)) = SIGNATURES.iter().find(|(signature, ..)| bytes.starts_with(signature)) {
        return Err(Error::Unsupported { kind, advice });
    }
    if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err(compound_file(bytes));
    }
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06") {
        return Ok(Container::Zip);
    }
    if bytes.get(257..).is_some_and(|header| header.starts_with(b"ustar\0") || header.starts_with(b"ustar  \0")) {
        return Err(Error::Unsupported { kind: "a tar archive", advice: UNPACK });
    }
    Ok(if is_pdf(bytes) { Container::Pdf } else { Container::Bare })
}

/// A header that is not at the very start may only be a mention of one, unless objects follow.
fn is_pdf(bytes: &[u8]) -> bool {
    memmem::find(&bytes[..bytes.len().min(HEAD)], b"%PDF-")
        .is_some_and(|start| start == 0 || memmem::find(bytes, b"endobj").is_some())
}

fn compound_file(bytes: &[u8]) -> Error {
    let has_stream = |name: &str| {
        let name: Vec<u8> = name.encode_utf16().flat_map(u16::to_le_bytes).collect();
        memmem::find(bytes, &name).is_some()
    };
    match STREAMS.iter().find(|(name, ..)| has_stream(name)) {
        Some(&(_, kind, advice)) => Error::Unsupported { kind, advice },
        None => Error::Unsupported { kind: "a legacy Office file", advice: "save it as DOCX, XLSX or PDF" },
    }
}

fn marked(bytes: &[u8]) -> Option<Error> {
    let found = MARKERS.iter().find(|(marker, ..)| memmem::find(bytes, marker.as_bytes()).is_some());
    found.map(|&(_, kind, advice)| Error::Unsupported { kind, advice })
}

/// Names a ZIP file that is neither DOCX nor XLSX.
pub fn other_zip(bytes: &[u8]) -> Error {
    marked(bytes).unwrap_or(Error::Unsupported { kind: "a ZIP archive", advice: UNPACK })
}

/// Names a file that has no known signature and is not text.
pub fn other_binary(bytes: &[u8]) -> Error {
    let (kind, advice) = match bytes {
        [b'B', b'M', ..] => ("a BMP image", AS_PDF),
        [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => ("a WebP image", AS_PDF),
        [b'M', b'Z', ..] => ("a program", AS_ANY),
        _ => ("binary data of an unknown type", AS_ANY),
    };
    Error::Unsupported { kind, advice }
}

/// Whether text is a web page or a fragment of one, rather than Markdown that has some tags. Other XML is refused.
pub fn is_html(source: &str) -> Result<bool, Error> {
    let source = source.trim();
    let head = source[..source.floor_char_boundary(HEAD)].to_ascii_lowercase();
    if ["<!doctype html", "<html", "<head>", "<body"].iter().any(|tag| head.contains(tag)) && head.starts_with('<') {
        return Ok(true);
    }
    if head.starts_with("<?xml") || head.starts_with("<svg") {
        return Err(marked(source.as_bytes()).unwrap_or(Error::Unsupported { kind: "an XML file", advice: AS_ANY }));
    }
    let opens_with_tag =
        head.strip_prefix('<').is_some_and(|tag| tag.starts_with(|c: char| c.is_alphabetic() || c == '!'));
    let has_markdown =
        source.lines().any(|line| line.starts_with("# ") || line.starts_with("## ") || line.starts_with('|'));
    Ok(opens_with_tag && (source.ends_with('>') || source.contains("</p>")) && (!has_markdown || head.contains("<pre")))
}
