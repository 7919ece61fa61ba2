#include <ventcel/fem/raviart_thomas.h>

#include <algorithm>

namespace ventcel
{
  namespace
  {
    /// A symmetric positive matrix as S C S, with a diagonal S and a unit diagonal in C.
    template <int dim>
    struct ScaledMatrix
    {
      explicit ScaledMatrix(const dealii::Tensor<2, dim> &matrix)
      {
        for (unsigned int k = 0; k < dim; ++k)
          inverse_scale[k] = 1 / std::sqrt(matrix[k][k]);
        correlation = rescaled(matrix);
      }

      dealii::Tensor<2, dim> inverse() const { return rescaled(invert(correlation)); }

      dealii::Tensor<2, dim> rescaled(dealii::Tensor<2, dim> matrix) const
      {
        for (unsigned int k = 0; k < dim; ++k)
          for (unsigned int l = 0; l < dim; ++l)
            matrix[k][l] = matrix[k][l] * inverse_scale[k] * inverse_scale[l];
        return matrix;
      }

      dealii::Tensor<1, dim> inverse_scale;
      dealii::Tensor<2, dim> correlation;
    };

    /// What D would be if it were aligned with the cell, from what it conducts across each face. On a box, its
    /// diagonal.
    template <int dim>
    dealii::Tensor<2, dim> aligned_part(const ReferenceElement<dim> &reference, const dealii::Tensor<2, dim> &diffusion)
    {
      const auto &axes = reference.factor_of_axis;
      dealii::Tensor<2, dim> sum;
      for (unsigned int f = 0; f < reference.n_faces; ++f)
      {
        const auto &face = reference.faces[f];
        const dealii::Tensor<1, dim> reach = (face.centre - reference.centre) / reference.volume;
        const double n_axes = std::count(axes.begin(), axes.end(), face.factor);
        sum += (1 + 1 / n_axes) * (face.normal * (diffusion * face.normal)) * outer_product(reach, reach);
      }
      return sum;
    }

    /// D^-1 for the fields without mean, in the cell's own axes.
    ///
    /// If D is nearly singular in a direction oblique to these axes, each such field meets its huge resistance, and c
    /// comes loose from the multipliers: the element locks. D then fades into its aligned part. The error keeps its
    /// order, since the constant fields still see the true D.
    template <int dim>
    dealii::Tensor<2, dim> bubble_resistance(const ReferenceElement<dim> &reference,
                                             const dealii::Tensor<2, dim> &to_cell_axes,
                                             const dealii::Tensor<2, dim> &physical)
    {
      // The coupling is what these fields conduct under D, over what they do under its aligned part. On a box it is at
      // least 4 / the anisotropy, so up to an anisotropy of 100 nothing changes.
      constexpr double least_coupling = 0.035;
      const dealii::Tensor<2, dim> diffusion = to_cell_axes * physical * transpose(to_cell_axes);
      const ScaledMatrix<dim> scaled(diffusion);
      if (!(determinant(scaled.correlation) > 1e-12))
        return ScaledMatrix<dim>(aligned_part(reference, diffusion)).inverse();

      // A thin cell alone does not lock.
      const dealii::Tensor<2, dim> resistance = scaled.inverse();
      const double anisotropy = trace(physical) * scalar_product(resistance, to_cell_axes * transpose(to_cell_axes));
      if (4 / anisotropy >= least_coupling)
        return resistance;

      const dealii::Tensor<2, dim> aligned = aligned_part(reference, diffusion);
      const dealii::Tensor<2, dim> aligned_resistance = ScaledMatrix<dim>(aligned).inverse();
      double coupling = least_coupling;
      for (unsigned int g = 0; g < reference.n_factors; ++g)
      {
        const dealii::Tensor<2, dim> &moments = reference.second_moments[0][g];
        coupling =
          std::min(coupling, scalar_product(aligned_resistance, moments) / scalar_product(resistance, moments));
      }
      const double share = std::max(coupling, 4 / anisotropy) / least_coupling;
      return ScaledMatrix<dim>(share * diffusion + (1 - share) * aligned).inverse();
    }
  } // namespace

  template <int dim>
  RaviartThomas<dim>::RaviartThomas(const CellGeometry<dim> &geometry)
    : divided_cell(geometry)
    , cell(geometry.undivided())
    , affine(cell.is_affine())
  {
    if (cell.is_free())
    {
      free.emplace(cell.polytope());
      cell_volume = cell.volume();
    }
    else
      affine ? measure_affine_cell() : measure_distorted_cell();
  }

