#pragma once

#include <ventcel/model/field.h>

#include <array>
#include <string>

namespace ventcel
{
  /// The sorbed amount per bulk volume, as a function of c >= 0. It must start at zero, and never fall. It may be
  /// evaluated from several threads at once.
  ///
  /// \code
  /// material.sorbed = [](const double c) { return 0.3 * std::pow(c, 0.6); };
  /// \endcode
  template <int dim>
  struct Isotherm
  {
    using Point = dealii::Point<dim>;

    /// A callable `f(c)`, `f(c, point)` or `f(c, point, time)`. The first is the quickest.
    template <typename F, bool is_uniform = std::is_invocable_v<F, double>,
              bool is_transient = std::is_invocable_v<F, double, Point, double>,
              typename = std::enable_if_t<is_uniform || is_transient || std::is_invocable_v<F, double, Point>>>
    Isotherm(F function)
      : depends_on_place(!is_uniform)
    {
      amount = [function](const double c, [[maybe_unused]] const Point &point, [[maybe_unused]] const double time)
      {
        if constexpr (is_uniform)
          return function(c);
        else if constexpr (is_transient)
          return function(c, point, time);
        else
          return function(c, point);
      };
      if constexpr (is_transient)
        for (const double c : sampled_c)
          samples.emplace_back([function, c](const Point &point, const double time)
                               { return function(c, point, time); });
    }

    std::function<double(double c, const Point &point, double time)> amount;
    bool depends_on_place = true;
    static constexpr std::array<double, 5> sampled_c = {1e-9, 1e-6, 1e-3, 1, 1e3};
    std::vector<Field<dim>> samples; ///< if it changes in time: the amount at each of those, which shows when
  };

  /// Water that does not flow, and trades solute with the water that does. Per bulk volume,
  ///
  ///   w_i (dc_i/dt + k_i c_i) = exchange_rate (c - c_i) + source,    w_i = porosity * retardation.
  ///
  /// Its coefficients are taken like a Material's. All species have the same zones, in the same materials.
  template <int dim>
  struct ImmobileZone
  {
    std::string name;
    std::vector<std::string> materials = {}; ///< the names of those in which it exists; empty for all

    Field<dim> porosity = 0;
    Field<dim> exchange_rate = 0;
    Field<dim> retardation = 1;
    Field<dim> decay_rate = 0;
    Field<dim> initial_value = 0;
    Field<dim> source = 0;
  };

  /// The most that some species can have dissolved together in the flowing water. The excess precipitates, decays, and
  /// dissolves again.
  template <int dim>
  struct Solubility
  {
    std::string name;
    std::vector<std::string> species = {}; ///< their names; empty in a problem that has no Species
    Field<dim> limit = 0;                  ///< of the sum of their c
  };
} // namespace ventcel
