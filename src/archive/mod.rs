//! Many files: walking, workers and the results database.

pub mod walk;
