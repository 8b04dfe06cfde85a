#!/bin/sh
# Usage: install.sh install|install-strip|uninstall
#
# Run by make/install.mk, which sets the variables. With RELOCATABLE=yes no installed file names
# the prefix, so the tree works wherever it is moved. LAB_DIR holds the laboratory's programs, and
# is empty if they are not wanted.
set -eu

action=$1
source_dir=$(dirname "$0")/..
: "${VERSION:?}" "${TARGET_DIR:?}" "${DESTDIR=}" "${RELOCATABLE=}" "${HAVE_GMP=}" "${ON_MACOS=}" "${LAB_DIR=}"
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
# The programs find their libraries and each other in their own directory, whatever BINDIR is.
program_dir=$LIBDIR/bigmul

# The endings of a shared library's three names. The drop-in is for Linux alone.
if [ -n "$ON_MACOS" ]; then
  plain=dylib with_abi=$abi.dylib with_version=$VERSION.dylib libraries=libbigmul
else
  plain=so with_abi=so.$abi with_version=so.$VERSION libraries="libbigmul libbigmul_gmp"
fi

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

# A program that links a dylib records its install name, and later loads it from there.
dylib_dir=$LIBDIR
[ -z "$RELOCATABLE" ] || dylib_dir=@rpath

# finish_binary FILE [INSTALL_NAME]
finish_binary() {
  if [ -z "$ON_MACOS" ]; then
    [ "$action" != install-strip ] || "${STRIP:-strip}" --strip-unneeded "$1"
    return
  fi
  [ -z "${2-}" ] || "${INSTALL_NAME_TOOL:-install_name_tool}" -id "$2" "$1"
  [ "$action" != install-strip ] || "${STRIP:-strip}" -x "$1"
  # Either edit may void the signature, without which Apple's CPUs run no code.
  "${CODESIGN:-codesign}" --force --sign - "$1"
}

# fill TEMPLATE OUTPUT
fill() {
  pc_prefix=$(pc_path "$PREFIX")
  [ -z "$RELOCATABLE" ] || pc_prefix="\${pcfiledir}/$(relative "$LIBDIR/pkgconfig" "$PREFIX")"
  sed -e "s|@VERSION@|$VERSION|g" -e "s|@ABI@|$abi|g" \
    -e "s|@WITH_VERSION@|$with_version|" -e "s|@WITH_ABI@|$with_abi|" \
    -e "s|@SONAME_DIR@|${ON_MACOS:+$dylib_dir/}|" \
    -e "s|@GMP_PACKAGE@|$gmp_package|" -e "s|@GMP_FLAG@|$gmp_flag|" \
    -e "s|@PC_PREFIX@|$pc_prefix|" \
    -e "s|@PC_LIBDIR@|$(pc_path "$LIBDIR")|" \
    -e "s|@PC_INCLUDEDIR@|$(pc_path "$INCLUDEDIR")|" \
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
    shared | program)
      install -m 755 "$from" "$unfinished"
      install_name=
      [ "$kind" = program ] || install_name=$dylib_dir/libbigmul.$with_abi
      finish_binary "$unfinished" "$install_name"
      ;;
    archive)
      # Cleaning takes GNU's binutils.
      if [ -n "$ON_MACOS" ]; then
        install -m 644 "$from" "$unfinished"
      else
        sh "$source_dir/packaging/clean-archive.sh" "$from" "$unfinished"
      fi
      ;;
    template) fill "$from" "$unfinished" ;;
  esac
  mv -f "$unfinished" "$to"
}

# place_program DIRECTORY NAME
place_program() {
  place program "$1/$2" "$program_dir/$2"
  way=$(relative "$BINDIR" "$program_dir")
  [ "$way" = . ] || place link "$way/$2" "$BINDIR/$2"
}

require_built() {
  [ -f "$TARGET_DIR/$1" ] || fail "$TARGET_DIR/$1 is missing: run 'make' first, with cargo on the PATH"
}

has_shared=yes has_launcher=yes programs="bigmul-bench bigmul-plot bigmul-tune"
[ -z "$ON_MACOS" ] || has_launcher=
if [ "$action" != uninstall ]; then
  # For a target that links its C library statically, as musl's do, cargo builds only the archives.
  if [ ! -e "$TARGET_DIR/libbigmul.$plain" ] && [ ! -e "$TARGET_DIR/libbigmul_gmp.$plain" ]; then has_shared=; fi
  for library in $libraries; do
    require_built "$library.a"
    [ -z "$has_shared" ] || require_built "$library.$plain"
  done
  if [ -z "$has_shared" ]; then
    echo "make $action: cargo built no shared libraries, so they, bigmul-run and the benchmark are left out" >&2
    has_launcher= programs=bigmul-tune
  fi
  [ -z "$has_launcher" ] || require_built bigmul-run
  wanted=${LAB_DIR:+$programs} programs=
  for program in $wanted; do
    if [ -f "$LAB_DIR/$program" ]; then
      programs="$programs $program"
    else
      echo "make $action: $LAB_DIR/$program is left out, since 'make' has not built it" >&2
    fi
  done
  umask 022
  unfinished=
  trap 'rm -f "$unfinished"' EXIT
fi

for library in $libraries; do
  place archive "$TARGET_DIR/$library.a" "$LIBDIR/$library.a"
  [ -n "$has_shared" ] || continue
  place shared "$TARGET_DIR/$library.$plain" "$LIBDIR/$library.$with_version"
  place link "$library.$with_version" "$LIBDIR/$library.$with_abi"
  place link "$library.$with_abi" "$LIBDIR/$library.$plain"
done
for program in $programs; do
  [ "$program" != bigmul-bench ] || place link "../libbigmul.$with_abi" "$program_dir/libbigmul.$plain"
  place_program "$LAB_DIR" "$program"
done
if [ -n "$has_launcher" ]; then
  place link "../libbigmul_gmp.$with_abi" "$program_dir/libbigmul_gmp.$plain"
  place_program "$TARGET_DIR" bigmul-run
fi
for file in "$source_dir"/include/*.h*; do
  place data "$file" "$INCLUDEDIR/${file##*/}"
done
place template "$source_dir/packaging/bigmul.pc.in" "$LIBDIR/pkgconfig/bigmul.pc"
[ -n "$ON_MACOS" ] || place template "$source_dir/packaging/bigmul-gmp.pc.in" "$LIBDIR/pkgconfig/bigmul-gmp.pc"
for file in bigmul-config.cmake bigmul-config-version.cmake; do
  place template "$source_dir/packaging/$file.in" "$cmake_dir/$file"
done
for file in README.md LICENSE-APACHE LICENSE-MIT; do
  place data "$source_dir/$file" "$DOCDIR/$file"
done
for file in "$source_dir"/docs/*; do
  [ ! -f "$file" ] || place data "$file" "$DOCDIR/docs/${file##*/}"
done

if [ "$action" = uninstall ]; then
  for directory in "$cmake_dir" "$program_dir" "$DOCDIR/docs" "$DOCDIR"; do
    [ ! -d "$DESTDIR$directory" ] || [ -n "$(ls -A "$DESTDIR$directory")" ] || rmdir "$DESTDIR$directory"
  done
fi
