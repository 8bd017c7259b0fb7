//! Which findings are reported: those of the selected rules that no waiver accepts.

use super::Result;
use super::selection::Selection;
use super::settings::Settings;
use super::waivers::Waivers;
use crate::filing::Filing;
use crate::outcome::Audit;

pub struct Sieve<'a> {
    pub waivers: Waivers,
    selection: &'a Selection,
}

impl<'a> Sieve<'a> {
    pub fn new(settings: &'a Settings) -> Result<Self> {
        let waivers = settings.waiver_file.as_deref().map(Waivers::read).transpose()?.unwrap_or_default();
        Ok(Self { waivers, selection: &settings.selection })
    }

    /// Waivers come first, so that leaving a rule out does not make its waivers look unused.
    pub fn sift(&mut self, audit: &mut Audit) {
        self.waivers.apply(audit);
        audit.findings.retain(|finding| self.selection.includes(&finding.rule));
        audit.waived.retain(|waived| self.selection.includes(&waived.finding.rule));
    }

    pub fn sift_filing(&mut self, filing: &mut Filing) {
        filing.sift(|audit| self.sift(audit));
        filing.questions.retain(|question| question.topic.rule().is_none_or(|rule| self.selection.includes(rule)));
    }
}
