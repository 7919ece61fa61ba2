#pragma once

#include <ventcel/site/site.h>
#include <ventcel/time/activity.h>

namespace ventcel
{
  /// How a case's sources and boundary values change in time.
  class DataInTime
  {
  public:
    /// The site has a tolerance, and must outlive this object.
    template <int dim>
    explicit DataInTime(const Site<dim> &site);

    /// These ends of periods, and the times before the last at which the data jump or wake. Each costs a factorization
    /// in each pass, so of many jumps only the largest count.
    std::vector<double> breaks(std::vector<double> ends) const;

    /// The fewest equal steps that see all the data between two breaks.
    unsigned int resolving_steps(double begin, double end) const;

  private:
    void add(const TimeFactor &factor);

    const TimeSettings &time;
    std::vector<const TimeFactor::Table *> tables;
    std::vector<Activity> activities;
  };
} // namespace ventcel
