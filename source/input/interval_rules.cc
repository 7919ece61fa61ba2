#include <ventcel/input/interval_rules.h>

#include <map>

namespace ventcel::input
{
  namespace
  {
    using Arguments = const Enclosure *;

    constexpr double half_turn = 3.141592653589793;

    /// The swing of any polynomial that five Gauss points integrate.
    constexpr double polynomial_swing = 0.5;

    double least_size(const Enclosure &a)
    {
      return std::max({a.low, -a.high, 0.});
    }

    double ratio_or_zero(const double a, const double b)
    {
      return a > 0 ? a / b : 0;
    }

    /// The result of an operation that takes the values `low` to `high`, and swings so much over the whole of `a`.
    Enclosure outcome(const Enclosure &a, const double low, const double high, const double swing)
    {
      if (low == high && std::isfinite(low))
        return {low, high};
      if (!std::isfinite(low) || !std::isfinite(high))
        return {-HUGE_VAL, HUGE_VAL, a.share,
                std::max(a.swing, a.is_known() || swing > 0 ? a.share * Enclosure::rough : 0)};
      return {low, high, a.share, std::max(a.swing, a.share * (swing < Enclosure::rough ? swing : Enclosure::rough))};
    }

    Enclosure anything(const Enclosure &a)
    {
      return outcome(a, -HUGE_VAL, HUGE_VAL, Enclosure::rough);
    }

    /// The parser may reorder operations, so its round-off differs from ours. It keeps the sign.
    Enclosure rounded_outcome(const Enclosure &a, const double low, const double high, const double swing)
    {
      return outcome(a, low - 1e-14 * std::abs(low), high + 1e-14 * std::abs(high), swing);
    }

    /// Two arguments as one, where a change of 1 in each changes the result by its weight.
    Enclosure jointly(const Enclosure &a, const Enclosure &b, const double a_weight = 1, const double b_weight = 1)
    {
      const double swing = std::max(a.swing, b.swing);
      if (!a.is_known() || !b.is_known())
        return {-HUGE_VAL, HUGE_VAL, std::max(a.is_known() ? 0 : a.share, b.is_known() ? 0 : b.share),
                std::max(swing, std::max(a.share, b.share) * polynomial_swing)};
      const double share =
        ratio_or_zero(a_weight * a.change() + b_weight * b.change(), a_weight * a.width() + b_weight * b.width());
      return {std::min(a.low, b.low), std::max(a.high, b.high), std::isnan(share) ? 1 : share, swing};
    }

    Enclosure negative_of(const Enclosure &a)
    {
      return {-a.high, -a.low, a.share, a.swing};
    }

    Enclosure sum_of(const Enclosure &a, const Enclosure &b)
    {
      const auto rounding = [](const double p, const double q) { return 1e-14 * (std::abs(p) + std::abs(q)); };
      return outcome(jointly(a, b), a.low + b.low - rounding(a.low, b.low), a.high + b.high + rounding(a.high, b.high),
                     0);
    }

    Enclosure difference_of(const Enclosure &a, const Enclosure &b)
    {
      return sum_of(a, negative_of(b));
    }

    /// For a function that is monotone in each argument while the other stays.
    template <typename Function>
    Enclosure at_corners(const Enclosure &both, const Enclosure &a, const Enclosure &b, const Function &f,
                         const double swing)
    {
      if (!both.is_known())
        return outcome(both, -HUGE_VAL, HUGE_VAL, swing);
      const auto [low, high] = std::minmax({f(a.low, b.low), f(a.low, b.high), f(a.high, b.low), f(a.high, b.high)});
      return rounded_outcome(both, low, high, swing);
    }

    Enclosure product_of(const Enclosure &a, const Enclosure &b)
    {
      Enclosure result = at_corners(jointly(a, b, b.size(), a.size()), a, b, std::multiplies<>(), 0);
      if (result.is_known() && result.width() > 0)
        result.swing =
          std::max(result.swing, std::min(polynomial_swing, std::sqrt(ratio_or_zero(a.change(), a.size()) *
                                                                      ratio_or_zero(b.change(), b.size()))));
      return result;
    }

