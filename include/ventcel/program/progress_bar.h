#pragma once

#include <chrono>
#include <ostream>

namespace ventcel
{
  /// One line that is drawn again and again on a terminal, and ten lines in a log.
  class ProgressBar
  {
  public:
    ProgressBar(std::ostream &stream, bool is_terminal, std::size_t done, std::size_t total);

    void show(std::size_t done, std::size_t failed);

  private:
    using Clock = std::chrono::steady_clock;

    std::ostream &out;
    const bool redraws;
    const std::size_t first, last;
    std::size_t shown;
    const Clock::time_point start = Clock::now();
    Clock::time_point drawn{};
  };
} // namespace ventcel
