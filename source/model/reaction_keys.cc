#include <ventcel/base/limits.h>
#include <ventcel/base/text.h>
#include <ventcel/base/words.h>
#include <ventcel/model/chain.h>
#include <ventcel/model/field_values.h>
#include <ventcel/model/reaction_keys.h>

#include <algorithm>

namespace ventcel
{
  using namespace input;

  namespace
  {
    /// A formula that is just 0 is no isotherm.
    template <int dim>
    std::optional<Isotherm<dim>> isotherm_of(const Value &value)
    {
      const Formula formula = value.formula({dim, true, "c"});
      if (formula.constant() == 0.)
        return {};

      Isotherm<dim> isotherm(
        [formula](const double c, const dealii::Point<dim> &point, const double time) {
          return Formula::Evaluator(formula)({point[0], point[1], dim == 3 ? point[dim - 1] : 0}, time, c);
        });
      isotherm.depends_on_place = formula.depends_on_space();
      isotherm.samples.clear();
      if (formula.depends_on_time())
        for (const double c : Isotherm<dim>::sampled_c)
          isotherm.samples.push_back(to_field<dim>(value.formula({dim, true, exact_text(c).c_str()})));
      return isotherm;
    }

    template <int dim>
    void keys_of_one_zone(Keys &section, ImmobileZone<dim> &zone)
    {
      const auto materials = [](const Value &value)
      { return value.is("all") ? std::vector<std::string>() : value.names(); };
      section
        .add("Materials", "all", zone.materials, materials,
             "The names of the materials in which it exists. The unnamed one is `(default)`.")
        .compared_as(Comparison::names);
      section
        .add(
          "Porosity", "", zone.porosity, period_field<dim>,
          "Its water per bulk volume, beside the material's `Porosity`. Its capacity is w_i = porosity * retardation.")
        .required()
        .such_as("0.1");
      section
        .add("Exchange rate", "", zone.exchange_rate, period_field<dim>,
             "[1/T]. It gains this times c - c_i per bulk volume, as in MODFLOW's IST.")
        .required()
        .such_as("0.01");
      section.add("Retardation", "1", zone.retardation, level_field<dim>, "The retardation factor of linear sorption.");
      section.add("Decay rate", "0", zone.decay_rate, period_field<dim>,
                  "k_i [1/T], for its dissolved and sorbed amount alike. It does not take the material's.");
      section.add("Initial value", "0", zone.initial_value, steady_field<dim>, "c_i at t = 0 [M/L^3].");
      section.add("Source", "0", zone.source, transient_field<dim>,
                  "What is made in it per bulk volume [M/(L^3 T)]: a formula that may use t.");
    }

    template <int dim>
    void keys_of_one_solubility(Keys &section, Solubility<dim> &solubility)
    {
      section
        .add("Species", "", solubility.species, &Value::names,
             "The species that share the limit, such as the isotopes of an element. Empty in a case without `Species`.")
        .compared_as(Comparison::names);
      section
        .add(
          "Limit", "", solubility.limit, level_field<dim>,
          "The most that the sum of their c can be [M/L^3]. An `Initial value` above it gives the total amount, w c.")
        .required()
        .such_as("1e-3");
    }

    std::string material_key(const std::string &name, const std::string &key)
    {
      return (name.empty() ? "Material/" : "Material " + name + "/") + key;
    }

    template <int dim>
    void check_one_species(const Problem<dim> &own, const Problem<dim> &first)
    {
      for (const Material<dim> &material : own.materials)
        if (material.sorbed && material.retardation.constant() != 1.)
          throw InputError(
            material_key(material.name, "Sorbed"),
            "takes the place of Retardation. Give only this one; a linear part is porosity * (R - 1) * c.");

      if (own.immobile_zones.size() > limits::immobile_zones)
        throw InputError("Immobile " + own.immobile_zones.back().name,
                         "at most " + std::to_string(limits::immobile_zones) + " zones are allowed.");
      const auto is_same = [&](const ImmobileZone<dim> &a, const ImmobileZone<dim> &b)
      { return materials_of_zone(a, own.materials) == materials_of_zone(b, first.materials) && a.name == b.name; };
      if (!std::equal(own.immobile_zones.begin(), own.immobile_zones.end(), first.immobile_zones.begin(),
                      first.immobile_zones.end(), is_same))
        throw InputError("Immobile", "all species need the same zones, in the same materials.");
    }
  } // namespace

  template <int dim>
  void sorption_keys(Keys &section, Material<dim> &material)
  {
    section
      .add("Sorbed", "", material.sorbed, isotherm_of<dim>,
           "The sorbed amount per bulk volume [M/L^3], in place of `Retardation`: a formula in `c` that starts at zero "
           "and never falls, such as Freundlich's `0.3 * c^0.6` or Langmuir's `0.9 * c / (1 + 2 * c)`.")
      .such_as("0.3 * c^0.6");
    section.add("Zero-order decay", "0", material.zero_order_decay, period_field<dim>,
                "The amount that is lost per bulk volume and time [M/(L^3 T)], while there is any.");

    // A section's own choice replaces the one that it inherits.
    if (section.is_reading() && section.is_set("Sorbed") != section.is_set("Retardation"))
    {
      if (!section.is_set("Sorbed"))
        material.sorbed.reset();
      else if (material.sorbed)
        material.retardation = 1;
    }
  }