    /// `scale` is the distance over which it bends: that to its nearest singularity, or 1.
    Enclosure monotone(const Enclosure &a, double (*f)(double), const double scale)
    {
      if (!a.is_known())
        return anything(a);
      const double first = f(a.low), last = f(a.high);
      if (std::isnan(first) || std::isnan(last))
        return anything(a);
      return rounded_outcome(a, std::min(first, last), std::max(first, last), ratio_or_zero(a.width(), scale));
    }

    /// For one that levels off on both sides of zero.
    Enclosure sigmoid(const Enclosure &a, double (*f)(double))
    {
      return monotone(a, f, std::max(1., least_size(a)) / 2);
    }

    Enclosure reciprocal_of(const Enclosure &a)
    {
      return least_size(a) > 0 ? monotone(
                                   a, [](const double v) { return 1 / v; }, least_size(a))
                               : anything(a);
    }

    Enclosure quotient_of(const Enclosure &a, const Enclosure &b)
    {
      return product_of(a, reciprocal_of(b));
    }

    Enclosure size_of(const Enclosure &a)
    {
      return outcome(a, least_size(a), a.size(), a.low < 0 && a.high > 0 ? Enclosure::rough : 0);
    }

    Enclosure exp_of(const Enclosure &a)
    {
      return monotone(a, std::exp, 1);
    }
    Enclosure log_of(const Enclosure &a)
    {
      return monotone(a, std::log, a.low);
    }

    Enclosure power_of(const Enclosure &base, const Enclosure &exponent)
    {
      const auto raise = [](const double a, const double b) { return b == 2 ? a * a : std::pow(a, b); };
      const double p = exponent.high;
      if (exponent.width() > 1e-12 * exponent.size())
        return exp_of(product_of(exponent, log_of(base)));
      const bool is_whole = exponent.low == p && p == std::floor(p), is_polynomial = is_whole && p >= 0;
      if (!base.is_known() || !exponent.is_known() || (!is_whole && base.low < 0) ||
          (exponent.low < 0 && least_size(base) == 0))
        return anything(base);

      const double swing =
        std::max(std::abs(p), 1.) * ratio_or_zero(base.width(), is_polynomial ? base.size() : least_size(base));
      const bool is_even = is_whole && std::fmod(p, 2) == 0;
      return at_corners(base, is_even ? size_of(base) : base, exponent, raise,
                        is_polynomial && p < 10 ? std::min(swing, polynomial_swing) : swing);
    }

    Enclosure length_of(const Enclosure &a, const Enclosure &b)
    {
      const double low = std::hypot(least_size(a), least_size(b));
      return rounded_outcome(jointly(a, b), low, std::hypot(a.size(), b.size()),
                             ratio_or_zero(a.width() + b.width(), low));
    }

    Enclosure angle_of(const Enclosure &y, const Enclosure &x)
    {
      if (!x.is_known() || !y.is_known())
        return anything(jointly(y, x));
      if (x.low <= 0 && least_size(y) == 0)
        return rounded_outcome(jointly(y, x), -half_turn, half_turn, Enclosure::rough);
      return at_corners(
        jointly(y, x), y, x, [](const double a, const double b) { return std::atan2(a, b); },
        (x.width() + y.width()) / std::hypot(least_size(x), least_size(y)));
    }

    /// cos(a - phase)
    Enclosure wave_of(const Enclosure &a, const double phase)
    {
      if (!a.is_known())
        return anything(a);
      const double first = a.low - phase, last = a.high - phase, rounding = 1e-14 * (1 + a.size());
      const auto passes = [&](const double angle)
      { return std::ceil((first - angle) / (2 * half_turn)) <= (last - angle) / (2 * half_turn); };
      return outcome(a, (passes(half_turn) ? -1 : std::min(std::cos(first), std::cos(last))) - rounding,
                     (passes(0) ? 1 : std::max(std::cos(first), std::cos(last))) + rounding, a.width());
    }

    Enclosure sine_of(const Enclosure &a)
    {
      return wave_of(a, half_turn / 2);
    }
    Enclosure cosine_of(const Enclosure &a)
    {
      return wave_of(a, 0);
    }

    /// For a rising function of steps.
    Enclosure stairs(const Enclosure &a, const double low, const double high)
    {
      return outcome(a, low, high, Enclosure::rough);
    }

    Enclosure floor_of(const Enclosure &a)
    {
      return stairs(a, std::floor(a.low), std::floor(a.high));
    }

