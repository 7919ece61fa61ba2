#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

namespace ventcel::mesh
{
  /// Gmsh's physical groups of one dimension. A cell or face may be in several, but deal.II gives it one id,
  /// so each set of groups that occurs has an id of its own. The empty set has id 0.
  class PhysicalGroups
  {
  public:
    /// `kind_name` is Gmsh's word for them, such as "Physical Surface".
    PhysicalGroups(std::string kind_name, std::map<int, std::string> group_names);

    /// The id of whatever is in just these groups.
    unsigned int id_of(const std::set<int> &groups);

    /// Notes groups with faces inside the mesh, which get no id.
    void note_inner(const std::set<int> &groups) { inner.insert(groups.begin(), groups.end()); }

    /// The ids of all that is in any of the groups with these names or numbers.
    /// Throws InputError for a tag that is unknown or holds nothing, and lists those that exist.
    std::vector<unsigned int> ids_of(const std::vector<std::string> &tags) const;

    /// The names and numbers of some groups, for a message.
    std::string labels(const std::set<int> &groups) const;

    /// Those of them that have a name.
    std::set<int> named(std::set<int> groups) const;

    /// Those that a name or a number means.
    std::set<int> groups_called(const std::string &tag) const;

    std::vector<unsigned int> ids_in(const int group) const
    {
      const auto found = ids_in_group.find(group);
      return found == ids_in_group.end() ? std::vector<unsigned int>() : found->second;
    }

    const std::set<int> &inner_groups() const { return inner; }

  private:
    std::string listing() const;

    std::string kind;
    std::map<int, std::string> names;
    std::map<std::set<int>, unsigned int> ids = {{{}, 0}};
    std::map<int, std::vector<unsigned int>> ids_in_group;
    std::set<int> inner;
  };
} // namespace ventcel::mesh
