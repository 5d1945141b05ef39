#ifndef polariton_simulator_program_h
#define polariton_simulator_program_h

namespace Polariton::internal
{
/// The command `polariton`. Returns 0 when done, 1 if the run failed and 2 for bad input.
int
run_program(int argc, char **argv);

/// Make Open MPI start quickly, and without the network, in a process that mpirun did not launch.
bool
prepare_lone_process();
} // namespace Polariton::internal

#endif
