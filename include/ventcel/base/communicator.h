#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace ventcel
{
  /// The processes that share a run. The default is this process alone, and makes no call to MPI.
  class Communicator
  {
  public:
    /// Numbers for, or from, each of several ranks.
    using Messages = std::map<unsigned int, std::vector<double>>;

    Communicator() = default;

    /// All the ranks of MPI_COMM_WORLD, or this process alone if MPI has not been started.
    static Communicator world();

    /// The ranks of the MPI_Comm for which MPI_Comm_c2f() gives this. They all call it together.
    static Communicator of(int mpi_handle);

    /// All ranks call `work`. If it throws on any, then all throw the exception of the lowest such rank, even if they
    /// are waiting for it in another member. Calls may be nested, and then the exception must pass the outermost.
    void together(const std::function<void()> &work) const;

    unsigned int rank() const { return own_rank; }
    unsigned int size() const { return n_ranks; }
    unsigned int ranks_on_machine() const { return n_local_ranks; }
    bool is_root() const { return own_rank == 0; }

    /// The MPI_Comm as MPI_Comm_c2f() gives it, for a library that cannot do without. If MPI has not been started, this
    /// starts it for this process alone, until the process ends. Throws std::runtime_error if it has been finalized.
    int mpi_handle() const;

    /// Adds the ranks' values entry by entry, and gives every rank the sums.
    void sum(std::vector<double> &values) const;

    double maximum(double value) const;

    /// Gives every rank the root's values.
    void broadcast(std::vector<double> &values) const;
    void broadcast(std::string &bytes) const;

    /// Gives the root the values of the rank `from`.
    void send_to_root(std::vector<double> &values, unsigned int from) const;

    /// Sends one message to each rank in `outgoing`, and receives one from each of them.
    void exchange(const Messages &outgoing, Messages &incoming) const;

  private:
    struct Handle;
    std::shared_ptr<Handle> handle;
    unsigned int own_rank = 0;
    unsigned int n_ranks = 1;
    unsigned int n_local_ranks = 1;
  };
} // namespace ventcel
