# Other systems and CPUs, built and tested from x86-64 Linux; see docs/platforms.md.

.PHONY: test-aarch64 test-aarch64-quick test-windows test-windows-quick test-musl test-riscv64
.PHONY: test-ppc64le check-platforms

# The prefix of a Rust toolchain that has the standard libraries of these targets, or their source,
# if the usual one lacks them.
AARCH64_RUST ?=
CROSS_RUST ?= $(AARCH64_RUST)
CROSS_DIR = $(TARGET_ROOT)/cross

AARCH64 := aarch64-unknown-linux-gnu
AARCH64_RUNNER ?= qemu-aarch64 -L /usr/aarch64-linux-gnu
RISCV64_RUNNER ?= qemu-riscv64 -L /usr/riscv64-linux-gnu
PPC64LE_RUNNER ?= qemu-ppc64le -L /usr/powerpc64le-linux-gnu
WINE ?= wine
WINESERVER ?= wineserver

# Each platform's target, its C compiler, and what runs its programs.
aarch64.target = $(AARCH64)
aarch64.linker = aarch64-linux-gnu-gcc
aarch64.runner = $(AARCH64_RUNNER)
riscv64.target = riscv64gc-unknown-linux-gnu
riscv64.linker = riscv64-linux-gnu-gcc
riscv64.runner = $(RISCV64_RUNNER)
ppc64le.target = powerpc64le-unknown-linux-gnu
ppc64le.linker = powerpc64le-linux-gnu-gcc
ppc64le.runner = $(PPC64LE_RUNNER)
musl.target = x86_64-unknown-linux-musl
musl.linker = musl-gcc
# As on Alpine. With a static C library, Rust would say that it makes no shared ones.
musl.lint_flags = --config 'target.$(musl.target).rustflags=["-Ctarget-feature=-crt-static"]'
windows.target = x86_64-pc-windows-gnu
windows.linker = x86_64-w64-mingw32-gcc
windows.runner = $(WINE)
msvc.target = x86_64-pc-windows-msvc
macos-arm.target = aarch64-apple-darwin
macos-x86.target = x86_64-apple-darwin

# A standard library that the toolchain lacks is built from source, unoptimised to save time. That
# takes an unstable flag. All targets allow those, or each change between them would rebuild cbindgen.
BUILD_STD = -Zbuild-std=std,panic_abort --config 'profile.release.package."*".opt-level=0'
cross_tool = RUSTC_BOOTSTRAP=1 $(if $(CROSS_RUST),PATH="$(CROSS_RUST)/bin:$$PATH" $1,$2)
has_std = $(shell test -d "$$($(call cross_tool,rustc,rustc) --print target-libdir --target $1)" && echo yes)

# $(call cross_cargo,PLATFORM,COMMAND) and $(call cross_harness,PLATFORM) take further arguments.
cross_cargo = $(call cross_tool,cargo,$(CARGO)) $2 --target $($1.target) --target-dir "$(CROSS_DIR)" \
  $(if $(call has_std,$($1.target)),,$(BUILD_STD)) \
  $(if $($1.linker),--config 'target.$($1.target).linker="$($1.linker)"') \
  $(if $($1.runner),--config 'target.$($1.target).runner="$($1.runner)"')
cross_harness = $(HARNESS) --target $($1.target) --runner '$($1.runner)' \
  --library-dir "$(CROSS_DIR)/$($1.target)/release"

LINTS := $(addsuffix -lint,aarch64 riscv64 ppc64le musl windows msvc macos-arm macos-x86)
LIBRARIES := $(addsuffix -lib,aarch64 riscv64 ppc64le windows)
.PHONY: $(LINTS) $(LIBRARIES) musl-lib

$(LINTS): %-lint:
	$(call cross_cargo,$*,clippy) --release --all-features $($*.lint_flags) -- -D warnings

$(LIBRARIES): %-lib:
	$(call cross_cargo,$*,build) --release -p bigmul

# A shared library would need an unwinder for musl, which Debian lacks.
musl-lib:
	$(call cross_cargo,musl,rustc) --release -p bigmul --crate-type staticlib

aarch64-lib: aarch64-lint

# ppc64le stands for the CPUs that have no back end and no stable assembly.
check-platforms: msvc-lint macos-arm-lint macos-x86-lint ppc64le-lint ## Lint for MSVC, macOS and ppc64le

test-aarch64: aarch64-lib ## Cross-build for aarch64; run the Rust tests and the harness under qemu
	$(call cross_cargo,aarch64,test) -p bigmul
	$(call cross_harness,aarch64) --quick $(ARGS)

test-aarch64-quick: aarch64-lib ## The part of test-aarch64 that CI runs
	$(call cross_harness,aarch64) --quick $(EMULATED_SUITES)

test-riscv64: riscv64-lint riscv64-lib ## Cross-build for riscv64; run the harness under qemu
	$(call cross_harness,riscv64) --quick $(ARGS)

test-ppc64le: ppc64le-lint ppc64le-lib ## Cross-build for ppc64le; run the harness under qemu
	$(call cross_harness,ppc64le) --quick $(ARGS)

test-musl: musl-lint musl-lib ## Build the archive for musl; run the harness
	$(call cross_harness,musl) --static --quick $(ARGS)

# Debian's Wine cannot start if Linux happens to put its heap where Windows keeps a fixed page. So its
# addresses are not randomised, where the system allows that.
FIXED_ADDRESSES = $(shell setarch -R true 2>/dev/null && echo setarch -R)
WINDOWS_HARNESS = $(FIXED_ADDRESSES) $(call cross_harness,windows)

# Wine gets a prefix of our own, without .NET, a browser, a debugger or menus. Its server is started
# first, since its services would otherwise hold the pipes of the first program that runs.
IN_WINE = set -e; export WINEPREFIX="$(CROSS_DIR)/wine" WINEDEBUG=-all,err+virtual WINEARCH=win64 \
    LC_ALL=C.UTF-8 WINEDLLOVERRIDES='mscoree,mshtml,winedbg.exe,winemenubuilder.exe='; \
  mkdir -p "$$WINEPREFIX"; trap '$(WINESERVER) --kill || true' EXIT; \
  { $(WINESERVER) --persistent && $(FIXED_ADDRESSES) $(WINE) wineboot; } >"$$WINEPREFIX.log" 2>&1 </dev/null \
    || { cat "$$WINEPREFIX.log"; exit 1; }

# The first run on each back end. The others need only one, and so test the archive too.
WINDOWS_KERNEL_SUITES = every_kernel overlaps registers unwinding
WINDOWS_SYSTEM_SUITES = microsoft_windows small_stack/every_operation \
  primitives/bad_arguments_name_the_cause_and_abort \
  concurrency/large_products_use_the_workers_that_were_asked_for

test-windows: windows-lint windows-lib ## Cross-build for Windows; run the harness under Wine
	$(IN_WINE); \
	$(WINDOWS_HARNESS) $(ARGS); \
	$(WINDOWS_HARNESS) --static --quick --isa portable known_answers $(WINDOWS_SYSTEM_SUITES)

test-windows-quick: windows-lib ## The part of test-windows that CI runs
	$(IN_WINE); \
	$(WINDOWS_HARNESS) --quick $(WINDOWS_KERNEL_SUITES); \
	$(WINDOWS_HARNESS) --static --quick --isa portable known_answers $(WINDOWS_SYSTEM_SUITES)
