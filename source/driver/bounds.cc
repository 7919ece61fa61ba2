#include <ventcel/base/text.h>
#include <ventcel/driver/bounds.h>
#include <ventcel/fem/diagnostics.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace ventcel
{
  namespace
  {
    /// Over the size of the data.
    constexpr double noticeable_excess = 0.05;
    constexpr double unreasonable_excess = 10;

    /// Over the most that the exact solution can have. Ripples of a stable scheme add to the mass, but not the energy.
    constexpr double unreasonable_mass = 10;
    constexpr double unreasonable_energy = 2;

    /// Only those that can help in this run.
    std::string cures(const Results &results, const Settings &settings)
    {
      const Discretization &space = settings.discretization;
      std::string text =
        space.advection != Advection::centered && space.lumping
          ? std::string("the scheme keeps its bounds only on box meshes with a diagonal D. Refine the mesh") +
              (space.advection == Advection::upwind ? "." : ", or set Discretization/Advection = upwind.")
          : "refine the mesh, or set Discretization/Element = polynomial.";
      if (scheme_of(settings.time).n_stages() > 1)
        text += " Long steps do it too, unless Time/Scheme = backward euler.";
      const auto differ = [](const std::vector<unsigned int> &steps)
      { return std::adjacent_find(steps.begin(), steps.end(), std::not_equal_to<>()) != steps.end(); };
      if (!settings.time.tolerance && std::any_of(results.steps.begin(), results.steps.end(), differ))
        text += " Closer Time/Steps in the subdomains may help.";
      return text;
    }

    /// Samples may miss the peak of such a formula.
    template <int dim>
    bool has_formula_in_time(const Problem<dim> &problem)
    {
      const auto is_formula = [](const TimeFactor &factor) { return !factor.is_constant() && !factor.table(); };
      bool found = false;
      for (const Material<dim> &material : problem.materials)
        found = found || is_formula(material.source_factor) || material.source.depends_on_time() ||
                material.inflow_value.depends_on_time() || material.fixed_concentration.value_or(0.).depends_on_time();
      for (const Boundary<dim> &boundary : problem.boundaries)
        found = found || is_formula(boundary.factor) || boundary.value.depends_on_time();
      for (const Well<dim> &well : problem.wells)
        found = found || is_formula(well.factor) || well.value.depends_on_time();
      for (const Package<dim> &package : problem.packages)
        found = found || is_formula(package.factor) || package.value.value_or(0.).depends_on_time();
      return found;
    }

    template <int dim>
    double negative_mass(const Results &results, const Medium<dim> &medium)
    {
      double mass = 0;
      for (unsigned int cell = 0; cell < results.n_cells; ++cell)
        if (const double c = results.concentration[cell]; c < 0)
          mass -= c * medium.capacities[cell] * medium.mesh.geometry(cell).volume();
      return mass;
    }

    /// The integrals of w |c| and w c^2 / 2 grow only through the data, whatever their signs: the first on any flow
    /// without storage, and the second if it also has a maximum principle.
    template <int dim>
    bool outgrows_data(const Turnover &at_end, const Turnover &given, const Medium<dim> &medium)
    {
      const double supply = std::max(given.energy_supply(), std::numeric_limits<double>::min());
      return !medium.flow->has_storage() &&
             (at_end.mass > unreasonable_mass * given.mass ||
              (at_end.energy > unreasonable_energy * supply && has_maximum_principle(medium)));
    }

    Verdict overshoot(const Tally &tally)
    {
      return {"The total mass goes negative, to " + rounded_text(tally.least_mass, 3) +
                ", since a scheme of high order overshoots what decays or leaves within a step. Take more Time/Steps, "
                "or set Time/Tolerance.",
              ""};
    }

    template <int dim>
    Verdict judge_mending(const Results &results, const Tally &tally, const Mesh<dim> &mesh)
    {
      const std::string place = point_text(mesh.geometry(tally.mending.worst_cell).centre());
      if (tally.mending.unplaced > 0.01 * std::max(tally.mending.held, tally.largest_mass))
        return {"The total mass is beyond what the data allow. Take more Time/Steps or set Time/Tolerance, and if that "
                "does not help, refine the mesh near " +
                  place + ".",
                ""};
      if (*results.moved_mass > noticeable_excess)
        return {"", rounded_text(100 * *results.moved_mass, 2) +
                      "% of the mass was moved to keep c within its bounds: the mesh or the steps are too coarse, "
                      "above all near " +
                      place + "."};
      return {};
    }
  } // namespace

  template <int dim>
  Verdict judge_bounds(const Results &results, const Tally &tally, const Turnover &at_end, const DataSample &data,
                       const Plan<dim> &plan, const Medium<dim> &medium, const std::size_t species)
  {
    const bool overshoots = scheme_of(plan.settings.time).n_stages() > 1 && !data.has_negative_data &&
                            tally.least_mass < -0.01 * tally.largest_mass && plan.range_of_data(species).low >= 0;
    if (results.moved_mass)
      return overshoots ? overshoot(tally) : judge_mending(results, tally, plan.mesh);

    const Settings &settings = plan.settings;
    const bool flow_is_unseen = plan.problem.flow == FlowModel::given && plan.flow_source().may_change();
    const DataRange &sampled = plan.range_of_data(species);
    const DataRange range =
      flow_is_unseen || has_formula_in_time(medium.problem)
        ? DataRange{-HUGE_VAL, HUGE_VAL}
        : DataRange{std::min(sampled.low, data.range.low), std::max(sampled.high, data.range.high)};
    const double size = std::max(std::abs(range.low), std::abs(range.high));
    const double above = results.maximum - range.high, below = range.low - results.minimum;
    const bool leaves_range = size > 0 && std::max(above, below) > noticeable_excess * size;

    const double noise = std::max(1e-9, 10 * settings.schwarz.tolerance) * results.maximum;
    // The loads of the first period lack the water that comes later.
    const bool has_negative_data = data.has_negative_data || sampled.low < -1e-12 * std::abs(results.maximum);
    const bool goes_negative = !has_negative_data && results.maximum > 0 && results.minimum < -noise;

    if ((leaves_range && below > noticeable_excess * size && std::max(above, below) > unreasonable_excess * size) ||
        (goes_negative && !std::isfinite(size) && negative_mass(results, medium) > 2 * tally.largest_mass) ||
        (!std::isfinite(size) && outgrows_data(at_end, tally.evidence.turnover, medium)))
      return {"The scheme is unstable here: c reaches " + rounded_text(results.minimum, 3) + " and " +
                rounded_text(results.maximum, 3) +
                ", which the data cannot give. Set Discretization/Element = polynomial.",
              ""};

    if (overshoots)
      return overshoot(tally);
    if (leaves_range && above > noticeable_excess * size && (above > below || !goes_negative))
      return {"", "the concentration reaches " + rounded_text(results.maximum, 3) + ", although the data stay under " +
                    rounded_text(range.high, 3) +
                    (goes_negative ? ", and it goes negative, down to " + rounded_text(results.minimum, 3) : "") +
                    ": " + cures(results, settings)};
    if (goes_negative)
      return {"", "the concentration goes negative, down to " + rounded_text(results.minimum, 3) +
                    ", although the data do not: " + cures(results, settings)};
    return {};
  }

  template Verdict judge_bounds(const Results &, const Tally &, const Turnover &, const DataSample &, const Plan<2> &,
                                const Medium<2> &, std::size_t);
  template Verdict judge_bounds(const Results &, const Tally &, const Turnover &, const DataSample &, const Plan<3> &,
                                const Medium<3> &, std::size_t);
} // namespace ventcel
