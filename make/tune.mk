# The thresholds between methods; see docs/tuning.md.

TUNING_FILE ?= $(BUILD_DIR)/bigmul.tuning

.PHONY: tune

tune: lab-tools ## Measure this machine's thresholds into TUNING_FILE; BIGMUL_ISA selects the back end
	@mkdir -p "$(BUILD_DIR)"
	@"$(LAB_DIR)/bigmul-tune" "$(TUNING_FILE)"
