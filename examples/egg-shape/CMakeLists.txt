cmake_minimum_required(VERSION 3.22)
project(EggShape CXX C)
find_package(Polariton 1 REQUIRED)

add_library(egg MODULE egg.cc)
target_link_libraries(egg Polariton::polariton)

# The file names the library relative to itself, so it goes beside it.
configure_file(egg.prm egg.prm COPYONLY)

enable_testing()
add_subdirectory(tests)
