#include <ventcel/base/words.h>
#include <ventcel/model/field_values.h>
#include <ventcel/modflow/model.h>
#include <ventcel/modflow/modflow_keys.h>

#include <algorithm>

namespace ventcel
{
  using namespace input;

  namespace
  {
    using ModelPackage = modflow::FlowSteps::Package;

    double share(const Value &value)
    {
      const double number = value.real(Sign::not_negative);
      if (number > 1)
        throw InputError("expected a share from 0 to 1.");
      return number;
    }

    template <int dim>
    void keys_of_one_package(Keys &section, Package<dim> &package)
    {
      section
        .add("Value", "", package.value, transient_field<dim>,
             "The concentration of the water that it brings in [M/L^3]: a formula that may use t. ")
        .such_as("1");
      section
        .add(
          "Auxiliary", "", package.auxiliary, [](const Value &value) { return folded(unquoted(value.text())); },
          "In place of `Value`, the package's auxiliary variable that holds it. The default is the one with the "
          "species' name, or else CONCENTRATION. A species with a `Parent` takes only the one with its name.")
        .compared_as(Comparison::names);
      section.add("Factor", "1", package.factor, &Value::time_factor,
                  "Multiplies that concentration: a formula in t or a table, like `Source factor`.");
      section.add("Outflow share", "1", package.outflow_share, share,
                  "The share of its cell's concentration that leaving water takes: 0 for evaporation.");
      if (package.value && !package.auxiliary.empty())
        throw InputError(section.path_of("Auxiliary"), "a package has a Value or an Auxiliary. Remove one of the two.");
    }

    std::string auxiliaries_of(const ModelPackage &package)
    {
      std::vector<std::string> names;
      for (const auto &[name, is_finite] : package.auxiliaries)
        names.push_back(name);
      return joined(names, ", ");
    }

    /// A species, or the one solute of a case without any.
    template <int dim>
    struct Solute
    {
      std::string name;
      bool is_daughter;
      std::vector<Package<dim>> *packages;
    };

    /// The variable that feeds a solute, or nothing. `named` is the case's own choice, if it has made one.
    std::string auxiliary_for(const std::string &species, const bool only_by_name, const std::string &named,
                              const ModelPackage &known)
    {
      const std::vector<std::string> candidates =
        only_by_name ? std::vector{folded(species)} : std::vector<std::string>{named, folded(species), "concentration"};
      for (const std::string &name : candidates)
        if (const auto found = known.auxiliaries.find(name); !name.empty() && found != known.auxiliaries.end())
        {
          if (!found->second)
            throw InputError("Flow/Budget", "the auxiliary variable " + name + " of " + known.name +
                                              " is not finite in some cell where water enters.");
          return name;
        }
      return "";
    }

    /// For a package that brings water, and has no Value.
    template <int dim>
    void choose_auxiliaries(const std::vector<Solute<dim>> &solutes, const std::size_t number,
                            const ModelPackage &known, const bool is_checked)
    {
      const std::string section = "Package " + known.name, named = (*solutes.front().packages)[number].auxiliary;
      if (!named.empty() && known.auxiliaries.count(named) == 0)
        throw InputError(section + "/Auxiliary",
                         known.auxiliaries.empty()
                           ? "the budget file has no auxiliary variable for this package."
                           : "the package's auxiliary variables are: " + auxiliaries_of(known) + ".");
      bool feeds_any = false;
      for (const Solute<dim> &solute : solutes)
      {
        std::string &chosen = (*solute.packages)[number].auxiliary;
        chosen = auxiliary_for(solute.name, solute.is_daughter && is_checked, named, known);
        feeds_any = feeds_any || !chosen.empty();
      }

      const std::string cure =
        "Give that water's concentration as " + in_quotes(section + "/Value") + ", which is 0 for clean water" +
        (known.auxiliaries.empty() ? "."
                                   : ", or say in " + in_quotes(section + "/Auxiliary") +
                                       " which of its variables holds it: " + auxiliaries_of(known) + ".");
      // With transport in the package itself, GWT does not use its variable.
      if (known.is_advanced && (is_checked ? named.empty() : !feeds_any))
        throw InputError("Flow/Budget", "the advanced package " + known.name +
                                          " brings water into the aquifer, but Ventcel does not follow solute through "
                                          "lakes, streams, multi-aquifer wells or the unsaturated zone (LKT, SFT, MWT, "
                                          "UZT). " +
                                          cure);
      if (is_checked && !feeds_any && !known.auxiliaries.empty())
        throw InputError("Flow/Budget", known.name +
                                          " brings in water, and none of its auxiliary variables is called "
                                          "CONCENTRATION or has the name of a species. " +
                                          cure);
    }