    /// Any way of rounding to a whole number, but for ties.
    Enclosure nearest_whole(Arguments v)
    {
      return stairs(v[0], std::ceil(v[0].low - 0.5), std::floor(v[0].high + 0.5));
    }

    Enclosure sign_of(const Enclosure &a)
    {
      return a.is_known() ? stairs(a, (a.low > 0) - (a.low < 0), (a.high > 0) - (a.high < 0)) : anything(a);
    }

    Enclosure remainder_of(const Enclosure &a, const Enclosure &b)
    {
      Enclosure result = difference_of(a, product_of(b, floor_of(quotient_of(a, b))));
      if (const double rounding = 1e-13 * (a.size() + b.size()); result.is_known())
      {
        result.low = std::max(result.low, std::min(b.low, 0.) - rounding);
        result.high = std::min(result.high, std::max(b.high, 0.) + rounding);
      }
      return result;
    }

    Enclosure larger_of(const Enclosure &a, const Enclosure &b)
    {
      if (!a.is_known() || !b.is_known())
        return anything(jointly(a, b));
      if (a.low >= b.high || b.low >= a.high)
        return a.low >= b.high ? a : b;
      return outcome(jointly(a, b), std::max(a.low, b.low), std::max(a.high, b.high), Enclosure::rough);
    }

    Enclosure verdict(const Enclosure &of, const bool always, const bool never)
    {
      return stairs(of, always ? 1 : 0, never ? 0 : 1);
    }

    bool is_false(const Enclosure &a)
    {
      return a.low == 0 && a.high == 0;
    }
    bool is_true(const Enclosure &a)
    {
      return least_size(a) > 0;
    }

    Enclosure is_below(const Enclosure &a, const Enclosure &b)
    {
      return verdict(jointly(a, b), a.high < b.low, a.low >= b.high);
    }
    Enclosure is_at_most(const Enclosure &a, const Enclosure &b)
    {
      return verdict(jointly(a, b), a.high <= b.low, a.low > b.high);
    }

    Enclosure is_equal(const Enclosure &a, const Enclosure &b)
    {
      return verdict(jointly(a, b), a.high <= b.low && b.high <= a.low, a.high < b.low || a.low > b.high);
    }

    Enclosure is_unequal(const Enclosure &a, const Enclosure &b)
    {
      const Enclosure equal = is_equal(a, b);
      return verdict(equal, is_false(equal), is_true(equal));
    }

    /// A formula is seldom zero by chance, so only a condition that switches counts as a jump.
    Enclosure choice(Arguments v)
    {
      if (is_true(v[0]) || is_false(v[0]))
        return v[is_true(v[0]) ? 1 : 2];
      Enclosure result = jointly(v[1], v[2]);
      result.share = std::max(result.share, v[0].share);
      result.swing = std::max(result.swing, v[0].swing);
      return result;
    }

    Enclosure logical(Arguments v, const bool always, const bool never)
    {
      return outcome(jointly(v[0], v[1]), always ? 1 : 0, never ? 0 : 1, 0);
    }
  } // namespace

