//! Reads the objects that the loader has mapped: the program and its libraries.
//!
//! `dlsym` cannot do this. It needs a handle, searches an object's dependencies too, takes memory
//! and overwrites the program's `dlerror`. Every read here is checked against the object's segments.

use libc::{Elf64_Phdr, Elf64_Sym, PF_R, PT_DYNAMIC, PT_LOAD, c_int, c_void, dl_phdr_info};
use std::{ffi::CStr, ops::Range, ptr::with_exposed_provenance, slice};

const DT_HASH: u64 = 4;
const DT_STRTAB: u64 = 5;
const DT_SYMTAB: u64 = 6;
const DT_GNU_HASH: u64 = 0x6fff_fef5;
const STT_GNU_IFUNC: u8 = 10;

/// Valid while the object stays loaded.
#[derive(Clone, Copy)]
pub struct Object<'a> {
    /// Empty for the program itself under glibc.
    pub path: &'a CStr,
    base: usize,
    headers: &'a [Elf64_Phdr],
}

/// Offers each loaded object to `visit`, until that returns something. The loader holds a lock
/// meanwhile, so `visit` must load nothing.
pub fn find_map<R>(mut visit: impl FnMut(Object<'_>) -> Option<R>) -> Option<R> {
    type Visit<'a> = &'a mut dyn FnMut(Object<'_>) -> bool;
    unsafe extern "C" fn step(info: *mut dl_phdr_info, _: usize, visit: *mut c_void) -> c_int {
        // SAFETY: the loader describes a loaded object, and `visit` is what was passed below.
        unsafe {
            let (name, headers) = ((*info).dlpi_name, (*info).dlpi_phdr);
            if headers.is_null() {
                return 0;
            }
            (*visit.cast::<Visit<'_>>())(Object {
                path: if name.is_null() { c"" } else { CStr::from_ptr(name) },
                base: (*info).dlpi_addr as usize,
                headers: slice::from_raw_parts(headers, (*info).dlpi_phnum.into()),
            })
            .into()
        }
    }

    let mut found = None;
    let mut visit: Visit<'_> = &mut |object| {
        found = visit(object);
        found.is_some()
    };
    // SAFETY: `step` uses the pointer only during this call.
    unsafe { libc::dl_iterate_phdr(Some(step), (&raw mut visit).cast()) };
    found
}

