//! Paths and places in SARIF's terms.

use serde_json::{Value, json};

use crate::outcome::Location;

/// Regions know only lines and bytes, so a page or a cell is a logical location. GitHub's code scanning requires a
/// region all the same, and is given the first line.
pub fn of(path: &str, Location { file, place, text, .. }: &Location) -> Value {
    let mut location = of_file(file.as_deref().unwrap_or(path));
    let line = place.line.unwrap_or(1);
    let mut region = json!({"startLine": line, "endLine": line});
    if place.line.is_some() {
        region["snippet"] = json!({"text": text});
    } else {
        location["logicalLocations"] = json!([{"name": place.to_string()}]);
        location["properties"] = json!(place);
    }
    if let Some(column) = place.column {
        region["startColumn"] = json!(column);
        region["endColumn"] = json!(column as usize + text.chars().count());
    }
    location["physicalLocation"]["region"] = region;
    location
}

pub fn of_file(path: &str) -> Value {
    json!({"physicalLocation": {"artifactLocation": artifact(path)}})
}

pub fn artifact(path: &str) -> Value {
    json!({"uri": if cfg!(windows) { windows_uri(path) } else { uri(path) }})
}

fn uri(path: &str) -> String {
    let scheme = if path.starts_with('/') { "file://" } else { "" };
    scheme.to_owned() + &encoded(path.trim_start_matches("./"))
}

/// As RFC 8089, appendix E, has drive letters and shares.
fn windows_uri(path: &str) -> String {
    let path = path.replace(r"\x5C", "/").replace('\\', "/").replacen("//?/UNC/", "//", 1);
    let path = path.strip_prefix("//?/").unwrap_or(&path);
    match path.as_bytes() {
        [b'/', b'/', ..] => format!("file:{}", encoded(path)),
        [drive, b':', b'/', ..] if drive.is_ascii_alphabetic() => {
            format!("file:///{}{}", &path[..2], encoded(&path[2..]))
        }
        _ => uri(path),
    }
}

fn encoded(path: &str) -> String {
    let encode = |byte: u8| match char::from(byte) {
        plain if plain.is_ascii_alphanumeric() || "/-._~".contains(plain) => plain.to_string(),
        _ => format!("%{byte:02X}"),
    };
    path.bytes().map(encode).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_are_uris() {
        assert_eq!(["./a b/é#1.pdf", "/c:d", r"a\b"].map(uri), ["a%20b/%C3%A9%231.pdf", "file:///c%3Ad", "a%5Cb"]);
    }

    #[test]
    fn a_drive_keeps_its_colon_and_a_share_names_its_host() {
        let cases = [
            (r"C:\My filings\a.pdf", "file:///C:/My%20filings/a.pdf"),
            (r"\\?\d:\a.pdf", "file:///d:/a.pdf"),
            (r"\\lab\reports\a.pdf", "file://lab/reports/a.pdf"),
            (r"\\?\UNC\lab\reports\a.pdf", "file://lab/reports/a.pdf"),
            (r".\drafts\a.pdf", "drafts/a.pdf"),
        ];
        for (path, uri) in cases {
            assert_eq!(windows_uri(path), uri);
        }
    }
}