  IntervalRule interval_rule(const std::string_view name, const unsigned int n_arguments)
  {
    static const std::map<std::pair<std::string_view, unsigned int>, IntervalRule> rules = {
      {{"+", 1}, [](Arguments v) { return v[0]; }},
      {{"-", 1}, [](Arguments v) { return negative_of(v[0]); }},
      {{"+", 2}, [](Arguments v) { return sum_of(v[0], v[1]); }},
      {{"sum", 2}, [](Arguments v) { return sum_of(v[0], v[1]); }},
      {{"-", 2}, [](Arguments v) { return difference_of(v[0], v[1]); }},
      {{"*", 2}, [](Arguments v) { return product_of(v[0], v[1]); }},
      {{"/", 2}, [](Arguments v) { return quotient_of(v[0], v[1]); }},
      {{"^", 2}, [](Arguments v) { return power_of(v[0], v[1]); }},
      {{"pow", 2}, [](Arguments v) { return power_of(v[0], v[1]); }},
      {{"sqrt", 1},
       [](Arguments v) {
         return power_of(v[0], {0.5, 0.5});
       }},
      {{"hypot", 2}, [](Arguments v) { return length_of(v[0], v[1]); }},
      {{"exp", 1}, [](Arguments v) { return exp_of(v[0]); }},
      {{"log", 1}, [](Arguments v) { return log_of(v[0]); }},
      {{"ln", 1}, [](Arguments v) { return log_of(v[0]); }},
      {{"log2", 1}, [](Arguments v) { return monotone(v[0], std::log2, v[0].low); }},
      {{"log10", 1}, [](Arguments v) { return monotone(v[0], std::log10, v[0].low); }},
      {{"sin", 1}, [](Arguments v) { return sine_of(v[0]); }},
      {{"cos", 1}, [](Arguments v) { return cosine_of(v[0]); }},
      {{"tan", 1}, [](Arguments v) { return quotient_of(sine_of(v[0]), cosine_of(v[0])); }},
      {{"cot", 1}, [](Arguments v) { return quotient_of(cosine_of(v[0]), sine_of(v[0])); }},
      {{"sec", 1}, [](Arguments v) { return reciprocal_of(cosine_of(v[0])); }},
      {{"csc", 1}, [](Arguments v) { return reciprocal_of(sine_of(v[0])); }},
      {{"asin", 1}, [](Arguments v) { return monotone(v[0], std::asin, 1 - v[0].size()); }},
      {{"acos", 1}, [](Arguments v) { return monotone(v[0], std::acos, 1 - v[0].size()); }},
      {{"atan", 1}, [](Arguments v) { return sigmoid(v[0], std::atan); }},
      {{"atan2", 2}, [](Arguments v) { return angle_of(v[0], v[1]); }},
      {{"sinh", 1}, [](Arguments v) { return monotone(v[0], std::sinh, 1); }},
      {{"cosh", 1},
       [](Arguments v)
       { return rounded_outcome(v[0], std::cosh(least_size(v[0])), std::cosh(v[0].size()), v[0].width()); }},
      {{"tanh", 1}, [](Arguments v) { return sigmoid(v[0], std::tanh); }},
      {{"asinh", 1}, [](Arguments v) { return sigmoid(v[0], std::asinh); }},
      {{"acosh", 1}, [](Arguments v) { return monotone(v[0], std::acosh, v[0].low - 1); }},
      {{"atanh", 1}, [](Arguments v) { return monotone(v[0], std::atanh, 1 - v[0].size()); }},
      {{"erf", 1}, [](Arguments v) { return sigmoid(v[0], std::erf); }},
      {{"erfc", 1}, [](Arguments v) { return sigmoid(v[0], std::erfc); }},
      {{"abs", 1}, [](Arguments v) { return v[0].is_known() ? size_of(v[0]) : anything(v[0]); }},
      {{"max", 2}, [](Arguments v) { return larger_of(v[0], v[1]); }},
      {{"min", 2}, [](Arguments v) { return negative_of(larger_of(negative_of(v[0]), negative_of(v[1]))); }},
      {{"sign", 1}, [](Arguments v) { return sign_of(v[0]); }},
      {{"floor", 1}, [](Arguments v) { return floor_of(v[0]); }},
      {{"ceil", 1}, [](Arguments v) { return negative_of(floor_of(negative_of(v[0]))); }},
      {{"round", 1}, nearest_whole},
      {{"rint", 1}, nearest_whole},
      {{"int", 1}, nearest_whole},
      {{"mod", 2}, [](Arguments v) { return remainder_of(v[0], v[1]); }},
      {{"<", 2}, [](Arguments v) { return is_below(v[0], v[1]); }},
      {{"<=", 2}, [](Arguments v) { return is_at_most(v[0], v[1]); }},
      {{">", 2}, [](Arguments v) { return is_below(v[1], v[0]); }},
      {{">=", 2}, [](Arguments v) { return is_at_most(v[1], v[0]); }},
      {{"==", 2}, [](Arguments v) { return is_equal(v[0], v[1]); }},
      {{"!=", 2}, [](Arguments v) { return is_unequal(v[0], v[1]); }},
      {{"&&", 2},
       [](Arguments v) { return logical(v, is_true(v[0]) && is_true(v[1]), is_false(v[0]) || is_false(v[1])); }},
      {{"||", 2},
       [](Arguments v) { return logical(v, is_true(v[0]) || is_true(v[1]), is_false(v[0]) && is_false(v[1])); }},
      {{"if", 3}, choice}};
    const auto found = rules.find({name, n_arguments});
    return found != rules.end() ? found->second : nullptr;
  }
} // namespace ventcel::input
