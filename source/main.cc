#include "simulator/program.h"

int
main(int argc, char **argv)
{
  return Polariton::internal::run_program(argc, argv);
}
