# Other people's programs on the preloaded library; see docs/drop-in.md.

PRELOAD := $(TARGET_DIR)/libbigmul_gmp.so
# Debian's python3-gmpy2 belongs to the system's interpreter.
PYTHON ?= /usr/bin/python3

.PHONY: bench-drop-in test-gmp-suites

bench-drop-in: lib ## Time gmpy2, gp, MPFR, ECM, PHP and every mpz function with and without the preload; takes ARGS
	@CC="$(CC)" $(PYTHON) preload/bench/compare.py --library "$(PRELOAD)" --build-dir "$(BUILD_DIR)" $(ARGS)

test-gmp-suites: lib ## Run GMP's and MPFR's own tests on the preload; takes GMP_BUILD and MPFR_BUILD
	@MAKE="$(MAKE)" sh preload/run-suites.sh "$(PRELOAD)" "$(GMP_BUILD)" "$(MPFR_BUILD)"
