# Installing and packing. docs/install.md lists the files.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DOCDIR ?= $(PREFIX)/share/doc/bigmul

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
DIST_NAME = bigmul-$(VERSION)-$(shell uname -m)-linux

# Under sudo, cargo is seldom on the PATH; then what `make` has built is installed.
LIB_IF_CARGO := $(if $(shell command -v $(firstword $(CARGO))),lib)

INSTALLER = VERSION="$(VERSION)" TARGET_DIR="$(TARGET_DIR)" sh packaging/install.sh
INSTALL_PATHS = DESTDIR="$(DESTDIR)" PREFIX="$(PREFIX)" BINDIR="$(BINDIR)" LIBDIR="$(LIBDIR)" \
  INCLUDEDIR="$(INCLUDEDIR)" DOCDIR="$(DOCDIR)"

.PHONY: install uninstall dist

install: $(LIB_IF_CARGO) ## Install under PREFIX (/usr/local); takes LIBDIR and DESTDIR
	@$(INSTALL_PATHS) $(INSTALLER) install

uninstall: ## Remove what `make install` put there, given the same variables
	@$(INSTALL_PATHS) $(INSTALLER) uninstall

dist: lib ## Pack a relocatable tarball into build/
	@rm -rf "$(BUILD_DIR)/dist"
	@top=/$(DIST_NAME); DESTDIR="$(BUILD_DIR)/dist" RELOCATABLE=yes PREFIX=$$top BINDIR=$$top/bin \
	  LIBDIR=$$top/lib INCLUDEDIR=$$top/include DOCDIR=$$top/share/doc/bigmul \
	  $(INSTALLER) install >/dev/null
	@tar --sort=name --owner=0 --group=0 --numeric-owner -C "$(BUILD_DIR)/dist" \
	  -czf "$(BUILD_DIR)/$(DIST_NAME).tar.gz" $(DIST_NAME)
	@rm -rf "$(BUILD_DIR)/dist"
	@echo "$(BUILD_DIR)/$(DIST_NAME).tar.gz"
