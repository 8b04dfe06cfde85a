# The thresholds between methods; see docs/tuning.md.

TUNING_FILE ?= $(BUILD_DIR)/bigmul.tuning

.PHONY: tune

tune: ## Measure this machine's thresholds into TUNING_FILE; BIGMUL_ISA selects the back end
	@mkdir -p "$(BUILD_DIR)"
	@$(CARGO) run --release -p bigmul-bench --bin tune -- "$(TUNING_FILE)"
