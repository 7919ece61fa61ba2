#include <ventcel/input/formula.h>
#include <ventcel/input/formula_parser.h>
#include <ventcel/input/formula_range.h>

#include <gtest/gtest.h>

#include <cmath>
#include <random>

namespace ventcel::input
{
  namespace
  {
    std::string random_formula(std::mt19937 &random, const unsigned int depth)
    {
      static const std::vector<std::string> leaves = {"x", "y", "z", "0", "0.5", "1", "2", "3"};
      static const std::vector<std::string> forms = {"@ + @",
                                                     "@ - @",
                                                     "@ * @",
                                                     "@ / @",
                                                     "(@)^2",
                                                     "@ ^ @",
                                                     "(-@)",
                                                     "(-@ ^ 2)",
                                                     "(@)",
                                                     "abs(@)",
                                                     "sqrt(@)",
                                                     "hypot(@, @)",
                                                     "min(@, @)",
                                                     "max(@, @)",
                                                     "floor(@)",
                                                     "ceil(@)",
                                                     "round(@)",
                                                     "sin(@)",
                                                     "cos(@)",
                                                     "tan(@)",
                                                     "exp(@)",
                                                     "log(@)",
                                                     "tanh(@)",
                                                     "cosh(@)",
                                                     "asin(@)",
                                                     "erfc(@)",
                                                     "sign(@)",
                                                     "atan2(@, @)",
                                                     "mod(@, @)",
                                                     "avg(@, @, @)",
                                                     "(@)^3",
                                                     "(@)^(-1)",
                                                     "(@ < @)",
                                                     "(@ >= @)",
                                                     "(@ == @)",
                                                     "(@ != @)",
                                                     "(@ > @ && @ <= @)",
                                                     "(@ < @ || @ > @ && @ < @)",
                                                     "if(@, @, @)",
                                                     "(@ < @ ? @ : @ > @ ? @ : @)"};
      if (depth == 0 || random() % 4 == 0)
        return leaves[random() % leaves.size()];
      std::string text;
      for (const char c : forms[random() % forms.size()])
        text += c == '@' ? random_formula(random, depth - 1) : std::string(1, c);
      return text;
    }

    TEST(FormulaRange, HoldsEveryValueOfRandomFormulas)
    {
      std::mt19937 random(1);
      const auto quarters = [&](const unsigned int n) { return double(random() % (n + 1)) / 4; };
      unsigned int n_bounded = 0;
      for (unsigned int trial = 0; trial < 6000; ++trial)
      {
        const std::string text = "0 * x + " + random_formula(random, 3);
        const Formula formula(text, {}, {3, false});
        Formula::Evaluator evaluate(formula);
        VariableRanges box;
        for (Enclosure &side : box)
        {
          side.low = quarters(16) - 2;
          side.high = side.low + quarters(3);
        }
        const Enclosure range = formula.range().over(box);
        n_bounded += std::isfinite(range.low);
        for (unsigned int sample = 0; sample < 10 && std::isfinite(range.low); ++sample)
        {
          std::array<double, 3> point;
          for (unsigned int d = 0; d < 3; ++d)
            point[d] = box[d].low + quarters(4) * (box[d].high - box[d].low);
          const double value = evaluate(point, 0);
          ASSERT_TRUE(range.low <= value && value <= range.high) << text << " gives " << value;
        }
      }
      EXPECT_GT(n_bounded, 4000U);
    }

    TEST(FormulaRange, KnowsEveryFunction)
    {
      for (const std::string &name : function_names())
        EXPECT_TRUE(interval_rule(name, 1) || interval_rule(name, 2) || name == "if" || name == "avg") << name;
    }

    TEST(FormulaRange, ShowsThatAConditionFailsFarFromItsRegion)
    {
      for (const char *text : {"x > 1 && x < 2 && y >= 0", "abs(x - a) + abs(y) < 0.5", "(x - a)^2 + y^2 < 1",
                               "floor(x / 0.5) == 3", "hypot(x - a, y) <= 1 && sin(y) > -1"})
      {
        const FormulaRange range = Formula(text, {{{"a", 1.5}}}, {2, false}).range();
        EXPECT_EQ(range.over({{{3, 9}, {-1, 1}, {}}}).high, 0) << text;
        EXPECT_EQ(range.over({{{0, 9}, {-1, 1}, {}}}).high, 1) << text;
      }
    }
  } // namespace
} // namespace ventcel::input
