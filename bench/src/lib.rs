//! Benchmarks, plots and the tuner.
