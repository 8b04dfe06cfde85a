# `make help` lists the targets. Each file in make/ adds those of one topic.

CARGO ?= cargo
CFLAGS ?= -O2
BUILD_DIR ?= build

# Any path may hold spaces, so recipes quote them, and nothing uses $(abspath), which splits there.
absolute = $(if $(filter /%,$(firstword $1)),$1,$(CURDIR)/$1)
TARGET_ROOT := $(call absolute,$(or $(CARGO_TARGET_DIR),target))
TARGET_SUBDIR := $(if $(CARGO_BUILD_TARGET),/$(CARGO_BUILD_TARGET))
TARGET_DIR := $(TARGET_ROOT)$(TARGET_SUBDIR)/release

# The recipes keep to what macOS has: GNU make 3.81, and BSD's tools.
ON_MACOS := $(filter Darwin,$(shell uname -s))
SHARED_LIBRARY := libbigmul.$(if $(ON_MACOS),dylib,so)

# The laboratory is the benchmark, its plotter and the tuner. It is left out by default where it
# might not match the libraries: in a cross build that names no C compiler, or with a TARGET_DIR.
LACKS_CROSS_CC := $(and $(CARGO_BUILD_TARGET),$(filter default,$(origin CC)))
WITH_LAB ?= $(if $(LACKS_CROSS_CC)$(filter command,$(origin TARGET_DIR)),no,yes)
LAB_DIR := $(BUILD_DIR)$(TARGET_SUBDIR)
ifneq ($(filter-out yes no,$(WITH_LAB)),)
$(error WITH_LAB must be yes or no, not '$(WITH_LAB)')
endif
PRODUCTS := lib $(if $(filter yes,$(WITH_LAB)),lab)

HAVE_GMP ?= $(shell $(CC) $(CPPFLAGS) -E -include gmp.h -x c /dev/null >/dev/null 2>&1 && echo yes)

.PHONY: all lib header help clean distclean

all: $(PRODUCTS) ## The default: lib, and lab unless WITH_LAB=no

# The drop-in is for Linux alone.
lib: ## Build the libraries and bigmul-run into target/release
	$(CARGO) build --release$(if $(ON_MACOS), -p bigmul)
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
