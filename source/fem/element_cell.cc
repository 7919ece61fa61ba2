#include <ventcel/base/input_error.h>
#include <ventcel/base/parallel.h>
#include <ventcel/fem/element_cell.h>
#include <ventcel/fem/polynomial_element.h>
#include <ventcel/fem/raviart_thomas.h>
#include <ventcel/fem/thin_cells.h>

namespace ventcel
{
  namespace
  {
    template <typename Entry>
    void reshape(dealii::Table<2, Entry> &table, const std::size_t n_rows, const std::size_t n_columns)
    {
      if (table.n_rows() != n_rows || table.n_cols() != n_columns)
        table.reinit(n_rows, n_columns);
    }

    /// Nothing if the cell has no formula, or if that is singular at one of the nodes, as in a well.
    template <int dim>
    std::vector<dealii::Tensor<1, dim>> formula_velocities(const Medium<dim> &medium, const unsigned int cell,
                                                           const Modes<dim> &modes)
    {
      if (!medium.has_velocity_formula(cell))
        return {};

      typename Field<dim>::Points points;
      points.reserve(modes.nodes.size());
      for (const auto &node : modes.nodes)
        points.push_back(modes.cell.map(node.reference));

      std::vector<dealii::Tensor<1, dim>> velocities(points.size());
      std::vector<double> values;
      for (unsigned int d = 0; d < dim; ++d)
      {
        medium.material(cell).velocity[d].evaluate(points, *medium.flow->formula_time, values);
        for (std::size_t q = 0; q < values.size(); ++q)
          if (!std::isfinite(velocities[q][d] = values[q]))
            return {};
      }
      return velocities;
    }

    /// The cell whose velocity holds on a face: on a fracture's wall, that of the rock.
    template <int dim>
    unsigned int velocity_giver(const Mesh<dim> &mesh, const CellFace face)
    {
      return mesh.is_thin(face.cell) && !mesh.is_rim(face) ? mesh.across(face).cell : face.cell;
    }

    /// A user's element must keep what Element::assemble() promises, or budgets would close on a wrong solution.
    template <int dim>
    void check_matrix(const dealii::FullMatrix<double> &matrix, const ElementCell<dim> &cell,
                      const dealii::Point<dim> &centre)
    {
      const auto require = [&](const bool holds, const std::string &fault)
      {
        if (!holds)
          throw InputError("Discretization/Element", "the matrix of the cell at " + point_text(centre) + " " + fault);
      };
      require(matrix.m() == cell.n_unknowns() && matrix.n() == cell.n_unknowns(), "has another size than its unknowns");

      const double noise = 1e-9 * matrix.linfty_norm();
      require(std::isfinite(matrix.frobenius_norm()), "is not finite");
      for (unsigned int j = 0; j < matrix.n(); ++j)
      {
        double sum = matrix(0, j);
        for (const auto &face : cell.faces)
          sum += matrix(face.first_unknown, j);
        require(std::abs(sum) <= noise, "does not conserve mass");
      }
      for (const auto &face : cell.faces)
      {
        double flux = -matrix(face.first_unknown, 0);
        for (const auto &other : cell.faces)
          flux -= matrix(face.first_unknown, other.first_unknown);
        require(std::abs(flux - face.flow) <= noise, "does not keep a constant");
      }
    }

    /// Whether two cells have the same matrix, to round-off.
    template <int dim>
    bool are_alike(const Medium<dim> &medium, const unsigned int a, const unsigned int b)
    {
      const dealii::SymmetricTensor<2, dim> &own = medium.diffusions[a], &other = medium.diffusions[b];
      for (unsigned int i = 0; i < dim; ++i)
        for (unsigned int j = 0; j <= i; ++j)
          if (std::abs(own[i][j] - other[i][j]) > 1e-12 * std::sqrt(own[i][i] * own[j][j]))
            return false;
      if (medium.has_velocity_formula(a) || medium.has_velocity_formula(b) || medium.has_any_crust(a) ||
          medium.has_any_crust(b) || !medium.mesh.geometry(a).is_like(medium.mesh.geometry(b)))
        return false;

      double size = 0, difference = 0;
      for (unsigned int face = 0; face < medium.mesh.n_faces(a); ++face)
      {
        const double flow = medium.flows[medium.mesh.index({a, face})];
        size += std::abs(flow);
        difference += std::abs(flow - medium.flows[medium.mesh.index({b, face})]);
      }
      return difference <= 1e-12 * size;
    }
  } // namespace

