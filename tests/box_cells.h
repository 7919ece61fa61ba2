#pragma once

#include <ventcel/hybrid/hybrid_cells.h>

namespace ventcel::testing
{
  /// Unit squares or cubes with isotropic diffusion and a flow along x, built without deal.II. On a unit cell,
  /// B is D [4 2; 2 4] for each pair of opposite faces. Boundary faces pass no flux.
  inline HybridCells box_cells(const std::vector<unsigned int> &counts, const double diffusion, const double velocity,
                               const Advection advection = Advection::centered)
  {
    const unsigned int n = 2 * counts.size();
    unsigned int n_cells = 1, n_faces = 0;
    for (const unsigned int count : counts)
      n_cells *= count;

    HybridCells mesh(std::vector(n_cells, n), advection);
    for (unsigned int cell = 0; cell < n_cells; ++cell)
    {
      mesh.cells[cell] = {1, 1, 0};
      for (unsigned int axis = 0, stride = 1; axis < counts.size(); stride *= counts[axis++])
      {
        const unsigned int layer = cell / stride % counts[axis];
        mesh.boxes[cell].centre[axis] = layer;
        mesh.boxes[cell].width[axis] = 1;
        mesh.faces[mesh.index({cell, 2 * axis})] =
          layer == 0 ? n_faces++ : mesh.faces[mesh.index({cell - stride, 2 * axis + 1})];
        mesh.faces[mesh.index({cell, 2 * axis + 1})] = n_faces++;
      }
      for (unsigned int face = 0; face < n; ++face)
      {
        mesh.conductances[mesh.index({cell, face}) * n + face] = 4 * diffusion;
        mesh.conductances[mesh.index({cell, face}) * n + (face ^ 1U)] = 2 * diffusion;
      }
      mesh.flows[mesh.index({cell, 0})] = -velocity;
      mesh.flows[mesh.index({cell, 1})] = velocity;
    }
    mesh.rules.assign(n_faces, FaceRule::balance);
    return mesh;
  }
} // namespace ventcel::testing
