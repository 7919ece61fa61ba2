#pragma once

#include <string>

namespace ventcel
{
  /// A coordinate for a message: eight digits, and more where that keeps four decimals, as map coordinates need.
  std::string coordinate_text(double value);

  /// "(x, y)", from the first `dim` coordinates of a point.
  template <typename Point>
  std::string place_text(const Point &point, const unsigned int dim)
  {
    std::string text;
    for (unsigned int d = 0; d < dim; ++d)
      text += (d == 0 ? "(" : ", ") + coordinate_text(point[d]);
    return text + ")";
  }
} // namespace ventcel
