#include "simulator/program.h"

#include <gtest/gtest.h>
#include <mpi.h>

int
main(int argc, char **argv)
{
  testing::InitGoogleTest(&argc, argv);
  Polariton::internal::prepare_lone_process();
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_MULTIPLE, &provided);
  const int status = RUN_ALL_TESTS();
  MPI_Finalize();
  return status;
}
