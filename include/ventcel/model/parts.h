#pragma once

#include <ventcel/input/keys.h>
#include <ventcel/model/problem.h>
#include <ventcel/model/settings.h>
#include <ventcel/model/validate.h>

/// The parts of a case. Each has a file, NAME_keys.cc, that declares and reads its keys and holds its rules.
namespace ventcel
{
  /// The ids that a mesh gives to the cells or faces with any of these names. Throws InputError for an unknown one.
  using TagLookup = std::function<std::vector<unsigned int>(const std::vector<std::string> &names)>;

  void decomposition_keys(const input::Keys &keys, DecompositionSettings &settings, bool has_blocks);
  void time_keys(const input::Keys &keys, TimeSettings &settings, const DecompositionSettings &decomposition,
                 std::size_t n_blocks);
  void discretization_keys(const input::Keys &keys, Discretization &settings);
  void solver_keys(const input::Keys &keys, SolverSettings &settings);
  void output_keys(const input::Keys &keys, OutputSettings &settings, unsigned int dim);

  /// The mesh's cell that a flow model knows by some indices. It throws InputError if there is none.
  using CellLookup = std::function<unsigned int(const std::vector<unsigned int> &indices)>;
  void observation_keys(const input::Keys &keys, std::vector<Observation> &observations, unsigned int dim,
                        const CellLookup &find_cell);

  template <int dim>
  void material_keys(const input::Keys &keys, std::vector<Material<dim>> &materials, const TagLookup &cell_tags,
                     const TagLookup &fracture_tags);

  template <int dim>
  void boundary_keys(const input::Keys &keys, std::vector<Boundary<dim>> &boundaries, const TagLookup &face_tags);

  template <int dim>
  void well_keys(const input::Keys &keys, std::vector<Well<dim>> &wells);

  template <int dim>
  void flow_keys(const input::Keys &keys, Problem<dim> &problem, FlowSolver &solver);
  template <int dim>
  void check_flow(const Problem<dim> &problem, const Doubt &doubt);

  void schwarz_keys(const input::Keys &keys, SchwarzSettings &settings);
  void check_schwarz(const SchwarzSettings &settings, const Doubt &doubt);

  template <int dim>
  void reference_keys(const input::Keys &keys, Problem<dim> &problem, Settings &settings);
  template <int dim>
  void check_reference(const Problem<dim> &problem, const Settings &settings, const Doubt &doubt);

  /// `problem_keys` reads the coefficients and data of the species with a name, from the keys with its constants.
  template <int dim>
  void species_keys(const input::Keys &keys, std::vector<Species<dim>> &list,
                    const std::function<void(const input::Keys &, const std::string &, Problem<dim> &)> &problem_keys);
  template <int dim>
  void check_species(const Problem<dim> &problem, const Settings &settings, const Doubt &doubt);

  void study_keys(const input::Keys &keys, StudySettings &settings);
  void check_study(const Settings &settings);

  void check_discretization(const Settings &settings, unsigned int dim, FlowModel flow);

  /// As a case file has it.
  std::string element_name(ElementKind kind);
} // namespace ventcel
