# The thresholds between methods; see docs/tuning.md.

.PHONY: tune

tune: ## Measure the thresholds for src/tuning.rs; BIGMUL_ISA selects the back end
	@$(CARGO) run --release -p bigmul-bench --bin tune
