#include "input/scratch.h"
#include "modflow/model_writer.h"

#include <ventcel/data/arrays.h>
#include <ventcel/data/formats.h>

#include <algorithm>
#include <cmath>

namespace ventcel::data
{
  namespace
  {
    using namespace ventcel::testing;
    using Lengths = std::vector<std::size_t>;

    std::string npy_file(const std::string &type, const std::string &shape, const std::string &values,
                         const bool fortran_order = false)
    {
      const std::string header = "{'descr': '" + type + "', 'fortran_order': " + (fortran_order ? "True" : "False") +
                                 ", 'shape': (" + shape + "), }   \n";
      return std::string("\x93NUMPY\1\0", 8) + char(header.size()) + '\0' + header + values;
    }

    template <typename T>
    std::string stored(const std::vector<double> &values, const bool is_big_endian = false)
    {
      std::string bytes = Bytes().put(std::vector<T>(values.begin(), values.end())).bytes;
      for (auto item = bytes.begin(); item != bytes.end() && is_big_endian; item += sizeof(T))
        std::reverse(item, item + sizeof(T));
      return bytes;
    }

    /// A layer of one row, as MODFLOW 6 writes it.
    std::string ucn_record(const double time, const int layer, const std::vector<double> &values)
    {
      Bytes record;
      record.put(std::vector{1, 1}).put(std::vector{time, time}).word("CONCENTRATION");
      return record.put(std::vector{int(values.size()), 1, layer}).put(values).bytes;
    }

    const std::string two_times =
      ucn_record(5, 1, {1, 2}) + ucn_record(5, 2, {3, 4}) + ucn_record(7, 1, {5, 1e30}) + ucn_record(7, 2, {-1e30, 8});
  } // namespace

  TEST(Arrays, ComeBackInAnyTypeAndOrder)
  {
    std::mt19937 random(25);
    for (unsigned int trial = 0; trial < 100; ++trial)
    {
      const Lengths n = {1 + random() % 4, 1 + random() % 4, 1 + random() % 4};
      std::vector<double> values, by_columns(n[0] * n[1] * n[2]);
      for (std::size_t k = 0; k < n[0]; ++k)
        for (std::size_t i = 0; i < n[1]; ++i)
          for (std::size_t j = 0; j < n[2]; ++j)
            by_columns[k + n[0] * (i + n[1] * j)] = values.emplace_back(int(random() % 200) - 100);

      const bool fortran = random() % 2 == 0, big = random() % 2 == 0;
      const std::vector<double> &saved = fortran ? by_columns : values;
      const std::string shape = std::to_string(n[0]) + ", " + std::to_string(n[1]) + ", " + std::to_string(n[2]);
      for (const auto &[type, bytes] : {std::pair("f8", stored<double>(saved, big)),
                                        {"f4", stored<float>(saved, big)},
                                        {"i8", stored<std::int64_t>(saved, big)},
                                        {"i2", stored<std::int16_t>(saved, big)}})
      {
        const CellValues array = read_npy(npy_file((big ? ">" : "<") + std::string(type), shape, bytes, fortran));
        ASSERT_EQ(array.shape, n);
        ASSERT_EQ(array.values, values);
      }
    }
  }

  TEST(Arrays, AConcentrationFileGivesItsLastTimeOrAChosenOne)
  {
    EXPECT_EQ(read_ucn(two_times, 5).values, (std::vector<double>{1, 2, 3, 4}));
    EXPECT_EQ(read_ucn(two_times, 5).shape, (Lengths{2, 1, 2}));
    EXPECT_EQ(load(two_times, {"", "a.ucn", "c", false, 3, {}, 0.}).cell_values->values,
              (std::vector<double>{5, 0, 0, 8}));
    EXPECT_TRUE(is_refused([] { read_ucn(two_times, 6.5); }, {"6.5", "nearest is 7"}));

    Bytes mt3dms;
    mt3dms.put(std::vector{9, 1, 1}).put(std::vector{0.1F}).word("CONCENTRATION").put(std::vector{2, 1, 1});
    const std::vector<double> values = read_ucn(mt3dms.put(std::vector{0.5F, 1e30F}).bytes, 0.1).values;
    EXPECT_EQ(values.at(0), 0.5);
    EXPECT_TRUE(std::isnan(values.at(1)));
  }

  TEST(Arrays, WhatIsNoArrayOfNumbersOrTooLargeIsRefusedByName)
  {
    const auto refuses = [](const std::string &bytes, const std::string &cause) {
      return is_refused([&] { load(bytes, {"", "the.file", "c", false, 3}).function({}); }, {"the.file", cause});
    };
    const std::string two = stored<double>({1, 2});
    EXPECT_TRUE(refuses(npy_file("|O", "2,", two), "astype"));
    EXPECT_TRUE(refuses(npy_file("<c16", "1,", two), "astype"));
    EXPECT_TRUE(refuses(npy_file("<f8", "4294967296, 4294967296", two), "limit"));
    EXPECT_TRUE(refuses(npy_file("<f8", "0, 99999999999999999999999", two), "empty"));
    EXPECT_TRUE(refuses(npy_file("<f8", "", two), "single number"));
    EXPECT_TRUE(refuses(npy_file("<f8", "40000000,", two), "cut short"));
    EXPECT_TRUE(refuses(npy_file("<f8", "1,", two), "after the array"));
    EXPECT_TRUE(refuses(npy_file("<f8", "2,", two), "modflow"));
    EXPECT_TRUE(refuses(ucn_record(5, 2, {1, 2}), "layer 1 is missing"));
    EXPECT_TRUE(refuses(two_times.substr(0, two_times.size() / 4 * 3), "cut short"));
  }

  TEST(Arrays, ADamagedFileIsRefusedOrHasAValueForEachPlace)
  {
    std::mt19937 random(26);
    const std::string npy = npy_file("<f4", "2, 3", stored<float>({1, 2, 3, 4, 5, 6}));
    for (std::size_t length = 0; length < npy.size(); ++length)
      ASSERT_FALSE(is_accepted([&] { read_npy(npy.substr(0, length)); })) << length;

    for (unsigned int trial = 0; trial < 2000; ++trial)
      is_accepted(
        [&]
        {
          const CellValues array =
            trial % 2 == 0 ? read_npy(mutated(npy, random)) : read_ucn(mutated(two_times, random), {});
          std::size_t count = 1;
          for (const std::size_t length : array.shape)
            count *= length;
          EXPECT_EQ(array.values.size(), count);
        });
  }
} // namespace ventcel::data
