cmake_minimum_required(VERSION 3.13)
project(user CXX)
find_package(bigmul 0.1 REQUIRED)
# Asking twice is harmless.
find_package(bigmul REQUIRED COMPONENTS bigmul_static OPTIONAL_COMPONENTS gmp unheard_of)
if(NOT bigmul_bigmul_static_FOUND OR bigmul_unheard_of_FOUND)
  message(FATAL_ERROR "the components are misreported")
endif()
if(DEFINED COMPONENT)
  find_package(bigmul REQUIRED COMPONENTS ${COMPONENT})
endif()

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

    # Under this project's old policies, link options do not pass through a static library.
    add_library(inner_${library} STATIC ../gmpxx_only.cpp)
    target_link_libraries(inner_${library} PRIVATE gmpxx bigmul::${library})
    file(WRITE ${CMAKE_BINARY_DIR}/empty.cpp "")
    add_executable(through_${library} ${CMAKE_BINARY_DIR}/empty.cpp)
    target_link_libraries(through_${library} PRIVATE inner_${library})

    if(CMAKE_VERSION VERSION_GREATER_EQUAL 3.24)
      add_library(late_${library} STATIC ../gmpxx_only.cpp)
      target_link_libraries(late_${library} PRIVATE gmpxx gmp bigmul::${library})
      add_executable(through_late_${library} ${CMAKE_BINARY_DIR}/empty.cpp)
      target_link_libraries(through_late_${library} PRIVATE late_${library})
    endif()
  endforeach()
endif()
