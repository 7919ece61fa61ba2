#include "scratch.h"

#include <ventcel/base/words.h>
#include <ventcel/data/data_file.h>
#include <ventcel/input/identity.h>
#include <ventcel/input/listings.h>
#include <ventcel/input/prm_reader.h>
#include <ventcel/program/case_keys.h>

#include <deal.II/base/parameter_handler.h>

namespace ventcel
{
  namespace
  {
    using namespace ventcel::testing;

    /// A user's program, with keys at the top, in nested sections, and in one of Ventcel's.
    class OwnKeys : public ::testing::Test
    {
    protected:
      OwnKeys()
      {
        prm.add_parameter("Scale", scale, "A factor.\nOn two lines.", dealii::Patterns::Double(0));
        prm.enter_subsection("Material model");
        prm.enter_subsection("Sorption (linear)");
        prm.declare_entry("K_d value", "1", dealii::Patterns::Anything());
        prm.leave_subsection();
        prm.leave_subsection();
        prm.enter_subsection("Material");
        prm.declare_entry("Density", "2650");
        prm.leave_subsection();
      }

      CaseFile read(const std::string &bytes, const std::vector<std::string> &overrides = {})
      {
        return {prm, scratch.write("case.prm", bytes), overrides};
      }

      const std::string text =
        "set SCALE = 2.5\nset Constants = a = 3\n"
        "subsection material MODEL\n subsection Sorption (linear)\n  set k_d value = a * x + t\n end\nend\n"
        "subsection Material clay\n set Porosity = 0.4\n set Density = 1800\nend\n"
        "subsection Material sand\nend\n";
      dealii::ParameterHandler prm;
      double scale = 1;
      Scratch scratch;
    };

    double value_at(const Field<2> &field, const double x, const double time = 0)
    {
      std::vector<double> values;
      field.evaluate({{x, 0}}, time, values);
      return values.at(0);
    }
  } // namespace

  TEST_F(OwnKeys, ShareTheHandlerWithVentcels)
  {
    const CaseFile file = read(text, {"Time/End = 7"});
    EXPECT_EQ(scale, 2.5);
    EXPECT_EQ(prm.get({"Time"}, "End"), "7");
    EXPECT_EQ(prm.get({"Material clay"}, "Porosity"), "0.4");
    EXPECT_EQ(value_at(file.formula<2>("Material model/Sorption (linear)/K_d value"), 2, 1), 7);
    EXPECT_EQ(file.formula<2>("Material clay/Density").constant(), 1800);
    EXPECT_EQ(file.formula<2>("Material sand/Density").constant(), 2650);
    EXPECT_EQ(file.interpret<2>().problem.materials.size(), 3U);
  }

  TEST_F(OwnKeys, AreListedSavedAndCompared)
  {
    const CaseIdentity original = identity(read(text).document());
    EXPECT_EQ(identity(read(read(text).as_understood()).document()), original);
    EXPECT_NE(identity(read(text, {"Material model/Sorption (linear)/K_d value = 2"}).document()), original);

    const std::string sample = sample_case(declared_keys(&prm));
    EXPECT_TRUE(mentions(sample, {"# A factor. On two lines.\nset Scale = 1"}));
    EXPECT_EQ(read(sample).interpret<2>().problem.materials.size(), 1U) << "no section of an earlier file is left";
    EXPECT_EQ(scale, 1);
  }

  TEST_F(OwnKeys, MistakesGetAFileAndALine)
  {
    EXPECT_TRUE(is_refused([&] { read("\nset Scale = -1"); }, {"case.prm:2", "Scale", "-1", "pattern"}));
    EXPECT_TRUE(is_refused([&] { read("set Scal = 1"); }, {"case.prm:1", "Did you mean \"Scale\""}));
    EXPECT_TRUE(is_refused([&] { read("subsection Material model\nsubsection Sorbtion\nend\nend"); },
                           {"case.prm:2", "unknown section"}));
    EXPECT_TRUE(is_refused([&] { read(text, {"Material clay/Density = b"}).formula<2>("Material clay/Density"); },
                           {"--set", "unknown name"}));
    EXPECT_TRUE(is_refused([&] { read("set Dimension = 3").interpret<2>(); }, {"case.prm:1", "Dimension = 2"}));

    prm.declare_entry("Site name", "", dealii::Patterns::Anything(), "", true);
    EXPECT_TRUE(is_refused([&] { read(text); }, {"case.prm", "Site name", "must be set"}));
    EXPECT_TRUE(is_accepted([&] { read(text, {"Site name = A"}); }));
  }

