#pragma once

#include <ventcel/base/case_identity.h>
#include <ventcel/driver/observer.h>
#include <ventcel/time/schedule.h>

#include <chrono>

namespace ventcel
{
  /// What the program knows about a run beyond its problem and settings.
  struct RunOptions
  {
    Observer observer;

    std::string case_text; ///< for `case.prm`; empty writes none
    CaseIdentity identity; ///< empty writes no checkpoints

    /// For `steps.prm`: the case with the schedule and the tolerance of the iteration that a run has taken. May be
    /// empty.
    std::function<std::string(const Schedule &schedule, double schwarz_tolerance)> case_with_steps;

    bool resume = false;
    std::function<void(const std::string &)> note = [](const std::string &) {}; ///< tells the user of a turn in the run
    decltype(Observer::on_iteration) on_long_iteration; ///< and of each iteration on a long window

    std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
  };
} // namespace ventcel
