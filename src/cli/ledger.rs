//! `rfaudit extract --ledger`: what became of each figure, and why.

use std::io::{self, IsTerminal, Write};

use comfy_table::{ContentArrangement, Table, presets};
use serde::Serialize;

use crate::outcome::{Audit, Fate, LedgerEntry, Outcome, Status};
use crate::report::{printable, wording, write_json_line};

/// In the order of the closing count.
const FATES: [Fate; 9] = [
    Fate::Unread,
    Fate::Wrong,
    Fate::Verified,
    Fate::Input,
    Fate::Restates,
    Fate::Declared,
    Fate::QuotesRule,
    Fate::NotAQuantity,
    Fate::OtherSubject,
];

#[derive(Serialize)]
struct JsonLedger<'a> {
    schema: u32,
    path: &'a str,
    status: Status,
    #[serde(skip_serializing_if = "Option::is_none")]
    outcome: Option<Outcome>,
    ledger: &'a [LedgerEntry],
}

pub fn write_json(audit: &Audit, out: &mut impl Write) -> io::Result<()> {
    let Audit { schema, path, status, ledger, .. } = audit;
    write_json_line(&JsonLedger { schema: *schema, path, status: *status, outcome: audit.outcome(), ledger }, out)
}

pub fn write_text(audit: &Audit, out: &mut impl Write) -> io::Result<()> {
    if !audit.ledger.is_empty() {
        writeln!(out, "{}", table(&audit.ledger))?;
    }
    let result = wording::obstacle(audit).or_else(|| Some(audit.outcome()?.name().to_owned()));
    let parts: Vec<_> = result.into_iter().chain(counts(&audit.ledger)).collect();
    writeln!(out, "{}", printable(&format!("{}: {}", audit.path, parts.join("; "))))
}

fn table(ledger: &[LedgerEntry]) -> Table {
    let mut table = Table::new();
    table.load_style(presets::UTF8_BORDERS_ONLY).set_header(["Place", "Figure", "Role", "Radio", "Fate", "Why"]);
    if io::stdout().is_terminal() {
        table.set_content_arrangement(ContentArrangement::Dynamic);
    }
    table.add_rows(ledger.iter().map(|entry| row(entry).map(|cell| printable(&cell))));
    table
}

fn row(entry: &LedgerEntry) -> [String; 6] {
    let fate = format!("{}{}", name(entry.fate), if entry.material { ", MATERIAL" } else { "" });
    let why = entry.arithmetic.as_ref().map_or(entry.reason.clone(), |sum| format!("{}: {sum}", entry.reason));
    let [role, radio] = [&entry.role, &entry.radio].map(|known| known.clone().unwrap_or_default());
    [entry.location.place.to_string(), entry.location.text.clone(), role, radio, fate, why]
}

/// Reads as "unread: 1, verified: 2, input: 4".
fn counts(ledger: &[LedgerEntry]) -> Option<String> {
    let counts = FATES.map(|fate| (name(fate), ledger.iter().filter(|entry| entry.fate == fate).count()));
    let parts: Vec<_> = counts.iter().filter(|(_, n)| *n > 0).map(|(fate, n)| format!("{fate}: {n}")).collect();
    (!parts.is_empty()).then(|| parts.join(", "))
}

fn name(fate: Fate) -> &'static str {
    match fate {
        Fate::Unread => "unread",
        Fate::Input => "input",
        Fate::Verified => "verified",
        Fate::Wrong => "wrong",
        Fate::Restates => "restates",
        Fate::Declared => "declared",
        Fate::QuotesRule => "quotes a rule",
        Fate::NotAQuantity => "not a quantity",
        Fate::OtherSubject => "other subject",
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::examples::located;

    fn incomplete() -> Audit {
        let entry = |text: &str, fate, role: &str, reason: &str| LedgerEntry {
            fate,
            role: Some(role.to_owned()),
            radio: Some("LoRa\u{1b}".to_owned()),
            reason: reason.to_owned(),
            material: fate == Fate::Unread,
            location: located("LoRa | 20 | 0.0412", text),
            inputs: Vec::new(),
            arithmetic: None,
            clause: None,
        };
        let ledger = vec![
            entry("20", Fate::Declared, "power", "no evaluation uses it"),
            entry("0.0412", Fate::Unread, "power density", "its row gives no distance"),
        ];
        Audit { ledger, ..Audit::new("gateway.pdf", Status::Audited) }
    }

    #[test]
    fn each_figure_has_a_row_with_its_role_radio_fate_and_reason() {
        let mut out = Vec::new();
        write_text(&incomplete(), &mut out).unwrap();
        let words = String::from_utf8(out).unwrap().split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(words.contains("page 2 0.0412 power density LoRa") && !words.contains('\u{1b}'), "{words}");
        assert!(words.contains("unread, MATERIAL its row gives no distance"), "{words}");
        assert!(words.ends_with("gateway.pdf: incomplete; unread: 1, declared: 1"), "{words}");
    }

    #[test]
    fn json_gives_the_entries_whole() {
        let mut out = Vec::new();
        write_json(&incomplete(), &mut out).unwrap();
        let json: serde_json::Value = serde_json::from_slice(&out).unwrap();
        assert_eq!(json["outcome"], "incomplete");
        assert_eq!(serde_json::from_value::<Vec<LedgerEntry>>(json["ledger"].clone()).unwrap(), incomplete().ledger);
    }
}
