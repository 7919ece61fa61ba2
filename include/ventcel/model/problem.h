#pragma once

#include <ventcel/hybrid/discretization.h>
#include <ventcel/model/field.h>
#include <ventcel/model/reactions.h>
#include <ventcel/time/time_factor.h>

#include <deal.II/base/types.h>

#include <array>
#include <string>

namespace ventcel
{
  namespace mesh
  {
    struct FreeCells;
  }

  namespace modflow
  {
    class Model;
  }

  /// The coefficients and data of one region. They enter the equation
  ///
  ///   w dc/dt + div(u c - D grad c) + w k c = f,    w = porosity * retardation,    k = decay_rate,
  ///   D = diffusion + aT |u| I + (aL - aT) u u^T / |u|.
  ///
  /// It holds the cells that meet both `where` and `tags`. Coefficients are taken at the cell's centre. Those that
  /// depend on time, as all but the conductivity may, are taken for each period; where w changes, the amount stays.
  template <int dim>
  struct Material
  {
    std::string name;
    Field<dim> where = 1;                         ///< nonzero at the centres of its cells
    std::vector<dealii::types::material_id> tags; ///< the material ids of its cells; empty for any

    Field<dim> porosity = 1;
    Field<dim> retardation = 1;
    Field<dim> decay_rate = 0;
    std::vector<Field<dim>> diffusion = {0.};    ///< 1 (isotropic), dim (diagonal) or dim x dim entries
    std::vector<Field<dim>> conductivity = {0.}; ///< the same, for FlowModel::darcy
    Field<dim> longitudinal_dispersivity = 0;    ///< aL
    Field<dim> transverse_dispersivity = 0;      ///< aT
    std::array<Field<dim>, dim> velocity{};      ///< the Darcy flux u, for FlowModel::given

    Field<dim> initial_value = 0;
    Field<dim> source = 0; ///< f, per bulk volume
    TimeFactor source_factor;

    /// The steps that it needs: one number, or one for each period. Empty leaves it to TimeSettings::steps.
    std::vector<unsigned int> steps;

    /// In three dimensions: takes the place of aT between z and the other axes, as in MT3D.
    std::optional<Field<dim>> vertical_dispersivity{};

    Field<dim> water_source = 0; ///< per bulk volume and time; where it is negative, the water leaves with the cell's c
    Field<dim> inflow_value = 0; ///< the concentration of the water that it adds
    std::optional<Field<dim>> fixed_concentration = {}; ///< holds the cells at this value
    bool water_must_balance = true; ///< whether a given velocity has to carry the water of `water_source`

    /// An amount per time, times `source_factor`, which its cells share by their volumes, wet or dry. Without one of
    /// its own, a material's cells have their share of the first material's.
    std::optional<double> mass_rate = {};

    /// Nonzero in the periods in which `fixed_concentration` holds. It may switch only where a period ends.
    TimeFactor fixed_during = {};

    /// Makes it a fracture of this width. It then holds no cells of the triangulation, but the inner faces whose
    /// manifold_id() is among its `tags`, and whose vertices all meet its `where`. Each becomes one more cell.
    std::optional<Field<dim>> aperture = {};

    std::optional<Isotherm<dim>> sorbed = {}; ///< in place of `retardation`; it decays too
    Field<dim> zero_order_decay = 0;          ///< the amount that is lost per bulk volume and time, while there is any

    /// Whether one of those two is in use.
    bool is_nonlinear() const { return sorbed || zero_order_decay.constant() != 0.; }
  };

  /// A side of the mesh's bounding box.
  enum class Side
  {
    xmin,
    xmax,
    ymin,
    ymax,
    zmin,
    zmax
  };

  /// A condition on the boundary faces that meet all of `sides`, `where` and `tags`.
  template <int dim>
  struct Boundary
  {
    std::string name;
    std::vector<Side> sides;                      ///< empty for any
    Field<dim> where = 1;                         ///< nonzero at the centres of its faces
    std::vector<dealii::types::boundary_id> tags; ///< the boundary ids of its faces; empty for any

    BoundaryType type = BoundaryType::concentration;
    Field<dim> value = 0;
    TimeFactor factor;

