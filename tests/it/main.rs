//! The integration tests, in one binary so that they link once.

mod altered;
#[cfg(unix)]
mod archive;
mod boilerplate;
mod bound;
mod calc;
mod cli;
mod compare;
mod configured;
mod corpus;
mod damaged;
mod filing;
mod flattened;
mod generated;
mod generator;
mod mistakes;
mod outcomes;
mod properties;
mod reading;
mod readme;
mod review;
mod saved_forms;
mod slips;
mod snippet;
mod verdicts;
