//! Two revisions compared, as text and as a page.

mod view;

use std::io::{self, Write};

use minijinja::value::Serde;
use minijinja::{Environment, context};

use crate::compare::Comparison;
use view::View;

pub fn write_text(comparison: &Comparison, has_color: bool, out: &mut dyn Write) -> io::Result<()> {
    let view = View::of(comparison);
    let bold = annotate_snippets::renderer::Style::new();
    let bold = if has_color { bold.bold() } else { bold };
    for list in view.lists.iter().filter(|list| !list.entries.is_empty()) {
        writeln!(out, "{bold}{}{bold:#}", list.title)?;
        for entry in &list.entries {
            writeln!(out, "  {}[{}]: {}\n   --> {}", entry.severity, entry.rule, entry.message, entry.place)?;
            entry.remarks.iter().try_for_each(|remark| writeln!(out, "    = {remark}"))?;
        }
        writeln!(out)?;
    }
    if view.changes.is_empty() {
        writeln!(out, "{}", view.unchanged)?;
    } else {
        writeln!(out, "{bold}Inputs that changed{bold:#}")?;
    }
    for row in &view.changes {
        let verdict = if row.fails { ": FAIL" } else { "" };
        let share =
            if row.share.is_empty() { String::new() } else { format!(" ({} of the limit{verdict})", row.share) };
        writeln!(out, "  {}: {}{share}", row.radio, row.inputs.join("; "))?;
    }
    writeln!(out, "\n{bold}{} → {}{bold:#}: {}", view.before, view.after, view.verdict)?;
    view.caveats.iter().try_for_each(|caveat| writeln!(out, "  = {caveat}"))
}

pub fn write_html(comparison: &Comparison, out: &mut dyn Write) -> io::Result<()> {
    let context = context! { view => Serde(View::of(comparison)), style => super::html::STYLE };
    let mut templates = Environment::new();
    templates.add_filter("capitalised", super::wording::capitalised);
    // The `.html` in its name turns escaping on.
    let page = templates.render_named_str("page.html", include_str!("page.html"), context);
    writeln!(out, "{}", page.map_err(io::Error::other)?)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compare::compare;
    use crate::report::{Reviewed, examples};

    #[test]
    fn a_documents_text_stays_text() {
        let (old, new) = (examples::faulty(), examples::saying("<video src=x>\u{1b}[2J"));
        let comparison = compare(Reviewed::Document(&old), Reviewed::Document(&new));
        let (mut text, mut page) = (Vec::new(), Vec::new());
        write_text(&comparison, false, &mut text).unwrap();
        write_html(&comparison, &mut page).unwrap();
        let (text, page) = (String::from_utf8(text).unwrap(), String::from_utf8(page).unwrap());
        assert!(text.contains("<video src=x>") && !text.contains('\u{1b}'));
        assert!(page.contains("&lt;video src=x&gt;") && !page.contains("<video"));
    }
}
