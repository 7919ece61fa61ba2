#pragma once

#include <ventcel/schwarz/transmission.h>

#include <vector>

namespace ventcel
{
  /// The solution on one face of an interface, and the conditions on it. Where the two sides' time steps differ, so do
  /// their traces and fluxes at any one time, and these are the means.
  struct FaceSolution
  {
    unsigned int cell = 0; ///< the active_cell_index() on the side of the first subdomain
    unsigned int face = 0; ///< among that cell's
    double trace = 0;      ///< the multiplier: the mean of c over the face
    double flux = 0;       ///< u c - D grad c through the face, per area, from the first subdomain to the second
    Transmission transmission;
  };

  /// The same on all the faces that two subdomains share.
  struct InterfaceSolution
  {
    std::array<unsigned int, 2> subdomains{}; ///< counted from 0, the lower number first
    std::vector<FaceSolution> faces;
  };

  /// A cell of a fracture, or one of the junctions between such cells, which hold no solute to speak of.
  struct FractureCell
  {
    unsigned int cell = 0; ///< the active_cell_index() of a cell beside it
    unsigned int face = 0; ///< the one of that cell's faces on which it lies, or a junction's first branch does
    double aperture = 0;
    bool is_junction = false;
  };

  /// All the unknowns on the whole mesh at one time. `<ventcel/fem/dof_vectors.h>` puts them on deal.II's spaces, and
  /// `<ventcel/fem/interface_pieces.h>` makes triangulations of the interfaces.
  struct Snapshot
  {
    double time = 0;
    std::vector<double> concentration; ///< for each active_cell_index()

    /// The two lists below hold each cell's values from `active_cell_index() * faces_per_cell` on. Where hanging nodes
    /// divide a face, the part at its first vertex has the face's place, and the others follow the cell's own faces.
    unsigned int faces_per_cell = 0;
    std::vector<double> fluxes;      ///< the integral of u c - D grad c over each face, outward
    std::vector<double> multipliers; ///< the mean of c over each face

    std::vector<InterfaceSolution> interfaces; ///< in the order of Results::interfaces

    unsigned int species = 0; ///< its place in Problem::species

    /// The polynomial of each cell in turn, in the modes of `<ventcel/fem/element.h>`, as it was solved. Its mean
    /// differs from `concentration` where that has been brought within the bounds.
    std::vector<double> coefficients{};
    unsigned int cell_degree = 0;
    bool is_mapped = false; ///< see ElementDegrees

    /// In all the lists above, these cells follow those of the triangulation.
    std::vector<FractureCell> fractures{};
  };
} // namespace ventcel