  template <int dim>
  void tabulate_cell(ElementCell<dim> &cell, const Modes<dim> &modes)
  {
    const std::size_t n = modes.nodes.size();
    cell.volume = modes.measure;
    cell.faces.resize(modes.cell.n_faces());
    cell.weights.resize(n);
    reshape(cell.values, n, modes.size());
    reshape(cell.gradients, n, modes.size());
    for (std::size_t q = 0; q < n; ++q)
    {
      cell.weights[q] = modes.nodes[q].weight;
      modes.values(modes.nodes[q].reference, &cell.values(q, 0));
      modes.gradients(modes.nodes[q].reference, &cell.gradients(q, 0));
    }
  }

  template <int dim>
  void tabulate_face(ElementCell<dim> &cell, const unsigned int number, const Modes<dim> &cell_modes,
                     const Modes<dim> &modes, const double flow)
  {
    const std::size_t n = modes.nodes.size();
    typename ElementCell<dim>::Face &face = cell.faces[number];
    face.first_unknown = cell_modes.size() + number * modes.size();
    face.area = modes.measure;
    face.flow = flow;
    face.distance = 0;
    face.weights.resize(n);
    face.normals.resize(n);
    face.normal_velocities.assign(n, flow / face.area);
    reshape(face.values, n, modes.size());
    reshape(face.cell_values, n, cell_modes.size());
    for (std::size_t q = 0; q < n; ++q)
    {
      const auto &[point, weight, normal] = modes.nodes[q];
      face.weights[q] = weight;
      face.normals[q] = normal;
      face.distance += weight / face.area * ((modes.cell.displacement(point) - cell_modes.centroid()) * normal);
      modes.values(point, &face.values(q, 0));
      cell_modes.values(point, &face.cell_values(q, 0));
    }
    face.distance = std::abs(face.distance); // a warped cell may hide its centroid from a face
    if (modes.cell.is_free())
      face.distance = modes.cell.polytope().distance(cell_modes.centroid(), number);
  }

  template <int dim>
  void normal_velocities(const Medium<dim> &medium, const CellFace face, const Modes<dim> &modes,
                         std::vector<double> &result)
  {
    const std::vector<dealii::Tensor<1, dim>> velocities =
      formula_velocities(medium, velocity_giver(medium.mesh, face), modes);
    result.assign(modes.nodes.size(), 0.);
    double missing = medium.flows[medium.mesh.index(face)];
    for (std::size_t q = 0; q < velocities.size(); ++q)
      missing -= modes.nodes[q].weight * (result[q] = velocities[q] * modes.nodes[q].normal);
    for (double &velocity : result)
      velocity += missing / modes.measure;
  }

  template <int dim>
  void describe_cell(ElementCell<dim> &cell, const unsigned int number, const Medium<dim> &medium,
                     const Space<dim> &space)
  {
    const Modes<dim> modes = space.cell_modes(number);
    const double *flows = &medium.flows[medium.mesh.index({number, 0})];
    tabulate_cell(cell, modes);
    if (number < medium.mesh.levels_and_indices.size())
    {
      const auto [level, index] = medium.mesh.levels_and_indices[number];
      cell.iterator = decltype(cell.iterator)(&medium.mesh.triangulation, level, index);
    }
    cell.diffusion = medium.diffusions[number];

    cell.velocities = formula_velocities(medium, number, modes);
    cell.velocities.reserve(modes.nodes.size());
    if (modes.cell.is_junction())
      cell.velocities.resize(modes.nodes.size());
    else if (cell.velocities.empty())
      RaviartThomas<dim>(modes.cell)
        .sample(flows, space.n_points, [&](const dealii::Tensor<1, dim> &u) { cell.velocities.push_back(u); });

    for (unsigned int face = 0; face < cell.faces.size(); ++face)
    {
      const Modes<dim> on_face = space.face_modes(modes.cell, face);
      tabulate_face(cell, face, modes, on_face, flows[face]);
      if (space.scheme.element == ElementKind::custom) // ours do without
      {
        reshape(cell.faces[face].cell_gradients, on_face.nodes.size(), modes.size());
        for (std::size_t q = 0; q < on_face.nodes.size(); ++q)
          modes.gradients(on_face.nodes[q].reference, &cell.faces[face].cell_gradients(q, 0));
      }
      if (medium.has_velocity_formula(velocity_giver(medium.mesh, {number, face})))
        normal_velocities(medium, {number, face}, on_face, cell.faces[face].normal_velocities);
    }
  }