impl Object<'_> {
    /// The same object, past the end of a visit.
    ///
    /// # Safety
    ///
    /// It must stay loaded while the result is used.
    pub unsafe fn kept<'a>(self) -> Object<'a> {
        // SAFETY: the name and the headers last as long as the object.
        unsafe { std::mem::transmute(self) }
    }

    pub fn is_program(&self) -> bool {
        // SAFETY: `getauxval` has no preconditions.
        self.path.is_empty()
            || self.headers.as_ptr().addr() == unsafe { libc::getauxval(libc::AT_PHDR) } as usize
    }

    /// The addresses and flags of the segments of one type.
    pub fn segments(&self, kind: u32) -> impl Iterator<Item = (Range<usize>, u32)> {
        self.headers.iter().filter(move |header| header.p_type == kind).map(|header| {
            let start = self.base.wrapping_add(header.p_vaddr as usize);
            (start..start + header.p_memsz as usize, header.p_flags)
        })
    }

    /// The flags of the loaded segment that holds all `len` bytes at `start`.
    pub fn flags_at(&self, start: usize, len: usize) -> Option<u32> {
        let end = start.checked_add(len)?;
        let mut segments = self.segments(PT_LOAD);
        Some(segments.find(|(range, _)| range.start <= start && end <= range.end)?.1)
    }

    /// Element `index` of a table at `start`, if it lies in readable memory of this object. `T` is
    /// made of integers.
    pub fn read<T: Copy>(&self, start: usize, index: usize) -> Option<T> {
        let address = start.checked_add(index.checked_mul(size_of::<T>())?)?;
        let is_readable = self.flags_at(address, size_of::<T>())? & PF_R != 0;
        // SAFETY: the segment is mapped and readable, and any bytes make a `T`.
        is_readable.then(|| unsafe { with_exposed_provenance::<T>(address).read_unaligned() })
    }

    /// The bytes of the string at `start`, without its NUL.
    pub fn string(&self, start: usize) -> impl Iterator<Item = u8> {
        (0..).map_while(move |index| self.read(start, index).filter(|&byte| byte != 0))
    }

    /// The value of an entry in its dynamic section.
    pub fn dynamic(&self, tag: u64) -> Option<usize> {
        let (section, _) = self.segments(PT_DYNAMIC).next()?;
        let mut entries = (0..)
            .map_while(|index| self.read::<[u64; 2]>(section.start, index))
            .take_while(|entry| entry[0] != 0);
        Some(entries.find(|entry| entry[0] == tag)?[1] as usize)
    }

    /// glibc makes these addresses absolute, and musl leaves them relative.
    fn table(&self, tag: u64) -> Option<usize> {
        let address = self.dynamic(tag)?;
        [address, address.wrapping_add(self.base)]
            .into_iter()
            .find(|&address| self.flags_at(address, 1).is_some())
    }

    fn symbol_if_named(&self, index: u32, name: &CStr) -> Option<Elf64_Sym> {
        let symbol: Elf64_Sym = self.read(self.table(DT_SYMTAB)?, index as usize)?;
        let actual = self.string(self.table(DT_STRTAB)? + symbol.st_name as usize);
        actual.eq(name.to_bytes().iter().copied()).then_some(symbol)
    }

    /// The addresses of a function or variable that this very object defines and exports.
    pub fn symbol(&self, name: &CStr) -> Option<Range<usize>> {
        let symbol = match self.table(DT_GNU_HASH) {
            Some(table) => self.through_gnu_hash(table, name),
            None => self.through_hash(self.table(DT_HASH)?, name),
        }?;
        let start = self.base.wrapping_add(symbol.st_value as usize);
        // An indirect function's address is only that of its resolver.
        (symbol.st_shndx != 0 && symbol.st_info & 0xf != STT_GNU_IFUNC)
            .then(|| start..start + symbol.st_size as usize)
    }

    fn through_gnu_hash(&self, table: usize, name: &CStr) -> Option<Elf64_Sym> {
        let step = |hash: u32, &byte: &u8| hash.wrapping_mul(33).wrapping_add(byte.into());
        let hash = name.to_bytes().iter().fold(5381, step);
        let [bucket_count, first_symbol, filter_words, _] = self.read::<[u32; 4]>(table, 0)?;
        let buckets = table + 16 + 8 * filter_words as usize;
        let hashes = buckets + 4 * bucket_count as usize;
        let mut index: u32 = self.read(buckets, hash.checked_rem(bucket_count)? as usize)?;
        while index != 0 {
            // The lowest bit ends a bucket.
            let stored: u32 = self.read(hashes, index.checked_sub(first_symbol)? as usize)?;
            if stored | 1 == hash | 1
                && let Some(symbol) = self.symbol_if_named(index, name)
            {
                return Some(symbol);
            }
            index = if stored & 1 == 0 { index + 1 } else { 0 };
        }
        None
    }

    /// The System V table, which is all that some older toolchains write.
    fn through_hash(&self, table: usize, name: &CStr) -> Option<Elf64_Sym> {
        let hash = name.to_bytes().iter().fold(0_u32, |hash, &byte| {
            let hash = (hash << 4).wrapping_add(byte.into());
            (hash ^ (hash >> 24 & 0xf0)) & 0x0fff_ffff
        });
        let [bucket_count, symbol_count] = self.read::<[u32; 2]>(table, 0)?;
        let word = |index: usize| self.read::<u32>(table + 8, index).filter(|&word| word != 0);
        let first = word(hash.checked_rem(bucket_count)? as usize);
        std::iter::successors(first, |&index| word(bucket_count as usize + index as usize))
            .take(symbol_count as usize)
            .find_map(|index| self.symbol_if_named(index, name))
    }

    /// The word through which this object calls the function `name`, if it leaves the choice to the
    /// loader.
    #[cfg(target_arch = "x86_64")]
    pub fn slot(&self, name: &CStr) -> Option<usize> {
        /// The tags of a table and of its size, and the type of relocation: with a PLT, and without.
        const TABLES: [(u64, u64, u32); 2] = [(23, 2, 7), (7, 8, 6)];
        TABLES.into_iter().find_map(|(table, size, kind)| {
            let (table, count) = (self.table(table)?, self.dynamic(size)? / 24);
            let mut relocations = (0..count).map_while(|index| self.read::<[u64; 3]>(table, index));
            let [offset, ..] = relocations.find(|&[_, info, _]| {
                info as u32 == kind && self.symbol_if_named((info >> 32) as u32, name).is_some()
            })?;
            Some(self.base.wrapping_add(offset as usize))
        })
    }
}
