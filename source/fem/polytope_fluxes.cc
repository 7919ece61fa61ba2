#include <ventcel/fem/polytope_fluxes.h>

#include <algorithm>

namespace ventcel
{
  template <int dim>
  PolytopeFluxes<dim>::PolytopeFluxes(const Polytope<dim> &polytope)
    : centroid(polytope.centroid(polytope.whole))
    , cell(polytope)
  {
    for (unsigned int face = 0; face < cell.n_faces(); ++face)
    {
      normals.push_back(cell.normal(face));
      reaches.push_back(cell.centroid(face) - centroid);
    }
  }

  template <int dim>
  bool PolytopeFluxes<dim>::has_two_point_fluxes(const Diffusion &diffusion, const double tolerance) const
  {
    const auto is_parallel = [&](const Vector &normal)
    {
      const Vector conormal = diffusion * normal;
      return (conormal / conormal.norm() - normal / normal.norm()).norm() <= tolerance;
    };
    return std::all_of(normals.begin(), normals.end(), is_parallel);
  }

  template <int dim>
  void PolytopeFluxes<dim>::conductance(const Diffusion &diffusion, const bool lumping, double *b,
                                        const unsigned int stride) const
  {
    const unsigned int n = normals.size();
    const bool is_two_point = lumping && has_two_point_fluxes(diffusion, 1e-9);
    for (unsigned int e = 0; e < n; ++e)
      for (unsigned int f = 0; f < n; ++f)
        b[e * stride + f] = is_two_point ? 0 : normals[e] * (diffusion * normals[f]) / cell.volume();

    boost::container::small_vector<double, 12> miss(n);
    for (unsigned int face = 0; face < n; ++face)
    {
      const Vector &normal = normals[face];
      const double across = normal * (diffusion * normal) / normal.norm();
      if (is_two_point)
      {
        const Vector reach = centroid + reaches[face] - (cell.inner_point() - cell.first_vertex());
        const double least = 1e-3 * cell.distance(centroid, face); // where the cell is not convex
        b[face * stride + face] = across / std::max(std::abs(reach * normal) / normal.norm(), least);
        continue;
      }

      const double penalty = (lumping ? 1 : 3) * across / cell.distance(centroid, face);
      for (unsigned int f = 0; f < n; ++f)
        miss[f] = (f == face ? 1 : 0) - reaches[face] * normals[f] / cell.volume();
      for (unsigned int e = 0; e < n; ++e)
        for (unsigned int f = 0; f < n; ++f)
          b[e * stride + f] += penalty * miss[e] * miss[f];
    }
  }

  template <int dim>
  auto PolytopeFluxes<dim>::mean(const double *fluxes) const -> Vector
  {
    Vector sum;
    for (unsigned int face = 0; face < reaches.size(); ++face)
      sum += fluxes[face] * reaches[face];
    return sum / cell.volume();
  }

  template <int dim>
  dealii::Tensor<2, dim> PolytopeFluxes<dim>::spread(const unsigned int face) const
  {
    dealii::Tensor<2, dim> sum;
    double measure = 0;
    cell.for_each_node(face, 2,
                       [&](const Point &x, const double weight)
                       {
                         sum += weight * outer_product(x - centroid, x - centroid);
                         measure += weight;
                       });
    return sum / measure;
  }

  template <int dim>
  dealii::Tensor<2, dim> PolytopeFluxes<dim>::slope(const double *fluxes) const
  {
    // The fluxes of the mean add nothing but round-off.
    const Vector constant = mean(fluxes);
    const dealii::Tensor<2, dim> of_cell = spread(cell.whole);
    dealii::Tensor<2, dim> moments;
    for (unsigned int face = 0; face < normals.size(); ++face)
      moments += (fluxes[face] - constant * normals[face]) * (spread(face) - of_cell);
    return moments * invert(of_cell) / (2 * cell.volume());
  }

  template <int dim>
  std::vector<double> PolytopeFluxes<dim>::point_weights(const Vector &x) const
  {
    std::vector<double> weights;
    for (const Vector &normal : normals)
      weights.push_back(normal * (x - centroid) / cell.volume());
    return weights;
  }

  template class PolytopeFluxes<1>;
  template class PolytopeFluxes<2>;
  template class PolytopeFluxes<3>;
} // namespace ventcel
