# The example, the benchmarks and the plots; see docs/benchmark.md.

BENCH := $(BUILD_DIR)/bigmul-bench
BENCH_SOURCES := $(wildcard bench/c/*.c)
BENCH_CFLAGS := -std=gnu11 -Wall -Wextra -Werror -Iinclude

.PHONY: run bench bench-build

run: lib ## Multiply some large numbers from C, beside GMP if it is there
	@mkdir -p $(BUILD_DIR)
	$(CC) $(CPPFLAGS) $(CFLAGS) $(BENCH_CFLAGS) $(if $(HAVE_GMP),-DHAVE_GMP) examples/multiply.c \
	  -o $(BUILD_DIR)/multiply $(LDFLAGS) -L$(TARGET_DIR) -Wl,-rpath,$(TARGET_DIR) -lbigmul $(if $(HAVE_GMP),-lgmp)
	@$(BUILD_DIR)/multiply

# Aligned loops keep the smallest rows from moving with unrelated edits.
$(BENCH): $(BENCH_SOURCES) $(wildcard bench/c/*.h) include/bigmul.h make/bench.mk
	@mkdir -p $(BUILD_DIR)
	@$(CC) $(CPPFLAGS) $(CFLAGS) $(BENCH_CFLAGS) -falign-loops=64 -D_GNU_SOURCE \
	  -DDEFAULT_LIBRARY='"$(TARGET_DIR)/libbigmul.so"' $(BENCH_SOURCES) -o $@ $(LDFLAGS) -ldl -lm

bench-build: lib $(BENCH) ## Build the benchmark as build/bigmul-bench

bench: bench-build ## Time bigmul against GMP; ARGS=--help lists the options
	@$(BENCH) $(ARGS)