  template <int dim>
  void RaviartThomas<dim>::measure_affine_cell()
  {
    const ReferenceElement<dim> &reference = cell.reference();
    const Tangents<dim, dim> t = cell.tangents(reference.centre);
    Tangents<dim, dim> cofactors;
    for (unsigned int k = 0; k < dim; ++k)
      cofactors[k] = cell.cofactor(t, k);

    cell_volume = reference.volume * (t[0] * cofactors[0]);
    centroid = cell.displacement({}) + push_forward(t, reference.centre);
    for (unsigned int face = 0; face < cell.n_faces(); ++face)
    {
      normals[face] = push_forward(cofactors, reference.faces[face].normal);
      reaches[face] = push_forward(t, reference.faces[face].centre - reference.centre);
    }
    for (unsigned int k = 0; k < dim; ++k)
      inverse_moment[k][k] = 1 / cell_volume;
  }

  template <int dim>
  void RaviartThomas<dim>::measure_distorted_cell()
  {
    const ReferenceElement<dim> &reference = cell.reference();
    for (const auto &[point, weight] : reference.gauss(2))
    {
      const double part = weight * cell.determinant(cell.tangents(point));
      cell_volume += part;
      centroid += part * cell.displacement(point);
    }
    centroid /= cell_volume;

    // A face's centroid comes from the rule that averages the boundary values over it.
    dealii::Tensor<2, dim> moment;
    for (unsigned int face = 0; face < cell.n_faces(); ++face)
    {
      double area = 0;
      for (const auto &[point, weight] : reference.faces[face].rules[dim < 3 ? 0 : 1])
      {
        const Vector normal = weight * cell.normal(face, point);
        const double part = normal.norm();
        normals[face] += normal;
        area += part;
        reaches[face] += part * (cell.displacement(point) - centroid);
      }
      reaches[face] /= area;
      moment += outer_product(reaches[face], normals[face]);
    }
    inverse_moment = invert(moment);
  }

  template <int dim>
  auto RaviartThomas<dim>::through_whole_faces(const double *fluxes) const -> FaceValues
  {
    FaceValues sums{};
    for (unsigned int face = 0; face < divided_cell.n_faces(); ++face)
      sums[divided_cell.whole_face(face).first] += fluxes[face];
    return sums;
  }

  template <int dim>
  double RaviartThomas<dim>::share_of_whole(const unsigned int face) const
  {
    const Vector &whole = normals[divided_cell.whole_face(face).first];
    return divided_cell.is_part(face) ? divided_cell.normal(face) * whole / whole.norm_square() : 1;
  }

  template <int dim>
  dealii::Tensor<1, dim> RaviartThomas<dim>::mean(const double *fluxes) const
  {
    return free ? free->mean(fluxes) : mean_of_whole(through_whole_faces(fluxes));
  }

  template <int dim>
  dealii::Tensor<1, dim> RaviartThomas<dim>::mean_of_whole(const FaceValues &fluxes) const
  {
    Vector sum;
    for (unsigned int face = 0; face < cell.n_faces(); ++face)
      sum += fluxes[face] * reaches[face];
    return inverse_moment * sum;
  }

  template <int dim>
  auto RaviartThomas<dim>::without(const Vector &constant, const double *fluxes) const -> FaceValues
  {
    FaceValues rest{};
    for (unsigned int face = 0; face < cell.n_faces(); ++face)
      rest[face] = fluxes[face] - normals[face] * constant;
    return rest;
  }

  template <int dim>
  std::vector<double> RaviartThomas<dim>::point_weights(const Point &x) const
  {
    if (free)
      return free->point_weights(x - cell.first_vertex());
    const Vector offset = inverse_moment * (x - cell.first_vertex() - centroid);
    std::vector<double> weights(divided_cell.n_faces());
    for (unsigned int face = 0; face < weights.size(); ++face)
      weights[face] = share_of_whole(face) * (normals[divided_cell.whole_face(face).first] * offset);
    return weights;
  }

  template <int dim>
  bool RaviartThomas<dim>::has_two_point_fluxes(const Diffusion &diffusion, const double tolerance) const
  {
    if (free)
      return free->has_two_point_fluxes(diffusion, tolerance);
    for (unsigned int face = 0; face < cell.n_faces(); ++face)
    {
      const Vector conormal = diffusion * normals[face];
      if (!((conormal / conormal.norm() - reaches[face] / reaches[face].norm()).norm() <= tolerance))
        return false;
    }
    return true;
  }

