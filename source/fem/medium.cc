#include <ventcel/fem/coefficient_batch.h>
#include <ventcel/fem/crusts.h>
#include <ventcel/fem/diffusion_tensor.h>
#include <ventcel/fem/mass_rates.h>
#include <ventcel/fem/medium.h>
#include <ventcel/fem/raviart_thomas.h>
#include <ventcel/fem/reaction_coefficients.h>
#include <ventcel/fem/wet_part.h>

namespace ventcel
{
  namespace
  {
    /// The mean of D(u(x)), since the mean velocity is zero in a well's cell. The mimetic element takes D of that.
    template <int dim, typename Dispersion>
    dealii::SymmetricTensor<2, dim> mean_dispersion(const Medium<dim> &medium, const unsigned int cell,
                                                    const Dispersion &at_velocity)
    {
      if (medium.is_mimetic())
        return at_velocity(medium.velocity(cell));

      const CellGeometry<dim> shape = medium.mesh.geometry(cell);
      boost::container::small_vector<double, 32> weights;
      shape.for_each_node(2, [&](const dealii::Point<dim> &, const double weight)
                          { weights.push_back(std::abs(weight)); });
      dealii::SymmetricTensor<2, dim> sum;
      double volume = 0;
      auto weight = weights.begin();
      RaviartThomas<dim>(shape).sample(&medium.flows[medium.mesh.index({cell, 0})], 2,
                                       [&](const dealii::Tensor<1, dim> &u)
                                       {
                                         sum += *weight * at_velocity(u);
                                         volume += *weight++;
                                       });
      return sum / volume;
    }

    /// Takes w and the molecular D from the ground to the cell that stands for it, and adds dispersion.
    template <int dim>
    void fill_wet_part(Medium<dim> &medium, const unsigned int cell, const Dispersivities &dispersivities)
    {
      const WetPart<dim> wet(medium.mesh.geometry(cell), medium.flow->fillings[cell]);
      medium.capacities[cell] *= wet.share;
      dealii::SymmetricTensor<2, dim> &total = medium.diffusions[cell];
      if (wet.is_dry())
        total = wet.diffusion_in_cell(total);
      else
        total = wet.diffusion_in_cell(total + mean_dispersion(medium, cell,
                                                              [&](const dealii::Tensor<1, dim> &u)
                                                              { return dispersion(wet.velocity(u), dispersivities); }));
    }

    template <int dim>
    void fill(Medium<dim> &medium, const CoefficientBatch<dim> &batch)
    {
      const Material<dim> &material = batch.material;
      const auto porosity = batch.positive(material.porosity, "Porosity");
      const auto retardation = batch.positive(material.retardation, "Retardation");
      const auto decay_rate = batch.non_negative(material.decay_rate, "Decay rate");
      const auto longitudinal = batch.non_negative(material.longitudinal_dispersivity, "Longitudinal dispersivity");
      const auto transverse = batch.non_negative(material.transverse_dispersivity, "Transverse dispersivity");
      const auto vertical = material.vertical_dispersivity
                              ? batch.non_negative(*material.vertical_dispersivity, "Vertical dispersivity")
                              : transverse;
      if (material.vertical_dispersivity && dim == 2)
        throw InputError(section_name("Material", material.name) + "/Vertical dispersivity",
                         "needs three dimensions; in a vertical section, give it as the Transverse dispersivity");
      const auto diffusion = batch.tensors(material.diffusion, "Diffusion");

      for (std::size_t c = 0; c < batch.cells.size(); ++c)
      {
        const unsigned int cell = batch.cells[c];
        medium.capacities[cell] = porosity[c] * retardation[c];
        medium.decay_rates[cell] = decay_rate[c];
        if (!is_semidefinite(diffusion[c]))
          batch.refuse(c, "Diffusion", "is negative in some direction");
        dealii::SymmetricTensor<2, dim> &total = medium.diffusions[cell] = diffusion[c];
        if (!medium.flow->fillings.empty())
          fill_wet_part(medium, cell, {longitudinal[c], transverse[c], vertical[c]});
        else if (longitudinal[c] > 0 || transverse[c] > 0 || vertical[c] > 0)
          total += mean_dispersion(medium, cell,
                                   [&](const dealii::Tensor<1, dim> &u) {
                                     return dispersion(u, {longitudinal[c], transverse[c], vertical[c]});
                                   });
        if (!batch.is_positive_definite(total))
          total += least_diffusion(medium.mesh.geometry(cell), &medium.flows[medium.mesh.index({cell, 0})], total);
      }
    }
  } // namespace

  template <int dim>
  Medium<dim>::Medium(const Mesh<dim> &cells, const Problem<dim> &description, const Regions &parts,
                      const Discretization &scheme, std::shared_ptr<const Flow> water, const double in_period,
                      const std::vector<const Problem<dim> *> &isotopes)
    : mesh(cells)
    , problem(description)
    , discretization(scheme)
    , regions(parts)
    , flow(std::move(water))
    , time(in_period)
    , reactions(std::make_shared<const ReactionCoefficients>(mesh, problem, regions, time))
    , holds(holding_materials(problem, time))
    , capacities(mesh.n_cells())
    , decay_rates(mesh.n_cells())
    , mass_rates(mass_rates_per_volume(mesh, problem, regions, *flow))
    , diffusions(mesh.n_cells())
  {
    for (unsigned int source = 0; source < flow->sources.size(); ++source)
      for (unsigned int entry = 0; entry < flow->sources[source].cells.size(); ++entry)
        source_entries.push_back({flow->sources[source].cells[entry], source, entry});
    std::sort(source_entries.begin(), source_entries.end());
    for_each_batch(
      mesh, problem, regions, [&](const CoefficientBatch<dim> &batch) { fill(*this, batch); }, time);
    crusts = crusted_faces(*this, isotopes);
  }

