#include <ventcel/base/communicator.h>

#include <mpi.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <exception>
#include <stdexcept>
#include <vector>

namespace ventcel
{
  /// A duplicate of the world, so that our messages cannot meet those of the calling program.
  struct Communicator::Handle
  {
    MPI_Comm comm = MPI_COMM_NULL;

    ~Handle()
    {
      // Freeing is collective, and the other ranks do not follow an exception.
      int finalized = 0;
      MPI_Finalized(&finalized);
      if (!finalized && std::uncaught_exceptions() == 0)
        MPI_Comm_free(&comm);
    }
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

    void receive(std::vector<double> &values, const int from, MPI_Comm comm)
    {
      MPI_Status status;
      MPI_Probe(from, 0, comm, &status);
      int count = 0;
      MPI_Get_count(&status, MPI_DOUBLE, &count);
      values.resize(count);
      MPI_Recv(values.data(), count, MPI_DOUBLE, from, 0, comm, MPI_STATUS_IGNORE);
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
    int started = 0, rank = 0, size = 1;
    MPI_Initialized(&started);
    if (started)
    {
      MPI_Comm_rank(MPI_COMM_WORLD, &rank);
      MPI_Comm_size(MPI_COMM_WORLD, &size);
    }

    Communicator all;
    all.own_rank = rank;
    all.n_ranks = size;
    if (size > 1)
    {
      auto duplicate = std::make_shared<Handle>();
      MPI_Comm_dup(MPI_COMM_WORLD, &duplicate->comm);
      all.handle = duplicate;

      MPI_Comm machine = MPI_COMM_NULL;
      MPI_Comm_split_type(duplicate->comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
      MPI_Comm_size(machine, &size);
      MPI_Comm_free(&machine);
      all.n_local_ranks = size;
    }
    return all;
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
    return MPI_Comm_c2f(handle ? handle->comm : MPI_COMM_SELF);
  }

  void Communicator::sum(std::vector<double> &values) const
  {
    if (handle)
      in_pieces(values, [&](double *data, const int count)
                { MPI_Allreduce(MPI_IN_PLACE, data, count, MPI_DOUBLE, MPI_SUM, handle->comm); });
  }

  double Communicator::maximum(double value) const
  {
    if (handle)
      MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, handle->comm);
    return value;
  }

  void Communicator::broadcast(std::vector<double> &values) const
  {
    if (handle)
      broadcast_container(values, MPI_DOUBLE, handle->comm);
  }

  void Communicator::broadcast(std::string &bytes) const
  {
    if (handle)
      broadcast_container(bytes, MPI_CHAR, handle->comm);
  }

  void Communicator::send_to_root(std::vector<double> &values, const unsigned int from) const
  {
    if (from != 0 && own_rank == from)
      MPI_Send(values.data(), int(values.size()), MPI_DOUBLE, 0, 0, handle->comm);
    else if (from != 0 && is_root())
      receive(values, from, handle->comm);
  }

  void Communicator::exchange(const Messages &outgoing, Messages &incoming) const
  {
    if (outgoing.empty())
      return;
    std::vector<MPI_Request> requests;
    requests.reserve(outgoing.size());
    for (const auto &[other, values] : outgoing)
      MPI_Isend(values.data(), int(values.size()), MPI_DOUBLE, other, 0, handle->comm, &requests.emplace_back());
    for (const auto &message : outgoing)
      receive(incoming[message.first], message.first, handle->comm);
    MPI_Waitall(int(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
  }
} // namespace ventcel
