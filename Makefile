# `make help` lists the targets. Each file in make/ adds those of one topic.

CARGO ?= cargo
CFLAGS ?= -O2
BUILD_DIR ?= build
TARGET_DIR := $(abspath $(or $(CARGO_TARGET_DIR),target))/release
HAVE_GMP ?= $(shell $(CC) $(CPPFLAGS) -E -include gmp.h -x c /dev/null >/dev/null 2>&1 && echo yes)

.PHONY: lib header help clean

lib: ## Build the libraries into target/release
	$(CARGO) build --release
	@ln -sf libbigmul.so $(TARGET_DIR)/libbigmul.so.0

header: ## Refresh include/bigmul.h from src/ffi
	cp "$$($(CARGO) check -p bigmul --message-format=json-render-diagnostics \
	  | sed -n 's/.*"out_dir":"\([^"]*\/bigmul-[0-9a-f]*\/out\)".*/\1/p')/bigmul.h" include/bigmul.h

clean: ## Remove everything built
	$(CARGO) clean
	rm -rf $(BUILD_DIR)

help: ## List the targets
	@sed -n 's/^\([a-z0-9-]*\):.*## \(.*\)/\1|\2/p' $(MAKEFILE_LIST) \
	  | awk -F'|' '{ printf "  %-18s %s\n", $$1, $$2 }'

include $(wildcard make/*.mk)
