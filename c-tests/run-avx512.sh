#!/usr/bin/env bash
# Usage: run-avx512.sh PROGRAM [ARGUMENT...]
#        run-avx512.sh --packages | --prepare
#
# Runs an x86-64 Linux program on an Ice Lake that Bochs emulates, with one CPU, 1 GiB and no network
# or standard input. The program, each argument that is a file, their libraries and the BIGMUL_*
# variables go along. Exits with the program's status, or with 125 if the emulator fails.
#
# The first run fetches a kernel and builds Bochs, both from Debian; --prepare does only that.
# --packages lists the Debian packages that must be installed.
#
# AVX512_CACHE    where Bochs and the kernel are kept
# AVX512_TIMEOUT  the seconds after which the emulator is stopped
# AVX512_FILES    more files to take along, separated by colons
set -euo pipefail

packages=(bochsbios cpio debian-archive-keyring g++ genisoimage isolinux make syslinux-common vgabios xz-utils)
cache=$(realpath -m "${AVX512_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/bigmul/avx512}")
timeout=${AVX512_TIMEOUT:-1800}

fail() {
  echo "run-avx512.sh: $*" >&2
  exit 125
}

check_packages() {
  local package missing=()
  [[ $(uname -m) == x86_64 ]] && command -v apt-get >/dev/null || fail "emulating AVX-512 needs Debian on x86-64"
  for package in "${packages[@]}"; do
    [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} == 0)) || fail "first run: sudo apt-get install --no-install-recommends ${missing[*]}"
}

# Unpacks a kernel and a shell for the guest, and installs neither.
fetch_kernel() (
  cd "$work"
  kernel=$(apt-cache depends linux-image-cloud-amd64 | awk '/Depends/ && !seen++ { print $2 }') &&
    apt-get -qq download busybox-static "$kernel" 2>log ||
    { cat log 2>/dev/null || true; fail "cannot fetch Debian's kernel; try 'sudo apt-get update'"; }
  for deb in *.deb; do dpkg -x "$deb" unpacked; done
  mv "$(find unpacked -type f -path '*/bin/busybox')" "$cache/"
  mv unpacked/boot/vmlinuz-* "$cache/vmlinuz"
)

# Debian 12's Bochs 2.7 gets the carry of ADOX wrong, so this builds Debian 13's Bochs 3.0. It keeps
# package lists of its own, and leaves the system's alone.
build_bochs() (
  echo "Building Bochs into $cache, which takes some minutes once."
  cd "$work"
  mkdir -p lists/partial
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
  [[ $mirror ]] || fail "apt knows no Debian mirror; try 'sudo apt-get update'"
  echo "deb-src [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror trixie main" >source.list
  apt=(apt-get -qq -o Dir::Etc::SourceList="$work/source.list" -o Dir::Etc::SourceParts=/dev/null
    -o Dir::State::Lists="$work/lists" -o Dir::Cache="$work")
  { "${apt[@]}" update && "${apt[@]}" source --download-only --tar-only bochs; } >log 2>&1 ||
    { tail log; fail "cannot fetch the source of Bochs"; }
  tar xf bochs_*.orig.tar.xz
  cd bochs-*/
  {
    CXXFLAGS=-O2 ./configure --with-nogui --enable-x86-64 --enable-cpu-level=6 --enable-avx --enable-evex \
      --enable-pci --enable-all-optimizations --disable-docbook --disable-readline --disable-plugins &&
      MAKEFLAGS= make -j"$(nproc)" bochs
  } >log 2>&1 || { tail log; fail "cannot build Bochs"; }
  mv bochs "$cache/"
)

