#include "scratch.h"

#include <ventcel/base/decoding.h>
#include <ventcel/base/words.h>
#include <ventcel/input/identity.h>
#include <ventcel/input/limits.h>
#include <ventcel/input/listings.h>
#include <ventcel/program/case_keys.h>

namespace ventcel
{
  namespace
  {
    using namespace ventcel::testing;
    using Texts = std::vector<std::string>;

    CaseIdentity identity_of(const CaseFile &file)
    {
      return input::identity(file.document());
    }

    const std::string two_materials = R"(set Constants = half = 1/2
subsection Mesh
  set X       = 0, half, 1
  set X cells = 8, 6
end
subsection Time
  set End   = 0.5, 2
  set Steps = 7, 5; 3
end
subsection Material
  set Porosity  = 0.3   # of the sand
  set Velocity  = 0.3; \
                  -0.6
  set Source    = (1 + t) * x * y
end
subsection Material East
  set Where     = x > half
  set Diffusion = 4e-1; 0.03 * x
end
subsection Boundary inlet
  set Sides  = xmin, ymax
  set Type   = open
  set Factor = 0: 1, 1: 0
end
subsection Schwarz
  set Transmission = two-sided robin
end
)";

    std::string utf16(const std::string &ascii, const bool big_endian)
    {
      std::string bytes;
      for (const char c : ascii)
        bytes += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
      return bytes;
    }

    std::string upper_case(std::string text)
    {
      for (char &c : text)
        c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
      return text;
    }

    double at(const Field<2> &field, const double x, const double y, const double time = 0)
    {
      std::vector<double> values;
      field.evaluate({{x, y}}, time, values);
      return values.front();
    }

    class CaseFiles : public ::testing::Test
    {
    protected:
      CaseFile read(const std::string &bytes, const Texts &overrides = {}) const
      {
        return {scratch.write("case.prm", bytes), overrides};
      }

      Case<2> interpret(const Texts &overrides = {}) const { return read(two_materials, overrides).interpret<2>(); }

      ::testing::AssertionResult refuses(const std::string &bytes, const Texts &overrides, const Texts &words) const
      {
        return is_refused([&] { read(bytes, overrides).interpret<2>(); }, words);
      }

