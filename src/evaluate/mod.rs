//! Physics and regulations as pure functions. Nothing here knows a document.
//!
//! A function that returns `Result<_, NotApplicable>` keeps to its clause's ranges. The bare formulas take any input,
//! so that a report's arithmetic can be followed even where its method does not apply.

pub mod antenna;
mod assess;
pub mod exemption;
pub mod far_field;
pub mod kdb447498;
pub mod level;
pub mod limits;
mod method;
pub mod rss102;
mod source;
#[cfg(test)]
mod tests;

pub use assess::{Assessment, Remark, assess};
pub use method::Method;
pub use source::{Basis, Source};

use crate::rules::{Limit, NotApplicable};

/// A limit, or why there is none.
pub type Lookup<'r, Q> = Result<Limit<'r, Q>, NotApplicable>;

/// The part of the body that is exposed.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum BodyPart {
    /// In North America, SAR over 1 g.
    #[default]
    HeadAndTrunk,
    /// Hands, wrists, feet, ankles and pinnae: SAR over 10 g.
    Extremity,
}

impl BodyPart {
    fn pick<T>(self, head_and_trunk: T, extremity: T) -> T {
        match self {
            Self::HeadAndTrunk => head_and_trunk,
            Self::Extremity => extremity,
        }
    }
}