  template <int dim>
  bool Medium<dim>::has_any_crust(const unsigned int cell) const
  {
    for (unsigned int face = 0; !crusts.empty() && face < mesh.n_faces(cell); ++face)
      if (has_crust({cell, face}))
        return true;
    return false;
  }

  /// A step of backward Euler conserves the solute if it has the water of its beginning, and decays that of its end:
  /// (V_new c - V_old c_old) / dt = V_old (c - c_old) / dt - q c, with q released.
  template <int dim>
  Medium<dim> Medium<dim>::during(const StorageSpan &span) const
  {
    Medium result = *this;
    result.end_capacities = {capacities, capacities};
    for (const WaterSource &source : flow->sources)
      for (std::size_t i = 0; i < source.cells.size() && source.kind == WaterSource::Kind::storage; ++i)
      {
        const unsigned int cell = source.cells[i];
        const auto at = [&](const double when) { return capacity_at(cell, source.rates[i], when); };
        const double shift = span.lag * (span.end - span.begin);
        result.capacities[cell] = at(span.begin + shift);
        result.decay_rates[cell] *= at(span.end - shift) / result.capacities[cell];
        result.end_capacities[0][cell] = at(span.begin);
        result.end_capacities[1][cell] = at(span.end);
      }
    return result;
  }

  /// A cell that is wetted takes up more than its pores hold, if its specific yield exceeds its porosity. It then
  /// begins as a dry one.
  template <int dim>
  double Medium<dim>::capacity_at(const unsigned int cell, const double release, const double at) const
  {
    constexpr double least = WetPart<dim>::least_share;
    return std::max(capacities[cell] + release / mesh.geometry(cell).volume() * (flow->filling_time - at),
                    capacities[cell] * (least / std::max(flow->fillings[cell], least)));
  }

  template <int dim>
  double Medium<dim>::drained_capacity(const unsigned int cell, const double at) const
  {
    return flow->yields.empty() ? capacities[cell] : capacity_at(cell, flow->yields[cell], at);
  }

  template <int dim>
  bool Medium<dim>::is_dry(const unsigned int cell) const
  {
    return !flow->fillings.empty() && flow->fillings[cell] <= WetPart<dim>::least_share;
  }

  template <int dim>
  double Medium<dim>::wet_share(const unsigned int cell) const
  {
    return flow->fillings.empty() ? 1 : std::max(flow->fillings[cell], WetPart<dim>::least_share);
  }

  template <int dim>
  bool Medium<dim>::has_velocity_formula(const unsigned int cell) const
  {
    const auto &velocity = material(cell).velocity;
    // Through flat faces, the flows say all about a constant.
    const auto says_more = [&](const Field<dim> &u)
    { return !u.constant() || (mesh.has_warped_faces && u.constant() != 0.); };
    return flow->formula_time && !is_mimetic() && !mesh.is_thin(cell) &&
           std::any_of(velocity.begin(), velocity.end(), says_more);
  }

  template <int dim>
  bool Medium<dim>::would_lock(const unsigned int cell) const
  {
    if (mesh.is_hypercube(cell) || mesh.free_cells || mesh.is_thin(cell))
      return false;

    // From the invariants, roughly. A prism is a box along z.
    const dealii::SymmetricTensor<2, dim> &d = diffusions[cell];
    const bool is_plane = mesh.cell_shape(cell) != mesh::Shape::tetrahedron;
    const double largest = is_plane ? d[0][0] + d[1][1] : trace(d);
    const double least =
      is_plane ? (d[0][0] * d[1][1] - d[0][1] * d[0][1]) / largest : determinant(d) / second_invariant(d);
    if (least > largest / 50)
      return false;

    double speed_times_width = 0;
    const CellGeometry<dim> shape = mesh.geometry(cell);
    for (unsigned int face = 0; face < shape.n_faces(); ++face)
      speed_times_width =
        std::max(speed_times_width, 2 * flows[mesh.index({cell, face})] *
                                      shape.face_centre(face).distance(shape.centre()) / shape.normal(face).norm());
    return speed_times_width > 2 * std::sqrt(largest * std::max(least, 0.));
  }

  /// A dry cell has no D, and only passes on what falls through it. In a held cell with the full B, a low value on one
  /// face would lift the opposite face above the held value. The same goes for a crust.
  template <int dim>
  Discretization Medium<dim>::scheme_of(const unsigned int cell) const
  {
    if (is_dry(cell))
      return {Advection::upwind, true};

    const bool locks = discretization.advection != Advection::upwind && would_lock(cell);
    return {locks ? Advection::upwind : Advection(discretization.advection),
            discretization.lumping || is_held(cell) || has_any_crust(cell)};
  }

  template <int dim>
  bool Medium<dim>::is_idle(const CellFace face) const
  {
    const CellGeometry<dim> shape = mesh.geometry(face.cell);
    const dealii::SymmetricTensor<2, dim> &own = diffusions[face.cell];
    const dealii::Tensor<1, dim> normal = shape.normal(face.face);
    const double added = normal * (least_diffusion(shape, &flows[mesh.index({face.cell, 0})], own) * normal);
    return normal * (own * normal) + shape.volume() * std::abs(flows[mesh.index(face)]) < 10 * added;
  }

  template <int dim>
  dealii::Tensor<1, dim> Medium<dim>::velocity(const unsigned int cell) const
  {
    return RaviartThomas<dim>(mesh.geometry(cell)).mean(&flows[mesh.index({cell, 0})]);
  }

  template struct Medium<2>;
  template struct Medium<3>;
} // namespace ventcel
