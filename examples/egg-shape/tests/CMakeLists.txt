# deal.II's harness builds NAME.cc, runs it, and compares what it prints with NAME.output.
add_compile_definitions(EGG_FILE="${PROJECT_BINARY_DIR}/egg.prm")
set(TEST_LIBRARIES Polariton::polariton)
deal_ii_pickup_tests()
