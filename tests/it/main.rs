//! The integration tests, in one binary so that they link once.

#[cfg(unix)]
mod archive;
mod calc;
mod corpus;
mod generated;
mod generator;
mod mistakes;
mod saved_forms;
