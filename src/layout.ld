/* Orders the shared library for a process's first product.
 *
 * That product spends most of its time on page faults, and Linux maps 64 KiB of a file at each.
 * So what runs together lies together, and what always runs follows the start of its segment, which
 * the loader has touched. The patterns match Rust's symbols; one that matches nothing does no harm. */

SECTIONS {
  /* Only workers run these, so they are claimed before the patterns below can match them. */
  .text.workers : { *(.text.*bigmul*7complex6shared*) }
} INSERT AFTER .text;

SECTIONS {
  .text.first : {
    /* The way in, and what a first call decides. */
    *(.text.bigmul_mpn_mul .text.bigmul_mpn_mul_n .text.bigmul_mpn_sqr .text.bigmul_mul)
    *(.text.*ARGV_INIT_ARRAY* .text.*xgetbv* .text.*OnceLock*initialize* .text.*Once*call*)
    *(.text.*bigmul*cpuid* .text.*bigmul*backend* .text.*bigmul*environment*)
    *(.text.*bigmul*plan*jump* .text.*bigmul*loaded*load*)
    *(.text.*bigmul*7chained5table* .text.*bigmul*2os5pages* .text.*bigmul*6memory*)
    /* Products of up to about 100 limbs on AVX2. */
    *(.text.*bigmul*chained*avx2*)
    /* Those of up to 400 on AVX-512. */
    *(.text.*bigmul*quarters*)
    /* The complex FFT, with each back end's kernels apart. */
    *(.text.*bigmul*plan*alone* .text.*bigmul*4plan3run* .text.*bigmul*plan*engine*)
    *(.text.*bigmul*convolution* .text.*bigmul*complex_fft* .text.*bigmul*3nat*)
    *(.text.*bigmul*triangle*low_of* .text.*bigmul*limbs*linear* .text.*bigmul*limbs*sums*)
    *(.text.*bigmul*complex*avx2*)
    *(.text.*bigmul*complex*avx512*)
    *(.text.*bigmul*complex*)
  }
} INSERT BEFORE .text;

SECTIONS {
  /* Names, small constants and jump tables go between two things that the loader reads. */
  .rodata.first : {
    *(.rodata.str*)
    *(.rodata.cst* .rodata.*bigmul*4arch* .rodata.*bigmul*4plan* .rodata.*bigmul*6memory*)
    *(.rodata.*bigmul*9algorithm* .rodata.*bigmul*complex*digits* .rodata.*bigmul*complex*carry*)
    *(.rodata..Lanon*)
  }
} INSERT BEFORE .rela.dyn;
