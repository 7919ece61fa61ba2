#pragma once

#include <ventcel/driver/plan.h>
#include <ventcel/time/signal.h>

namespace ventcel
{
  /// How a case's sources and boundary values change in time.
  class DataInTime
  {
  public:
    /// The plan has a tolerance, and must outlive this object.
    template <int dim>
    explicit DataInTime(const Plan<dim> &plan);

    /// Those inside the periods with these ends. One may be listed more than once.
    std::vector<Jump> formula_jumps(const std::vector<double> &ends) const;

    /// These ends of periods, and the times before the last at which the data jump. Each costs a factorization in
    /// each pass, so of many jumps only the largest count.
    std::vector<double> breaks(std::vector<double> ends) const;

    /// The fewest equal steps that see all the data between two breaks.
    unsigned int resolving_steps(double begin, double end) const;

  private:
    void add(const TimeFactor &factor);

    double tolerance;
    std::vector<const TimeFactor::Table *> tables;
    std::vector<Signal> signals;
  };
} // namespace ventcel
