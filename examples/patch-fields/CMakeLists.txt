cmake_minimum_required(VERSION 3.22)
project(PatchFields CXX C)
find_package(Polariton 1 REQUIRED)

add_executable(patch-fields patch_fields.cc)
target_link_libraries(patch-fields Polariton::polariton)

enable_testing()
add_test(NAME second_order COMMAND patch-fields)
