cmake_minimum_required(VERSION 3.22)
project(HeatedWire CXX C)
find_package(Polariton 1 REQUIRED)

add_executable(heated-wire heated_wire.cc)
target_link_libraries(heated-wire Polariton::polariton)

enable_testing()
add_test(NAME energy_balance COMMAND heated-wire)
add_test(NAME energy_balance_on_three_ranks
  COMMAND ${DEAL_II_MPIEXEC} ${DEAL_II_MPIEXEC_NUMPROC_FLAG} 3 $<TARGET_FILE:heated-wire>)
