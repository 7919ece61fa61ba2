#pragma once

#include <ventcel/time/peak.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace ventcel
{
  using CurveSamples = std::vector<PeakFinder::Sample>;

  /// Newton's polynomial through the samples from `first` to `last`. For means, it is the derivative of the one
  /// through their running integral.
  class Interpolant
  {
  public:
    Interpolant(const CurveSamples &samples, const int first, const int last)
      : is_of_means(samples[first].is_mean())
      , origin(samples[first].begin)
      , unit(samples[last].end - origin)
      , n(is_of_means ? 1 : 0)
    {
      for (int i = first; i <= last; ++i, ++n)
      {
        nodes[n] = (samples[i].end - origin) / unit;
        terms[n] = is_of_means ? terms[n - 1] + samples[i].value * (nodes[n] - nodes[n - 1]) : samples[i].value;
      }
      for (int order = 1; order < n; ++order)
        for (int i = n - 1; i >= order; --i)
          terms[i] = (terms[i] - terms[i - 1]) / (nodes[i] - nodes[i - order]);
    }

    double operator()(const double time) const { return is_of_means ? at(time).second : at(time).first; }

    /// Of a polynomial through means.
    double mean(const double begin, const double end) const
    {
      return (at(end).first - at(begin).first) * unit / (end - begin);
    }

    /// Its highest point, with the difference from one of lower degree as the doubt.
    Peak top(double begin, double end, const Interpolant &lower) const
    {
      constexpr int n_parts = 8, n_zooms = 8;
      Peak highest = {(*this)(begin), begin};
      for (int zoom = 0; zoom < n_zooms; ++zoom)
      {
        const double part = (end - begin) / n_parts;
        for (int i = 1; i <= n_parts; ++i)
          if (const double time = i == n_parts ? end : begin + i * part, value = (*this)(time); value > highest.value)
            highest = {value, time};
        begin = std::max(begin, highest.time - part);
        end = std::min(end, highest.time + part);
      }
      highest.doubt = std::abs(highest.value - lower(highest.time));
      return highest;
    }

  private:
    /// The value and the slope.
    std::pair<double, double> at(const double time) const
    {
      double value = 0, slope = 0;
      for (int i = n - 1; i >= 0; --i)
      {
        const double distance = (time - origin) / unit - nodes[i];
        slope = slope * distance + value;
        value = value * distance + terms[i];
      }
      return {value, slope};
    }
    bool is_of_means;
    double origin, unit;
    int n;
    std::array<double, 6> nodes{}, terms{};
  };

} // namespace ventcel
