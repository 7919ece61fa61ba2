#include <ventcel/schwarz/subdomain.h>

namespace ventcel
{
  std::vector<unsigned char> Subdomain::auxiliary_unknowns() const
  {
    std::vector<unsigned char> auxiliary(mesh.n_cells(), false);
    auxiliary.resize(mesh.n_unknowns(), true);
    const auto mark = [&](const unsigned int cell)
    {
      for (unsigned int face = 0; face < mesh.n_faces(cell); ++face)
        auxiliary[mesh.multiplier({cell, face})] = false;
    };

    for (const Probe &probe : probes)
      mark(probe.cell);
    for (const BoundaryPart &part : boundaries)
      for (const CellFace &face : part.faces)
        mark(face.cell);
    for (const Link &link : links)
      for (const CellFace &face : link.faces)
        mark(face.cell);
    return auxiliary;
  }
} // namespace ventcel
