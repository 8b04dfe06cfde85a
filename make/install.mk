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
DIST_NAME = bigmul-$(VERSION)-$(shell uname -m)-$(if $(ON_MACOS),macos,linux)

# Under sudo, cargo is seldom on the PATH; then what `make` has built is installed.
PRODUCTS_IF_CARGO := $(if $(shell command -v $(firstword $(CARGO))),$(PRODUCTS))

INSTALLER = VERSION="$(VERSION)" TARGET_DIR="$(TARGET_DIR)" HAVE_GMP="$(HAVE_GMP)" ON_MACOS="$(ON_MACOS)" \
  sh packaging/install.sh
LAB_IF_WANTED = $(if $(filter lab,$(PRODUCTS)),$(LAB_DIR))
INSTALL_PATHS = DESTDIR="$(DESTDIR)" PREFIX="$(prefix)" BINDIR="$(bindir)" LIBDIR="$(libdir)" \
  INCLUDEDIR="$(includedir)" DOCDIR="$(docdir)" LAB_DIR="$(LAB_IF_WANTED)"

.PHONY: install install-strip uninstall dist

install: $(PRODUCTS_IF_CARGO) ## Install under prefix (/usr/local); takes libdir, DESTDIR and the like
	@$(INSTALL_PATHS) $(INSTALLER) install

install-strip: $(PRODUCTS_IF_CARGO) ## The same, with the shared libraries and the programs stripped
	@$(INSTALL_PATHS) $(INSTALLER) install-strip

uninstall: ## Remove what `make install` put there, given the same variables
	@$(INSTALL_PATHS) $(INSTALLER) uninstall

# Files belong to root. On macOS, tar would also add a ._ file for each that has extended attributes.
GNU_TAR := tar --sort=name --owner=0 --group=0
BSD_TAR := COPYFILE_DISABLE=1 tar --no-xattrs --uid 0 --gid 0

# $(call pack,DIRECTORY,LAB_DIR) writes the tarball there.
pack = top=/$(DIST_NAME) && rm -rf "$1/dist" && \
  DESTDIR="$1/dist" RELOCATABLE=yes PREFIX=$$top BINDIR=$$top/bin LIBDIR=$$top/lib \
  INCLUDEDIR=$$top/include DOCDIR=$$top/share/doc/bigmul LAB_DIR="$2" $(INSTALLER) install >/dev/null && \
  $(if $(ON_MACOS),$(BSD_TAR),$(GNU_TAR)) --numeric-owner -C "$1/dist" \
  -czf "$1/$(DIST_NAME).tar.gz" $(DIST_NAME) && rm -rf "$1/dist"

dist: $(PRODUCTS) ## Pack a relocatable tarball into build/
	@$(call pack,$(BUILD_DIR),$(LAB_IF_WANTED))
	@echo "$(BUILD_DIR)/$(DIST_NAME).tar.gz"
