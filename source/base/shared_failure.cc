#include <ventcel/base/input_error.h>
#include <ventcel/base/shared_failure.h>

#include <chrono>
#include <map>
#include <thread>

namespace ventcel
{
  namespace
  {
    enum NoticeKind : char
    {
      input_error = 'i',
      no_memory = 'm',
      other_error = 'o'
    };

    /// The kind, and then the text. An InputError has a zero byte between its key and its cause.
    std::string to_notice(const std::exception_ptr &failure)
    try
    {
      std::rethrow_exception(failure);
    }
    catch (const InputError &error)
    {
      return char(input_error) + error.key() + '\0' + (error.key().empty() ? error.what() : error.cause());
    }
    catch (const std::bad_alloc &)
    {
      return {no_memory};
    }
    catch (const std::exception &error)
    {
      return char(other_error) + std::string(error.what());
    }
    catch (...)
    {
      return char(other_error) + std::string("another rank has failed");
    }

    [[noreturn]] void throw_notice(const std::string &notice)
    {
      if (notice.front() == no_memory)
        throw std::bad_alloc();
      if (notice.front() == other_error)
        throw std::runtime_error(notice.substr(1));
      const std::size_t zero = notice.find('\0');
      throw zero == 1 ? InputError(notice.substr(2)) : InputError(notice.substr(1, zero - 1), notice.substr(zero + 1));
    }

    /// Waits for any message, and returns false after `patience`.
    bool probe_any(MPI_Comm comm, MPI_Status &status, const std::chrono::seconds patience)
    {
      const auto start = std::chrono::steady_clock::now();
      int found = 0;
      while (MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, comm, &found, &status) == MPI_SUCCESS && found == 0 &&
             std::chrono::duration_cast<std::chrono::seconds>(std::chrono::steady_clock::now() - start) < patience)
        std::this_thread::sleep_for(std::chrono::microseconds(200));
      return found != 0;
    }
  } // namespace

  void SharedFailure::vote()
  {
    if (!is_watching)
      return;
    any_failed = 0;
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Iallreduce(MPI_IN_PLACE, &any_failed, 1, MPI_INT, MPI_MAX, comm, &request);
    MPI_Wait(&request, MPI_STATUS_IGNORE);
    if (any_failed != 0)
      exchange_notices(nullptr);
  }

  void SharedFailure::stop(const std::exception_ptr &own)
  {
    any_failed = 1;
    MPI_Iallreduce(MPI_IN_PLACE, &any_failed, 1, MPI_INT, MPI_MAX, comm, &sends.emplace_back());
    exchange_notices(own);
  }

  void SharedFailure::exchange_notices(const std::exception_ptr &own)
  {
    has_stopped = true;
    int rank = 0, size = 0;
    MPI_Comm_rank(comm, &rank);
    MPI_Comm_size(comm, &size);
    notice = own ? to_notice(own) : "";
    for (int other = 0; other < size; ++other)
      MPI_Isend(notice.data(), int(notice.size()), MPI_CHAR, other, notice_tag, comm, &sends.emplace_back());

    // Another failure than bad input may come from inside Trilinos, where the other ranks would never hear of it.
    const auto patience = own && notice.front() != input_error ? std::chrono::seconds(30) : std::chrono::seconds::max();
    std::map<int, std::string> failures;
    for (int n_notices = 0; n_notices < size;)
    {
      MPI_Status status;
      if (!probe_any(comm, status, patience))
        std::rethrow_exception(own);
      const bool is_notice = status.MPI_TAG == notice_tag;
      MPI_Datatype type = is_notice ? MPI_CHAR : MPI_DOUBLE;
      int count = 0;
      MPI_Get_count(&status, type, &count);
      std::string bytes(count * (is_notice ? 1 : sizeof(double)), '\0');
      MPI_Recv(bytes.data(), count, type, status.MPI_SOURCE, status.MPI_TAG, comm, MPI_STATUS_IGNORE);
      n_notices += is_notice;
      if (is_notice && count > 0)
        failures[status.MPI_SOURCE] = std::move(bytes);
    }
    MPI_Waitall(int(sends.size()), sends.data(), MPI_STATUSES_IGNORE);
    sends.clear();
    MPI_Barrier(comm);

    if (failures.begin()->first == rank)
      std::rethrow_exception(own);
    throw_notice(failures.begin()->second);
  }
} // namespace ventcel
