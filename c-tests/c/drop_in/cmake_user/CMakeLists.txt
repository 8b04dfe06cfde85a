cmake_minimum_required(VERSION 3.13)
project(user CXX)
find_package(bigmul 0.1 REQUIRED)
# Asking twice is harmless.
find_package(bigmul REQUIRED)

# The default of several distributions, under which a plain -lbigmul_gmp is dropped.
add_link_options(LINKER:--as-needed)

set_source_files_properties(../mpn_names.c PROPERTIES LANGUAGE CXX COMPILE_DEFINITIONS INCLUDE_MAP)
foreach(library bigmul bigmul_static)
  add_executable(${library} ../mpn_names.c)
  target_link_libraries(${library} PRIVATE bigmul::${library})
endforeach()

if(TARGET bigmul::gmp)
  foreach(library gmp gmp_static)
    add_executable(with_${library} ../gmpxx_only.cpp)
    # GMP comes first on purpose.
    target_link_libraries(with_${library} PRIVATE gmpxx gmp bigmul::${library})
  endforeach()
endif()
