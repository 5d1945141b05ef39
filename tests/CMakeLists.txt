find_package(GTest REQUIRED)
# Debian's packages for Python serve only its own interpreter.
if(NOT Python3_EXECUTABLE AND EXISTS /usr/bin/python3)
  set(Python3_EXECUTABLE /usr/bin/python3)
endif()
find_package(Python3 REQUIRED COMPONENTS Interpreter)
include(GoogleTest)

# Open MPI on one machine, with more ranks than cores, and perhaps as root.
set(mpi_environment
  OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
  OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_btl=self,vader OMPI_MCA_pml=ob1
  OMPI_MCA_oob_tcp_if_include=lo HWLOC_COMPONENTS=-gl)

# GoogleTest: parts of the library in unit/, and whole problems in physics/.
file(GLOB test_sources CONFIGURE_DEPENDS support/*.cc unit/*.cc physics/*.cc)
add_executable(library_tests ${test_sources})
polariton_compile_options(library_tests)
target_include_directories(library_tests PRIVATE .)
target_compile_definitions(library_tests PRIVATE POLARITON_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")
target_link_libraries(library_tests PRIVATE polariton GTest::gtest Eigen3::Eigen LAPACK::LAPACK OpenMP::OpenMP_CXX
  Polariton::Gmsh)
gtest_discover_tests(library_tests TEST_FILTER "-Long*" NO_PRETTY_VALUES DISCOVERY_MODE PRE_TEST)
gtest_discover_tests(library_tests TEST_FILTER "Long*" NO_PRETTY_VALUES DISCOVERY_MODE PRE_TEST
  TEST_LIST long_tests PROPERTIES LABELS long TIMEOUT 7200)

add_test(NAME Ranks/three
  COMMAND ${DEAL_II_MPIEXEC} ${DEAL_II_MPIEXEC_NUMPROC_FLAG} 3 $<TARGET_FILE:library_tests> --gtest_filter=Ranks.*)
set_tests_properties(Ranks/three PROPERTIES TIMEOUT 600
  ENVIRONMENT "${mpi_environment};OMP_WAIT_POLICY=passive;OMPI_MCA_orte_tmpdir_base=${CMAKE_CURRENT_BINARY_DIR}")

add_subdirectory(harness)

# The program, its files and its installation, from outside.
function(add_program_test name)
  add_test(NAME program/${name} COMMAND Python3::Interpreter -B -m unittest -v ${name}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/program)
  set_tests_properties(program/${name} PROPERTIES
    ENVIRONMENT "POLARITON_BUILD=${PROJECT_BINARY_DIR};${mpi_environment}" ${ARGN})
endfunction()
add_program_test(command_line)
add_program_test(output_files)
add_program_test(checkpoints)
add_program_test(kept_results)
add_program_test(sweeps)
add_program_test(elements)
add_program_test(examples.Examples)
add_program_test(examples.ElementExamples)
add_program_test(python_package)
add_program_test(source_tree)
add_program_test(installation.Installed LABELS install COST 100)
add_program_test(installation.Readme LABELS install RUN_SERIAL ON)
add_program_test(installation.Cloned LABELS long RUN_SERIAL ON TIMEOUT 3600)

# The examples are built against an installation by the tests above. These targets are for clang-tidy.
file(GLOB example_sources ../examples/*/*.cc ../examples/*/tests/*.cc ../benchmarks/*.cc)
add_library(outside_sources OBJECT EXCLUDE_FROM_ALL ${example_sources})
target_compile_definitions(outside_sources PRIVATE EGG_FILE="" MULTIPOLES_DIRECTORY="")
target_link_libraries(outside_sources PRIVATE polariton)
