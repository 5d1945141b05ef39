cmake_minimum_required(VERSION 3.22)

project(Polariton
  VERSION 1.0.0
  DESCRIPTION "Maxwell solver for dispersive media, by finite differences and edge elements"
  LANGUAGES CXX C)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Release or Debug" FORCE)
endif()
if(NOT CMAKE_BUILD_TYPE MATCHES "^(Release|Debug)$")
  message(FATAL_ERROR "CMAKE_BUILD_TYPE must be Release or Debug, like deal.II's two libraries.")
endif()

option(POLARITON_WARNINGS_AS_ERRORS "Treat compiler warnings as errors" OFF)
option(POLARITON_ASSERTIONS "Check our assertions, and the ranges of Eigen and the standard library" OFF)
option(POLARITON_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(POLARITON_BUILD_TESTS "Build the tests, which need GoogleTest and Python" OFF)

set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
include(GNUInstallDirs)
include(cmake/dependencies.cmake)
include(cmake/compile_options.cmake)

# The library. Plugins register themselves when it loads, so it is always a shared one.
file(GLOB sources CONFIGURE_DEPENDS source/*/*.cc source/*/*/*.cc)
add_library(polariton SHARED ${sources})
add_library(Polariton::polariton ALIAS polariton)
set_target_properties(polariton PROPERTIES
  VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR})
polariton_compile_options(polariton)
target_compile_features(polariton PUBLIC cxx_std_17)
target_compile_definitions(polariton PUBLIC ${deal_ii_definitions})
target_include_directories(polariton
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_include_directories(polariton SYSTEM PUBLIC ${DEAL_II_INCLUDE_DIRS})
target_link_libraries(polariton
  PUBLIC ${DEAL_II_TARGET_${deal_ii_flavour}}
  PRIVATE OpenMP::OpenMP_CXX Boost::program_options Boost::serialization GSL::gsl LAPACK::LAPACK
          Eigen3::Eigen Polariton::Gmsh Polariton::METIS Polariton::MUMPS yaml-cpp::yaml-cpp
          ${CMAKE_DL_LIBS})
target_precompile_headers(polariton PRIVATE ${precompiled_headers})
set_source_files_properties(source/base/version.cc PROPERTIES
  COMPILE_DEFINITIONS POLARITON_VERSION="${PROJECT_VERSION}")

# Only these files see deal.II's headers, which are precompiled. The kernels are the hot loops.
file(GLOB sources_with_deal_ii source/differences/*/*.cc source/simulator/simulation.cc
  source/simulator/program.cc source/simulator/parameters.cc source/simulator/handler.cc
  source/elements/space/plane_space.cc source/harmonic/paraview.cc)
list(FILTER sources_with_deal_ii EXCLUDE REGEX "/kernel/|/scheme/|/team.cc|/cost.cc|/doubts.cc")
set(plain_sources ${sources})
list(REMOVE_ITEM plain_sources ${sources_with_deal_ii})
file(GLOB kernel_sources source/differences/kernel/*.cc)
set_source_files_properties(${plain_sources} PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
set_source_files_properties(${kernel_sources} PROPERTIES COMPILE_OPTIONS "${kernel_options}")

add_executable(program source/main.cc)
set_target_properties(program PROPERTIES
  OUTPUT_NAME polariton
  INSTALL_RPATH "$ORIGIN/../${CMAKE_INSTALL_LIBDIR}")
polariton_compile_options(program)
target_link_libraries(program PRIVATE polariton)

include(cmake/install.cmake)

if(POLARITON_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
