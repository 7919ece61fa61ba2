#include <ventcel/measure/trust.h>

#include <gtest/gtest.h>

#include <random>

namespace ventcel
{
  namespace
  {
    /// A run that keeps its data's bounds and closes its budget, in units of concentration and of pore volume.
    struct SoundRun
    {
      explicit SoundRun(const double c = 1, const double volume = 1)
      {
        const double mass = c * volume;
        tally.minimum = 0;
        tally.maximum = c;
        tally.largest_mass = tally.mending.held = mass;
        tally.last_row = {mass};
        ending.given = {mass, 0, mass * c / 2, c};
        ending.held = {mass / 2, 0, mass * c / 8, c / 2};
        ending.mass = mass / 2;
        ending.bounds = {0, c};
        ending.noise = 1e-5;
        ending.has_stages = true;
      }

      /// Gives the number of a rule this value.
      void set(const Rule rule, const double share)
      {
        const double c = ending.given.largest, mass = ending.given.mass;
        ending.is_mended = rule == Rule::unplaced || rule == Rule::moved;
        if (rule == Rule::growth)
          tally.evidence.growth.size = share;
        if (rule == Rule::defect)
          tally.evidence.defect.size = share * mass;
        if (rule == Rule::runaway || rule == Rule::undershoot)
          tally.minimum = -(share + ending.noise) * c;
        if (rule == Rule::negative_cells)
        {
          ending.held.mass = ending.mass + 2 * share * mass;
          ending.bounds.high = HUGE_VAL;
        }
        if (rule == Rule::excess_mass)
          ending.held.mass = share * mass;
        if (rule == Rule::excess_energy)
          ending.held.energy = share * ending.given.energy;
        if (rule == Rule::negative_total)
          tally.least_mass = -share * mass;
        if (rule == Rule::unplaced)
          tally.mending.unplaced = share * mass;
        if (rule == Rule::moved)
          tally.mending.moved = share * mass;
        if (rule == Rule::overshoot)
          tally.maximum = (1 + share) * c;
      }

      std::optional<Breach> breach_of(const Rule rule) const
      {
        for (const Breach &breach : judge(tally, ending))
          if (breach.rule == rule)
            return breach;
        return std::nullopt;
      }

      Tally tally;
      Ending ending;
    };

    TEST(Trust, EachRuleTurnsAtItsLimitsInAnyUnits)
    {
      std::mt19937 random(3);
      const auto unit = [&] { return std::pow(10., int(random() % 61) - 30); };
      for (int number = int(Rule::growth); number <= int(Rule::undershoot); ++number)
      {
        const auto rule = Rule(number);
        const auto [warns_above, fails_above] = limits_of(rule);
        for (const double share :
             {0.9 * warns_above - 1e-9, 1.1 * warns_above + 1e-9, 0.9 * fails_above, 1.1 * fails_above})
          if (std::isfinite(share))
          {
            SoundRun run(unit(), unit());
            ASSERT_TRUE(judge(run.tally, run.ending).empty());
            run.set(rule, share);
            const std::optional<Breach> breach = run.breach_of(rule);
            ASSERT_EQ(breach.has_value(), share > std::min(warns_above, fails_above)) << number << ", " << share;
            EXPECT_EQ(breach && breach->is_fault, share > fails_above) << number << ", " << share;
          }
      }
    }

    TEST(Trust, ARunWithoutASolutionNeedOnlyConvergeAndStayFinite)
    {
      SoundRun run;
      run.set(Rule::defect, 1e3);
      run.ending.has_solution = false;
      EXPECT_TRUE(judge(run.tally, run.ending).empty());

      run.tally.last_row = {NAN};
      run.tally.converged = false;
      const std::vector<Breach> breaches = judge(run.tally, run.ending);
      ASSERT_EQ(breaches.size(), 2U);
      EXPECT_TRUE(breaches[0].rule == Rule::convergence && breaches[0].is_fault && breaches[1].is_fault);
    }

    TEST(Trust, WhatTheDataAllowIsNoBreach)
    {
      SoundRun with_source;
      with_source.tally.maximum = 1e9;
      with_source.ending.bounds.high = HUGE_VAL;
      EXPECT_TRUE(judge(with_source.tally, with_source.ending).empty());

      SoundRun with_sink;
      with_sink.tally.minimum = with_sink.tally.least_mass = -1e9;
      with_sink.ending.bounds.low = -HUGE_VAL;
      EXPECT_TRUE(judge(with_sink.tally, with_sink.ending).empty());

      SoundRun with_storage;
      with_storage.ending.held = {1e3, 0, 1e3, 1};
      with_storage.ending.bounds_mass = with_storage.ending.bounds_energy = false;
      EXPECT_TRUE(judge(with_storage.tally, with_storage.ending).empty());
    }

    TEST(Trust, ZeroEverywhereIsNoBreach)
    {
      const SoundRun run(0);
      EXPECT_TRUE(judge(run.tally, run.ending).empty());
    }
  } // namespace
} // namespace ventcel
