#include <ventcel/time/time_error.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ventcel
{
  namespace
  {
    /// A point's peak below this share of the largest concentration is negligible.
    constexpr double negligible_peak = 1e-8;

    /// Where all the output times see only a tail, its error counts against this share of what has passed.
    constexpr double share_of_passed_peak = 0.1;
    constexpr double share_of_passed_norm = 1e-3;

    void compare_fields(const SamplePlan &plan, const Samples &coarse, const Samples &fine,
                        std::vector<Differences> &list)
    {
      // The values are scaled, so that their squares stay in range in any units.
      std::vector<std::vector<double>> squares(list.size(), std::vector<double>(plan.n_subdomains));
      std::vector<double> norms(list.size());
      double scale = 0;
      for (std::size_t k = 0; k < list.size(); ++k)
      {
        for (std::size_t cell = 0; cell < plan.volumes.size(); ++cell)
        {
          const double value = fine.fields[k][cell] / fine.largest,
                       change = value - coarse.fields[k][cell] / fine.largest;
          norms[k] += plan.volumes[cell] * value * value;
          squares[k][plan.subdomain_of_cell[cell]] += plan.volumes[cell] * change * change;
        }
        norms[k] = std::sqrt(norms[k]);
        list[k].is_zero = list[k].is_zero && norms[k] == 0;
        scale = std::max(scale, norms[k] * (plan.is_output[k] ? 1 : share_of_passed_norm));
      }
      const double volume = std::accumulate(plan.volumes.begin(), plan.volumes.end(), 0.);
      scale = std::max(scale, negligible_peak * std::sqrt(volume));

      for (std::size_t k = 0; k < list.size(); ++k)
        for (unsigned int s = 0; s < plan.n_subdomains; ++s)
          list[k].field[s] = std::max(list[k].field[s], std::sqrt(squares[k][s]) / std::max(scale, norms[k]));
    }

    void compare_points(const SamplePlan &plan, const Samples &coarse, const Samples &fine, const double least_peak,
                        std::vector<Differences> &list)
    {
      for (std::size_t p = 0; p < plan.subdomain_of_point.size(); ++p)
      {
        if (fine.point_peaks[p] < negligible_peak * fine.largest)
          continue;
        double peak = std::max(share_of_passed_peak * fine.point_peaks[p], least_peak * fine.largest);
        for (std::size_t k = 0; k < list.size(); ++k)
          if (plan.is_output[k])
            peak = std::max(peak, std::abs(fine.points[k][p]));
        for (std::size_t k = 0; k < list.size(); ++k)
        {
          double &largest = list[k].points[plan.subdomain_of_point[p]];
          largest = std::max(largest, std::abs(fine.points[k][p] - coarse.points[k][p]) /
                                        std::max(peak, std::abs(fine.points[k][p])));
        }
      }
    }
  } // namespace

  double Differences::largest() const
  {
    return std::max(std::sqrt(std::inner_product(field.begin(), field.end(), field.begin(), 0.)),
                    *std::max_element(points.begin(), points.end()));
  }

  double faintest_point(const std::vector<Samples> &species)
  {
    double least = 1;
    for (const Samples &samples : species)
      for (const double peak : samples.point_peaks)
        if (peak > negligible_peak * samples.largest)
          least = std::min(least, peak / samples.largest);
    return least;
  }

  double least_peak_for(const double tolerance)
  {
    constexpr double faint = 1e-3;
    return std::min(negligible_peak / tolerance, faint);
  }

  std::vector<Differences> compare(const SamplePlan &plan, const std::vector<Samples> &coarse,
                                   const std::vector<Samples> &fine, const double least_peak)
  {
    const std::vector<double> zeros(plan.n_subdomains);
    std::vector<Differences> list(plan.times.size(), {zeros, zeros});
    for (std::size_t k = 0; k < list.size(); ++k)
    {
      list[k].time = plan.times[k];
      list[k].counts = plan.is_output[k];
    }
    for (std::size_t species = 0; species < fine.size(); ++species)
      if (fine[species].largest > 0)
      {
        compare_fields(plan, coarse[species], fine[species], list);
        compare_points(plan, coarse[species], fine[species], least_peak, list);
      }
    return list;
  }

  void compare_peaks(const SamplePlan &plan, const std::vector<Samples> &coarse, const std::vector<Samples> &fine,
                     const double least_peak, const double least_rate, const double doubt_weight,
                     std::vector<Differences> &list)
  {
    for (std::size_t species = 0; species < fine.size(); ++species)
    {
      const std::vector<ComparedPeak> &peaks = fine[species].peaks;
      const std::size_t n_values =
        std::count_if(peaks.begin(), peaks.end(), [](const ComparedPeak &one) { return !one.is_rate; });
      for (std::size_t i = 0; i < peaks.size(); ++i)
      {
        const auto &[peak, is_rate, share] = peaks[i];
        if (share < negligible_peak || peak.value == 0)
          continue;
        // Steps that were too long to trust a peak's polynomial may yet have been accurate.
        const Peak &before = coarse[species].peaks.at(i).peak;
        const double height = std::abs(peak.value);
        const double change = std::min(std::abs(height - std::abs(before.value)), std::abs(height - before.if_smooth));
        const double scale = height * std::max((is_rate ? least_rate : least_peak) / share, 1.);
        const auto add = [&, is_rate = is_rate](const double time, const double size, const double hidden)
        {
          // The error is taken to come from where the next field has its own.
          const std::size_t next =
            std::lower_bound(plan.times.begin(), plan.times.end() - 1, time) - plan.times.begin();
          Differences one = {list[next].field, std::vector<double>(plan.n_subdomains), false, time, true, true,
                             hidden / scale};
          one.points[std::max_element(one.field.begin(), one.field.end()) - one.field.begin()] = size / scale;
          if (!is_rate)
            one.points[plan.subdomain_of_point[plan.subdomain_of_point.size() - n_values + i]] = size / scale;
          for (double &error : one.field)
            error *= negligible_peak;
          list.push_back(std::move(one));
        };

        // A pole's first mean stands out from the next ones too, but less than a pulse's that is over by then.
        constexpr double spike_of_pole = 7.5;
        if (const double least = height * (peak.is_at_jump ? spike_of_pole : 1); peak.spike.size > least)
        {
          add(peak.spike.time, 0, peak.spike.size - least);
          list.back().is_guess = !peak.is_at_jump;
        }
        if (peak.is_at_jump)
          continue;
        if (constexpr double margin = 10; peak.trace.size > 1.1 * before.trace.size)
          add(peak.trace.time, 0, margin * peak.trace.size);
        add(peak.time, std::max(change, doubt_weight * peak.doubt), 0);
        if (const double unseen = peak.ceiling.size - height; unseen > peak.doubt)
          add(peak.ceiling.time, doubt_weight * unseen, peak.ceiling.is_in_first_step ? unseen : 0);
      }
    }
  }

  double counted_difference(const std::vector<Differences> &list)
  {
    double largest = 0;
    for (const Differences &one : list)
      largest = std::max(largest, one.counts ? one.largest() : 0);
    return largest;
  }
} // namespace ventcel
