#include <ventcel/layout/circulation.h>

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/strong_components.hpp>

#include <cmath>

namespace ventcel
{
  namespace
  {
    /// The groups of two or more cells in which water can pass from each to every other.
    template <int dim>
    std::vector<std::vector<unsigned int>> cells_in_loops(const Medium<dim> &medium,
                                                          std::vector<unsigned int> &group_of)
    {
      const Mesh<dim> &mesh = medium.mesh;
      boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS> graph(mesh.n_cells());
      for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
      {
        const double *flows = &medium.flows[mesh.index({cell, 0})];
        const double round_off = 1e-9 * *std::max_element(flows, flows + mesh.n_faces(cell));
        for (unsigned int face = 0; face < mesh.n_faces(cell); ++face)
          if (const unsigned int next = mesh.across({cell, face}).cell;
              next != invalid_index && flows[face] > round_off)
            boost::add_edge(cell, next, graph);
      }
      std::vector<unsigned int> sizes(boost::strong_components(graph, group_of.data())),
        places(sizes.size(), invalid_index);
      for (const unsigned int group : group_of)
        ++sizes[group];

      std::vector<std::vector<unsigned int>> groups;
      for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
        if (const unsigned int group = group_of[cell]; sizes[group] > 1)
        {
          if (places[group] == invalid_index)
          {
            places[group] = groups.size();
            groups.emplace_back();
          }
          groups[places[group]].push_back(cell);
        }
      return groups;
    }

    /// The frequency is the mean gradient of the solute's velocity, and the damping D / (w radius^2), with the
    /// harmonic mean of D along the flow: a part or a direction that mixes fast does not even out the rest.
    template <int dim>
    Eddy eddy_of(const Medium<dim> &medium, const std::vector<unsigned int> &cells,
                 const std::vector<unsigned int> &group_of)
    {
      const Mesh<dim> &mesh = medium.mesh;
      const auto speed = [&](const unsigned int cell) { return medium.velocity(cell) / medium.capacities[cell]; };
      const dealii::Point<dim> origin = mesh.geometry(cells.front()).centre();
      double held = 0, resisted = 0, squares = 0, gradients = 0, weights = 0;
      dealii::Tensor<1, dim> moment;
      for (const unsigned int cell : cells)
      {
        const CellGeometry<dim> shape = mesh.geometry(cell);
        const dealii::Point<dim> centre = shape.centre();
        const dealii::Tensor<1, dim> own_speed = speed(cell);
        const double weight = shape.volume() * medium.capacities[cell];
        held += weight;
        moment += weight * (centre - origin);
        squares += weight * centre.distance_square(origin);
        if (const double square = own_speed.norm_square(); square > 0)
          resisted += weight * medium.capacities[cell] * square / (own_speed * (medium.diffusions[cell] * own_speed));
        for (unsigned int face = 0; face < mesh.n_faces(cell); ++face)
          if (const unsigned int next = mesh.across({cell, face}).cell;
              next != invalid_index && group_of[next] == group_of[cell])
          {
            gradients += weight * (speed(next) - own_speed).norm() / centre.distance(mesh.geometry(next).centre());
            weights += weight;
          }
      }
      return {gradients / weights, held / resisted * held / (squares - moment.norm_square() / held)};
    }
  } // namespace

  template <int dim>
  std::vector<Eddy> find_eddies(const Medium<dim> &medium)
  {
    std::vector<unsigned int> group_of(medium.mesh.n_cells());
    std::vector<Eddy> eddies;
    for (const std::vector<unsigned int> &cells : cells_in_loops(medium, group_of))
      eddies.push_back(eddy_of(medium, cells, group_of));
    return eddies;
  }

  double steps_to_follow(const Eddy &eddy, const double length, const unsigned int order)
  {
    // n steps damp a turn through this angle by about exp(-angle^2 / 2 n), or with SDIRK2 exp(-angle^4 / 270 n^3).
    const double angle = eddy.frequency * length;
    return 0.5 * std::pow(angle, order == 1 ? 2 : 4. / 3);
  }

  template std::vector<Eddy> find_eddies(const Medium<2> &);
  template std::vector<Eddy> find_eddies(const Medium<3> &);
} // namespace ventcel
