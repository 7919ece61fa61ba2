#include <ventcel/base/limits.h>
#include <ventcel/base/words.h>
#include <ventcel/model/chain.h>
#include <ventcel/model/parts.h>

namespace ventcel
{
  using namespace input;

  namespace
  {
    /// The flow keys of these sections are compared by their values, for programs too.
    bool may_differ_between_species(const std::string &key_path)
    {
      const std::string kind = key_path.substr(0, key_path.find_first_of(" /")),
                        key = key_path.substr(key_path.rfind('/') + 1);
      if (key == "Steps" || key == "Single domain steps")
        return false;
      return kind == "Material" || kind == "Boundary" || kind == "Well" || kind == "Package" || kind == "Reference" ||
             kind == "Species" || kind == "Immobile";
    }

    /// What `Parent` and `Yield` say, until all species are known.
    struct TypedParents
    {
      std::string whole;
      std::vector<std::string> names;
      std::vector<double> yields = {1.};
    };

    void parent_keys(Keys &section, TypedParents &typed)
    {
      const auto parents = [](const Value &value) {
        return TypedParents{std::string(unquoted(value.text())), value.names()};
      };
      section
        .add("Parent", "", typed, parents,
             "The species whose decay makes this one, or a list of several. In a list, a name with a comma stands in "
             "quotes.")
        .compared_as(Comparison::names);
      section.add("Yield", "1", typed.yields, reals(Sign::not_negative),
                  "It gains this times the amount that its `Parent` loses by decay: a branching ratio, times the ratio "
                  "of the molar masses where c is a mass. One number for each parent, or one for all.");
    }

    /// 1,1,1-TCA is one name, if a species has it.
    template <int dim>
    void set_parents(Species<dim> &species, const TypedParents &typed, const std::vector<Species<dim>> &all)
    {
      const auto is_whole = [whole = folded(typed.whole)](const Species<dim> &other)
      { return folded(other.name) == whole; };
      const std::vector<std::string> names =
        std::any_of(all.begin(), all.end(), is_whole) ? std::vector{typed.whole} : typed.names;
      if (typed.yields.size() != 1 && typed.yields.size() != names.size())
        throw InputError("Species " + species.name + "/Yield", "expected one number, or one for each Parent.");

      species.parent = names.empty() ? "" : names.front();
      species.yield = typed.yields.front();
      for (std::size_t i = 1; i < names.size(); ++i)
        species.other_parents.push_back({names[i], typed.yields[i % typed.yields.size()]});
    }
  } // namespace

  template <int dim>
  void species_keys(const Keys &keys, std::vector<Species<dim>> &list,
                    const std::function<void(const Keys &, const std::string &, Problem<dim> &)> &problem_keys)
  {
    std::vector<TypedParents> parents;
    const auto declare = [&](Keys &section, Species<dim> &species)
    {
      Keys own = keys;
      const auto with_constants = [&](const Value &value)
      {
        Keys changed = keys.with_constants(value.text());
        for (const std::string &key : keys.keys_that_differ(changed))
          if (!may_differ_between_species(key))
            throw InputError("this would change " + key + ", which all species share.");
        return changed;
      };
      section
        .add("Constants", "", own, with_constants,
             "Values that replace the top-level `Constants` for this species, as in `k = 0.02, R = 3`, so that any "
             "formula can differ between species. The flow, the mesh and the steps may not.")
        .such_as("k = 0.02")
        .compared_as(Comparison::definitions);
      parent_keys(section, parents.emplace_back());
      if (keys.is_reading())
        for_species(species.name, [&] { problem_keys(own, species.name, species.problem); });
    };
    keys.named_sections("Species", Naming::required,
                        "A section `Species NAME` for each of several solutes on one flow, in any order. Each has the "
                        "coefficients and data that the other sections give with its own constants.",
                        list, declare);
    for (std::size_t k = 0; k < list.size() && keys.is_reading(); ++k)
      set_parents(list[k], parents[k], list);
  }

  template <int dim>
  void check_species(const Problem<dim> &problem, const Settings &settings, const Doubt &doubt)
  {
    descents(problem);
    if (problem.species.size() > limits::species)
      throw InputError("Species " + problem.species.back().name,
                       "at most " + std::to_string(limits::species) + " species are allowed.");
    if (problem.species.size() > 1 && settings.study.error_equation)
      throw InputError("Study/Error equation", "follows one solute, and this case has several Species.");
    for (const Species<dim> &species : problem.species)
    {
      if (!species.problem.species.empty())
        throw InputError("Species " + species.name, "its own problem must have no species.");
      if (species.parent.empty() && species.yield != 1)
        doubt(InputError("Species " + species.name + "/Yield", "this has no effect without a Parent."));
    }
  }

  template void species_keys(const Keys &, std::vector<Species<2>> &,
                             const std::function<void(const Keys &, const std::string &, Problem<2> &)> &);
  template void species_keys(const Keys &, std::vector<Species<3>> &,
                             const std::function<void(const Keys &, const std::string &, Problem<3> &)> &);
  template void check_species(const Problem<2> &, const Settings &, const Doubt &);
  template void check_species(const Problem<3> &, const Settings &, const Doubt &);
} // namespace ventcel
