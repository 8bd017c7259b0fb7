//! FCC IDs: a grantee code, then a product code of up to 14 characters (47 CFR 2.926).

use std::path::Path;

const PRODUCT_CODE_LENGTH: usize = 14;

/// Five characters if the first is a digit, and otherwise three.
pub fn grantee(fcc_id: &str) -> Option<&str> {
    fcc_id.get(..if fcc_id.starts_with(|first: char| first.is_ascii_digit()) { 5 } else { 3 })
}

/// The name of the file's folder, if that reads as an FCC ID. Most files of a filing do not state theirs.
pub fn of_folder(file: &str) -> Option<&str> {
    of_filing(Path::new(file).parent()?)
}

/// The name of a folder or a ZIP, if that reads as an FCC ID.
pub fn of_filing(path: &Path) -> Option<&str> {
    let is_zip = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("zip"));
    let name = if is_zip { path.file_stem() } else { path.file_name() }?.to_str()?;
    let (grantee, product) = name.split_at(grantee(name)?.len());
    let is_id = grantee.chars().all(|c| matches!(c, 'A'..='Z' | '2'..='9'))
        && product.chars().all(|c| matches!(c, 'A'..='Z' | '0'..='9' | '-'))
        && (1..=PRODUCT_CODE_LENGTH).contains(&product.len());
    // REPORTS and 234567 have the form too.
    let is_word_or_number = name.chars().all(char::is_alphabetic) || !grantee.contains(char::is_alphabetic);
    (is_id && !is_word_or_number).then_some(name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_character_gives_the_length_of_the_grantee_code() {
        assert_eq!(["2ZZZZ-1", "ZZ9WIDGET", "2Z", "ZZ€"].map(grantee), [Some("2ZZZZ"), Some("ZZ9"), None, None]);
    }

    #[test]
    fn only_a_folder_named_like_an_id_gives_one() {
        for id in ["2ZZZZ-1", "ZZZA1234", "ZZZ-AB"] {
            assert_eq!(of_folder(&format!("/mirror/{id}/manual.pdf")), Some(id));
        }
        for name in ["REPORTS", "2024-05", "23456789", "2ZZZZ", "2zzzz-1", "ZZZ-12345678901234", "天线"] {
            assert_eq!(of_folder(&format!("/mirror/{name}/manual.pdf")), None, "{name}");
        }
    }
}
