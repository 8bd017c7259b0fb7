//! A number as its cell's format displays it (ECMA-376 Part 1, 18.8.31), since the precision shown is what was stated.
//!
//! Thousands separators are left out, so that none can be taken for a decimal comma. Fractions show as decimals.

/// The significant digits that Excel keeps, and the most that its General format shows.
const KEPT_DIGITS: usize = 15;
const GENERAL_DIGITS: i32 = 10;

/// Excel's own bound on a format code.
const LONGEST_CODE: usize = 255;

pub fn built_in(id: usize) -> &'static str {
    match id {
        1 | 3 | 37 | 38 | 41 => "0",
        2 | 4 | 39 | 40 | 43 => "0.00",
        9 => "0%",
        10 => "0.00%",
        11 => "0.00E+00",
        14..=17 | 22 | 27..=31 | 34..=36 | 50..=58 => "yyyy-mm-dd",
        18..=21 | 32 | 33 | 45..=47 => "hh:mm",
        48 => "##0.0E+0",
        _ => "General",
    }
}

/// One section of a format code, split into the pattern of digits and the text around it.
#[derive(Default)]
struct Section {
    before: String,
    pattern: String,
    after: String,
    is_percentage: bool,
}

/// `epoch` is the serial number, in the 1900 date system, of the day 0 that a date counts from.
pub fn display(number: f64, code: &str, epoch: f64) -> String {
    let sections = if code.len() > LONGEST_CODE { Vec::new() } else { sections(code) };
    // Conditions such as [<1] choose sections by other rules than the sign.
    let has_conditions = code.contains("[<") || code.contains("[>") || code.contains("[=");
    let index = if number < 0.0 { 1 } else { 2 * usize::from(number == 0.0) };
    let Some(first) = sections.first().filter(|_| !has_conditions) else { return general(number) };
    let Section { before, pattern, after, is_percentage } =
        sections.get(index).filter(|own| own.pattern != "@").unwrap_or(first);
    let digits = match pattern.to_lowercase().as_str() {
        "" => return format!("{before}{after}"),
        pattern if pattern.contains(['y', 'd']) => return date(number + epoch),
        pattern if pattern.contains(['h', 's', 'm']) => return time(number),
        pattern if pattern.contains(['g', '@', '/']) => general(number.abs()),
        pattern => by_pattern(number.abs() * if *is_percentage { 100.0 } else { 1.0 }, pattern),
    };
    // Accountants' brackets, and red, mean a minus.
    let is_signed = number < 0.0 && digits.contains(|c| matches!(c, '1'..='9')) && !before.contains('-');
    let (before, after) = match (before.trim().strip_suffix('('), after.trim().strip_prefix(')')) {
        (Some(before), Some(after)) if is_signed => (before, after),
        _ => (before.as_str(), after.as_str()),
    };
    format!("{before}{}{digits}{after}", if is_signed { "-" } else { "" })
}

fn sections(code: &str) -> Vec<Section> {
    let code = code.replace("General", "G").replace("GENERAL", "G");
    let (mut sections, mut section) = (Vec::new(), Section::default());
    let mut characters = code.chars();
    while let Some(character) = characters.next() {
        let literal = if section.pattern.is_empty() { &mut section.before } else { &mut section.after };
        match character {
            ';' => sections.push(std::mem::take(&mut section)),
            '"' => literal.extend(characters.by_ref().take_while(|&c| c != '"')),
            '\\' => literal.extend(characters.next()),
            '[' => _ = characters.find(|&c| c == ']'),
            '_' | '*' => _ = characters.next(),
            '%' => {
                literal.push('%');
                section.is_percentage = true;
            }
            '+' | '-' if section.pattern.ends_with(['E', 'e']) => {}
            _ if "0#?.,/@GEeyYmMdDhHsS".contains(character) => section.pattern.push(character),
            _ => literal.push(character),
        }
    }
    sections.push(section);
    sections
}

fn by_pattern(number: f64, pattern: &str) -> String {
    let (mantissa, exponent) = pattern.split_once('e').map_or((pattern, None), |(m, exponent)| (m, Some(exponent)));
    let thousands = mantissa.len() - mantissa.trim_end_matches(',').len();
    let (whole, decimals) = mantissa.trim_end_matches(',').split_once('.').unwrap_or((mantissa, ""));
    let (least, most) = (decimals.matches('0').count(), decimals.len());
    match exponent {
        None => fixed(number / 1000_f64.powi(thousands as i32), least, most),
        Some(exponent) => scientific(number, whole.len().max(1) as i32, least, most, exponent.len()),
    }
}

