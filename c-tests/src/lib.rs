//! Builds and runs the C tests.
