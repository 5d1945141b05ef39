cmake_minimum_required(VERSION 3.22)
project(PatchFields CXX C)
find_package(Polariton 1 REQUIRED)

add_executable(patch-fields patch_fields.cc)
target_link_libraries(patch-fields Polariton::polariton)

enable_testing()
add_test(NAME second_order COMMAND patch-fields)
add_test(NAME second_order_on_three_ranks
  COMMAND ${DEAL_II_MPIEXEC} ${DEAL_II_MPIEXEC_NUMPROC_FLAG} 3 $<TARGET_FILE:patch-fields>)
