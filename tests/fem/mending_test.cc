#include <ventcel/fem/mending.h>

#include <gtest/gtest.h>

#include <numeric>
#include <random>

namespace ventcel
{
  namespace
  {
    Mending mend_row(std::vector<double> &means, const ValueRange &bounds, std::vector<double> capacities = {},
                     std::vector<unsigned int> materials = {})
    {
      capacities.resize(means.size(), 1.);
      materials.resize(means.size());
      const auto list_neighbours = [&](const unsigned int cell, std::vector<unsigned int> &list)
      {
        for (const unsigned int other : {cell - 1, cell + 1})
          if (other < means.size())
            list.push_back(other);
      };
      return mend(means, bounds, {capacities, materials, list_neighbours});
    }

    TEST(Mending, TakesFromTheNeighboursByTheirRoomAndLeavesATail)
    {
      std::vector<double> means = {0.25, -0.125, 0.75, 1e-30};
      EXPECT_EQ(mend_row(means, {0, HUGE_VAL}).moved, 0.125);
      EXPECT_EQ(means, (std::vector<double>{0.25 - 0.125 / 4, 0, 0.75 - 0.375 / 4, 1e-30}));
    }

    TEST(Mending, HandsNothingToAnotherMaterialOrToACleanCell)
    {
      std::vector<double> means = {0.5, 1.125, 1, 0.5};
      mend_row(means, {0, 1}, {}, {0, 1, 1, 1});
      EXPECT_EQ(means, (std::vector<double>{0.5, 1, 1, 0.625}));

      means = {0, 1.125, 1, 0.5};
      mend_row(means, {0, 1});
      EXPECT_EQ(means, (std::vector<double>{0, 1, 1, 0.625}));
    }

    TEST(Mending, ReportsAMassThatHasNoRoom)
    {
      std::vector<double> means = {0.5, -2, 0.25};
      EXPECT_NEAR(mend_row(means, {0, HUGE_VAL}).unplaced, 1.25, 1e-14);
      EXPECT_EQ(means, std::vector<double>(3));
    }

    TEST(Mending, KeepsMassAndBoundsAcrossAnyContrast)
    {
      std::mt19937 random(1);
      std::uniform_real_distribution uniform(-1., 1.);
      for (unsigned int trial = 0; trial < 200; ++trial)
      {
        std::vector<double> means(300), capacities;
        std::vector<unsigned int> materials;
        for (std::size_t cell = 0; cell < means.size(); ++cell)
        {
          means[cell] = (cell < 100 ? 1 : cell < 150 ? 0.5 : 0) + 0.05 * uniform(random);
          capacities.push_back(cell == 120 ? 1e6 : std::pow(1e4, uniform(random)));
          materials.push_back(random() % 3);
        }
        const auto mass = [&] { return std::inner_product(means.begin(), means.end(), capacities.begin(), 0.); };

        const double before = mass(), high = trial % 2 == 0 ? 1 : HUGE_VAL;
        ASSERT_EQ(mend_row(means, {0, high}, capacities, materials).unplaced, 0);
        ASSERT_NEAR(mass(), before, 1e-13 * before);
        ASSERT_GE(*std::min_element(means.begin(), means.end()), 0);
        ASSERT_LE(*std::max_element(means.begin(), means.end()), high);
      }
    }
  } // namespace
} // namespace ventcel