      Scratch scratch;
    };
  } // namespace

  TEST_F(CaseFiles, KeysReachTheProblemAndTheSettings)
  {
    const auto [mesh, problem, settings] =
      interpret({"Decomposition/Subdomains = 5", "Schwarz/Parameters = 2, 3", "Solver/Lanes = 4",
                 "Output/Points = 1,0; 0.5, half", "Study/Convergence factors = yes", "Material East/Steps = 9; 4"});
    EXPECT_EQ(mesh.block_layers[0], (std::vector<unsigned int>{8, 6}));
    EXPECT_EQ(settings.time.ends, (std::vector<double>{0.5, 2}));
    EXPECT_EQ(settings.time.steps, (std::vector<std::vector<unsigned int>>{{7, 5}, {3}}));
    EXPECT_EQ(settings.decomposition.partition, Partition::graph);
    EXPECT_EQ(settings.decomposition.n_parts, 5U);
    EXPECT_EQ(settings.schwarz.transmission, TransmissionKind::two_sided_robin);
    EXPECT_EQ(settings.schwarz.parameters, (std::array<double, 2>{2, 3}));
    EXPECT_EQ(settings.solver.lanes, 4U);
    EXPECT_EQ(settings.output.points, (std::vector<std::vector<double>>{{1, 0}, {0.5, 0.5}}));
    EXPECT_TRUE(settings.study.convergence_factors);
    EXPECT_EQ(problem.materials.at(1).steps, (std::vector<unsigned int>{9, 4}));
    EXPECT_EQ(problem.boundaries.at(1).sides, (std::vector<Side>{Side::xmin, Side::ymax}));
    EXPECT_EQ(problem.boundaries.at(1).factor.on_step(0, 4), 0.25);
  }

  TEST_F(CaseFiles, AKeyThatAStoredRunLacksIsEqualAtItsDefault)
  {
    CaseIdentity stored = identity_of(read(two_materials));
    const auto is_new = [](const auto &entry) { return entry.first.find("/Retardation") != std::string::npos; };
    stored.erase(std::remove_if(stored.begin(), stored.end(), is_new), stored.end());
    const auto resume = [&](const Texts &overrides)
    {
      return [&, overrides]
      { require_same_case(stored, input::identity(read(two_materials, overrides).document(), stored), ""); };
    };

    EXPECT_TRUE(is_accepted(resume({})));
    EXPECT_TRUE(is_accepted(resume({"Material/Retardation = 1.0"})));
    EXPECT_TRUE(is_refused(resume({"Material/Retardation = 2"}), {"Material/Retardation was not set", "2"}));
    EXPECT_TRUE(is_refused(resume({"Material East/Retardation = 2"}), {"Material east/Retardation"}));
    EXPECT_TRUE(is_refused(resume({"Material West/Retardation = 1"}), {"west"}));
    EXPECT_TRUE(is_refused(resume({"Material/Porosity ="}), {"Material/Porosity", "0.3"}));
  }

  TEST_F(CaseFiles, DefaultsAreThoseOfTheLibrary)
  {
    const Settings given = read("set Dimension = 3").interpret<3>().settings;
    const Settings library;
    EXPECT_EQ(given.time.ends, library.time.ends);
    EXPECT_EQ(given.time.steps, library.time.steps);
    EXPECT_EQ(given.decomposition.partition, library.decomposition.partition);
    EXPECT_EQ(given.schwarz.iteration, library.schwarz.iteration);
    EXPECT_EQ(given.schwarz.tolerance, library.schwarz.tolerance);
    EXPECT_EQ(given.schwarz.maximum_iterations, library.schwarz.maximum_iterations);
    EXPECT_EQ(given.solver.lanes, library.solver.lanes);
  }

  TEST_F(CaseFiles, AFieldDependsOnWhatItsFormulaUses)
  {
    const Material<2> east = interpret().problem.materials.at(1);
    EXPECT_EQ(east.diffusion.at(0).constant(), 0.4);
    EXPECT_FALSE(east.diffusion.at(1).constant() || east.diffusion.at(1).depends_on_time());
    EXPECT_TRUE(east.source.depends_on_time());
    EXPECT_EQ(at(east.source, 2, 3, 4), 30);
  }

  TEST_F(CaseFiles, NamedSectionsInheritFromTheUnnamedOneAlone)
  {
    const auto materials = interpret({"Material new/Retardation = 2", "Material/Porosity = 0.1"}).problem.materials;
    ASSERT_EQ(materials.size(), 3U);
    EXPECT_EQ(materials[0].name + "," + materials[1].name + "," + materials[2].name, ",East,new");
    EXPECT_EQ(materials[1].porosity.constant(), 0.1);
    EXPECT_EQ(materials[2].velocity[1].constant(), -0.6);
    EXPECT_EQ(materials[2].where.constant(), 1);
    EXPECT_EQ(materials[2].diffusion.size(), 1U);
  }

  TEST_F(CaseFiles, AnEmptyOverrideRestoresTheDefaultOrInheritance)
  {
    const auto materials =
      interpret({"Material/Porosity =", "Material/Diffusion = 7", "material EAST / diffusion ="}).problem.materials;
    EXPECT_EQ(materials.at(0).porosity.constant(), 1);
    EXPECT_EQ(materials.at(1).diffusion.at(0).constant(), 7);
    EXPECT_TRUE(refuses(two_materials, {"Material west/Porosity ="}, {"no section"}));
  }

  TEST_F(CaseFiles, EveryWayToSaveAFileGivesTheSameCase)
  {
    const std::string &clean = two_materials;
    const std::string windows = replaced(clean, "\n", "\r\n");
    const auto expected = identity_of(read(clean));
    for (const std::string &form :
         {"\uFEFF" + clean, "\xFF\xFE" + utf16(windows, false), "\xFE\xFF" + utf16(clean, true), utf16(clean, false),
          utf16(clean, true), "# \xB5g \x80\n" + clean, windows, replaced(clean, "\n", "\r"),
          replaced(clean, " ", "\t"), replaced(clean, " ", "\u00A0"), replaced(clean, " ", "\xA0"), upper_case(clean),
          replaced(clean, " = ", "="), replaced(clean, "4e-1", "4D-1"), replaced(clean, "-", "\u2212"),
          clean.substr(0, clean.size() - 1), replaced(clean, "\\\n", "\\ # x\n # y\n")})
    {
      EXPECT_EQ(identity_of(read(form)), expected) << form;
      EXPECT_EQ(read(form).interpret<2>().problem.materials.at(1).velocity[1].constant(), -0.6) << form;
    }
  }

  TEST_F(CaseFiles, NamesKeepTheirSpellingInUtf8)
  {
    const CaseFile file =
      read("subsection Material  \xC9tang  \\#2/a\nend", {"Material \u00E9tang #2/A/Porosity = 0.5"});
    for (const CaseFile &form : {file, read(file.as_understood())})
    {
      const auto materials = form.interpret<2>().problem.materials;
      EXPECT_EQ(materials.at(1).name, "\u00C9tang #2/a");
      EXPECT_EQ(materials.at(1).porosity.constant(), 0.5);
    }
  }

  TEST_F(CaseFiles, PathsAreRelativeToTheFileThatNamesThem)
  {
    scratch.write("d\u00E9j\u00E0 vu/part #1.prm", "include out.prm");
    scratch.write("d\u00E9j\u00E0 vu/out.prm", "set Directory = my results");
    const std::string text = "subsection Output\n include \"d\u00E9j\u00E0 vu\\part #1.prm\"\nend";
    const auto directory = [](const CaseFile &file) { return file.interpret<2>().settings.output.directory; };
    EXPECT_EQ(directory(read(text)), scratch.folder / "d\u00E9j\u00E0 vu/my results");
    EXPECT_EQ(directory(read(text, {"Output/Directory = here"})), "here");
    EXPECT_EQ(directory(read(two_materials)), "output");
  }

  TEST_F(CaseFiles, MistakesAreNamedWithFileAndLine)
  {
    const std::vector<std::pair<std::array<std::string, 2>, Texts>> mistakes = {
      {{"Porosity ", "Porosty"}, {"case.prm:11:", "Porosty", "\"Porosity\""}},
      {{"Porosity ", "Tolerance"}, {"case.prm:11:", "belongs in the section \"Time\" or", "\"Schwarz\""}},
      {{"Porosity ", "Where"}, {"case.prm:11:", "named section"}},
      {{"set Porosity", "Porosity"}, {"case.prm:11:", "must start with set"}},
      {{"Porosity  =", "Porosity"}, {"case.prm:11:", "no \"=\""}},
      {{"= 0.3 ", "= 0,3 "}, {"case.prm:11:", "Material/Porosity = \"0,3\"", "comma"}},
      {{"x > half", "t > half"}, {"case.prm:17:", "time"}},
      {{"set Source ", "set porosity"}, {"case.prm:14:", "twice", "case.prm:11"}},
      {{"-0.6", "1; 2"}, {"case.prm:12:", "2 components"}},
      {{"4e-1;", "1; 2;"}, {"case.prm:18:", "4 entries"}},
      {{"x > half", "x = half"}, {"case.prm:17:", "Material East/Where"}},
      {{"Schwarz", "Schwartz"}, {"case.prm:25:", "\"Schwarz\""}},
      {{"Time", "Time one"}, {"case.prm:6:", "takes no name"}},
      {{"robin\nend", "robin"}, {"case.prm:25", "no \"end\""}},
      {{"3\nend", "3"}, {"case.prm:9:", "case.prm:6", "no \"end\""}},
      {{"3\nend", "3\nend\nend"}, {"case.prm:10:", "no \"subsection\""}},
      {{"robin", "robyn"}, {"case.prm:26:", "Did you mean \"two-sided robin\""}},
      {{"ymax", "zmax"}, {"case.prm:21:", "zmax"}},
      {{"0, half, 1", "0, 1, half"}, {"case.prm:3:", "increase"}},
      {{"8, 6", "8, 6, 4"}, {"case.prm:4:", "one per block"}},
      {{"8, 6", "8,, 6"}, {"case.prm:4:", "missing"}},
      {{"7, 5", "7.5, 5"}, {"case.prm:8:", "whole number"}},
      {{"1/2", "0,5"}, {"case.prm:1:", "comma"}},
      {{"0: 1,", "0: 0,5,"}, {"case.prm:23:", "comma"}}};
    for (const auto &[edit, words] : mistakes)
      EXPECT_TRUE(refuses(replaced(two_materials, edit[0], edit[1]), {}, words));
  }

  TEST_F(CaseFiles, TheHintOnDecimalCommasComesOnlyWhereItApplies)
  {
    for (const char *slip : {"Material/Porosity = sin(0,5)", "Material/Porosity = 0,3", "Output/Points = 0,5, 0,5",
                             "Boundary/Factor = 0: 0,5, 1: 0", "Constants = half = 0,5", "Time/End = 0,5; 2"})
      EXPECT_TRUE(refuses(two_materials, {slip}, {"ecimals"})) << slip;
    for (const char *slip :
         {"Material/Porosity = max(1,2) + other", "Material/Porosity = sin(x, y)", "Mesh/X = 0,2,1",
          "Material/Velocity = 1, 0", "Time/Steps = 7,5.5", "Time/End = 1; 2", "Output/Points = 1,2,3"})
      EXPECT_FALSE(refuses(two_materials, {slip}, {"ecimal"}) || !refuses(two_materials, {slip}, {"--set"})) << slip;
  }

  TEST_F(CaseFiles, AVariantMaySetAKeyAgainAfterItsInclude)
  {
    scratch.write("base.prm", two_materials);
    const std::string change = "subsection Material\n set Porosity = 0.1\nend\n";
    EXPECT_EQ(identity_of(read("include base.prm\n" + change + "set Dimension = 2 \\")),
              identity_of(read(two_materials, {"Material/Porosity = 0.1"})));
    EXPECT_TRUE(refuses("include base.prm\n" + change + change, {}, {"case.prm:6", "twice", "case.prm:3"}));
    EXPECT_TRUE(refuses(change + "include base.prm", {}, {"base.prm:11", "twice", "case.prm:2"}));
  }

  TEST_F(CaseFiles, KeysThatWouldHaveNoEffectAreRefused)
  {
    const std::vector<std::pair<Texts, std::string>> conflicts = {
      {{"Schwarz/Alpha = 1"}, "Schwarz/Alpha"},
      {{"Schwarz/Beta = 1"}, "Schwarz/Beta"},
      {{"Schwarz/Transmission = manual"}, "positive Alpha"},
      {{"Schwarz/Transmission = manual", "Schwarz/Alpha = 1", "Schwarz/Parameters = 1, 1"}, "Schwarz/Parameters"},
      {{"Mesh/File = a.msh", "Mesh/X cells = 3"}, "Mesh/X"},
      {{"Mesh/Z cells = 2"}, "Dimension = 3"},
      {{"Material East/Tags = clay"}, "Mesh/File"},
      {{"Flow/Model = darcy", "Material/Velocity = 1; 0"}, "Material/Velocity"},
      {{"Flow/Model = darcy", "Material/Velocity = 0; 0"}, "needs a Head"},
      {{"Material East/Conductivity = 1"}, "darcy"},
      {{"Boundary inlet/Head = 1"}, "darcy"},
      {{"Reference/Concentration = x", "Reference/Single domain steps = 4"}, "one reference"}};
    for (const auto &[overrides, word] : conflicts)
      EXPECT_TRUE(refuses(two_materials, overrides, {word}));
  }

  TEST_F(CaseFiles, AnOverriddenChoiceDropsTheKeysOfTheFilesOwn)
  {
    const std::string text = "subsection Schwarz\n set Transmission = manual\n set Alpha = 1\nend\n"
                             "subsection Reference\n set Concentration = x\nend\n"
                             "subsection Flow\n set Model = darcy\nend\n"
                             "subsection Boundary west\n set Head = 1\nend";
    const auto [mesh, problem, settings] =
      read(text, {"Schwarz/Transmission =", "Reference/Single domain steps = 4", "Flow/Model = Given"}).interpret<2>();
    EXPECT_EQ(settings.schwarz.manual.alpha[0], 0);
    EXPECT_FALSE(problem.exact_concentration);
    EXPECT_FALSE(problem.boundaries[1].head);
  }

  TEST_F(CaseFiles, ParametersBelongToThePapersConditions)
  {
    const std::string text = "subsection Schwarz\n set Parameters = 2, 3\nend";
    const auto schwarz = [&](const Texts &overrides) { return read(text, overrides).interpret<2>().settings.schwarz; };
    EXPECT_EQ(schwarz({}).transmission, TransmissionKind::weighted_ventcel);
    EXPECT_TRUE(schwarz({"Schwarz/Transmission ="}).parameters);
    EXPECT_EQ(schwarz({"Schwarz/Parameters ="}).transmission, TransmissionKind::fitted_ventcel);
    EXPECT_FALSE(schwarz({"Schwarz/Transmission = fitted ventcel"}).parameters);
    EXPECT_TRUE(refuses(replaced(text, "end", "set Transmission = fitted ventcel\nend"), {},
                        {"case.prm:2", "Schwarz/Parameters", "fitted ventcel"}));
  }

  TEST_F(CaseFiles, WhatIsNoCaseFileIsRefused)
  {
    EXPECT_TRUE(refuses("", {}, {"case.prm", "empty"}));
    EXPECT_TRUE(refuses("# nothing\n\n", {}, {"empty"}));
    EXPECT_TRUE(refuses("PK\x03\x04", {}, {"case.prm:1:", "plain text"}));
    EXPECT_TRUE(refuses("\ninclude lost.prm", {}, {"case.prm:2:", "lost.prm", "cannot open"}));
    EXPECT_TRUE(is_refused([&] { return CaseFile(scratch.folder, {}); }, {"directory"}));

    scratch.write("other.prm", "include ./case.prm");
    EXPECT_TRUE(refuses("include other.prm", {}, {"other.prm:1:", "include cycle"}));
  }

  TEST_F(CaseFiles, InputPastTheLimitsIsRefused)
  {
    EXPECT_TRUE(refuses(two_materials, {"Mesh/Y cells = 1e8"}, {"--set", "Y cells", "limit"}));
    EXPECT_TRUE(refuses(two_materials, {"Mesh/Refinements = 30"}, {"Refinements", "limit"}));
    EXPECT_TRUE(refuses(two_materials, {"Mesh/X grading = 1e-300"}, {"X grading", "too thin"}));

    std::filesystem::resize_file(scratch.write("large.prm", ""), limits::case_bytes + 1);
    EXPECT_TRUE(refuses("include large.prm", {}, {"large.prm", "limit"}));

    for (std::size_t depth = 0; depth <= limits::include_depth; ++depth)
      scratch.write(std::to_string(depth), "include " + std::to_string(depth + 1));
    EXPECT_TRUE(refuses("include 0", {}, {"nested", "limit"}));

    std::string many;
    for (std::size_t i = 0; i <= limits::named_sections; ++i)
      many += "subsection Material " + std::to_string(i) + "\nend\n";
    EXPECT_TRUE(refuses(many, {}, {"named sections", "limit"}));
  }

  TEST_F(CaseFiles, TheLargestMeshIsCountedWithoutBeingBuilt)
  {
    EXPECT_EQ(interpret({"Mesh/X cells = 1e4", "Mesh/Y cells = 1e4"}).mesh.block_layers,
              (std::array<std::vector<unsigned int>, 3>{{{10000, 10000}, {10000}, {1}}}));
  }

  TEST_F(CaseFiles, ExplanationsLeadToWhereAValueWasSet)
  {
    const CaseFile file = read(two_materials, {"Time/Windows = 2"});
    const std::string name = (scratch.folder / "case.prm").string();
    const auto explain = [&](const std::string &key) { return file.explain(InputError(key, "wrong.")); };
    EXPECT_EQ(explain("Time/Steps"), name + ":8: Time/Steps = \"7, 5; 3\": wrong.");
    EXPECT_EQ(explain("Time/Windows"), "--set: Time/Windows = \"2\": wrong.");
    EXPECT_EQ(explain("Material East"), name + ":16: Material East: wrong.");
    EXPECT_EQ(explain("Material East/Porosity"),
              name + ":11: Material/Porosity = \"0.3\" (inherited by Material East): wrong.");
    EXPECT_EQ(explain("Boundary/Factor"), name + ": Boundary/Factor = \"1\" (the default): wrong.");
    EXPECT_EQ(file.explain(InputError("as it is")), "as it is");
  }

  TEST_F(CaseFiles, TheUnderstoodCaseIsTheSameCaseInItsOwnFolder)
  {
    const CaseFile file = read(two_materials, {"Material/Porosity = 1/3", "Output/Directory = elsewhere"});
    const CaseFile again(scratch.write("out/case.prm", file.as_understood()), {});
    EXPECT_TRUE(starts_with(file.as_understood(), "# Written by Ventcel"));
    EXPECT_EQ(again.as_understood(), file.as_understood());
    EXPECT_EQ(identity_of(again), identity_of(file));
    EXPECT_EQ(again.interpret<2>().problem.materials.at(1).porosity.constant(), 1. / 3);
    EXPECT_TRUE(std::filesystem::equivalent(again.interpret<2>().settings.output.directory, scratch.folder / "out"));
  }

  TEST_F(CaseFiles, IdentityChangesWithWhatChangesTheResults)
  {
    const auto identity = [&](const std::string &change) { return identity_of(read(two_materials, {change})); };
    const auto original = identity_of(read(two_materials));
    for (const char *same :
         {"Output/Directory = a", "Solver/Lanes = 1", "Material/Porosity = .30", "Time/Windows = Automatic"})
      EXPECT_EQ(identity(same), original) << same;
    for (const char *other : {"Material/Porosity = 0.31", "Constants = half = 0.4", "Boundary inlet/Sides = xmin"})
      EXPECT_NE(identity(other), original) << other;
  }

  TEST_F(CaseFiles, TheSampleCaseIsValidAndHasDiffusion)
  {
    EXPECT_EQ(identity_of(read(sample_case(declared_keys(nullptr)))),
              identity_of(read("set Dimension = 2", {"Material/Diffusion = 1"})));
    EXPECT_NO_THROW(read(sample_case(declared_keys(nullptr))).interpret<2>());
  }

  TEST_F(CaseFiles, ADamagedFileIsRefusedOrSurvivesARoundTrip)
  {
    std::mt19937 random(6);
    unsigned int n_accepted = 0;
    for (unsigned int trial = 0; trial < 1500; ++trial)
    {
      const std::string text = mutated(two_materials, random);
      if (!is_accepted([&] { read(text).interpret<2>(); }))
        continue;
      ++n_accepted;
      const CaseFile file = read(text);
      ASSERT_EQ(identity_of(read(file.as_understood())), identity_of(file)) << text;
    }
    EXPECT_GT(n_accepted, 20U);
  }
} // namespace ventcel
