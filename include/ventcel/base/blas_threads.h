#pragma once

/// A run has threads of its own, inside which OpenBLAS must not start more.
namespace ventcel
{
  /// Keeps OpenBLAS to one thread while any such object lives, and then gives it back the number that it had.
  class SerialBlas
  {
  public:
    SerialBlas();
    SerialBlas(const SerialBlas &) = delete;
    ~SerialBlas();
  };

  /// An OpenBLAS built with OpenMP asks each calling thread for its limit. This sets that of one thread for a while.
  class SerialBlasOnThread
  {
  public:
    SerialBlasOnThread();
    SerialBlasOnThread(const SerialBlasOnThread &) = delete;
    ~SerialBlasOnThread();

  private:
    int previous = 0;
  };

  /// For a whole program: keeps OpenBLAS to one thread for good, and ends the threads that it starts when it is loaded,
  /// which spin for a tenth of a second. No BLAS call may be running.
  void stop_blas_threads();
} // namespace ventcel