    /// For FlowModel::darcy. With neither `head` nor `water_flux`, no water passes.
    std::optional<Field<dim>> head;
    std::optional<Field<dim>> water_flux = {};  ///< inward, per area, in place of `head`
    std::optional<Field<dim>> conductance = {}; ///< per area, between the face and `head`

    /// Whether a case file gave its `Type` or its `Value`. Empty where a program made it.
    std::optional<bool> is_stated = {};
  };

  /// A well along the last axis in three dimensions, or at a point in two. The cells that it meets share its rate by
  /// their conductivity times their screened length.
  template <int dim>
  struct Well
  {
    std::string name;
    std::array<double, 2> position{};                 ///< x and y
    std::optional<std::array<double, 2>> screen = {}; ///< from one z to another; without it, the whole height
    Field<dim> rate = 0;                              ///< volume per time, inward; in two dimensions, per thickness
    Field<dim> value = 0;                             ///< the concentration of injected water
    TimeFactor factor = {};                           ///< multiplies `value`
    bool must_balance = true;                         ///< whether a given velocity has to carry its water
  };

  /// What a package of a MODFLOW model brings in with its water.
  template <int dim>
  struct Package
  {
    std::string name;
    std::optional<Field<dim>> value = {}; ///< the concentration
    std::string auxiliary = {};           ///< without a `value`, the variable that gives it, in lower case; empty for 0
    TimeFactor factor = {};               ///< multiplies either
    double outflow_share = 1;             ///< of its cell's c, for water that leaves; 0 for evaporation
  };

  /// The flow is steady within each period of TimeSettings::ends. Its data may change in time, and each period takes
  /// their mean: Material::velocity and water_source, Boundary::head and water_flux, and Well::rate.
  enum class FlowModel
  {
    given,  ///< Material::velocity
    darcy,  ///< steady flow from Material::conductivity and Boundary::head
    modflow ///< the saved steps of Problem::flow_model
  };

  template <int dim>
  struct Species;

  /// The equation and its data. Where materials or boundaries overlap, the later one wins.
  /// The first of each list is the default, and may be left without cells or faces.
  template <int dim>
  struct Problem
  {
    std::vector<Material<dim>> materials = std::vector<Material<dim>>(1);
    std::vector<Boundary<dim>> boundaries = std::vector<Boundary<dim>>(1);
    FlowModel flow = FlowModel::given;

    std::optional<Field<dim>> exact_concentration;         ///< if known, for Results::concentration_error
    std::optional<std::array<Field<dim>, dim>> exact_flux; ///< u c - D grad c, for Results::flux_error

    std::vector<Well<dim>> wells = {};

    /// For FlowModel::modflow. Reading a case file sets both, and gives the mesh that goes with them.
    std::shared_ptr<const modflow::Model> flow_model = {};
    std::vector<Package<dim>> packages = {}; ///< one for each of the model's, in its order

    /// If there are any, they are what is solved, and this problem gives only their regions and their flow.
    std::vector<Species<dim>> species = {};

    // For FlowModel::modflow.
    bool keeps_dry_parts = true;     ///< whether the ground above the water table remembers its solute
    bool refuses_dry_sources = true; ///< whether a Material::source in a dry cell, which gives nothing, is an error

    /// The cells of a grid that no triangulation can hold. They take the place of the triangulation, which is empty.
    std::shared_ptr<const mesh::FreeCells> free_cells = {};

    std::vector<ImmobileZone<dim>> immobile_zones = {}; ///< each species has its own coefficients
    std::vector<Solubility<dim>> solubilities = {};     ///< of the problem that holds the species
  };

  /// A species whose decay makes another.
  struct Parent
  {
    std::string name;
    double yield = 1;
  };

  /// One of several solutes on one flow. It gains `yield` times what its parent loses by decay.
  ///
  /// \code
  /// ventcel::Species<2> daughter{"TCE", problem, "PCE", 0.79}; // before `problem` has any species
  /// daughter.problem.materials[0].decay_rate = 0.01;
  /// \endcode
  template <int dim>
  struct Species
  {
    std::string name;
    Problem<dim> problem = {}; ///< its coefficients and data; the regions and the flow must be those of all
    std::string parent = {};   ///< a name, or empty
    double yield = 1;
    std::vector<Parent> other_parents = {};
  };
} // namespace ventcel
