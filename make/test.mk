# The tests; see docs/testing.md.

HARNESS := $(CARGO) run --quiet -p bigmul-c-tests --bin harness --

.PHONY: test check test-hosts test-c test-old-x86 test-avx512 test-avx512-quick
.PHONY: test-longest test-asan soak fuzz

# Only the unit tests compute with the debug build of the library, so the others take it unoptimised.
OTHER_TESTS := $(CARGO) test --config profile.dev.package.bigmul.opt-level=0 --no-fail-fast

# The release build keeps just one core busy, so a pipe runs the unit tests beside it. If it fails,
# so does the harness.
test: ## Run the Rust tests and the C harness
	status=0; \
	$(CARGO) build --release --quiet >/dev/null | $(CARGO) test -p bigmul --all-features --lib || status=1; \
	$(OTHER_TESTS) --workspace --exclude bigmul || status=1; \
	$(OTHER_TESTS) -p bigmul --all-features --doc || status=1; \
	exit $$status

check: test ## The same as test

test-hosts: ## Run the suites on the back ends for which test leaves them out
	$(OTHER_TESTS) --workspace --exclude bigmul --test harness -- --ignored hosts_on

test-c: ## Run chosen suites of the C harness; ARGS=--help lists them
	@$(HARNESS) $(ARGS)

# The suites whose outcome can depend on the instruction set.
EMULATED_SUITES ?= known_answers operand_kinds guard_pages primitives extremes truncated wrap_around \
  registers overlaps secrets unwinding floating_point/upward_with_clear_flags \
  every_kernel/division_roots_and_text every_kernel/modular_products_and_powers any_modulus/special_forms \
  every_kernel/gcds_and_exact_quotients every_kernel/weighted_transforms

test-old-x86: ## Run the release library on emulated Nehalem and Haswell CPUs
	$(HARNESS) --runner 'qemu-x86_64 -cpu Nehalem' --isa portable --quick $(EMULATED_SUITES)
	$(HARNESS) --runner 'qemu-x86_64 -cpu Haswell,check=off' --isa avx2 --quick $(EMULATED_SUITES)

AVX512_HARNESS = $(HARNESS) --isa avx512ifma --fallback c-tests/run-avx512.sh

test-avx512: ## Run the harness on avx512ifma, emulated if this CPU lacks it; takes ARGS
	$(AVX512_HARNESS) $(ARGS)

test-avx512-quick: ## The part of test-avx512 that CI runs
	$(AVX512_HARNESS) every_kernel registers secrets overlaps

test-longest: ## Multiply the largest digits of fft-ntt at the longest length of each width (needs 15 GB)
	$(CARGO) test -p bigmul --lib -- --ignored the_longest_length

NIGHTLY ?= +nightly
HOST = $(shell rustc --print host-tuple)
ASAN_CARGO = RUSTFLAGS=-Zsanitizer=address CARGO_PROFILE_RELEASE_DEBUG_ASSERTIONS=true $(CARGO) $(NIGHTLY)
ASAN_FLAGS = -p bigmul --lib --target $(HOST) --target-dir "$(TARGET_ROOT)/asan"

# A C test ends with its process, and need not free its operands.
test-asan: ## Run the tests with AddressSanitizer and debug assertions (needs nightly Rust)
	$(ASAN_CARGO) test $(ASAN_FLAGS)
	$(ASAN_CARGO) build --release $(ASAN_FLAGS)
	ASAN_OPTIONS=detect_leaks=0 $(HARNESS) --static --cflags -fsanitize=address \
	  --library-dir "$(TARGET_ROOT)/asan/$(HOST)/release" $(ARGS)

SECONDS ?= 60

soak: ## Compare random calls with GMP for SECONDS; SEED replays a failure
	@BIGMUL_REQUIRE_GMP=1 $(HARNESS) --soak $(SECONDS) $(if $(SEED),--seed $(SEED)) $(ARGS)

FUZZ_TURN = -max_total_time=$$((1 + $(SECONDS) / (1 + $(words $(FUZZ_BACKENDS)))))
FUZZ_BACKENDS ?= portable $(if $(findstring x86_64,$(HOST)),adx avx2 avx512ifma,neon)

# A process has one back end, so they take turns on one corpus. Tracing comparisons would slow
# every inner loop, and the input has no magic numbers to find. Slow inputs are mutated less
# often, or the longest operands would take all the time. The parser of text has a turn of its own.
fuzz: ## Fuzz against GMP for SECONDS in all (needs nightly Rust and cargo-fuzz)
	set -e; for isa in $(FUZZ_BACKENDS); do \
	  echo "Fuzzing with BIGMUL_ISA=$$isa"; \
	  BIGMUL_ISA=$$isa $(CARGO) $(NIGHTLY) fuzz run --no-trace-compares $(ARGS) differential -- \
	    $(FUZZ_TURN) -max_len=512 -len_control=0 -entropic_scale_per_exec_time=1; \
	done
	$(CARGO) $(NIGHTLY) fuzz run --no-trace-compares $(ARGS) parser -- \
	  $(FUZZ_TURN) -max_len=2048 -dict=fuzz/parser.dict