  template <int dim>
  auto RaviartThomas<dim>::bubbles(const dealii::Tensor<2, dim> &diffusion, const bool lumping) const -> Bubbles
  {
    const ReferenceElement<dim> &reference = cell.reference();
    const Tangents<dim, dim> central = cell.tangents(reference.centre);
    dealii::Tensor<2, dim> to_cell_axes;
    for (unsigned int k = 0; k < dim; ++k)
      to_cell_axes[k] = cell.cofactor(central, k);
    const dealii::Tensor<2, dim> resistance = bubble_resistance(reference, to_cell_axes, diffusion);

    // On an affine cell, unit fluxes through all the faces of one factor have no mean, and are orthogonal to the
    // others.
    Bubbles result;
    for (unsigned int face = 0; face < cell.n_faces(); ++face)
      result.fluxes[reference.faces[face].factor][face] = 1;
    if (affine)
    {
      for (unsigned int g = 0; g < reference.n_factors; ++g)
        result.inverse_mass[g][g] =
          reference.volume / cell_volume / scalar_product(resistance, reference.second_moments[lumping][g]);
      return result;
    }

    dealii::Tensor<2, dim> mass;
    for (unsigned int g = 0; g < dim; ++g)
      if (g < reference.n_factors)
        result.fluxes[g] = without(mean_of_whole(result.fluxes[g]), result.fluxes[g].data());
      else
        mass[g][g] = 1;

    // The trapezoidal rule may meet a corner that is flat, or slightly turned inward.
    const double least_determinant = 1e-3 * cell_volume / reference.volume;
    for (const auto &[point, weight] : reference.mass_rule(lumping))
    {
      const Tangents<dim, dim> t = cell.tangents(point);
      dealii::Tensor<2, dim> fields;
      for (unsigned int g = 0; g < reference.n_factors; ++g)
        fields[g] = to_cell_axes * push_forward(t, reference.field(result.fluxes[g].data(), point));
      mass +=
        weight / std::max(std::abs(cell.determinant(t)), least_determinant) * (fields * resistance * transpose(fields));
    }
    result.inverse_mass = ScaledMatrix<dim>(mass).inverse();
    return result;
  }

  template <int dim>
  void RaviartThomas<dim>::conductance(const Diffusion &diffusion, const bool lumping, double *b,
                                       const unsigned int stride) const
  {
    if (free)
      return free->conductance(diffusion, lumping, b, stride);
    const unsigned int n = divided_cell.n_faces();
    if (n == cell.n_faces())
      return whole_conductance(diffusion, lumping, b, stride);

    std::vector<double> whole(4 * dim * dim);
    whole_conductance(diffusion, lumping, whole.data(), 2 * dim);
    const auto whole_of = [&](const unsigned int face) { return divided_cell.whole_face(face).first; };
    for (unsigned int e = 0; e < n; ++e)
      for (unsigned int f = 0; f < n; ++f)
        b[e * stride + f] = share_of_whole(e) * whole[whole_of(e) * 2 * dim + whole_of(f)] * share_of_whole(f);

    // A part also conducts by how far its lambda is from the linear function of them all.
    for (unsigned int part = 0; part < n; ++part)
      if (divided_cell.is_part(part))
      {
        Vector moment;
        double area = 0;
        divided_cell.sample_face(part, 2,
                                 [&](const Point &x, const Vector &normal)
                                 {
                                   moment += normal.norm() * (x - cell.first_vertex());
                                   area += normal.norm();
                                 });
        std::vector<double> miss = point_weights(cell.first_vertex() + moment / area - reaches[whole_of(part)]);
        for (unsigned int f = 0; f < n; ++f)
          miss[f] += (whole_of(f) == whole_of(part) ? share_of_whole(f) : 0) - (f == part);
        for (unsigned int e = 0; e < n; ++e)
          for (unsigned int f = 0; f < n; ++f)
            b[e * stride + f] += share_of_whole(part) * whole[whole_of(part) * (2 * dim + 1)] * miss[e] * miss[f];
      }
  }

  template <int dim>
  void RaviartThomas<dim>::whole_conductance(const Diffusion &diffusion, const bool lumping, double *b,
                                             const unsigned int stride) const
  {
    const unsigned int n = cell.n_faces();
    if (lumping && has_two_point_fluxes(diffusion, 1e-9))
    {
      for (unsigned int e = 0; e < n; ++e)
      {
        std::fill_n(b + e * stride, n, 0.);
        b[e * stride + e] = (diffusion * normals[e]).norm() / reaches[e].norm();
      }
      return;
    }

    // B = n D M^-T n^T + W (W^T A W)^-1 W^T, with the bubbles in the columns of W.
    const dealii::Tensor<2, dim> d = diffusion;
    const Bubbles rest = bubbles(d, lumping);
    std::array<Vector, 2 * dim> w;
    for (unsigned int face = 0; face < n; ++face)
      for (unsigned int g = 0; g < dim; ++g)
        w[face][g] = rest.fluxes[g][face];

    for (unsigned int e = 0; e < n; ++e)
    {
      const Vector constant_part = inverse_moment * (d * normals[e]), bubble_part = rest.inverse_mass * w[e];
      for (unsigned int f = 0; f < n; ++f)
        b[e * stride + f] = constant_part * normals[f] + bubble_part * w[f];
    }
  }

  template class RaviartThomas<1>;
  template class RaviartThomas<2>;
  template class RaviartThomas<3>;
} // namespace ventcel
