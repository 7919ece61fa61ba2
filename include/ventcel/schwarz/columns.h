#pragma once

#include <algorithm>
#include <array>
#include <vector>

namespace ventcel
{
  /// The columns of a history: what is measured at each time. All but masses and points add up over time, and count
  /// inward. Checkpoints hold such a row, so a new kind of column goes last.
  struct Columns
  {
    using Pair = std::array<unsigned int, 2>;

    unsigned int n_materials = 1;
    unsigned int n_boundaries = 1;
    unsigned int n_points = 0;
    unsigned int n_wells = 0;
    std::vector<unsigned int> fixed_materials = {}; ///< those with a fixed concentration, increasing
    std::vector<Pair> touching_materials = {};      ///< increasing, also within each pair
    unsigned int n_packages = 0;
    bool has_storage = false;   ///< and the imbalance, as another program's flow has
    unsigned int n_species = 1; ///< each has rows of its own
    unsigned int n_immobile_zones = 0;
    std::vector<unsigned int> sorbing_materials = {}; ///< those with an isotherm, increasing
    bool has_precipitate = false;

    unsigned int mass(const unsigned int material) const { return material; }
    unsigned int source(const unsigned int material) const { return n_materials + material; }
    unsigned int decay(const unsigned int material) const { return 2 * n_materials + material; }
    unsigned int boundary(const unsigned int number) const { return 3 * n_materials + number; }
    unsigned int interface_defect() const { return boundary(n_boundaries); }
    unsigned int point(const unsigned int number) const { return interface_defect() + 1 + number; }
    unsigned int well(const unsigned int number) const { return point(n_points) + number; }
    unsigned int fixed(const unsigned int material) const { return well(n_wells) + place(fixed_materials, material); }
    unsigned int first_transfer() const { return well(n_wells) + fixed_materials.size(); }

    /// From the first material into the second.
    unsigned int transfer(const Pair &pair) const { return first_transfer() + place(touching_materials, pair); }

    unsigned int package(const unsigned int number) const
    {
      return first_transfer() + touching_materials.size() + number;
    }
    unsigned int storage() const { return package(n_packages); }
    unsigned int imbalance() const { return storage() + 1; }

    // These are parts of the masses.
    unsigned int immobile(const unsigned int zone) const { return storage() + (has_storage ? 2 : 0) + zone; }
    unsigned int sorbed(const unsigned int material) const
    {
      return immobile(n_immobile_zones) + place(sorbing_materials, material);
    }
    unsigned int precipitate() const { return immobile(n_immobile_zones) + sorbing_materials.size(); }

    unsigned int size() const { return precipitate() + (has_precipitate ? 1 : 0); }

    bool adds_up(const unsigned int column) const
    {
      return column >= source(0) && (column < point(0) || column >= point(n_points)) && column < immobile(0);
    }

  private:
    template <typename Item>
    static unsigned int place(const std::vector<Item> &list, const Item &item)
    {
      return std::lower_bound(list.begin(), list.end(), item) - list.begin();
    }
  };
} // namespace ventcel
