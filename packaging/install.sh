#!/bin/sh
# Usage: install.sh install|install-strip|uninstall
#
# Run by make/install.mk, which sets the variables. With RELOCATABLE=yes no installed file names
# the prefix, so the tree works wherever it is moved.
set -eu

action=$1
source_dir=$(dirname "$0")/..
: "${VERSION:?}" "${TARGET_DIR:?}" "${DESTDIR=}" "${RELOCATABLE=}" "${HAVE_GMP=}"
# The number in the SONAMEs, which the build scripts set.
abi=0

fail() {
  echo "make $action: $*" >&2
  exit 1
}

for directory in "${PREFIX:-/}" "$BINDIR" "$LIBDIR" "$INCLUDEDIR" "$DOCDIR"; do
  case $directory in
    *[\"\'\\\$\`\|\&\;:,#]*) fail "pkg-config, CMake or the loader cannot take the path '$directory'" ;;
    /*) ;;
    *) fail "the prefix and the directories under it must be absolute paths, and '$directory' is not" ;;
  esac
done
cmake_dir=$LIBDIR/cmake/bigmul

# relative FROM TO: neither need exist. Only GNU's realpath could do this, and musl systems lack it.
relative() {
  awk -v from="$1" -v to="$2" '
    function names(path, kept,    all, total, count, i) {
      total = split(path, all, "/")
      for (i = 1; i <= total; i++)
        if (all[i] == "..") count -= (count > 0)
        else if (all[i] != "" && all[i] != ".") kept[++count] = all[i]
      return count + 0
    }
    BEGIN {
      ups = names(from, source); downs = names(to, target)
      for (shared = 0; shared < ups && shared < downs; shared++)
        if (source[shared + 1] "" != target[shared + 1] "") break
      for (i = shared + 1; i <= ups; i++) path = path "/.."
      for (i = shared + 1; i <= downs; i++) path = path "/" target[i]
      print (path == "" ? "." : substr(path, 2))
    }'
}

# GMP has had a gmp.pc since 6.2. Beside an older one, bigmul-gmp.pc can only name the library.
gmp_package=gmp gmp_flag=
pkg_config=${PKG_CONFIG:-pkg-config}
if [ -n "$HAVE_GMP" ] && command -v "$pkg_config" >/dev/null && ! "$pkg_config" --exists gmp; then
  gmp_package= gmp_flag=" -lgmp"
fi

# pc_path DIRECTORY: as a pkg-config file writes it.
pc_path() {
  case $1 in
    "$PREFIX"/*) echo "\${prefix}${1#"$PREFIX"}" ;;
    *) echo "$1" ;;
  esac | sed 's/ /\\\\ /g'
}

# fill TEMPLATE OUTPUT
fill() {
  pc_prefix=$(pc_path "$PREFIX")
  [ -z "$RELOCATABLE" ] || pc_prefix="\${pcfiledir}/$(relative "$LIBDIR/pkgconfig" "$PREFIX")"
  sed -e "s|@VERSION@|$VERSION|g" -e "s|@ABI@|$abi|g" \
    -e "s|@GMP_PACKAGE@|$gmp_package|" -e "s|@GMP_FLAG@|$gmp_flag|" \
    -e "s|@PC_PREFIX@|$pc_prefix|" \
    -e "s|@PC_LIBDIR@|$(pc_path "$LIBDIR")|" \
    -e "s|@PC_INCLUDEDIR@|$(pc_path "$INCLUDEDIR")|" \
    -e "s|@BINDIR_TO_LIBDIR@|$(relative "$BINDIR" "$LIBDIR")|" \
    -e "s|@LIBDIR_TO_INCLUDEDIR@|$(relative "$LIBDIR" "$INCLUDEDIR")|" \
    "$1" >"$2"
}

# place KIND SOURCE DESTINATION
place() {
  kind=$1 from=$2 to=$DESTDIR$3
  if [ "$action" = uninstall ]; then
    rm -fv "$to"
    return
  fi
  echo "$to"
  mkdir -p "$(dirname "$to")"
  # Renamed into place, so that running programs keep the old file and none sees half a new one.
  unfinished=$to.new
  rm -f "$unfinished"
  case $kind in
    link) ln -s "$from" "$unfinished" ;;
    data) install -m 644 "$from" "$unfinished" ;;
    shared)
      install -m 755 "$from" "$unfinished"
      [ "$action" != install-strip ] || "${STRIP:-strip}" --strip-unneeded "$unfinished"
      ;;
    archive) sh "$source_dir/packaging/clean-archive.sh" "$from" "$unfinished" ;;
    template) fill "$from" "$unfinished" ;;
    script) fill "$from" "$unfinished" && chmod 755 "$unfinished" ;;
  esac
  mv -f "$unfinished" "$to"
}

has_shared=yes
if [ "$action" != uninstall ]; then
  # For a target that links its C library statically, as musl's do, cargo builds only the archives.
  if [ ! -e "$TARGET_DIR/libbigmul.so" ] && [ ! -e "$TARGET_DIR/libbigmul_gmp.so" ]; then has_shared=; fi
  for file in libbigmul.a libbigmul_gmp.a ${has_shared:+libbigmul.so libbigmul_gmp.so}; do
    [ -f "$TARGET_DIR/$file" ] || fail "$TARGET_DIR/$file is missing: run 'make' first, with cargo on the PATH"
  done
  [ -n "$has_shared" ] || echo "make $action: cargo built no shared libraries, so they and bigmul-run are left out" >&2
  umask 022
  unfinished=
  trap 'rm -f "$unfinished"' EXIT
fi

for library in libbigmul libbigmul_gmp; do
  place archive "$TARGET_DIR/$library.a" "$LIBDIR/$library.a"
  [ -n "$has_shared" ] || continue
  place shared "$TARGET_DIR/$library.so" "$LIBDIR/$library.so.$VERSION"
  place link "$library.so.$VERSION" "$LIBDIR/$library.so.$abi"
  place link "$library.so.$abi" "$LIBDIR/$library.so"
done
for file in bigmul.h bigmul_gmp.h bigmul_mpn.h; do
  place data "$source_dir/include/$file" "$INCLUDEDIR/$file"
done
for file in bigmul.pc bigmul-gmp.pc; do
  place template "$source_dir/packaging/$file.in" "$LIBDIR/pkgconfig/$file"
done
for file in bigmul-config.cmake bigmul-config-version.cmake; do
  place template "$source_dir/packaging/$file.in" "$cmake_dir/$file"
done
[ -z "$has_shared" ] || place script "$source_dir/packaging/bigmul-run.in" "$BINDIR/bigmul-run"
for file in README.md LICENSE-APACHE LICENSE-MIT; do
  place data "$source_dir/$file" "$DOCDIR/$file"
done
for file in "$source_dir"/docs/*; do
  [ ! -f "$file" ] || place data "$file" "$DOCDIR/docs/${file##*/}"
done

if [ "$action" = uninstall ]; then
  for directory in "$cmake_dir" "$DOCDIR/docs" "$DOCDIR"; do
    [ ! -d "$DESTDIR$directory" ] || rmdir --ignore-fail-on-non-empty "$DESTDIR$directory"
  done
fi
