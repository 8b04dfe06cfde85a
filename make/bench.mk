# The examples, the benchmarks and the plots; see docs/benchmark.md.

BENCH := $(BUILD_DIR)/bigmul-bench
# In a rule, a space is escaped rather than quoted.
BENCH_TARGET := $(subst $() ,\ ,$(BENCH))
BENCH_SOURCES := $(wildcard bench/c/*.c)
BENCH_CFLAGS := -std=gnu11 -Wall -Wextra -Werror -Iinclude

.PHONY: run pi mersenne bench bench-build bench-kernels test-bench plot-speedup plot-race

quoted = '$(subst ','\'',$1)'

# $(call build_example,NAME,FLAGS) builds examples/NAME.c on the shared library.
build_example = mkdir -p "$(BUILD_DIR)" && $(CC) $(CPPFLAGS) $(CFLAGS) $(BENCH_CFLAGS) examples/$1.c \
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

# Aligned loops keep the smallest rows from moving with unrelated edits.
$(BENCH_TARGET): $(BENCH_SOURCES) $(wildcard bench/c/*.h) include/bigmul.h make/bench.mk
	@mkdir -p "$(BUILD_DIR)"
	@$(CC) $(CPPFLAGS) $(CFLAGS) $(BENCH_CFLAGS) -falign-loops=64 -D_GNU_SOURCE \
	  -DDEFAULT_LIBRARY="\"$(TARGET_DIR)/libbigmul.so\"" $(BENCH_SOURCES) -o "$@" $(LDFLAGS) -ldl -lm

bench-build: lib $(BENCH_TARGET) ## Build the benchmark as build/bigmul-bench

bench: bench-build ## Time bigmul against GMP; ARGS=--help lists the options
	@"$(BENCH)" $(ARGS)

bench-kernels: ## Run the criterion benches of the kernels; ARGS filters them by name
	$(CARGO) bench -p bigmul-bench --features criterion --bench kernels -- $(ARGS)

test-bench: bench-build ## Test the benchmark's arguments, checks and modes
	$(CC) $(CFLAGS) $(BENCH_CFLAGS) -shared -fPIC bench/check/peers.c -o "$(BUILD_DIR)/bench-peers.so"
	bench/check/run.sh "$(BENCH)" "$(call absolute,$(BUILD_DIR))/bench-peers.so"

PLOT := $(CARGO) run --quiet -p bigmul-bench --bin plot --
SPEEDUP_SHAPES := 1..16+1 18..1e5:1.1 1.3e5..1e6:1.3 2e6 4e6 1e7 sqr:1..1e6:1.3 30..1e6:1.3/30

plot-speedup: bench-build ## Measure and draw docs/speedup.svg; ARGS adds peers
	"$(BENCH)" --csv --time 0.06 $(SPEEDUP_SHAPES) $(ARGS) > "$(BUILD_DIR)/speedup.csv"
	$(PLOT) speedup "$(BUILD_DIR)/speedup.csv" docs/speedup.svg

plot-race: bench-build ## Measure and draw docs/race.svg
	"$(BENCH)" --csv --time 0.25 --mode race $(ARGS) > "$(BUILD_DIR)/race.csv"
	$(PLOT) race "$(BUILD_DIR)/race.csv" docs/race.svg
