//! A rule's page in the manual.

#[derive(Debug)]
pub struct Rule {
    pub name: &'static str,
    pub summary: &'static str,
    /// What is checked, and what is accepted.
    pub manual: &'static str,
    pub example: &'static str,
    pub reference: Option<&'static str>,
}

impl Rule {
    /// A rule whose findings come from a review of several documents.
    pub const fn of_filings(
        name: &'static str,
        summary: &'static str,
        manual: &'static str,
        example: &'static str,
    ) -> Self {
        Self { name, summary, manual, example, reference: None }
    }
}