  TEST_F(OwnKeys, AProgramReadsDataFilesToo)
  {
    const Field<2> field = read_data<2>(scratch.write("k.csv", "x,K\n0,1\n2,5\n"), "K", Interpolation::linear);
    EXPECT_EQ(value_at(field, 0.5), 2);
    EXPECT_TRUE(is_refused([&] { value_at(field, 4); }, {"k.csv", "(4, 0)"}));
  }

  TEST(Declarations, AStoredRunKeepsItsSpellingOfNamesAndMayLackConstants)
  {
    const Scratch scratch;
    const std::filesystem::path path =
      scratch.write("case.prm", "set Constants = n = 0.5, unused = 2\nsubsection Material \u0141\u0105ka\n"
                                "set Porosity = n\nend");
    CaseIdentity stored = identity(CaseFile(path, {"Constants =", "Constants = n = 0.5"}).document());
    for (auto &[key, value] : stored)
    {
      key = replaced(key, "\u0142", "\u0141");
      value = replaced(value, "\u0142", "\u0141");
    }
    const auto resume = [&](const std::vector<std::string> &overrides)
    { require_same_case(stored, identity(CaseFile(path, overrides).document(), stored), "checkpoint"); };
    EXPECT_NO_THROW(resume({}));
    EXPECT_TRUE(is_refused([&] { resume({"Constants/n = 0.4"}); }, {"Porosity"}));
  }

  TEST(Declarations, AChoiceIsASelectionOfTheHandler)
  {
    const Scratch scratch;
    dealii::ParameterHandler prm;
    const CaseFile file(prm, scratch.write("case.prm", "subsection Schwarz\nset Iteration = Gauss_Seidel\nend"));
    prm.enter_subsection("Schwarz");
    EXPECT_EQ(prm.get("Iteration"), "gauss-seidel");
    EXPECT_THROW(prm.set("Iteration", "newton"), dealii::ExceptionBase);
  }

  TEST(Overrides, ChangeOneConstantAndThoseThatFollowFromIt)
  {
    const Scratch scratch;
    const std::filesystem::path path = scratch.write("case.prm", "set Constants = a = 1, b = 2 * a, rate = max(b, 7)");
    const auto constants = [&](const std::vector<std::string> &overrides)
    { return CaseFile(path, overrides).document().names.constants; };
    using input::Constants;
    EXPECT_EQ(constants({"Constants/a = 5"}), (Constants{{"a", 5}, {"b", 10}, {"rate", 10}}));
    EXPECT_EQ(constants({"constants/RATE = b", "Constants = a = 3"}), (Constants{{"a", 3}, {"b", 6}, {"rate", 6}}));
    EXPECT_EQ(constants({"Constants = c = 2, a = c"}), (Constants{{"a", 2}, {"b", 4}, {"c", 2}, {"rate", 7}}));
    EXPECT_EQ(constants({"Constants ="}), Constants());
    EXPECT_TRUE(is_refused([&] { constants({"Constants/rat = 1"}); }, {"rat", "Did you mean"}));
    EXPECT_TRUE(is_refused([&] { constants({"Constants/a = 0,5"}); }, {"Constants/a"}));
    EXPECT_TRUE(is_refused([&] { constants({"Constants/a = rate"}); }, {"Constants"}));
  }

  /// A release that adds a key whose default is not what the earlier release did, and changes another's default.
  TEST(Declarations, AResumedRunKeepsFormerDefaults)
  {
    const Scratch scratch;
    const auto values_after = [&](const CaseIdentity &stored, const std::vector<std::string> &overrides)
    {
      std::array<unsigned int, 2> values{};
      const auto part = [&](const input::Keys &keys)
      {
        input::Keys section = keys.section("Part", "");
        section.add("Added", "2", values[0], input::count(0, 9), "").formerly("1");
        section.add("Changed", "4", values[1], input::count(0, 9), "").formerly("3");
      };
      input::Document document;
      part(input::Keys::declaring(document));
      read_prm(scratch.write("case.prm", "subsection Part\nend"), overrides, document);
      keep_former_defaults(document, stored);
      require_same_case(stored, identity(document, stored), "checkpoint");
      part(input::Keys::reading(document));
      return values;
    };
    EXPECT_EQ(values_after({{"Part/Changed", "3"}}, {}), (std::array{1U, 3U}));
    EXPECT_EQ(values_after({{"Part/Added", "2"}, {"Part/Changed", "4"}}, {}), (std::array{2U, 4U}));
    EXPECT_TRUE(is_refused([&] { values_after({{"Part/Changed", "3"}}, {"Part/Added = 2"}); }, {"Part/Added"}));
    EXPECT_TRUE(is_refused([&] { values_after({{"Part/Changed", "5"}}, {}); }, {"Part/Changed"}));
  }
} // namespace ventcel
