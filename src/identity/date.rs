//! Dates as reports print them.

const MONTHS: [&str; 12] = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/// The date with which a text starts: as 2024-02-01, or as printed where day and month could be either way round.
pub fn at_start_of(text: &str) -> Option<String> {
    let mut parts = text.split(|character: char| !character.is_ascii_alphanumeric()).filter(|part| !part.is_empty());
    let parts = [parts.next()?, parts.next()?, parts.next()?];
    let named = |part: &str| (1..).zip(MONTHS).find(|(_, name)| part.to_ascii_lowercase().starts_with(name));
    let number = |part: &str| part.trim_end_matches(char::is_alphabetic).parse::<u32>().ok();
    let (year, month, day) = match (parts.map(|part| named(part).map(|(month, _)| month)), parts.map(number)) {
        ([_, month, _], [Some(year @ 1980..), numbered, Some(day)]) => (year, month.or(numbered)?, day),
        ([Some(month), ..], [_, Some(day), Some(year)]) | ([_, Some(month), _], [Some(day), _, Some(year)]) => {
            (year, month, day)
        }
        (_, [Some(day @ 13..), Some(month), Some(year)]) | (_, [Some(month), Some(day @ 13..), Some(year)]) => {
            (year, month, day)
        }
        (_, [Some(month), Some(day), Some(year)]) if month == day => (year, month, day),
        (_, [Some(1..), Some(1..), Some(1980..2100)]) => {
            return Some(text[..text.find(parts[2])? + parts[2].len()].to_owned());
        }
        _ => return None,
    };
    let is_date = (1980..2100).contains(&year) && (1..=12).contains(&month) && (1..=31).contains(&day);
    is_date.then(|| format!("{year}-{month:02}-{day:02}"))
}
