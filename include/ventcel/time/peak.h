#pragma once

#include <vector>

namespace ventcel
{
  /// Where a curve is furthest from zero.
  struct Peak
  {
    double value = 0;
    double time = 0;
    double doubt = 0; ///< how far the curve between its samples may differ from `value`

    /// A rate that is largest in the first step after the data jump. Its true height may be infinite, as that of
    /// 1 / sqrt(t) through a boundary that is suddenly held at a concentration.
    bool is_at_jump = false;
    /// The size of the highest peak if all were smooth. Shorter steps may show that they are.
    double if_smooth = 0;

    /// A size that the curve may reach unseen. The first step of a period may be far too long for what happens in it.
    struct Height
    {
      double size = 0;
      double time = 0;
      bool is_in_first_step = false;
    };
    Height ceiling{}; ///< at a lower peak, or where the curve goes on rising into a period
    Height spike{};   ///< a mere guess, where a rate's mean in a first step is not what the next ones explain
    Height trace{};   ///< that misfit itself, also of values. Shorter steps raise it if a brief peak has left it
  };

  /// Finds the peak of a curve that passes step by step, in constant memory. Where the samples show a smooth peak, it
  /// is that of the polynomial through five of them. A plateau or a jump is never overshot.
  struct PeakFinder
  {
    /// The mean from `begin` to `end`, which are equal for a value at an instant.
    struct Sample
    {
      double begin = 0, end = 0, value = 0;
      bool starts_period = false, ends_period = false; ///< only there may the data jump
      bool ends_all_steps = false;

      bool is_mean() const { return begin < end; }
      double time() const { return begin / 2 + end / 2; }
    };

    bool is_rate = false; ///< the curve is then the derivative of what add() gets
    Peak best{};
    double passed = 0;            ///< the integral of a rate's size
    double last_sum = 0;          ///< of a rate
    std::vector<Sample> latest{}; ///< a few

    /// The first time is 0. Unless all subdomains end a step at `time`, the value may be interpolated linearly.
    void add(double time, double value, bool ends_all_steps, bool ends_period);

    /// Of the curve so far.
    Peak peak() const;
  };
} // namespace ventcel
