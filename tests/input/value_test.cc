#include "scratch.h"

#include <ventcel/base/checksum.h>
#include <ventcel/base/decoding.h>
#include <ventcel/base/text.h>
#include <ventcel/base/words.h>
#include <ventcel/input/value.h>

#include <cmath>
#include <future>

namespace ventcel::input
{
  namespace
  {
    using namespace ventcel::testing;

    double east_only(const std::array<double, 3> &point)
    {
      if (point[0] < 1)
        throw InputError("no data");
      return point[0] * point[1];
    }

    const Names names = {{{"K", 3.}, {"k", -2.}}, {{"Top", east_only}}};
    const std::filesystem::path no_folder;

    Value value(const std::string_view text)
    {
      return {text, names, no_folder};
    }

    double at(const std::string &text, const std::array<double, 3> &point, const double time = 0)
    {
      const Formula formula = value(text).formula({3, true});
      return Formula::Evaluator(formula)(point, time);
    }

    /// A random formula with its value at x, so that the parser and its optimizer can be checked against C++.
    std::pair<std::string, double> random_formula(const double x, const unsigned int depth, std::mt19937 &random)
    {
      if (depth == 0)
      {
        const std::array<std::pair<std::string, double>, 4> leaves = {
          {{"x", x}, {"k", -2}, {"0.5", 0.5}, {"3*x", 3 * x}}};
        return leaves[random() % leaves.size()];
      }
      const auto [f, a] = random_formula(x, depth - 1, random);
      const auto [g, b] = random_formula(x, random() % depth, random);
      const std::array<std::pair<std::string, double>, 9> results = {
        {{"(" + f + " + " + g + ")", a + b},
         {"(" + f + " - " + g + ")", a - b},
         {f + " * " + g, a * b},
         {"(-(" + f + ")^2)", -a * a},
         {"sin(" + f + ")^2 / 4", std::pow(std::sin(a), 2) / 4},
         {"(" + f + " && " + g + ")", a != 0 && b != 0},
         {"(" + f + " || 0 && " + g + ")", a != 0},
         {"max(" + f + ", " + g + ")", std::max(a, b)},
         {"(x > 0.1 ? " + f + " : " + g + ")", x > 0.1 ? a : b}}};
      return results[random() % results.size()];
    }
  } // namespace

