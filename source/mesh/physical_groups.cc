#include <ventcel/base/input_error.h>
#include <ventcel/base/words.h>
#include <ventcel/mesh/physical_groups.h>

namespace ventcel::mesh
{
  PhysicalGroups::PhysicalGroups(std::string kind_name, std::map<int, std::string> group_names)
    : kind(std::move(kind_name))
    , names(std::move(group_names))
  {
  }

  unsigned int PhysicalGroups::id_of(const std::set<int> &groups)
  {
    const auto [entry, is_new] = ids.try_emplace(groups, ids.size());
    if (is_new)
      for (const int group : groups)
        ids_in_group[group].push_back(entry->second);
    return entry->second;
  }

  std::vector<unsigned int> PhysicalGroups::ids_of(const std::vector<std::string> &tags) const
  {
    std::set<unsigned int> selected;
    for (const std::string &tag : tags)
    {
      const std::set<int> groups = groups_called(tag);
      if (groups.empty())
        throw InputError("the mesh has no " + kind + " " + in_quotes(tag) + ". " + listing());

      for (const int group : groups)
        if (const auto members = ids_in_group.find(group); members != ids_in_group.end())
          selected.insert(members->second.begin(), members->second.end());
        else
          throw InputError("the " + kind + " " + in_quotes(tag) +
                           (inner.count(group) > 0 ? " lies inside the mesh, not on its boundary. " : " is empty. ") +
                           listing());
    }
    return {selected.begin(), selected.end()};
  }

  /// The exact name counts first, then the name in another letter case, then the number.
  std::set<int> PhysicalGroups::groups_called(const std::string &tag) const
  {
    std::set<int> exact;
    std::set<int> similar;
    const std::string lower = folded(tag);
    for (const auto &[group, name] : names)
      if (name == tag)
        exact.insert(group);
      else if (folded(name) == lower)
        similar.insert(group);
    if (!exact.empty())
      return exact;
    if (similar.size() == 1)
      return similar;

    if (tag.empty() || tag.size() > 9 || tag.find_first_not_of("0123456789") != std::string::npos)
      return {};
    const int number = std::stoi(tag);
    if (ids_in_group.count(number) + inner.count(number) + names.count(number) == 0)
      return {};
    return {number};
  }

  std::set<int> PhysicalGroups::named(std::set<int> groups) const
  {
    for (auto group = groups.begin(); group != groups.end();)
      group = names.count(*group) > 0 ? std::next(group) : groups.erase(group);
    return groups;
  }

  std::string PhysicalGroups::labels(const std::set<int> &groups) const
  {
    constexpr std::size_t most_listed = 40;
    std::vector<std::string> items;
    for (const int group : groups)
    {
      if (items.size() == most_listed)
      {
        items.emplace_back("and more");
        break;
      }
      const auto name = names.find(group);
      items.push_back(name == names.end() ? std::to_string(group)
                                          : in_quotes(name->second) + " (" + std::to_string(group) + ")");
    }
    return joined(items, ", ");
  }

  std::string PhysicalGroups::listing() const
  {
    std::set<int> groups;
    for (const auto &[group, members] : ids_in_group)
      groups.insert(group);
    return groups.empty() ? "No element has such a tag. Define one in Gmsh; format 2.2 also needs Mesh.SaveAll = 0."
                          : "The tags to choose from are: " + labels(groups) + ".";
  }
} // namespace ventcel::mesh
