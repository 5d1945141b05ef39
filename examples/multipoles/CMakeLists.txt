cmake_minimum_required(VERSION 3.22)
project(Multipoles CXX C)
find_package(Polariton 1 REQUIRED)

add_library(multipoles MODULE multipoles.cc)
target_link_libraries(multipoles Polariton::polariton)

# The file names the library relative to itself, so it goes beside it.
configure_file(wire.prm wire.prm COPYONLY)

enable_testing()
add_subdirectory(tests)
