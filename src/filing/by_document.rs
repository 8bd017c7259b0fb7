//! A filing as a list of audits, for what works on one document at a time: waivers, counts and the plainer formats.

use super::{Filing, Member, Status};
use crate::outcome::{self, Audit, Finding};

impl Filing {
    /// An audit for each document, with the findings that stand in it. A filing that failed is one failed audit.
    pub(crate) fn by_document(&self) -> Vec<Audit> {
        if self.status == Status::Failed {
            return vec![Audit::failed(&self.path, self.reason.as_deref().unwrap_or_default())];
        }
        self.documents.iter().map(|document| self.audit_of(document)).collect()
    }

    /// Lets `sift` waive or drop the findings of each document. The answers stay as they are.
    pub(crate) fn sift(&mut self, mut sift: impl FnMut(&mut Audit)) {
        let mut audits = self.by_document();
        audits.iter_mut().for_each(&mut sift);
        self.findings.retain(|finding| audits.iter().any(|audit| audit.findings.contains(finding)));
        self.waived = audits.into_iter().flat_map(|audit| audit.waived).collect();
        self.documents.iter_mut().filter_map(|document| document.audit.as_mut()).for_each(sift);
    }

    fn audit_of(&self, document: &Member) -> Audit {
        let is_here = |finding: &Finding| finding.location.file.as_ref() == Some(&document.path);
        let status = if document.failed { outcome::Status::Failed } else { outcome::Status::NotAnExhibit };
        let other = || Audit { reason: document.problem.clone(), ..Audit::new(&document.path, status) };
        Audit {
            fcc_id: document.fcc_id.clone().or_else(|| self.fcc_id.clone()),
            findings: self.findings.iter().filter(|finding| is_here(finding)).cloned().collect(),
            waived: self.waived.iter().filter(|waived| is_here(&waived.finding)).cloned().collect(),
            ..document.audit.clone().unwrap_or_else(other)
        }
    }
}
