#include <ventcel/base/communicator.h>
#include <ventcel/base/control_groups.h>
#include <ventcel/base/input_error.h>
#include <ventcel/base/parallel.h>
#include <ventcel/program/mpi_session.h>

#include <mpi.h>

#include <algorithm>
#include <cmath>
#include <iostream>
#include <thread>

namespace ventcel
{
  namespace
  {
    /// VENTCEL_MPI is "on" for a launcher that is not known here, and "off" for processes that are meant to run alone.
    bool is_mpi_set(const std::string &word)
    {
      const char *choice = std::getenv("VENTCEL_MPI");
      return choice != nullptr && choice == word;
    }

    /// The variable in which a launcher gives its number of processes, or null. Slurm's is that of one `srun`.
    const char *launcher_variable()
    {
      for (const char *name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE", "MPIRUN_NPROCS",
                               "JSM_NAMESPACE_SIZE", "FLUX_JOB_SIZE", "SLURM_STEP_NUM_TASKS"})
        if (std::getenv(name) != nullptr)
          return name;
      return nullptr;
    }

    bool has_other_ranks()
    {
      if (is_mpi_set("on") || is_mpi_set("off"))
        return is_mpi_set("on");
      if (const char *name = launcher_variable())
        return std::string(std::getenv(name)) != "1";
      const auto names = {"PMIX_RANK", "PMI_RANK", "PALS_RANKID", "ALPS_APP_PE"};
      return std::any_of(names.begin(), names.end(), [](const char *name) { return std::getenv(name) != nullptr; });
    }

    /// Whether all ranks arrive here within ten seconds.
    bool all_ranks_arrive()
    {
      MPI_Request barrier = MPI_REQUEST_NULL;
      MPI_Ibarrier(MPI_COMM_WORLD, &barrier);
      int arrived = 0;
      for (int attempt = 0; attempt < 10000 && !arrived; ++attempt)
      {
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
        MPI_Test(&barrier, &arrived, MPI_STATUS_IGNORE);
      }
      return arrived != 0;
    }
  } // namespace

  MpiSession::MpiSession(int &argc, char **&argv)
  {
    int running = 0, provided = 0;
    MPI_Initialized(&running);
    started = running == 0 && has_other_ranks();
    if (started)
      MPI_Init_thread(&argc, &argv, MPI_THREAD_SERIALIZED, &provided);
    else if (running == 0)
      return;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    ranks_on_machine = Communicator::world().ranks_on_machine();
  }

  MpiSession::~MpiSession()
  {
    if (started)
      MPI_Finalize();
  }

  void MpiSession::require_all_ranks() const
  {
    const char *name = launcher_variable();
    if (size == 1 && name != nullptr && has_other_ranks() && std::string(std::getenv(name)) != "1")
      throw InputError(
        std::string("the launcher has started several processes (") + name + " = " + std::getenv(name) +
        "), but MPI sees only this one, so each would solve the whole case. Use the mpirun of the MPI " +
        "that Ventcel was built with, or srun --mpi=pmix. If they are meant to run alone, set VENTCEL_MPI=off.");
  }

  unsigned int MpiSession::default_threads() const
  {
    const double cores = std::min<double>(std::thread::hardware_concurrency(), std::ceil(cgroup_core_limit()));
    return std::clamp(static_cast<unsigned int>(cores) / ranks_on_machine, 1U, available_cores());
  }

  int MpiSession::fail(const std::string &message, const int status) const
  {
    // As a rule the error has reached all ranks. The run has a communicator of its own, so the world is free for this.
    const bool together = size == 1 || all_ranks_arrive();
    if (is_root() || !together)
      std::cerr << "Error: " + message + "\n" << std::flush;
    if (!together)
      MPI_Abort(MPI_COMM_WORLD, status);
    if (size > 1)
      MPI_Barrier(MPI_COMM_WORLD); // a launcher may end the root as soon as another rank has left
    return status;
  }
} // namespace ventcel
