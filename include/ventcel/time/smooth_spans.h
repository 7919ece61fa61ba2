#pragma once

#include <ventcel/base/enclosure.h>

#include <vector>

/// Integrals over time of data that may be short, steep or switched.
namespace ventcel
{
  /// A part of a stretch of time, and what a function does in it.
  struct TimeSpan
  {
    double begin = 0;
    double end = 0;
    Enclosure values;

    double length() const { return end - begin; }

    /// Whether five Gauss points see all of it, to about 1e-6.
    bool is_smooth() const { return values.swing <= 0.5; }

    /// Bounds what any rule may miss of the integral.
    double doubt() const { return values.change() * length(); }
  };

  /// Without the span's very ends, so that a switch there, to within round-off, lies outside it.
  TimeSpan enclosed_span(const SpanBounds &bounds, double begin, double end);

  /// Halves a span, where the doubt is largest first, until each part is smooth, is as short as round-off, or has a
  /// doubt under `accuracy` times the integral of the function's magnitude. The parts are in order.
  std::vector<TimeSpan> smooth_spans(const SpanBounds &bounds, const TimeSpan &whole, double accuracy = 1e-10);

  /// The magnitude's integral over those that are smooth, from above.
  double integral_of_size(const std::vector<TimeSpan> &spans);

  struct TimeNode
  {
    double time = 0;
    double weight = 0;
  };

  /// Gauss points on each of these spans, for the mean over them all.
  std::vector<TimeNode> mean_rule(const std::vector<TimeSpan> &spans);

  /// A guess for a function whose formula is not known, from 17 samples of each span.
  SpanBounds sampled_bounds(std::function<double(double)> function);

  /// Of the product of two functions.
  SpanBounds product_bounds(SpanBounds first, SpanBounds second);
} // namespace ventcel
