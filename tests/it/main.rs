//! The integration tests, in one binary so that they link once.

mod altered;
#[cfg(unix)]
mod archive;
mod boilerplate;
mod calc;
mod cli;
mod compare;
mod corpus;
mod damaged;
mod filing;
mod flattened;
mod generated;
mod generator;
mod mistakes;
mod outcomes;
mod reading;
mod readme;
mod review;
mod saved_forms;
mod slips;
mod snippet;