/// Rounds halves away from zero on the decimal digits, as a spreadsheet does: 1.005 is 1.01.
fn fixed(number: f64, least_decimals: usize, most_decimals: usize) -> String {
    let scale = 10_f64.powi(most_decimals.min(30) as i32);
    let scaled: f64 = format!("{:.*e}", KEPT_DIGITS - 1, number * scale).parse().unwrap_or(number * scale);
    let shown = format!("{:.most_decimals$}", scaled.round() / scale);
    let (required, optional) = shown.split_at(shown.len().saturating_sub(most_decimals - least_decimals));
    format!("{required}{}", optional.trim_end_matches('0')).trim_end_matches('.').into()
}

/// The exponent is a multiple of `step`, which is 3 in engineering notation.
fn scientific(number: f64, step: i32, least_decimals: usize, most_decimals: usize, width: usize) -> String {
    let mantissa = |exponent: i32| fixed(number / 10_f64.powi(exponent), least_decimals, most_decimals);
    let mut exponent = magnitude(number).div_euclid(step) * step;
    if mantissa(exponent).parse().is_ok_and(|rounded: f64| rounded >= 10_f64.powi(step)) {
        exponent += step;
    }
    format!("{}E{exponent:+0width$}", mantissa(exponent), width = width + 1)
}

fn magnitude(number: f64) -> i32 {
    if number == 0.0 { 0 } else { number.abs().log10().floor() as i32 }
}

fn general(number: f64) -> String {
    let sign = if number < 0.0 { "-" } else { "" };
    let digits = match magnitude(number) {
        magnitude @ -4..=GENERAL_DIGITS => {
            fixed(number.abs(), 0, (GENERAL_DIGITS - 1 - magnitude.max(0)).max(0) as usize)
        }
        _ => scientific(number.abs(), 1, 0, 5, 2),
    };
    format!("{sign}{digits}")
}

/// A date is written as ISO 8601 whatever its format, so that it is never taken for a figure.
fn date(serial: f64) -> String {
    // Days since 1 March of the year 0, in eras of 400 years: Howard Hinnant's civil_from_days.
    let days = serial.clamp(0.0, 2_958_465.0) as u32 + 693_899;
    let (era, day_of_era) = (days / 146_097, days % 146_097);
    let year_of_era = (day_of_era - day_of_era / 1460 + day_of_era / 36_524 - day_of_era / 146_096) / 365;
    let day_of_year = day_of_era - (365 * year_of_era + year_of_era / 4 - year_of_era / 100);
    let months = (5 * day_of_year + 2) / 153;
    let (month, day) = ((months + 2) % 12 + 1, day_of_year - (153 * months + 2) / 5 + 1);
    format!("{}-{month:02}-{day:02}", era * 400 + year_of_era + u32::from(month <= 2))
}

fn time(serial: f64) -> String {
    let seconds = (serial.fract().abs() * 86_400.0).round() as u32;
    format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_show_as_a_spreadsheet_shows_them() {
        let cases = [
            (0.011_743_2, "0.0000", "0.0117"),
            (3.0, "0.0", "3.0"),
            (1.005, "0.00", "1.01"),
            (2.5, "0", "3"),
            (2480.0, "#,##0", "2480"),
            (1.5, "0.0##", "1.5"),
            (20.0, "#.##", "20"),
            (-2.33, "0.0", "-2.3"),
            (-0.01, "0.0", "0.0"),
            (-2.33, "0.00_);[Red]\\(0.00\\)", "-2.33"),
            (-2.33, "0.00_ ;[Red]\\-0.00", "-2.33"),
            (0.064, "0.00%", "6.40%"),
            (50.0, "0\"%\"", "50%"),
            (20.0, "0\\ \"cm\"", "20 cm"),
            (1.0, "\"±\"0.0\" dB\"", "±1.0 dB"),
            (0.000_014_2, "0.00E+00", "1.42E-05"),
            (9.999, "0.00E+00", "1.00E+01"),
            (0.0142, "##0.0E+0", "14.2E-3"),
            (2_480_000.0, "0.0,,", "2.5"),
            (0.1 + 0.2, "General", "0.3"),
            (108.893_009_333_343_4, "General", "108.8930093"),
            (0.000_001_786_487, "General", "1.78649E-06"),
            (-5.0, "General\" dBm\"", "-5 dBm"),
            (44_309.0, "d-mmm-yy", "2021-04-23"),
            (0.75, "h:mm", "18:00:00"),
        ];
        for (number, code, shown) in cases {
            assert_eq!(display(number, code, 0.0), shown, "{number} as {code}");
        }
    }
}