  template <int dim>
  void immobile_keys(const Keys &keys, std::vector<ImmobileZone<dim>> &zones)
  {
    keys.named_sections(
      "Immobile", Naming::required,
      "Water that does not flow, and trades solute with the water that does: w_i (dc_i/dt + k_i c_i) = "
      "rate (c - c_i). A cell may have several such zones.",
      zones, keys_of_one_zone<dim>);
  }

  template <int dim>
  void solubility_keys(const Keys &keys, std::vector<Solubility<dim>> &solubilities)
  {
    keys.named_sections(
      "Solubility", Naming::required,
      "A limit on what the flowing water dissolves. The excess precipitates, decays at the material's "
      "rates, feeds the daughters, and dissolves again.",
      solubilities, keys_of_one_solubility<dim>);
  }

  template <int dim>
  std::vector<bool> materials_of_zone(const ImmobileZone<dim> &zone, const std::vector<Material<dim>> &materials)
  {
    std::vector<std::string> names;
    names.reserve(materials.size());
    for (const Material<dim> &material : materials)
      names.push_back(shown_name(material.name));

    std::vector<bool> has_zone(materials.size(), zone.materials.empty());
    for (const std::string &name : zone.materials)
    {
      const auto found =
        std::find_if(names.begin(), names.end(),
                     [wanted = folded(shown_name(name))](const std::string &own) { return folded(own) == wanted; });
      if (found == names.end())
        throw InputError("Immobile " + zone.name + "/Materials",
                         "there is no material " + in_quotes(name) + ". They are: " + joined(names, ", ") + ".");
      has_zone[found - names.begin()] = true;
    }
    return has_zone;
  }

  template <int dim>
  std::vector<unsigned int> solubility_numbers(const Problem<dim> &problem)
  {
    std::vector<unsigned int> numbers(std::max<std::size_t>(problem.species.size(), 1), invalid_index);
    for (unsigned int s = 0; s < problem.solubilities.size(); ++s)
    {
      const Solubility<dim> &solubility = problem.solubilities[s];
      const std::string key = "Solubility " + solubility.name + "/Species";
      if (solubility.species.empty() && numbers.size() > 1)
        throw InputError(key, "name the species that share this limit.");

      std::vector<unsigned int> members(solubility.species.empty() ? 1 : 0);
      for (const std::string &name : solubility.species)
        members.push_back(species_number(problem, name, key));
      for (const unsigned int k : members)
        if (const unsigned int before = std::exchange(numbers[k], s); before != invalid_index)
          throw InputError(key, (problem.species.empty() ? "the solute" : problem.species[k].name) +
                                  " already has the limit of Solubility " + problem.solubilities[before].name +
                                  ". For limits that differ from place to place, give one Limit as a formula.");
    }
    return numbers;
  }

  template <int dim>
  std::string nonlinear_key(const Problem<dim> &problem)
  {
    if (!problem.solubilities.empty())
      return "Solubility " + problem.solubilities.front().name;
    for (std::size_t k = 0; k < std::max<std::size_t>(problem.species.size(), 1); ++k)
      for (const Material<dim> &material : problem_of(problem, k).materials)
        if (material.is_nonlinear())
          return material_key(material.name, material.sorbed ? "Sorbed" : "Zero-order decay");
    return "";
  }

  template <int dim>
  void check_reactions(const Problem<dim> &problem, const Settings &settings)
  {
    for (std::size_t k = 0; k < std::max<std::size_t>(problem.species.size(), 1); ++k)
    {
      const Problem<dim> &own = problem_of(problem, k);
      for_species(problem.species.empty() ? "" : problem.species[k].name,
                  [&] { check_one_species(own, problem_of(problem, 0)); });
      if (own.solubilities.size() > problem.solubilities.size())
        throw InputError("Solubility " + own.solubilities.back().name,
                         "belongs to the problem that holds the species.");
    }
    solubility_numbers(problem);

    const std::string key = nonlinear_key(problem);
    if (!key.empty() && (settings.schwarz.iteration == Iteration::gmres || settings.schwarz.custom_iteration))
      throw InputError("Schwarz/Iteration",
                       "this needs a linear equation, which " + key + " is not. Set it to automatic.");
    if (!key.empty() && settings.study.error_equation)
      throw InputError("Study/Error equation", "needs a linear equation, which " + key + " is not.");
  }

  template void sorption_keys(Keys &, Material<2> &);
  template void sorption_keys(Keys &, Material<3> &);
  template void immobile_keys(const Keys &, std::vector<ImmobileZone<2>> &);
  template void immobile_keys(const Keys &, std::vector<ImmobileZone<3>> &);
  template void solubility_keys(const Keys &, std::vector<Solubility<2>> &);
  template void solubility_keys(const Keys &, std::vector<Solubility<3>> &);
  template std::vector<bool> materials_of_zone(const ImmobileZone<2> &, const std::vector<Material<2>> &);
  template std::vector<bool> materials_of_zone(const ImmobileZone<3> &, const std::vector<Material<3>> &);
  template std::vector<unsigned int> solubility_numbers(const Problem<2> &);
  template std::vector<unsigned int> solubility_numbers(const Problem<3> &);
  template std::string nonlinear_key(const Problem<2> &);
  template std::string nonlinear_key(const Problem<3> &);
  template void check_reactions(const Problem<2> &, const Settings &);
  template void check_reactions(const Problem<3> &, const Settings &);
} // namespace ventcel
