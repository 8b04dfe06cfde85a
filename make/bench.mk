# The examples, the benchmarks and the plots; see docs/benchmark.md.

BENCH := $(LAB_DIR)/bigmul-bench
# In a rule, a space is escaped rather than quoted.
BENCH_TARGET := $(subst $() ,\ ,$(BENCH))
# The kinds of hard operand are the harness's.
BENCH_SOURCES := $(wildcard bench/c/*.c) c-tests/c/support/operands.c
BENCH_HEADERS := $(wildcard bench/c/*.h) c-tests/c/support/operands.h include/bigmul.h
# `make test-bench` makes errors of the warnings. A new compiler's must not stop a user's `make`.
BENCH_CFLAGS := -std=gnu11 -Wall -Wextra -Iinclude

.PHONY: run pi mersenne lab lab-tools bench bench-build bench-kernels test-bench plot-speedup plot-race

quoted = '$(subst ','\'',$1)'

# $(call build_example,NAME,FLAGS) builds examples/NAME.c on the shared library.
build_example = mkdir -p "$(BUILD_DIR)" && $(CC) $(CPPFLAGS) $(CFLAGS) $(BENCH_CFLAGS) -Werror examples/$1.c \
  -o "$(BUILD_DIR)/$1" $(LDFLAGS) -L"$(TARGET_DIR)" -Xlinker -rpath -Xlinker "$(TARGET_DIR)" -lbigmul $2

run: lib ## Multiply some large numbers from C, beside GMP if it is there
	$(call build_example,multiply,$(if $(HAVE_GMP),-DHAVE_GMP -lgmp))
	@"$(BUILD_DIR)/multiply"

DIGITS ?= 1000
EXPONENT ?= 44497

pi: lib ## Print pi to DIGITS decimal places; with -s, nothing else goes to standard output
	$(call build_example,pi)
	@"$(BUILD_DIR)/pi" $(call quoted,$(DIGITS))

mersenne: lib ## Tell whether 2^EXPONENT - 1 is prime
	$(call build_example,mersenne)
	@"$(BUILD_DIR)/mersenne" $(call quoted,$(EXPONENT))

# Aligned loops keep the smallest rows from moving with unrelated edits. Apple's older compilers
# lack that flag.
build_bench = $(CC) $(CPPFLAGS) $(CFLAGS) $(BENCH_CFLAGS) $(if $(ON_MACOS),,-falign-loops=64) \
  -D_GNU_SOURCE $(BENCH_SOURCES) $(LDFLAGS) -ldl -lm

$(BENCH_TARGET): $(BENCH_SOURCES) $(BENCH_HEADERS) make/bench.mk
	@mkdir -p "$(LAB_DIR)"
	@$(build_bench) -o "$@"

# The benchmark looks beside itself for the library and the plotter.
bench-build: lib $(BENCH_TARGET) ## Build the benchmark as build/bigmul-bench
	@ln -sf "$(call absolute,$(TARGET_DIR))/$(SHARED_LIBRARY)" "$(LAB_DIR)/"

# $(call copy_tools,FROM,TO) gives the plotter and the tuner their full names.
copy_tools = for tool in plot tune; do cp -f "$1/$$tool" "$2/bigmul-$$tool" || exit; done

# These two need the library built again, with its feature `internals`. In a directory of their own,
# that build cannot replace the one that is installed.
lab-tools:
	$(CARGO) build --release -p bigmul-bench --bins --target-dir "$(TARGET_ROOT)/lab"
	@mkdir -p "$(LAB_DIR)"
	@$(call copy_tools,$(TARGET_ROOT)/lab$(TARGET_SUBDIR)/release,$(LAB_DIR))

lab: bench-build lab-tools ## Build bigmul-bench, bigmul-plot and bigmul-tune into build/

bench: bench-build $(if $(findstring --plot,$(ARGS)),lab-tools) ## Time bigmul against GMP; ARGS=--help lists the options
	@"$(BENCH)" $(ARGS)

bench-kernels: ## Run the criterion benches of the kernels; ARGS filters them by name
	$(CARGO) bench -p bigmul-bench --features criterion --bench kernels -- $(ARGS)

TEST_LAB := $(call absolute,$(BUILD_DIR))/test-bench

# It tests an unpacked tarball. The Rust tools in it are unoptimised, as `make test` builds them.
test-bench: lib ## Test the benchmark's arguments, checks and modes, as it is installed
	$(CARGO) build --config profile.dev.package.bigmul.opt-level=0 --workspace --exclude bigmul --bins
	rm -rf "$(TEST_LAB)" && mkdir -p "$(TEST_LAB)/unpacked here"
	@$(call copy_tools,$(TARGET_ROOT)$(TARGET_SUBDIR)/debug,$(TEST_LAB))
	@$(build_bench) -Werror -o "$(TEST_LAB)/bigmul-bench"
	$(CC) $(CFLAGS) $(BENCH_CFLAGS) -Werror -shared -fPIC bench/check/peers.c -o "$(TEST_LAB)/peers.so"
	$(CC) $(CFLAGS) $(BENCH_CFLAGS) -Werror bench/check/crossings.c bench/c/crossing.c \
	  bench/c/limbs.c bench/c/support.c -o "$(TEST_LAB)/crossings" -lm
	"$(TEST_LAB)/crossings"
	@$(call pack,$(TEST_LAB),$(TEST_LAB))
	tar --strip-components=1 -C "$(TEST_LAB)/unpacked here" -xf "$(TEST_LAB)/$(DIST_NAME).tar.gz"
	bench/check/run.sh "$(TEST_LAB)/unpacked here/bin/bigmul-bench" "$(TEST_LAB)/peers.so"

SPEEDUP_SHAPES := 1..16+1 18..1e5:1.1 1.3e5..1e6:1.3 2e6 4e6 1e7 sqr:1..1e6:1.3 30..1e6:1.3/30

plot-speedup: lab ## Measure and draw docs/speedup.svg; ARGS adds peers
	"$(BENCH)" --csv --time 0.06 --plot docs/speedup.svg $(SPEEDUP_SHAPES) $(ARGS) > "$(BUILD_DIR)/speedup.csv"

plot-race: lab ## Measure and draw docs/race.svg
	"$(BENCH)" --csv --time 0.25 --plot docs/race.svg --mode race $(ARGS) > "$(BUILD_DIR)/race.csv"
