//! One document of a filing, read by itself.

use serde::{Deserialize, Serialize};

use super::{Kind, Member};
use crate::device::Device;
use crate::{Options, Status};

/// All that the review needs of a document. It can come back from another process.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Reading {
    pub member: Member,
    /// That of an exhibit.
    pub(super) device: Device,
}

impl Reading {
    pub fn of(path: &str, bytes: &[u8], options: &Options) -> Self {
        let mut audit = crate::audit(path, bytes, options);
        if audit.status == Status::Failed {
            return Self::failed(path, audit.reason.unwrap_or_default());
        }
        let (device, fcc_id) = (std::mem::take(&mut audit.device), audit.fcc_id.clone());
        let audit = Some(audit).filter(|audit| audit.status != Status::NotAnExhibit);
        let kind = if audit.is_some() { Kind::Exposure } else { Kind::Other };
        Self { member: Member { path: path.to_owned(), kind, fcc_id, problem: None, failed: false, audit }, device }
    }

    /// A document that could not be read at all.
    pub fn failed(path: &str, reason: impl ToString) -> Self {
        let problem = Some(reason.to_string());
        let member =
            Member { path: path.to_owned(), kind: Kind::Other, fcc_id: None, problem, failed: true, audit: None };
        Self { member, device: Device::default() }
    }
}
