#pragma once

#include <ventcel/base/value_range.h>
#include <ventcel/hybrid/reactions.h>

#include <array>

/// The concentration c(T) that belongs to an amount T. Its slope is bounded even where that of T(c) is not.
namespace ventcel
{
  /// The root mean square of a polynomial about its mean, from its n orthonormal modes.
  inline double spread(const double *modes, const unsigned int n)
  {
    double square = 0;
    for (unsigned int j = 1; j < n; ++j)
      square += modes[j] * modes[j];
    return std::sqrt(square);
  }

  /// The modes of f(p), for a polynomial p with the mean m and the spread s, from f(m + s) and f(m - s). Their mean is
  /// exact if f is quadratic. If f rises, this map is monotone, so it cannot make a scheme unstable.
  template <typename Function>
  void apply_at_two_points(const Function &f, const double *p, const unsigned int n, double *result)
  {
    const double s = spread(p, n), upper = f(p[0] + s), lower = s > 0 ? f(p[0] - s) : upper;
    const double slope = s > 0 ? (upper - lower) / (2 * s) : 0;
    result[0] = (upper + lower) / 2;
    for (unsigned int j = 1; j < n; ++j)
      result[j] = slope * p[j];
  }

  /// The root of a rising function between two bounds, or the bound beyond which it lies. It takes secant steps from a
  /// `guess` where the slope is about 1, and halves the interval where they fail.
  double rising_root(const std::function<double(double)> &f, double guess, ValueRange bounds);

  /// The c >= 0 with capacity * c + sorbed(c) = amount.
  double invert_isotherm(const SorbedAmount &sorbed, double capacity, double amount, double guess);

  /// The same to eight digits, for the many cells that have one isotherm and one capacity. Each octave of the amount
  /// has 32 cubics, which are made when first needed. A piece that no cubic fits, as at a kink, is inverted each time.
  class IsothermTable
  {
  public:
    /// The isotherm must outlive this object.
    IsothermTable(const SorbedAmount &isotherm, double its_capacity);

    double concentration(double amount);

  private:
    struct Piece
    {
      std::array<double, 4> coefficients{}; ///< of Newton's form, at the thirds of the piece
      bool is_made = false;
      bool fits = false;

      double at(double share) const;
    };
    static constexpr unsigned int piece_bits = 5;

    Piece make_piece(double begin, double end) const;

    const SorbedAmount *sorbed;
    double capacity;
    std::vector<std::vector<Piece>> octaves;
  };

  /// How one species fills one cell, per volume, in a stage that loses up to `most_lost` by zero-order decay:
  ///
  ///     U = T + most_lost * sign(T),      T = (capacity + rho) c + wet_share * sorbed(c)
  ///
  /// rho c is the precipitate. All is odd in c, so the ripples of a scheme are treated alike on both sides of zero.
  struct CellEquilibrium
  {
    double capacity = 1;
    double most_lost = 0;
    double wet_share = 1;
    const SorbedAmount *sorbed = nullptr;
    IsothermTable *table = nullptr; ///< for rho = 0, if there is one

    bool is_linear() const { return sorbed == nullptr && most_lost == 0; }

    /// U - T
    double lost(const double total) const { return std::clamp(total, -most_lost, most_lost); }

    /// c(T). A `guess` of its size saves time.
    double concentration(const double amount, const double rho, const double guess) const
    {
      if (sorbed == nullptr)
        return amount / (capacity + rho);
      const double size = std::abs(amount) / wet_share;
      return std::copysign(table != nullptr && rho == 0
                             ? table->concentration(size)
                             : invert_isotherm(*sorbed, (capacity + rho) / wet_share, size, std::abs(guess)),
                           amount);
    }
  };

  /// An isotope in a cell, with its amount T.
  using Isotope = std::pair<const CellEquilibrium *, double>;

  /// The least rho >= 0 at which the isotopes' c add up to no more than the limit. Each has the same share of the
  /// precipitate as of the solution, and if they sorb alike, of the total.
  double precipitate_capacity(const std::vector<Isotope> &isotopes, double limit);
} // namespace ventcel
