#include <ventcel/time/extrapolation.h>

#include <cmath>
#include <utility>

namespace ventcel
{
  void append_to_sequence(BackwardDifferences &differences, std::vector<double> latest)
  {
    for (std::vector<double> &difference : differences)
      for (std::size_t i = 0; i < latest.size(); ++i)
        latest[i] -= std::exchange(difference[i], latest[i]);
    if (differences.size() < most_backward_differences)
      differences.push_back(std::move(latest));
  }

  std::vector<double> extrapolate(const BackwardDifferences &differences,
                                  const std::function<double(const std::vector<double> &)> &norm)
  {
    std::size_t degree = 0;
    double least_error = HUGE_VAL;
    for (std::size_t d = 0; d + 1 < differences.size(); ++d)
      if (const double error = norm(differences[d + 1]); error < least_error)
      {
        degree = d;
        least_error = error;
      }

    std::vector<double> guess = differences.front();
    for (std::size_t d = 1; d <= degree; ++d)
      for (std::size_t i = 0; i < guess.size(); ++i)
        guess[i] += differences[d][i];
    return guess;
  }
} // namespace ventcel
