# deal.II's harness: the driver runs NAME.prm, and what it prints must equal NAME[.mpirun=N].output.
add_executable(harness_driver driver.cc)
polariton_compile_options(harness_driver)
target_link_libraries(harness_driver PRIVATE polariton OpenMP::OpenMP_CXX)

set(TEST_TARGET harness_driver)
deal_ii_pickup_tests()

# The harness does not rerun a test whose output is there, even if its .prm file has changed.
get_property(harness_tests DIRECTORY PROPERTY TESTS)
add_test(NAME harness/forget_outputs COMMAND find ${CMAKE_CURRENT_BINARY_DIR} -type f -name output -delete)
set_tests_properties(harness/forget_outputs PROPERTIES FIXTURES_SETUP no_outputs)

# Each test runs the build tool, and two of those must not share a build directory.
set_tests_properties(${harness_tests} PROPERTIES
  FIXTURES_REQUIRED no_outputs RESOURCE_LOCK build_tool ENVIRONMENT "${mpi_environment}")
