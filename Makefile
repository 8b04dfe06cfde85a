# `make help` lists the targets. Each file in make/ adds those of one topic.

CARGO ?= cargo
CFLAGS ?= -O2
BUILD_DIR ?= build

# Any path may hold spaces, so recipes quote them, and nothing uses $(abspath), which splits there.
absolute = $(if $(filter /%,$(firstword $1)),$1,$(CURDIR)/$1)
TARGET_ROOT := $(call absolute,$(or $(CARGO_TARGET_DIR),target))
TARGET_DIR := $(TARGET_ROOT)/$(if $(CARGO_BUILD_TARGET),$(CARGO_BUILD_TARGET)/)release

HAVE_GMP ?= $(shell $(CC) $(CPPFLAGS) -E -include gmp.h -x c /dev/null >/dev/null 2>&1 && echo yes)

.PHONY: all lib header help clean distclean

all: lib ## The default: the same as lib

lib: ## Build the libraries into target/release
	$(CARGO) build --release
	@cd "$(TARGET_DIR)" && if [ -e libbigmul.so ] && [ ! -e libbigmul.so.0 ]; then ln -s libbigmul.so libbigmul.so.0; fi

header: ## Refresh include/bigmul.h from src/ffi
	cp "$$($(CARGO) check -p bigmul --features header --message-format=json-render-diagnostics \
	  | sed -n 's/.*"out_dir":"\([^"]*\/bigmul-[0-9a-f]*\/out\)".*/\1/p')/bigmul.h" include/bigmul.h

clean: ## Remove everything built
	$(CARGO) clean
	rm -rf "$(BUILD_DIR)"

distclean: clean ## The same, and the fuzzer's build; its corpus and findings stay
	rm -rf fuzz/target fuzz/coverage

help: ## List the targets
	@sed -n 's/^\([a-z0-9-]*\):.*## \(.*\)/\1|\2/p' $(MAKEFILE_LIST) \
	  | awk -F'|' '{ printf "  %-18s %s\n", $$1, $$2 }'

include $(wildcard make/*.mk)
