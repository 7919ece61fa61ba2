#include <ventcel/base/worker_pool.h>

#include <tbb/task_arena.h>

namespace ventcel
{
  WorkerPool::WorkerPool(const unsigned int n_workers, const unsigned int threads_of_each)
  {
    try
    {
      for (unsigned int worker = 0; worker < n_workers; ++worker)
        threads.emplace_back([this, worker, threads_of_each] { work(worker, threads_of_each); });
    }
    catch (...)
    {
      stop();
      throw;
    }
  }

  WorkerPool::~WorkerPool()
  {
    stop();
  }

  void WorkerPool::stop()
  {
    {
      const std::lock_guard lock(mutex);
      is_stopping = true;
    }
    has_news.notify_all();
    for (std::thread &thread : threads)
      thread.join();
  }

  void WorkerPool::push(std::function<void(unsigned int)> job)
  {
    const std::lock_guard lock(mutex);
    jobs.push_back(std::move(job));
    has_news.notify_one();
  }

  void WorkerPool::work(const unsigned int worker, const unsigned int n_threads)
  {
    tbb::task_arena arena(static_cast<int>(n_threads));
    while (true)
    {
      std::unique_lock lock(mutex);
      has_news.wait(lock, [this] { return is_stopping || !jobs.empty(); });
      if (is_stopping)
        return;
      const std::function<void(unsigned int)> job = std::move(jobs.front());
      jobs.pop_front();
      lock.unlock();
      arena.execute([&] { job(worker); });
    }
  }
} // namespace ventcel
