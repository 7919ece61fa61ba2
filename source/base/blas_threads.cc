#include <ventcel/base/blas_threads.h>

#include <dlfcn.h>

#include <mutex>

namespace ventcel
{
  namespace
  {
    /// A function of whichever library is loaded, or null.
    template <typename Function>
    Function *loaded(const char *name)
    {
      return reinterpret_cast<Function *>(dlsym(RTLD_DEFAULT, name));
    }

    /// The functions for a number of threads. Both are null if the library is not there.
    struct ThreadCount
    {
      int (*get)() = nullptr;
      void (*set)(int) = nullptr;
    };

    const ThreadCount &openblas_threads()
    {
      static const ThreadCount count = {loaded<int()>("openblas_get_num_threads"),
                                        loaded<void(int)>("openblas_set_num_threads")};
      return count;
    }

    const ThreadCount &openmp_threads()
    {
      constexpr int built_with_openmp = 2;
      static auto *const parallel = loaded<int()>("openblas_get_parallel");
      static const ThreadCount count =
        parallel != nullptr && parallel() == built_with_openmp
          ? ThreadCount{loaded<int()>("omp_get_max_threads"), loaded<void(int)>("omp_set_num_threads")}
          : ThreadCount();
      return count;
    }

    std::mutex blas_mutex;
    unsigned int n_serial_users = 0;
    int threads_of_host = 1;
  } // namespace

  SerialBlas::SerialBlas()
  {
    const std::lock_guard lock(blas_mutex);
    if (n_serial_users++ == 0 && openblas_threads().get != nullptr && (threads_of_host = openblas_threads().get()) > 1)
      openblas_threads().set(1);
  }

  SerialBlas::~SerialBlas()
  {
    const std::lock_guard lock(blas_mutex);
    if (--n_serial_users == 0 && threads_of_host > 1)
      openblas_threads().set(threads_of_host);
  }

  SerialBlasOnThread::SerialBlasOnThread()
  {
    if (openmp_threads().get != nullptr && (previous = openmp_threads().get()) > 1)
      openmp_threads().set(1);
  }

  SerialBlasOnThread::~SerialBlasOnThread()
  {
    if (previous > 1)
      openmp_threads().set(previous);
  }

  void stop_blas_threads()
  {
    if (openblas_threads().set != nullptr)
      openblas_threads().set(1);
    if (auto *const shut_down = loaded<int()>("blas_thread_shutdown_"))
      shut_down();
  }
} // namespace ventcel
