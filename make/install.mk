# Installing and packing. docs/install.md lists the files.

# GNU's lower-case names count only on the command line, the upper-case ones in the environment too.
PREFIX ?= /usr/local
BINDIR ?= $(exec_prefix)/bin
LIBDIR ?= $(exec_prefix)/lib
INCLUDEDIR ?= $(prefix)/include
DOCDIR ?= $(datarootdir)/doc/bigmul

prefix = $(PREFIX)
exec_prefix = $(prefix)
datarootdir = $(prefix)/share
bindir = $(BINDIR)
libdir = $(LIBDIR)
includedir = $(INCLUDEDIR)
docdir = $(DOCDIR)

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
DIST_NAME = bigmul-$(VERSION)-$(shell uname -m)-linux

# Under sudo, cargo is seldom on the PATH; then what `make` has built is installed.
LIB_IF_CARGO := $(if $(shell command -v $(firstword $(CARGO))),lib)

INSTALLER = VERSION="$(VERSION)" TARGET_DIR="$(TARGET_DIR)" HAVE_GMP="$(HAVE_GMP)" sh packaging/install.sh
INSTALL_PATHS = DESTDIR="$(DESTDIR)" PREFIX="$(prefix)" BINDIR="$(bindir)" LIBDIR="$(libdir)" \
  INCLUDEDIR="$(includedir)" DOCDIR="$(docdir)"

.PHONY: install install-strip uninstall dist

install: $(LIB_IF_CARGO) ## Install under prefix (/usr/local); takes libdir, DESTDIR and the like
	@$(INSTALL_PATHS) $(INSTALLER) install

install-strip: $(LIB_IF_CARGO) ## The same, with the shared libraries stripped
	@$(INSTALL_PATHS) $(INSTALLER) install-strip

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
