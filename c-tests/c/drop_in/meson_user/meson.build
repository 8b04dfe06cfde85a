project('user', 'c')

foreach ending, is_static : {'': false, '_static': true}
  executable('bigmul' + ending, '../mpn_names.c', c_args: '-DINCLUDE_MAP',
             dependencies: dependency('bigmul', static: is_static))
  executable('with_gmp' + ending, '../mpz_only.c',
             dependencies: dependency('bigmul-gmp', static: is_static))
endforeach