    template <int dim>
    void note_auxiliaries(const Solute<dim> &solute, const std::vector<ModelPackage> &known,
                          std::vector<std::string> &notes)
    {
      std::vector<std::string> fed, clean;
      for (std::size_t p = 0; p < known.size(); ++p)
        if (const Package<dim> &package = (*solute.packages)[p]; known[p].brings_water && !package.value)
          package.auxiliary.empty() ? clean.push_back(package.name)
                                    : fed.push_back(package.name + " (" + package.auxiliary + ")");
      const std::string name = solute.name.empty() ? "solute" : solute.name;
      if (!fed.empty())
        notes.push_back("These packages bring in " + name + " by an auxiliary variable: " + joined(fed, ", ") + ".");
      if (!clean.empty())
        notes.push_back("These packages bring in water without " + name +
                        ", as no Value or auxiliary variable gives any: " + joined(clean, ", ") + ".");
    }
  } // namespace

  template <int dim>
  void package_keys(const Keys &keys, Problem<dim> &problem)
  {
    std::vector<Package<dim>> sections;
    keys.named_sections("Package", Naming::required,
                        "What a package of a MODFLOW model brings in. NAME is the package's, such as `WEL-1`.",
                        sections, keys_of_one_package<dim>);
    if (!keys.is_reading() || (sections.empty() && !problem.flow_model))
      return;
    if (!problem.flow_model)
      throw InputError("Package " + sections.front().name, "this has no effect unless Flow/Model = modflow.");

    const std::vector<ModelPackage> &known = problem.flow_model->steps.packages;
    std::vector<std::string> names;
    names.reserve(known.size());
    for (const ModelPackage &package : known)
      names.push_back(package.name);
    problem.packages.assign(known.size(), {});
    for (const Package<dim> &section : sections)
    {
      const auto is_meant = [&](const std::string &name) { return folded(name) == folded(section.name); };
      const auto found = std::find_if(names.begin(), names.end(), is_meant);
      if (found == names.end())
        throw InputError("Package " + section.name,
                         "the budget file has no such package. Its packages are: " + joined(names, ", ") + ".");
      problem.packages[found - names.begin()] = section;
    }

    for (std::size_t p = 0; p < known.size(); ++p)
      problem.packages[p].name = names[p];
  }

  template <int dim>
  void auxiliary_keys(const Keys &keys, Problem<dim> &problem, std::vector<std::string> &notes)
  {
    bool is_checked = true;
    keys.section("Flow", "")
      .add_choice(
        "Auxiliaries", is_checked, {{"checked", true}, {"unchecked", false}},
        "`checked`: a package that brings water needs a `Value` or an `Auxiliary` if it is an advanced one, "
        "or has only variables of unknown names, and an ordinary one that brings none may have neither. `unchecked`: "
        "those are passed over, and advanced packages "
        "and daughters take CONCENTRATION like any other.")
      .formerly("unchecked")
      .belongs_to("Flow/Model", {"modflow"});
    if (!keys.is_reading() || !problem.flow_model)
      return;

    std::vector<Solute<dim>> solutes;
    for (Species<dim> &species : problem.species)
      solutes.push_back(
        {species.name, !species.parent.empty() || !species.other_parents.empty(), &species.problem.packages});
    if (solutes.empty())
      solutes.push_back({"", false, &problem.packages});

    const std::vector<ModelPackage> &known = problem.flow_model->steps.packages;
    for (std::size_t p = 0; p < known.size(); ++p)
      if (known[p].brings_water && !problem.packages[p].value)
        choose_auxiliaries(solutes, p, known[p], is_checked);
      else if (const Package<dim> &package = problem.packages[p]; is_checked && !known[p].brings_water &&
                                                                  !known[p].is_advanced &&
                                                                  (package.value || !package.auxiliary.empty()))
        throw InputError("Package " + package.name + (package.value ? "/Value" : "/Auxiliary"),
                         "this package brings no water in, so that has no effect. For water that leaves its solute "
                         "behind, as by evaporation, set Outflow share = 0.");
    for (const Solute<dim> &solute : solutes)
      note_auxiliaries(solute, known, notes);
  }

  template void package_keys(const Keys &, Problem<2> &);
  template void package_keys(const Keys &, Problem<3> &);
  template void auxiliary_keys(const Keys &, Problem<2> &, std::vector<std::string> &);
  template void auxiliary_keys(const Keys &, Problem<3> &, std::vector<std::string> &);
} // namespace ventcel
