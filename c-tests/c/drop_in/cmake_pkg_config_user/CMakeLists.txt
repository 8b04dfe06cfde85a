cmake_minimum_required(VERSION 3.16)
project(user C)
find_package(PkgConfig REQUIRED)
pkg_check_modules(OURS REQUIRED IMPORTED_TARGET bigmul)
pkg_check_modules(WITH_GMP REQUIRED IMPORTED_TARGET bigmul-gmp)

add_link_options(LINKER:--as-needed)

add_executable(bigmul ../mpn_names.c)
target_compile_definitions(bigmul PRIVATE INCLUDE_MAP)
target_link_libraries(bigmul PRIVATE PkgConfig::OURS)

add_executable(with_gmp ../mpz_only.c)
target_link_libraries(with_gmp PRIVATE PkgConfig::WITH_GMP)
