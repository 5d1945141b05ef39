# deal_ii_setup_target() would add debug information and unroll every loop, which triples the time
# of a build. Only the kernels gain from more than -O2.
set(CMAKE_CXX_FLAGS_RELEASE "-O2")
set(CMAKE_CXX_FLAGS_DEBUG "-O1 -g1")
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
set(kernel_options -O3)

set(precompiled_headers
  <deal.II/base/function.h>
  <deal.II/base/mpi.h>
  <deal.II/base/point.h>
  <filesystem>
  <iostream>
  <optional>)

# The default linker takes ten times as long over deal.II's libraries.
include(CheckLinkerFlag)
check_linker_flag(CXX -fuse-ld=gold POLARITON_HAS_GOLD)

# For every target that sees the internal headers.
function(polariton_compile_options target)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/source)
  target_compile_definitions(${target} PRIVATE OMPI_SKIP_MPICXX)
  # Without fused multiply-add, every instruction set rounds alike.
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wno-psabi -ffp-contract=off -fno-math-errno)
  # deal.II names some 150 libraries on its link line.
  target_link_options(${target} PRIVATE -Wl,--as-needed)
  if(POLARITON_HAS_GOLD AND NOT CMAKE_SHARED_LINKER_FLAGS MATCHES "-fuse-ld")
    target_link_options(${target} PRIVATE -fuse-ld=gold)
  endif()
  if(POLARITON_WARNINGS_AS_ERRORS)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
  if(POLARITON_ASSERTIONS OR CMAKE_BUILD_TYPE STREQUAL "Debug")
    target_compile_definitions(${target} PRIVATE POLARITON_ASSERTIONS _GLIBCXX_ASSERTIONS)
  endif()
  if(POLARITON_SANITIZE)
    target_compile_options(${target} PRIVATE -fsanitize=address,undefined -fno-sanitize-recover=all)
    target_link_options(${target} PUBLIC -fsanitize=address,undefined)
  endif()
endfunction()
