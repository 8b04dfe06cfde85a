/* Orders the shared library for a process that has no GMP.
 *
 * Such a process pays mostly for page faults, and Linux maps 64 KiB of a file at each. So all that runs
 * at its start and its exit follows `.init`. A pattern that matches nothing does no harm. */

SECTIONS {
  .plt : { *(.plt) }
  .text.first : {
    *crtbegin*(.text)
    *(.text.*ARGV_INIT_ARRAY* .text.__gmon_start__ .text.*AT_START* .text.*AT_EXIT*)
    *(.text.*bigmul_gmp*4host* .text.*bigmul_gmp*5check* .text.*bigmul_gmp*5stats*)
    *(.text.*bigmul*8settings* .text.*bigmul*environment*)
  }
} INSERT BEFORE .text;

SECTIONS {
  /* The names of variables and symbols go between two things that the loader reads. */
  .rodata.first : { *(.rodata.str* .rodata..Lanon*) }
} INSERT BEFORE .rela.dyn;
