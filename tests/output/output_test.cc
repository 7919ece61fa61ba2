#include <ventcel/base/checksum.h>
#include <ventcel/output/checkpoint.h>
#include <ventcel/output/file_names.h>
#include <ventcel/output/summary.h>
#include <ventcel/output/tables.h>

#include <gtest/gtest.h>

#include <random>

namespace ventcel
{
  namespace
  {
    Checkpoint random_checkpoint(std::mt19937 &random)
    {
      const auto numbers = [&]
      {
        std::vector<double> values(random() % 6);
        for (double &value : values)
          value = std::ldexp(double(random()), int(random() % 600) - 300);
        return values;
      };
      Checkpoint checkpoint;
      checkpoint.identity = {{"Material \xc3\xa9/Porosity", std::to_string(random())}, {"", std::string("\0\n", 2)}};
      checkpoint.species[0].tally = {random(), random() % 2 == 0, 7, -1, 2, 3, 4, numbers(), {numbers(), numbers()}};
      checkpoint.files = {{"budget.csv", random(), 5}};
      checkpoint.species[0].states.resize(random() % 4, {numbers(), numbers()});
      return checkpoint;
    }

    TEST(Checkpoint, ComesBackAsItWasSaved)
    {
      std::mt19937 random(8);
      for (unsigned int trial = 0; trial < 50; ++trial)
      {
        const Checkpoint saved = random_checkpoint(random), loaded = Checkpoint::decode(saved.encode(), "file");
        EXPECT_EQ(loaded.identity, saved.identity);
        EXPECT_EQ(loaded.species[0].tally.point_values, saved.species[0].tally.point_values);
        EXPECT_EQ(loaded.encode(), saved.encode());
      }
    }

    TEST(Checkpoint, AnyChangedByteOrCutIsRefused)
    {
      std::mt19937 random(9);
      const std::string bytes = random_checkpoint(random).encode();
      for (std::size_t i = 0; i < bytes.size(); ++i)
      {
        std::string changed = bytes;
        changed[i] = char(changed[i] ^ (1 + random() % 255));
        EXPECT_THROW(Checkpoint::decode(changed, "file"), InputError) << "byte " << i;
        EXPECT_THROW(Checkpoint::decode(bytes.substr(0, i), "file"), InputError) << "cut at " << i;
      }
    }

    TEST(Checkpoint, NonsenseWithARightChecksumIsRefused)
    {
      std::mt19937 random(10);
      for (unsigned int trial = 0; trial < 200; ++trial)
      {
        std::string payload(random() % 60, '\0');
        for (char &byte : payload)
          byte = char(random() % 4 == 0 ? random() : 0);
        EXPECT_THROW(
          Checkpoint::decode("ventcel-checkpoint 1 " + std::to_string(checksum(payload)) + "\n" + payload, "file"),
          InputError);
      }
    }

    TEST(Checkpoint, TheChecksumIsTheStandardOneAndCanBeContinued)
    {
      EXPECT_EQ(checksum("6789", checksum("", checksum("12345"))), 0xCBF43926U);
    }

    TEST(Tables, NamesStayTextInASpreadsheet)
    {
      const std::string header = budget_header({"mass: (default)", "mass: =1+2", "boundary: a,\"b\""});
      EXPECT_NE(header.find(",mass: (default),mass: =1+2,"), std::string::npos);
      EXPECT_NE(header.find(",\"boundary: a,\"\"b\"\"\"\n"), std::string::npos);
    }

    TEST(Tables, TheBudgetLeadsWithItsTotals)
    {
      const std::vector<double> row = {1, 2, 10, 20, 100, 200, 1000, 0.5, 9, 4, 6};
      const Columns columns{2, 1, 1, 1, {}, {{0, 1}}};
      EXPECT_EQ(budget_line(columns, 7, row), "7,3,34,1000,300,0.5,1,2,10,20,100,200,1000,4,6\n");
      EXPECT_EQ(points_line(columns, 7, row), "7,9\n");
    }

    TEST(Summary, EscapesTextAndWritesNoInvalidNumber)
    {
      Results results;
      results.interfaces.resize(1);
      results.maximum = HUGE_VAL;
      results.warnings = {"a \"b\\\"\n"};
      const std::string json = summary_json(results);
      EXPECT_NE(json.find(R"("maximum": null)"), std::string::npos);
      EXPECT_NE(json.find(R"("a \"b\\\"\n")"), std::string::npos);
    }

    TEST(FileNames, OnlyOurOwnNamesCountAsResults)
    {
      for (const char *name : {"summary.json", "solution-0007.vtu", "solution-123456.vtu"})
        EXPECT_TRUE(file_names::is_result(name)) << name;
      for (const char *name : {"", "notes.txt", "solution-7.vtu", "../summary.json", "solution-0007.vtu.old"})
        EXPECT_FALSE(file_names::is_result(name)) << name;
    }
  } // namespace
} // namespace ventcel
