#include <ventcel/base/blas_threads.h>
#include <ventcel/base/parallel.h>

#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>

#include <memory>

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

namespace ventcel
{
  namespace
  {
    struct FlushSubnormals
    {
#ifdef __SSE2__
      static constexpr unsigned int flush_results_and_inputs = 0x8040;
      const unsigned int previous = _mm_getcsr();

      FlushSubnormals()
      {
        _mm_setcsr(previous | flush_results_and_inputs);
      }
      ~FlushSubnormals()
      {
        _mm_setcsr(previous);
      }
#endif
    };
  } // namespace

  void internal::run_tasks(const std::size_t n, const bool on_threads, const std::function<void(std::size_t)> &task)
  {
    const auto run = [&](const tbb::blocked_range<std::size_t> &range)
    {
      [[maybe_unused]] const FlushSubnormals flush;
      const SerialBlasOnThread serial_blas;
      for (std::size_t i = range.begin(); i < range.end(); ++i)
        task(i);
    };
    if (on_threads && n > 1)
      tbb::parallel_for(tbb::blocked_range<std::size_t>(0, n), run);
    else
      run({0, n});
  }

  unsigned int available_cores()
  {
    return tbb::info::default_concurrency();
  }

  void limit_threads(const unsigned int n)
  {
    static std::unique_ptr<tbb::global_control> control;
    control = std::make_unique<tbb::global_control>(tbb::global_control::max_allowed_parallelism, n);
  }
} // namespace ventcel