# Copies a file and the libraries that it needs to the same paths in the guest.
take_along() {
  local file libraries
  mapfile -t libraries < <(ldd "$1" 2>/dev/null | sed -n 's/^\t\(.* => \)\?\(.*\/.*\) (0x.*/\2/p')
  for file in "$1" "${libraries[@]}"; do
    [[ $file == /* ]] || file=$PWD/$file
    mkdir -p "$guest${file%/*}"
    cp -L "$file" "$guest$file"
  done
}

quoted() {
  local word
  for word; do printf "'%s' " "${word//\'/\'\\\'\'}"; done
}

# The guest's only process runs the command. Its output, errors and status each leave by a serial port.
write_init() {
  local name
  cat <<'END'
#!/busybox sh
/busybox mount -t devtmpfs dev /dev
/busybox mount -t proc proc /proc
/busybox mount -t sysfs sys /sys
exec 3>/dev/ttyS1 4>/dev/ttyS2 5>/dev/ttyS3
for fd in 3 4 5; do /busybox stty raw 115200 <&$fd; done
END
  for name in "${!BIGMUL_@}" ${LD_LIBRARY_PATH:+LD_LIBRARY_PATH}; do
    echo "export $name=$(quoted "${!name}")"
  done
  echo "cd $(quoted "$PWD")"
  echo "$(quoted "$@") </dev/null >&3 2>&4"
  cat <<'END'
echo $? >&5
# Closing a port waits for its output.
exec 3>&- 4>&- 5>&-
/busybox poweroff -f
END
}

make_boot_disc() {
  local file more_files
  IFS=: read -ra more_files <<<"${AVX512_FILES:-}"
  mkdir -p "$guest"/{dev,proc,sys,tmp} "$guest$PWD" "$work/disc"
  # glibc loads libgcc by name, to cancel a thread or to walk its stack, and looks for the loader by
  # name in a new namespace.
  for file in "$@" "${more_files[@]}" /lib/x86_64-linux-gnu/{libgcc_s.so.1,ld-linux-x86-64.so.2}; do
    [[ ! -f $file ]] || take_along "$file"
  done
  cp "$cache/busybox" "$guest/"
  write_init "$@" >"$guest/init"
  chmod +x "$guest/init"

  (cd "$guest" && find . | cpio -o -H newc --quiet) >"$work/disc/initrd"
  cp "$cache/vmlinuz" /usr/lib/ISOLINUX/isolinux.bin /usr/lib/syslinux/modules/bios/ldlinux.c32 "$work/disc/"
  # With FSRM the kernel hangs. With PKU or compacted XSAVE it finds the sizes wrong and turns AVX off.
  echo "default vmlinuz initrd=initrd console=ttyS0,115200 quiet mitigations=off cryptomgr.notests" \
    "tsc_early_khz=100000 clearcpuid=fsrm,pku,xsaves,xsavec,aperfmperf" >"$work/disc/isolinux.cfg"
  genisoimage -quiet -o "$work/boot.iso" -b isolinux.bin -no-emul-boot -boot-load-size 4 -boot-info-table "$work/disc"
}

boot() {
  cd "$work"
  cat >bochsrc <<'END'
cpu: model=corei7_icelake_u, ips=100000000, reset_on_triple_fault=0
memory: guest=1024, host=1024
romimage: file=/usr/share/bochs/BIOS-bochs-latest, options=fastboot
vgaromimage: file=/usr/share/vgabios/vgabios.bin
ata0-master: type=cdrom, path=boot.iso, status=inserted
boot: cdrom
display_library: nogui
clock: sync=none
speaker: enabled=0
com1: enabled=1, mode=file, dev=console
com2: enabled=1, mode=file, dev=stdout
com3: enabled=1, mode=file, dev=stderr
com4: enabled=1, mode=file, dev=status
log: log
panic: action=fatal
END
  # Bochs reports even a clean power-off as a failure, so only the guest's own status counts.
  timeout --foreground -s KILL "$timeout" "$cache/bochs" -q -f bochsrc </dev/null >screen 2>&1 || true
  [[ ! -e stdout ]] || cat stdout
  [[ ! -e stderr ]] || cat stderr >&2
  [[ -s status ]] || { tail console screen log >&2 || true; fail "the guest crashed, or took more than $timeout s"; }
  exit "$(<status)"
}

case ${1-} in
  --packages) printf '%s\n' "${packages[@]}"; exit ;;
  --prepare) ;;
  '' | -*) fail "usage: run-avx512.sh PROGRAM [ARGUMENT...] | --packages | --prepare" ;;
esac

check_packages
mkdir -p "$cache"
work=$(mktemp -d "$cache/run.XXXXXX")
guest=$work/guest
trap 'rm -rf "$work"' EXIT
[[ -e $cache/vmlinuz ]] || fetch_kernel >&2
[[ -e $cache/bochs ]] || build_bochs >&2
[[ $1 != --prepare ]] || exit 0

program=$(type -P "$1") || { echo "run-avx512.sh: $1: not found" >&2; exit 127; }
make_boot_disc "$program" "${@:2}"
boot
