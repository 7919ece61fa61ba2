#pragma once

#include <functional>
#include <vector>

/// Guesses the next of a sequence of vectors from its backward differences: the last vector x, then x less the one
/// before, and so on. The first d + 1 of them add up to the value of the polynomial of degree d through the last
/// vectors, and the one after those is the error with which that polynomial would have guessed x.
namespace ventcel
{
  using BackwardDifferences = std::vector<std::vector<double>>;

  /// Those for the degrees 0 to 3, and one to judge the last by.
  constexpr std::size_t most_backward_differences = 5;

  void append_to_sequence(BackwardDifferences &differences, std::vector<double> latest);

  /// By the degree that would have guessed the last vector best. There must be one.
  std::vector<double> extrapolate(const BackwardDifferences &differences,
                                  const std::function<double(const std::vector<double> &)> &norm);
} // namespace ventcel