  TEST(Decoding, ReadsWindows1252AndKeepsUtf8)
  {
    const std::string prose = "# This is the case in which the water of the river is going to the well.\n";
    for (const std::string &start : {std::string(), prose, std::string(100'000, '1') + "\n" + prose})
      for (const auto &[bytes, text] : {std::pair("S\xFC"
                                                  "d",
                                                  "S\u00FCd"),
                                        {"c (\xB5g/L)", "c (\u00B5g/L)"},
                                        {"\223For\xEAt\x94", "\u201CFor\u00EAt\u201D"},
                                        {"K\xF8", "K\u00F8"},
                                        {"\xC5", "\u00C5"},
                                        {"1\xA0"
                                         "000,5",
                                         "1\u00A0000,5"},
                                        {"a", "a"},
                                        {"", ""}})
      {
        EXPECT_EQ(to_utf8(start + bytes).substr(start.size()), text);
        EXPECT_EQ(to_utf8(start + text).substr(start.size()), text);
      }
  }

  TEST(Words, NamesAreAlikeInTheLetterCaseOfAnyAlphabet)
  {
    EXPECT_EQ(folded(" \u0141\u0104KA  \u0416 \u00C4"), "\u0142\u0105ka \u0436 \u00E4");
    EXPECT_NE(folded("Ma\u00DFe"), folded("Masse"));
  }

  TEST(Decoding, JoinsSurrogatePairs)
  {
    EXPECT_EQ(decode_text(std::string("\xFF\xFE\x35\xD8\xFC\xDE", 6)), "\U0001D6FC");
  }

  TEST(Decoding, GivesValidUtf8ForAnyBytes)
  {
    std::mt19937 random(1);
    for (unsigned int trial = 0; trial < 2000; ++trial)
    {
      std::string bytes = trial % 2 == 0 ? "\xFE\xFF" : "";
      for (std::size_t n = random() % 12; n > 0; --n)
        bytes += static_cast<char>(random());
      const std::string text = decode_text(bytes);
      ASSERT_EQ(to_utf8(text), text);
    }
  }

  TEST(Decoding, ChecksumIsTheStandardCrc32)
  {
    EXPECT_EQ(checksum("123456789"), 0xCBF43926U);
  }

  TEST(Words, SuggestionIsTheNearestCandidateOrNothing)
  {
    EXPECT_TRUE(mentions(suggestion("source facter", {"Source", "Source factor"}), {"Source factor"}));
    EXPECT_TRUE(mentions(suggestion("Decay", {"Porosity", "Decay rate"}), {"Decay rate"}));
    EXPECT_EQ(suggestion("Colour", {"Porosity", "Decay rate"}), "");
  }

  TEST(Formula, FollowsTheRulesOfMathematics)
  {
    const std::vector<std::pair<std::string, double>> cases = {{"-x^2", -4},
                                                               {"-(x)^2", -4},
                                                               {"2^3^2", 512},
                                                               {"(x)^2^3", 256},
                                                               {"3^(x)^2", 81},
                                                               {"x^-1", 0.5},
                                                               {"x**3", 8},
                                                               {"k^2", 4},
                                                               {"K - k", 5},
                                                               {"1 - -k", -1},
                                                               {"x - y - z", -6},
                                                               {"log(exp(t))", 7},
                                                               {"erf(x) + erfc(x)", 1},
                                                               {"COS(PI * X)", 1},
                                                               {"if(x < y && y < z, 1, sqrt(-1))", 1},
                                                               {"x > y || z > y", 1},
                                                               {"x < y and z < y", 0},
                                                               {"mod(-1, y)", 2},
                                                               {"1d-3", 1e-3},
                                                               {"\u22121e\u22123", -1e-3},
                                                               {"2 \u00D7 x\u00B2", 8},
                                                               {".5 + 1.", 1.5},
                                                               {"0.5 && 1", 1},
                                                               {"0.5 || 0", 1},
                                                               {"1e10 && -0.1", 1},
                                                               {"1 || 1 && 0", 1},
                                                               {"x > 1 && y > 2 ? 4 : 5", 4},
                                                               {"asinh(-1e8)", -std::log(2e8)},
                                                               {"asinh(1e-20)", 1e-20},
                                                               {"atanh(1e-20)", 1e-20},
                                                               {"acosh(1e200)", std::log(2e200)},
                                                               {"floor(log2(2^29))", 29}};
    for (const auto &[text, expected] : cases)
      EXPECT_DOUBLE_EQ(at(text, {2, 3, 5}, 7), expected) << text;
  }

  TEST(Formula, KnowsTheHabitsOfDealII)
  {
    const std::vector<std::pair<std::string, double>> cases = {
      {"int(-2.5)", -3}, {"int(2.4)", 2},      {"sec(_pi / 3)", 2}, {"csc(pi / 6)", 2},
      {"log(_e)", 1},    {"sum(x, y, z)", 10}, {"avg(1,2,6)", 3},   {"min(3,2,4)", 2}};
    for (const auto &[text, expected] : cases)
      EXPECT_NEAR(at(text, {2, 3, 5}), expected, 1e-15) << text;
    EXPECT_EQ(parse_constants("pi = 3, sec = 2, a = pi * sec * sec(0)").at("a"), 6);
    for (const char *text : {"sum(0,5, 1)", "max(0,05,x)"})
      EXPECT_TRUE(is_refused([&] { at(text, {}); }, {"decimals"})) << text;
  }

  TEST(Formula, ASwitchAtTheEndOfAStepCountsForTheWholeStep)
  {
    for (const char *text : {"t <= 0.3", "t < 0.3", "1 - (t >= 0.3)", "1 - floor(t / 0.3)", "(1 - sign(t - 0.3)) / 2"})
      for (const double end : {0.3, 0.1 + 0.2, std::nextafter(0.3, 0.)})
      {
        EXPECT_EQ(at(text, {}, end), 1) << text;
        EXPECT_EQ(at(text, {}, end + 1e-12), 0) << text;
      }
    EXPECT_EQ(at("t == 0.5", {}, 0.5), 1);
    EXPECT_EQ(at("t / 3", {}, 0.75), 0.25);
  }

  TEST(Formula, AsksForDataOnlyWhereTheyCount)
  {
    EXPECT_EQ(at("TOP^2 + 1", {2, 3, 0}), 37);
    for (const char *text : {"if(x > 1, max(Top, 0), if(y > 9, top, 7))^2", "(x > 1 ? Top : 7)^2"})
    {
      EXPECT_EQ(at(text, {2, 3, 0}), 36);
      EXPECT_EQ(at(text, {0, 3, 0}), 49);
    }
    EXPECT_TRUE(is_refused([] { at("Top > 1", {0, 3, 0}); }, {"no data"}));
    EXPECT_TRUE(is_refused([] { value("2 * Top").real(); }, {"place", "Top"}));
  }

  TEST(Formula, AgreesWithCompiledArithmetic)
  {
    std::mt19937 random(2);
    for (unsigned int trial = 0; trial < 1000; ++trial)
    {
      const double x = std::uniform_real_distribution(-1., 1.)(random);
      const auto [text, expected] = random_formula(x, 3, random);
      ASSERT_NEAR(at(text, {x, 0, 0}), expected, 1e-11 * (1 + std::abs(expected))) << text << " at " << x;
    }
  }

  TEST(Formula, MistakesAreNamedBeforeAnyEvaluation)
  {
    const std::vector<std::pair<std::string, std::string>> cases = {{"0,5", "comma"},
                                                                    {"2 * (x + 0,5)", "comma"},
                                                                    {"max(x, 0,5)", "comma"},
                                                                    {"exp(-x / T)", "unknown name"},
                                                                    {"x = 1", "=="},
                                                                    {"0 < x < 1", "&&"},
                                                                    {"sin(x", "closing"},
                                                                    {"x)", "opening"},
                                                                    {"2 x", "*"},
                                                                    {"x +", "missing"},
                                                                    {"sine(x)", "\"sin\""},
                                                                    {"K(x)", "*"},
                                                                    {"year", "Constants"},
                                                                    {"z", "two dimensions"},
                                                                    {"t", "time"},
                                                                    {"1/0", "infinity"},
                                                                    {"sqrt(k)", "NaN"},
                                                                    {"1e999", "range"},
                                                                    {"1.2.3", "not a number"},
                                                                    {"30%", "%"},
                                                                    {"if(x, 1)", "too few"},
                                                                    {"x ? 1", "pairs"},
                                                                    {std::string(20'000, '('), "limit"}};
    for (const auto &mistake : cases)
      EXPECT_TRUE(is_refused([&] { value(mistake.first).formula({2, false}); }, {mistake.second}));
  }

  TEST(Formula, ConstantsWithManyDigitsDoNotMakeItTooLong)
  {
    const Names thirds = {parse_constants("a = 1 / 3, b = -1e-5 / 7")};
    std::string text = "log10(1000) + 2.5e-1";
    for (unsigned int i = 0; i < 1000; ++i)
      text += "+a*x-b";
    const Formula formula(text, thirds, {2, false});
    EXPECT_NEAR(Formula::Evaluator(formula)({3, 0, 0}, 0), 1003.25 + 1e-2 / 7, 1e-9);
  }

  TEST(Formula, ACapitalBesideItsVariableIsNotThatVariable)
  {
    EXPECT_TRUE(is_refused([] { at("t / T", {}); }, {"unknown name \"T\""}));
  }

  TEST(Formula, ThreadsDoNotDisturbEachOther)
  {
    const Formula formula = value("x + 2 * t").formula({2, true});
    const auto is_right = [&](const double time)
    {
      bool right = true;
      for (int x = 0; x < 20'000; ++x)
        right = right && Formula::Evaluator(formula)({1. * x, 0, 0}, time) == x + 2 * time;
      return right;
    };
    std::array<std::future<bool>, 4> results;
    for (std::size_t i = 0; i < results.size(); ++i)
      results[i] = std::async(std::launch::async, is_right, i);
    for (std::future<bool> &result : results)
      EXPECT_TRUE(result.get());
  }

  TEST(Constants, BuildOnEarlierOnesAndHideNothing)
  {
    EXPECT_EQ(parse_constants("Year = 2, a = max(1, YEAR, round(0.7)) * hypot(3, 4)").at("a"), 10);
    EXPECT_EQ(parse_constants("a = 2, b = max(a, 3) * a"), (Constants{{"a", 2.}, {"b", 6.}}));
    EXPECT_TRUE(is_refused([] { parse_constants("a = b, b = 1"); }, {"unknown name"}));
    EXPECT_TRUE(is_refused([] { parse_constants("a = 1, a = 2"); }, {"twice"}));
    EXPECT_TRUE(is_refused([] { parse_constants("t = 1"); }, {"another name"}));
  }

  TEST(Constants, AReplacementReachesThoseThatFollow)
  {
    EXPECT_EQ(parse_constants("a = 2, half = 1, k = a / half", "HALF = 2 * a"),
              (Constants{{"a", 2.}, {"half", 4.}, {"k", 0.5}}));
    EXPECT_TRUE(is_refused([] { parse_constants("a = 2", "b = 1"); }, {"\"b\"", "not among"}));
  }

  TEST(Numbers, ReadBackExactly)
  {
    std::mt19937 random(3);
    for (unsigned int trial = 0; trial < 1000; ++trial)
    {
      const double number = std::ldexp(std::uniform_real_distribution(-1., 1.)(random), int(random() % 1900) - 950);
      ASSERT_EQ(value(exact_text(number)).real(), number);
    }
  }

  TEST(Counts, AreWholeAndWithinTheirRange)
  {
    EXPECT_EQ(value("0.3 / 0.1, 2^4,1e2").counts(',', 100), (std::vector<unsigned int>{3, 16, 100}));
    for (const char *text : {"7.5", "0", "-1", "101", "7e11"})
      EXPECT_TRUE(is_refused([&] { value(text).count(1, 100); }, {"whole number from 1 to 100"}));
    EXPECT_TRUE(is_refused([] { value("1,024").counts(',', 10'000); }, {"comma"}));
  }

  TEST(Lists, RefuseWhatMayBeADecimalComma)
  {
    for (const char *text : {"0,1,2", "0,0.5,1", "0.5,1", "1, 5", "0,0.5, 1"})
      EXPECT_TRUE(is_accepted([&] { value(text).reals(Sign::any); })) << text;
    for (const char *text : {"1,5", "0, 0,4, 1", "0,0,05", "1,5e-3", "0,5; 1,5"})
      EXPECT_TRUE(is_refused([&] { value(text).reals(Sign::any); }, {"comma"})) << text;
    EXPECT_EQ(value("0,1").reals(Sign::any, 2), (std::vector<double>{0, 1}));
  }

  TEST(Tables, ReadBackWithTheirIntegral)
  {
    std::mt19937 random(4);
    std::uniform_real_distribution<double> uniform(0.1, 1.);
    for (unsigned int trial = 0; trial < 200; ++trial)
    {
      std::vector<std::string> rows;
      double time = uniform(random);
      double integral = 0;
      for (std::size_t n = 1 + random() % 6; n > 0; --n)
      {
        const double height = uniform(random) - 0.5;
        const double length = uniform(random);
        rows.push_back(exact_text(time) + ": " + exact_text(height));
        time += length;
        integral += height * length;
      }
      const std::string table = joined(rows, trial % 2 == 0 ? ", " : ",");
      ASSERT_NEAR(value(table).time_factor().on_step(0, time) * time, integral, 1e-14) << table;
    }
  }

  TEST(Tables, AreToldFromConditionalFormulas)
  {
    EXPECT_EQ(value("t < 1 ? 2 : 3").time_factor().on_step(0, 2), 3);
    EXPECT_TRUE(is_refused([] { value("1: 1, 1: 0").time_factor(); }, {"increase"}));
    EXPECT_TRUE(is_refused([] { value("0: 1,5, 2: 0").time_factor(); }, {"one time and one value"}));
    EXPECT_TRUE(is_refused([] { value("x * t").time_factor(); }, {"t alone"}));
  }

  TEST(Tables, DamagedOnesAreReadOrRefused)
  {
    std::mt19937 random(5);
    for (unsigned int trial = 0; trial < 4000; ++trial)
    {
      const std::string text = mutated(
        trial % 2 == 0 ? "0: 1, 1e2 * K: -0.5, 4e3: 1/3" : "if(t > 1, exp(-(t - 1)^2), t < 0.5 ? k : 2)", random);
      EXPECT_NO_THROW(is_accepted([&] { value(text).time_factor().on_step(0, 2); })) << text;
    }
  }
} // namespace ventcel::input
