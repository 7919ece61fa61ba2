#include <ventcel/base/blas_threads.h>
#include <ventcel/base/parallel.h>
#include <ventcel/program/mpi_session.h>
#include <ventcel/program/run_case.h>

#include <csignal>
#include <iostream>

namespace ventcel
{
  namespace
  {
    enum ExitStatus
    {
      done = 0,
      failure = 1,
      bad_input = 2,
      not_converged = 3
    };
  } // namespace

  int Program::main(int argc, char **argv) const
  {
    // A reader that goes away must not end a long run, and a file that cannot grow gets a message.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);

    const MpiSession mpi(argc, argv);
    std::ostream silent(nullptr);
    std::ostream &out = mpi.is_root() ? std::cout : silent;
    try
    {
      CommandLine command(argc, argv, parameters);
      if (command.text_to_print)
      {
        if (!(out << *command.text_to_print << std::flush) && mpi.is_root())
          throw std::runtime_error("cannot write to the standard output");
        return done;
      }
      mpi.require_all_ranks();
      stop_blas_threads();
      limit_threads(command.threads.emplace(command.threads.value_or(mpi.default_threads())));

      const Communicator ranks = Communicator::world();
      bool converged = false;
      ranks.together([&] { converged = run_case(*this, command, ranks, out, mpi.is_root() ? std::cerr : silent); });
      return converged ? done : not_converged;
    }
    catch (const InputError &error)
    {
      return mpi.fail(error.what(), bad_input);
    }
    catch (const std::bad_alloc &)
    {
      return mpi.fail("out of memory. Use fewer cells, smaller subdomains or more Time/Windows.", failure);
    }
    catch (const std::exception &error)
    {
      return mpi.fail(error.what(), failure);
    }
  }
} // namespace ventcel
