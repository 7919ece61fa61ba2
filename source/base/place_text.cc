#include <ventcel/base/place_text.h>
#include <ventcel/base/text.h>

#include <cmath>

namespace ventcel
{
  std::string coordinate_text(const double value)
  {
    int digits = 8;
    while (digits < 15 && std::abs(value) >= std::pow(10., digits - 4))
      ++digits;
    return rounded_text(value, digits);
  }
} // namespace ventcel
