#include <ventcel/base/limits.h>
#include <ventcel/model/parts.h>

namespace ventcel
{
  using namespace input;

  namespace
  {
    DecompositionSettings partition_of(const Value &value)
    {
      const Choices<Partition> kinds = {
        {"blocks", Partition::given}, {"materials", Partition::materials}, {"single", Partition::single}};
      for (const auto &[word, partition] : kinds)
        if (value.is(word))
          return {partition, 1};
      try
      {
        return {Partition::graph, value.count(1, limits::subdomains)};
      }
      catch (const InputError &)
      {
        value.refuse_choice(
          {"blocks", "materials", "single", "a whole number from 1 to " + std::to_string(limits::subdomains)});
      }
    }
  } // namespace

  void decomposition_keys(const Keys &keys, DecompositionSettings &settings, const bool has_blocks)
  {
    Keys section = keys.section("Decomposition", "Each subdomain has its own time step.");
    section
      .add(
        "Subdomains", "", settings, partition_of,
        "`blocks`, the default; `materials`, the default with a mesh file; `single`, for one domain with the largest "
        "step count; or a number of parts, for a graph partition. If it is not set and all steps are equal, the run "
        "takes the cheapest layout: one domain in two dimensions, and in three as many parts as pay.")
      .compared_as(Comparison::choice)
      .default_with("Mesh/File", "materials");
    settings.may_be_single = !section.is_set("Subdomains");
    if (!has_blocks && settings.partition == Partition::given)
      throw InputError("Decomposition/Subdomains", "a mesh file has no blocks. Choose materials, single or a number.");
  }
} // namespace ventcel
