#include <ventcel/base/communicator.h>
#include <ventcel/base/shared_failure.h>

#include <mpi.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <exception>
#include <stdexcept>
#include <vector>

namespace ventcel
{
  /// A duplicate of the caller's communicator, so that our messages cannot meet those of the calling program.
  struct Communicator::Handle
  {
    explicit Handle(MPI_Comm duplicate)
      : comm(duplicate)
      , failure(duplicate)
    {
    }
    Handle(const Handle &) = delete;

    ~Handle()
    {
      // Freeing is collective, and the other ranks follow an exception only if it has been shared.
      int finalized = 0;
      MPI_Finalized(&finalized);
      if (!finalized && failure.sends.empty() && (std::uncaught_exceptions() == 0 || failure.has_stopped))
        MPI_Comm_free(&comm);
    }

    /// For a collective call.
    MPI_Comm all_present()
    {
      failure.vote();
      return comm;
    }

    void receive(std::vector<double> &values, const int from)
    {
      MPI_Status status;
      MPI_Probe(from, MPI_ANY_TAG, comm, &status);
      if (status.MPI_TAG == SharedFailure::notice_tag)
        failure.stop(nullptr);
      int count = 0;
      MPI_Get_count(&status, MPI_DOUBLE, &count);
      values.resize(count);
      MPI_Recv(values.data(), count, MPI_DOUBLE, from, 0, comm, MPI_STATUS_IGNORE);
    }

    MPI_Comm comm;
    SharedFailure failure;
  };

  namespace
  {
    /// MPI counts in 32 bits.
    template <typename Container, typename Call>
    void in_pieces(Container &values, const Call &call)
    {
      constexpr std::size_t piece = std::size_t(1) << 27;
      for (std::size_t begin = 0; begin < values.size(); begin += piece)
        call(values.data() + begin, int(std::min(piece, values.size() - begin)));
    }

    template <typename Container>
    void broadcast_container(Container &values, MPI_Datatype type, MPI_Comm comm)
    {
      std::uint64_t size = values.size();
      MPI_Bcast(&size, 1, MPI_UINT64_T, 0, comm);
      values.resize(size);
      in_pieces(values, [&](void *data, const int count) { MPI_Bcast(data, count, type, 0, comm); });
    }

    void finalize_mpi()
    {
      int finalized = 0;
      MPI_Finalized(&finalized);
      if (!finalized)
        MPI_Finalize();
    }

    void start_mpi_alone()
    {
      // Open MPI would otherwise start a daemon and search for networks.
      std::vector<const char *> hints;
      for (const auto &[name, value] : {std::pair("OMPI_MCA_ess_singleton_isolated", "1"), {"OMPI_MCA_pml", "ob1"}})
        if (std::getenv(name) == nullptr)
          setenv(hints.emplace_back(name), value, 0);
      int provided = 0;
      MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
      for (const char *name : hints)
        unsetenv(name);
      std::atexit(finalize_mpi);
      std::at_quick_exit(finalize_mpi);
    }
  } // namespace

  Communicator Communicator::world()
  {
    int started = 0, finalized = 0;
    MPI_Initialized(&started);
    MPI_Finalized(&finalized);
    return started && !finalized ? of(MPI_Comm_c2f(MPI_COMM_WORLD)) : Communicator();
  }

  Communicator Communicator::of(const int mpi_handle)
  {
    MPI_Comm given = MPI_Comm_f2c(mpi_handle);
    int rank = 0, size = 1;
    MPI_Comm_rank(given, &rank);
    MPI_Comm_size(given, &size);

    Communicator all;
    all.own_rank = rank;
    all.n_ranks = size;
    if (size > 1)
    {
      MPI_Comm duplicate = MPI_COMM_NULL, machine = MPI_COMM_NULL;
      MPI_Comm_dup(given, &duplicate);
      all.handle = std::make_shared<Handle>(duplicate);

      MPI_Comm_split_type(duplicate, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
      MPI_Comm_size(machine, &size);
      MPI_Comm_free(&machine);
      all.n_local_ranks = size;
    }
    return all;
  }

  void Communicator::together(const std::function<void()> &work) const
  {
    if (!handle || handle->failure.is_watching)
      return work();

    SharedFailure &failure = handle->failure;
    failure.is_watching = true;
    failure.has_stopped = false;
    try
    {
      work();
      failure.vote();
      failure.is_watching = false;
    }
    catch (...)
    {
      failure.is_watching = false;
      if (failure.has_stopped)
        throw;
      failure.stop(std::current_exception());
    }
  }

  int Communicator::mpi_handle() const
  {
    int started = 0, finalized = 0;
    MPI_Initialized(&started);
    MPI_Finalized(&finalized);
    if (finalized)
      throw std::runtime_error("this part of the run needs MPI, which the calling program has finalized");
    if (!started)
      start_mpi_alone();
    return MPI_Comm_c2f(handle ? handle->all_present() : MPI_COMM_SELF);
  }

  void Communicator::sum(std::vector<double> &values) const
  {
    if (handle)
      in_pieces(values, [&](double *data, const int count)
                { MPI_Allreduce(MPI_IN_PLACE, data, count, MPI_DOUBLE, MPI_SUM, handle->all_present()); });
  }

  double Communicator::maximum(double value) const
  {
    if (handle)
      MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, handle->all_present());
    return value;
  }

  void Communicator::broadcast(std::vector<double> &values) const
  {
    if (handle)
      broadcast_container(values, MPI_DOUBLE, handle->all_present());
  }

  void Communicator::broadcast(std::string &bytes) const
  {
    if (handle)
      broadcast_container(bytes, MPI_CHAR, handle->all_present());
  }

  void Communicator::send_to_root(std::vector<double> &values, const unsigned int from) const
  {
    if (from != 0 && own_rank == from)
      MPI_Send(values.data(), int(values.size()), MPI_DOUBLE, 0, 0, handle->comm);
    else if (from != 0 && is_root())
      handle->receive(values, int(from));
  }

  void Communicator::exchange(const Messages &outgoing, Messages &incoming) const
  {
    if (outgoing.empty())
      return;
    std::vector<MPI_Request> &requests = handle->failure.sends;
    for (const auto &[other, values] : outgoing)
      MPI_Isend(values.data(), int(values.size()), MPI_DOUBLE, other, 0, handle->comm, &requests.emplace_back());
    for (const auto &message : outgoing)
      handle->receive(incoming[message.first], int(message.first));
    MPI_Waitall(int(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
    requests.clear();
  }
} // namespace ventcel
