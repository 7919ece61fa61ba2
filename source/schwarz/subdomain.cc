#include <ventcel/schwarz/subdomain.h>

namespace ventcel
{
  void Rate::add(const HybridCells &mesh, const unsigned int cell, const CellForm &form, const double factor)
  {
    for (unsigned int j = 0; j < form.size(); ++j)
      if (form[j] != 0)
        terms.push_back({mesh.unknown_at(cell, j), factor * form[j]});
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
            mesh.supply(cell) == invalid_index ? mesh.rules[shared] == FaceRule::fixed
                                               : mesh.is_mimetic() && held_sides[shared] == 1)
          faces.push_back({cell, face});
    return faces;
  }

  std::vector<unsigned char> Subdomain::auxiliary_unknowns() const
  {
    const std::size_t first_multiplier = std::size_t(mesh.n_cells()) * mesh.modes.cell;
    std::vector<unsigned char> auxiliary(mesh.n_unknowns(), false);
    std::fill_n(auxiliary.begin() + first_multiplier, mesh.rules.size() * mesh.modes.face, true);
    const auto need = [&](const unsigned int unknown)
    {
      if (unknown < auxiliary.size() && auxiliary[unknown])
        std::fill_n(&auxiliary[unknown - (unknown - first_multiplier) % mesh.modes.face], mesh.modes.face, false);
    };
    const auto mark = [&](const unsigned int cell)
    {
      for (unsigned int face = 0; face < mesh.n_faces(cell); ++face)
        need(mesh.multiplier({cell, face}));
    };

    for (const Probe &probe : probes)
      mark(probe.cell);
    for (const Load &load : loads)
      for (const unsigned int unknown : load.unknowns)
        need(unknown);
    for (const Rate &rate : rates)
      for (const Rate::Term &term : rate.terms)
        need(term.unknown);
    for (const CellFace &face : fixed_faces())
      mark(face.cell);
    for (const Link &link : links)
      for (const CellFace &face : link.faces)
        mark(face.cell);
    return auxiliary;
  }
} // namespace ventcel
