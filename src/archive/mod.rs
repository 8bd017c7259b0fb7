//! Many files: walking, workers and the results database.

mod fcc_id;
pub mod fingerprint;
pub mod run;
pub mod store;
pub mod summary;
pub mod tree;
pub mod walk;
pub mod worker;
