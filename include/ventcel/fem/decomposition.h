#pragma once

#include <ventcel/fem/regions.h>
#include <ventcel/model/settings.h>

#include <functional>

namespace ventcel
{
  /// The faces that two subdomains share. It may bend, close, branch or be in pieces.
  struct Interface
  {
    std::array<unsigned int, 2> subdomains;     ///< the lower number first
    std::array<std::vector<CellFace>, 2> faces; ///< as each sees them, in one order, with the mesh's cell numbers
  };

  /// The mesh cut into subdomains.
  struct Decomposition
  {
    /// Throws InputError if a subdomain has no cell.
    template <int dim>
    Decomposition(const Mesh<dim> &mesh, std::vector<unsigned int> parts);

    /// Takes the faces of these cells out of the interfaces, because c is given on them.
    void detach(const std::function<bool(unsigned int cell)> &is_held);

    unsigned int size() const { return cells.size(); }

    /// The same face, with its subdomain's cell number.
    CellFace local(const CellFace f) const { return {local_cell[f.cell], f.face}; }

    std::vector<unsigned int> subdomain_of_cell;
    std::vector<unsigned int> local_cell;                 ///< each cell's place in its subdomain's list
    std::vector<std::vector<unsigned int>> cells;         ///< for each subdomain, increasing
    std::vector<Interface> interfaces;                    ///< by increasing pair of subdomains
    std::vector<std::vector<unsigned int>> interfaces_of; ///< for each subdomain, by increasing neighbour

  private:
    void list_interfaces_of_subdomains();
  };

  /// The steps that a case asks for, for each period and subdomain. Throws InputError if they do not fit.
  template <int dim>
  std::vector<std::vector<unsigned int>> given_steps(const Decomposition &decomposition, const Problem<dim> &problem,
                                                     const Regions &regions, const Settings &settings);
} // namespace ventcel
