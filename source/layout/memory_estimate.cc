#include <ventcel/algebra/dissection.h>
#include <ventcel/base/input_error.h>
#include <ventcel/base/memory.h>
#include <ventcel/base/text.h>
#include <ventcel/fem/space.h>
#include <ventcel/flow/darcy_flow.h>
#include <ventcel/layout/layout_costs.h>
#include <ventcel/layout/memory_estimate.h>
#include <ventcel/schwarz/gmres.h>
#include <ventcel/schwarz/step_iteration.h>
#include <ventcel/time/time_error.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ventcel::memory_estimate
{
  namespace
  {
    /// The program, the triangulation and the coefficients, which every rank holds.
    double mesh(const unsigned int dim, const double n_cells)
    {
      return 1.5e8 + n_cells * (dim == 2 ? 450 : 900);
    }

    /// Its matrices, factors and vectors.
    double subdomain(const unsigned int dim, const std::array<double, 3> &shape, const UnknownCounts modes)
    {
      // A cell's own matrix counts in full, though equal cells share one.
      const double n_unknowns = modes.cell + dim * modes.face, matrix = std::pow(n_unknowns + dim * modes.face, 2);
      const double beyond_mimetic = modes.cell == 1 ? 0 : sizeof(double) * matrix + 100 * (n_unknowns - 1 - dim);
      return 1e4 + shape[0] * shape[1] * shape[2] * ((dim == 2 ? 800 : 1400) + beyond_mimetic) +
             estimated_panel_bytes(shape, modes);
    }

    /// A subdomain's end of an interface: its operators, and what they add to the factors.
    double link(const unsigned int dim, const double n_faces, const UnknownCounts modes)
    {
      return 4e3 + n_faces * modes.face * modes.face * (dim == 2 ? 1200 : 5200);
    }

    /// The rows that subdomains keep for each step of a window. All have a few columns. Points, wells and materials
    /// are taken to lie in the one with the most steps.
    double histories(const Columns &columns, const std::vector<double> &window_steps)
    {
      constexpr double shared_columns = 8, rows_in_hand = 4096;
      const double most = window_steps.empty() ? 0 : *std::max_element(window_steps.begin(), window_steps.end());
      return sizeof(double) * (shared_columns * std::accumulate(window_steps.begin(), window_steps.end(), 0.) +
                               columns.size() * (most + std::min(most, rows_in_hand)));
    }

    /// What the results hold for each period and each output time, with the copies that are written from them.
    double results(const Decomposition &decomposition, const Timetable &timetable, const Columns &columns)
    {
      return timetable.n_periods() * (1600. * decomposition.interfaces.size() + 50. * decomposition.size()) +
             100. * timetable.output_times().size() * columns.n_points;
    }

    /// The fields of two passes, and their copies in a checkpoint.
    double compared_passes(const double n_cells, const Timetable &timetable)
    {
      const double n_times = double(timetable.output_times().size()) + timetable.n_periods();
      return 4.5 * sizeof(double) * std::min(n_cells * n_times, most_compared_values);
    }

    /// A box that is cut into about `n_parts` equal subdomains.
    double equal_parts(const unsigned int dim, std::array<double, 3> shape, const double n_parts,
                       const UnknownCounts modes)
    {
      double n = 1;
      while (n < n_parts && shape[0] * shape[1] * shape[2] >= 8)
      {
        *std::max_element(shape.begin(), shape.end()) /= 2;
        n *= 2;
      }
      return n * subdomain(dim, shape, modes);
    }

    void require(const double bytes, const Communicator &communicator, const std::string &key,
                 const std::string &subject, const std::string &advice)
    {
      if (const double usable = usable_memory(communicator.ranks_on_machine()); bytes > usable)
        throw InputError(key, subject + " need about " + text(bytes) + " of memory, and this process may use " +
                                text(usable) + ". " + advice);
    }

    void require_for_cells(const double bytes, const Communicator &communicator, const double n_cells)
    {
      require(bytes, communicator, "Mesh", rounded_text(n_cells, 12) + " cells",
              "Use fewer cells, a lower Discretization/Degree, smaller subdomains, or more machines.");
    }
  } // namespace

  void check_blocks(const unsigned int dim, const mesh::BlockLayers &layers, const Settings &settings,
                    const std::size_t n_materials, const FlowModel flow, const Communicator &communicator)
  {
    std::array<double, 3> whole{};
    for (unsigned int d = 0; d < 3; ++d)
      whole[d] = std::accumulate(layers[d].begin(), layers[d].end(), 0.);
    const double n_cells = whole[0] * whole[1] * whole[2];
    const UnknownCounts modes = mode_counts(resolved(settings.discretization, dim, n_cells), dim);

    double subdomains = 0;
    const unsigned int n_parts = settings.decomposition.n_parts;
    if (const Partition partition = settings.decomposition.partition; partition == Partition::given)
      for (const double nx : layers[0])
        for (const double ny : layers[1])
          for (const double nz : layers[2])
            subdomains += subdomain(dim, {nx, ny, nz}, modes);
    else if (partition == Partition::single)
      subdomains = subdomain(dim, whole, modes);
    else
      subdomains = equal_parts(dim, whole, partition == Partition::graph ? n_parts : n_materials, modes);
    if (dim == 3 && may_choose_layout(settings, communicator))
      subdomains = std::min(subdomains, equal_parts(dim, whole, n_cells / 1000, modes));
    require_for_cells(mesh(dim, n_cells) + subdomains / communicator.size(), communicator, n_cells);

    if (flow == FlowModel::darcy)
    {
      const DarcyMethod method = choose_darcy_method(settings.solver.flow_solver, whole);
      const auto [kept, while_solving] = darcy_memory(method, dim, whole, communicator.size());
      const bool direct = method == DarcyMethod::direct; // on one rank, while the others wait
      require(mesh(dim, n_cells) + kept + while_solving, direct ? Communicator() : communicator, "Flow/Solver",
              "the heads of " + rounded_text(n_cells, 12) + " cells", direct ? "Use multigrid." : "Use fewer cells.");
    }
    if (!settings.single_domain_steps.empty())
      require(mesh(dim, n_cells) + subdomain(dim, whole, modes), {}, "Reference/Single domain steps",
              rounded_text(n_cells, 12) + " cells in one domain", "Use fewer cells.");
  }

  Bytes check_run(const unsigned int dim, const UnknownCounts modes, const Decomposition &decomposition,
                  const Timetable &timetable, const std::vector<std::array<double, 3>> &shapes,
                  const SubdomainGraph &graph, const Settings &settings, const Columns &columns, const FlowSource &flow,
                  const Communicator &communicator)
  {
    // Each step of a window keeps a row of measurements, and a few copies of the interface data.
    const double n_cells = decomposition.subdomain_of_cell.size(), shared = mesh(dim, n_cells) + flow.memory().kept;
    const unsigned int n_stages = timetable.scheme().n_stages();
    const double n_species = columns.n_species;

    double cells = shared, interface_data = 0;
    std::vector<double> all_steps;
    for (unsigned int s = 0; s < decomposition.size(); ++s)
      if (graph.owners[s] == communicator.rank())
      {
        double &window_steps = all_steps.emplace_back(0);
        for (unsigned int period = 0; period < timetable.n_periods(); ++period)
          window_steps = std::max(window_steps, double(timetable.steps()[period][s]) / timetable.windows_in(period));
        for (const unsigned int i : decomposition.interfaces_of[s])
        {
          const double n_faces = decomposition.interfaces[i].faces[0].size();
          interface_data += sizeof(double) * window_steps * n_stages * n_faces * modes.face * n_species;
          cells += n_species * link(dim, n_faces, modes);
        }
        cells += n_species * subdomain(dim, shapes[s], modes);
      }

    const SchwarzSettings &schwarz = settings.schwarz;
    bool has_long_windows = false;
    for (unsigned int period = 0; period < timetable.n_periods(); ++period)
      has_long_windows = has_long_windows || !timetable.is_stepwise(period);
    const bool may_use_gmres =
      has_long_windows && (schwarz.iteration == Iteration::gmres || schwarz.iteration == Iteration::automatic);
    const double longest_basis = may_use_gmres ? std::min(gmres_restart, schwarz.maximum_iterations) : 0;
    const double usual_basis = schwarz.iteration == Iteration::gmres ? std::min(longest_basis, 20.) : 0;
    if (constexpr double usual_columns = 60; !has_long_windows) // Q and Z, each for half of the data
      cells +=
        std::min(usual_columns * interface_data, sizeof(double) * StepIteration::most_numbers(n_cells * n_species));

    // A flow that changes is solved while the factors of the period before are held.
    const bool solves_again = flow.may_change() && timetable.n_periods() > 1;
    const double stepping = cells + n_species * histories(columns, all_steps) + (5 + usual_basis) * interface_data;
    const double peak = std::max(stepping, (solves_again ? stepping : shared) + flow.memory().while_solving);
    const double kept_results =
      n_species *
      (results(decomposition, timetable, columns) +
       (settings.time.tolerance || settings.discretization.tolerance ? compared_passes(n_cells, timetable) : 0));

    require_for_cells(cells, communicator, n_cells);
    require(stepping, communicator, "Time/Steps", "these steps", "Use fewer steps or points, or more Time/Windows.");
    require(stepping + kept_results, communicator, "Time/End", "these periods and output times",
            "Use fewer of them, or fewer subdomains.");
    if (solves_again)
      require(peak, communicator, "Flow/Solver", "the flow and the transport together",
              "Use multigrid, or fewer cells.");
    for (const unsigned int steps : settings.single_domain_steps)
      require(cells + histories(columns, {double(steps)}), {}, "Reference/Single domain steps", "these steps",
              "Use fewer.");
    return {peak + kept_results, (longest_basis - usual_basis) * interface_data};
  }

  std::string text(const double bytes)
  {
    return bytes < 1e9 ? rounded_text(std::round(bytes / 1e6), 9) + " MB"
                       : rounded_text(std::round(bytes / 1e8) / 10, 9) + " GB";
  }
} // namespace ventcel::memory_estimate