  template <int dim>
  std::vector<double> outflow_matrix(const Modes<dim> &modes, const std::vector<double> &velocities)
  {
    const unsigned int n = modes.size();
    std::vector<double> matrix(n * n), values(n);
    for (std::size_t q = 0; q < velocities.size(); ++q)
    {
      modes.values(modes.nodes[q].reference, values.data());
      for (unsigned int i = 0; i < n * n; ++i)
        matrix[i] += modes.nodes[q].weight * std::max(velocities[q], 0.) * values[i / n] * values[i % n];
    }
    return matrix;
  }

  template <int dim>
  void assemble_cells(HybridCells &target, const std::vector<unsigned int> &cells, const Medium<dim> &medium,
                      const Space<dim> &space)
  {
    const auto fill = [&](const std::size_t begin, const std::size_t end)
    {
      ElementCell<dim> cell;
      dealii::FullMatrix<double> matrix;
      for (std::size_t c = begin, last = begin; c < end; ++c)
        if (c > begin && space.element->is_the_same_everywhere() && are_alike(medium, cells[last], cells[c]))
          target.matrices[c] = target.matrices[last];
        else
        {
          describe_cell(cell, cells[last = c], medium, space);
          matrix.reinit(cell.n_unknowns(), cell.n_unknowns());
          if (space.mesh.is_thin(cells[c]))
            assemble_thin_cell(
              cell, space.degrees.face, space.mesh.is_junction(cells[c]) ? dim - 2 : dim - 1,
              wall_conductances(space.mesh, cells[c], medium.diffusions, medium.flows, transport_wall_excess), matrix);
          else if (space.scheme.element == ElementKind::polynomial && medium.has_any_crust(cells[c]))
            assemble_tied_cell(
              cell, space.degrees.face,
              [&](const unsigned int face) {
                return medium.has_crust({cells[c], face});
              },
              matrix);
          else
            space.element->assemble(cell, matrix);
          if (space.scheme.element == ElementKind::custom)
            check_matrix(matrix, cell, space.mesh.geometry(cells[c]).centre());
          target.set_matrix(c, &matrix(0, 0));
        }
    };
    for_each_chunk(cells.size(), 512, fill);
  }

  template void tabulate_cell(ElementCell<1> &, const Modes<1> &);
  template void tabulate_cell(ElementCell<2> &, const Modes<2> &);
  template void tabulate_cell(ElementCell<3> &, const Modes<3> &);
  template void tabulate_face(ElementCell<1> &, unsigned int, const Modes<1> &, const Modes<1> &, double);
  template void tabulate_face(ElementCell<2> &, unsigned int, const Modes<2> &, const Modes<2> &, double);
  template void tabulate_face(ElementCell<3> &, unsigned int, const Modes<3> &, const Modes<3> &, double);
  template void describe_cell(ElementCell<2> &, unsigned int, const Medium<2> &, const Space<2> &);
  template void describe_cell(ElementCell<3> &, unsigned int, const Medium<3> &, const Space<3> &);
  template void normal_velocities(const Medium<2> &, CellFace, const Modes<2> &, std::vector<double> &);
  template void normal_velocities(const Medium<3> &, CellFace, const Modes<3> &, std::vector<double> &);
  template std::vector<double> outflow_matrix(const Modes<1> &, const std::vector<double> &);
  template std::vector<double> outflow_matrix(const Modes<2> &, const std::vector<double> &);
  template std::vector<double> outflow_matrix(const Modes<3> &, const std::vector<double> &);
  template void assemble_cells(HybridCells &, const std::vector<unsigned int> &, const Medium<2> &, const Space<2> &);
  template void assemble_cells(HybridCells &, const std::vector<unsigned int> &, const Medium<3> &, const Space<3> &);
} // namespace ventcel
