#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <future>
#include <mutex>
#include <thread>
#include <vector>

namespace ventcel
{
  /// Threads for whole runs, side by side. A run's parallel loops stay on threads of its own, so that none of them
  /// starts another run while it waits.
  class WorkerPool
  {
  public:
    WorkerPool(unsigned int n_workers, unsigned int threads_of_each);
    WorkerPool(const WorkerPool &) = delete;

    /// Waits for the jobs that have begun, and drops the others.
    ~WorkerPool();

    /// `job` gets the number of its worker. Jobs begin in the order of the calls.
    template <typename Job>
    auto submit(Job job)
    {
      using Result = decltype(job(0U));
      const auto task = std::make_shared<std::packaged_task<Result(unsigned int)>>(std::move(job));
      std::future<Result> result = task->get_future();
      push([task](const unsigned int worker) { (*task)(worker); });
      return result;
    }

  private:
    void push(std::function<void(unsigned int)> job);
    void work(unsigned int worker, unsigned int n_threads);
    void stop();

    std::mutex mutex;
    std::condition_variable has_news;
    std::deque<std::function<void(unsigned int)>> jobs;
    bool is_stopping = false;
    std::vector<std::thread> threads;
  };
} // namespace ventcel
