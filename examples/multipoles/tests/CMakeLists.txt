add_executable(mie mie.cc)
target_compile_definitions(mie PRIVATE MULTIPOLES_DIRECTORY="${PROJECT_BINARY_DIR}")
target_link_libraries(mie Polariton::polariton)
add_test(NAME mie COMMAND mie)
