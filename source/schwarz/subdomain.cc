#include <ventcel/schwarz/subdomain.h>

namespace ventcel
{
  void Rate::add(const HybridCells &mesh, const unsigned int cell, const CellForm &form, const double factor)
  {
    for (unsigned int j = 0; j <= mesh.n_faces(cell); ++j)
      if (form[j] != 0)
        terms.push_back({j == 0 ? cell : mesh.multiplier({cell, j - 1}), factor * form[j]});
  }

  std::vector<CellFace> Subdomain::fixed_faces() const
  {
    std::vector<unsigned char> held_sides(mesh.rules.size());
    for (const unsigned int cell : mesh.held_cells)
      for (unsigned int face = 0; face < mesh.n_faces(cell); ++face)
        ++held_sides[mesh.faces[mesh.index({cell, face})]];

    std::vector<CellFace> faces;
    for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
      for (unsigned int face = 0; face < mesh.n_faces(cell); ++face)
        if (const unsigned int shared = mesh.faces[mesh.index({cell, face})];
            mesh.rules[shared] == FaceRule::fixed || (held_sides[shared] == 1 && mesh.supply(cell) != invalid_index))
          faces.push_back({cell, face});
    return faces;
  }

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
    for (const Load &load : loads)
      for (const unsigned int unknown : load.unknowns)
        auxiliary[unknown] = false;
    for (const Rate &rate : rates)
      for (const Rate::Term &term : rate.terms)
        auxiliary[term.unknown] = false;
    for (const CellFace &face : fixed_faces())
      mark(face.cell);
    for (const Link &link : links)
      for (const CellFace &face : link.faces)
        mark(face.cell);
    return auxiliary;
  }
} // namespace ventcel
