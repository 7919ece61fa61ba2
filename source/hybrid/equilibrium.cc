#include <ventcel/hybrid/equilibrium.h>

#include <cstdint>
#include <cstring>

namespace ventcel
{
  namespace
  {
    /// Below this, squares and powers would underflow.
    constexpr double least_concentration = 1e-140;

    template <typename To, typename From>
    To with_bits_of(const From value)
    {
      To result;
      std::memcpy(&result, &value, sizeof(To));
      return result;
    }
  } // namespace

  double rising_root(const std::function<double(double)> &f, const double guess, ValueRange bounds)
  {
    constexpr double accuracy = 4e-15;
    constexpr unsigned int n_secant_steps = 10, most_steps = 150;

    const ValueRange given = bounds;
    double x = bounds.clip(guess), value = f(x), slope = 1;
    for (unsigned int step = 0; step < most_steps && std::abs(value) > accuracy; ++step)
    {
      (value < 0 ? bounds.low : bounds.high) = x;
      if (bounds.high - bounds.low <= accuracy * (1 + std::abs(x)))
        break;
      double next = given.clip(x - value / slope);
      if (next == x)
        break;
      if (!(next >= bounds.low && next <= bounds.high) || (step >= n_secant_steps && step % 2 == 0))
        next = (bounds.low + bounds.high) / 2;

      const double next_value = f(next), secant = (next_value - value) / (next - x);
      slope = secant > 0 && std::isfinite(secant) ? secant : std::isfinite(value) ? slope / 2 : slope;
      x = next;
      value = next_value;
    }
    return std::isnan(value) ? value : x;
  }

  /// In logarithms, a power law is a straight line.
  double invert_isotherm(const SorbedAmount &sorbed, const double capacity, const double amount, const double guess)
  {
    const double most = amount / capacity;
    if (!(most > least_concentration) || !std::isfinite(most))
      return most > least_concentration || std::isnan(most) ? most : 0;

    const auto excess = [&](const double logarithm)
    {
      const double share = std::exp(logarithm);
      return std::log(share + sorbed(share * most) / amount);
    };
    constexpr double lowest = -300;
    return most * std::exp(rising_root(std::cref(excess), guess > 0 ? std::log(guess / most) : 0, {lowest, 0}));
  }

  IsothermTable::IsothermTable(const SorbedAmount &isotherm, const double its_capacity)
    : sorbed(&isotherm)
    , capacity(its_capacity)
    , octaves(2048)
  {
  }

  double IsothermTable::Piece::at(const double share) const
  {
    const double u = 3 * share;
    return coefficients[0] + u * (coefficients[1] + (u - 1) * (coefficients[2] + (u - 2) * coefficients[3]));
  }

  IsothermTable::Piece IsothermTable::make_piece(const double begin, const double end) const
  {
    double c = 0;
    const auto exact = [&](const double share)
    { return c = invert_isotherm(*sorbed, capacity, begin + share * (end - begin), c); };

    Piece piece{{exact(0), exact(1. / 3), exact(2. / 3), exact(1)}, true, true};
    for (unsigned int order = 1; order < 4; ++order)
      for (unsigned int i = 3; i >= order; --i)
        piece.coefficients[i] = (piece.coefficients[i] - piece.coefficients[i - 1]) / order;
    for (const double share : {0.87, 0.13})
      piece.fits = piece.fits && std::abs(piece.at(share) / exact(share) - 1) <= 1e-8;
    return piece;
  }

  double IsothermTable::concentration(const double amount)
  {
    if (!(amount > least_concentration * capacity) || !std::isfinite(amount))
      return invert_isotherm(*sorbed, capacity, amount, 0);

    // A positive double's bits are its octave, its piece, and its place in that.
    constexpr unsigned int place_bits = 52 - piece_bits;
    constexpr std::uint64_t one = 1;
    const auto bits = with_bits_of<std::uint64_t>(amount);
    const std::uint64_t number = bits >> place_bits;
    std::vector<Piece> &octave = octaves[number >> piece_bits];
    if (octave.empty())
      octave.resize(one << piece_bits);
    Piece &piece = octave[number % (one << piece_bits)];
    if (!piece.is_made)
      piece = make_piece(with_bits_of<double>(number << place_bits), with_bits_of<double>((number + 1) << place_bits));

    const double c = piece.at(double(bits % (one << place_bits)) / double(one << place_bits));
    return piece.fits ? c : invert_isotherm(*sorbed, capacity, amount, c);
  }

  double precipitate_capacity(const std::vector<Isotope> &isotopes, const double limit)
  {
    const auto dissolved = [&](const double rho)
    {
      double sum = 0;
      for (const auto &[cell, amount] : isotopes)
        sum += cell->concentration(amount, rho, limit);
      return sum;
    };
    if (limit == HUGE_VAL || !(dissolved(0) > limit))
      return 0;

    // At rho = scale, the precipitate alone could hold all.
    double scale = 0;
    for (const auto &[cell, amount] : isotopes)
      scale += std::max(amount, 0.) / limit;
    const auto lack = [&](const double share) { return limit / std::max(dissolved(share * scale), limit / 1000) - 1; };
    return scale * rising_root(std::cref(lack), 1 - isotopes.front().first->capacity / scale, {0, 1});
  }
} // namespace ventcel
