//! The integration tests, in one binary so that they link once.

mod calc;
mod corpus;
mod generated;
mod generator;
mod mistakes;
mod saved_forms;
