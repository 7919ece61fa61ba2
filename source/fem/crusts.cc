#include <ventcel/fem/crusts.h>
#include <ventcel/fem/reaction_coefficients.h>
#include <ventcel/fem/sampling.h>

namespace ventcel
{
  namespace
  {
    /// Infinite if it is not known.
    template <int dim>
    double largest_value(const Field<dim> &value, const TimeFactor &factor = {})
    {
      if (value.constant() == 0.)
        return 0;
      if (!value.constant() || (!factor.is_constant() && factor.table() == nullptr))
        return HUGE_VAL;
      double largest = factor.is_constant() ? factor.on_step(0, 0) : 0;
      for (std::size_t row = 0; factor.table() != nullptr && row < factor.table()->size(); ++row)
        largest = std::max(largest, (*factor.table())[row].second);
      return *value.constant() * largest;
    }

    /// The sum over the isotopes for each cell: of the initial value, or in a held cell, of the most that it may have.
    template <int dim>
    std::vector<double> given_totals(const Medium<dim> &medium, const std::vector<const Problem<dim> *> &isotopes)
    {
      std::vector<double> totals(medium.mesh.n_cells());
      for (std::size_t m = 0; m < medium.holds.size(); ++m)
      {
        const std::vector<unsigned int> &cells = medium.regions.material_cells[m];
        typename Field<dim>::Points centres;
        for (const unsigned int cell : cells)
          centres.push_back(medium.mesh.geometry(cell).centre());
        for (const Problem<dim> *isotope : isotopes)
        {
          const Material<dim> &material = isotope->materials[m];
          std::vector<double> values(cells.size(), largest_value(material.fixed_concentration.value_or(0.)));
          if (!medium.holds[m])
            material.initial_value.evaluate(centres, 0, values);
          for (std::size_t c = 0; c < cells.size(); ++c)
            totals[cells[c]] += values[c];
        }
      }
      return totals;
    }
  } // namespace

  template <int dim>
  std::vector<bool> crusted_faces(const Medium<dim> &medium, const std::vector<const Problem<dim> *> &isotopes)
  {
    const Mesh<dim> &mesh = medium.mesh;
    const std::vector<double> &limits = medium.reactions->limits;
    if (limits.empty())
      return {};

    std::vector<bool> crusts(mesh.index({mesh.n_cells(), 0}));
    const auto can_have_crust = [&](const unsigned int cell) { return !medium.is_held(cell) && !mesh.is_thin(cell); };
    for (std::size_t b = 0; b < medium.problem.boundaries.size(); ++b)
    {
      double sum = 0;
      for (const Problem<dim> *isotope : isotopes)
        sum += largest_value(isotope->boundaries[b].value, isotope->boundaries[b].factor);
      const bool gives_flux = medium.problem.boundaries[b].type == BoundaryType::flux;
      for (const CellFace face : medium.regions.boundary_faces[b])
        crusts[mesh.index(face)] = can_have_crust(face.cell) && sum > (gives_flux ? 0 : limits[face.cell]);
    }

    const std::vector<double> totals = given_totals(medium, isotopes);
    const auto is_waste = [&](const unsigned int cell) { return totals[cell] > limits[cell]; };
    // A well-mixed waste has its value on its faces already, and a tie would only cost digits.
    const auto is_edge_of_waste = [&](const unsigned int cell, const unsigned int other) {
      return is_waste(cell) && !is_waste(other) &&
             trace(medium.diffusions[cell]) < 30 * trace(medium.diffusions[other]);
    };
    for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
      for (unsigned int face = 0; face < mesh.n_faces(cell) && can_have_crust(cell); ++face)
        if (const unsigned int other = mesh.across({cell, face}).cell; other != invalid_index)
          crusts[mesh.index({cell, face})] = medium.is_held(other)           ? totals[other] > limits[cell]
                                             : limits[other] != limits[cell] ? limits[other] > limits[cell]
                                                                             : is_edge_of_waste(cell, other);
    return crusts;
  }

  template std::vector<bool> crusted_faces(const Medium<2> &, const std::vector<const Problem<2> *> &);
  template std::vector<bool> crusted_faces(const Medium<3> &, const std::vector<const Problem<3> *> &);
} // namespace ventcel
