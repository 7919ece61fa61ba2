#include <ventcel/hybrid/hybrid_cells.h>

#include <algorithm>
#include <cmath>

namespace ventcel
{
  HybridCells::HybridCells(const unsigned int n_cells, const unsigned int n_faces_per_cell, const Advection scheme)
    : faces_per_cell(n_faces_per_cell)
    , cells(n_cells)
    , advections(n_cells, scheme)
    , boxes(n_cells)
    , conductances(cells.size() * faces_per_cell * faces_per_cell)
    , flows(cells.size() * faces_per_cell)
    , faces(flows.size())
  {
  }

  unsigned int HybridCells::supply(const unsigned int cell) const
  {
    const auto held = std::lower_bound(held_cells.begin(), held_cells.end(), cell);
    return held == held_cells.end() || *held != cell ? invalid_index : n_unknowns() - (held_cells.end() - held);
  }

  double HybridCells::held_scale(const unsigned int cell, const double inverse_step) const
  {
    double scale = cells[cell].loss(inverse_step);
    for (unsigned int face = 0; face < n_faces(cell); ++face)
      scale += fixed_scale({cell, face});
    return scale;
  }

  CellForm HybridCells::flux_form(const CellFace f) const
  {
    CellForm form{};
    for (unsigned int j = 0; j < n_faces(f.cell); ++j)
    {
      form[0] += conductances[index(f) * faces_per_cell + j];
      form[1 + j] = -conductances[index(f) * faces_per_cell + j];
    }
    const double flow = flows[index(f)], upwinded = upwinding(advections[f.cell], flow, conductance(f));
    form[0] += upwinded;
    form[1 + f.face] += flow - upwinded;
    return form;
  }

  double HybridCells::flux(const CellFace f, const std::vector<double> &unknowns) const
  {
    const double c = unknowns[f.cell], flow = flows[index(f)];
    const double upwinded = upwinding(advections[f.cell], flow, conductance(f));
    double phi = upwinded * c + (flow - upwinded) * unknowns[multiplier(f)];
    for (unsigned int j = 0; j < n_faces(f.cell); ++j)
      phi += conductances[index(f) * faces_per_cell + j] * (c - unknowns[multiplier({f.cell, j})]);
    return phi;
  }

  void HybridCells::add_matrix(const unsigned int cell, const double inverse_step, const double factor,
                               const unsigned int *places, double *matrix, const unsigned int stride) const
  {
    double *cell_row = matrix + places[0] * stride;
    cell_row[places[0]] += factor * cells[cell].loss(inverse_step);
    const bool held = supply(cell) != invalid_index;
    if (held)
    {
      const unsigned int place = places[1 + n_faces(cell)];
      cell_row[place] -= factor;
      matrix[place * stride + places[0]] += factor * held_scale(cell, inverse_step);
    }
    for (unsigned int face = 0; face < n_faces(cell); ++face)
    {
      const CellFace f{cell, face};
      const FaceRule rule = rules[faces[index(f)]];
      const CellForm phi = flux_form(f);
      double *row = matrix + places[1 + face] * stride;
      for (unsigned int j = 0; j <= n_faces(cell); ++j)
      {
        if (!held)
          cell_row[places[j]] += factor * phi[j];
        if (rule != FaceRule::fixed)
          row[places[j]] -= factor * phi[j];
      }
      if (rule == FaceRule::fixed)
        row[places[1 + face]] += factor * fixed_scale(f);
      else if (rule == FaceRule::open)
        row[places[1 + face]] += factor * std::max(flows[index(f)], 0.);
    }
  }

  void HybridCells::add_column_sums(const unsigned int cell, const double inverse_step, const double factor,
                                    const unsigned int *places, double *sums) const
  {
    sums[places[0]] += factor * cells[cell].loss(inverse_step);
    if (supply(cell) != invalid_index)
    {
      sums[places[1 + n_faces(cell)]] -= factor;
      sums[places[0]] += factor * held_scale(cell, inverse_step);
      for (unsigned int face = 0; face < n_faces(cell); ++face)
      {
        const CellForm phi = flux_form({cell, face});
        for (unsigned int j = 0; j <= n_faces(cell); ++j)
          sums[places[j]] -= factor * phi[j];
      }
    }
    for (unsigned int face = 0; face < n_faces(cell); ++face)
      if (const CellFace f{cell, face}; rules[faces[index(f)]] == FaceRule::open)
        sums[places[1 + face]] += factor * std::max(flows[index(f)], 0.);
      else if (rules[faces[index(f)]] == FaceRule::fixed)
      {
        CellForm phi = flux_form(f);
        phi[1 + face] += fixed_scale(f);
        for (unsigned int j = 0; j <= n_faces(cell); ++j)
          sums[places[j]] += factor * phi[j];
      }
  }

  void HybridCells::balance(std::vector<double> &outflows) const
  {
    std::vector<double> sum(rules.size()), count(rules.size());
    const auto for_each_face = [&](const auto &visit)
    {
      for (unsigned int cell = 0; cell < n_cells(); ++cell)
        for (unsigned int face = 0; face < n_faces(cell); ++face)
          visit(faces[index({cell, face})], outflows[index({cell, face})]);
    };
    for_each_face(
      [&](const unsigned int face, const double flow)
      {
        sum[face] += flow;
        ++count[face];
      });
    for_each_face(
      [&](const unsigned int face, double &flow)
      {
        if (rules[face] == FaceRule::balance)
          flow -= sum[face] / count[face];
      });
  }

  void HybridCells::list_unknowns(const unsigned int cell, std::vector<unsigned int> &list) const
  {
    list.push_back(cell);
    for (unsigned int face = 0; face < n_faces(cell); ++face)
      list.push_back(multiplier({cell, face}));
    if (const unsigned int unknown = supply(cell); unknown != invalid_index)
      list.push_back(unknown);
  }

  ElementSystem HybridCells::system(const double inverse_step) const
  {
    ElementSystem result;
    result.boxes = boxes;
    result.auxiliary.resize(n_unknowns());
    result.offsets.reserve(n_cells() + 1);
    result.unknowns.reserve(n_cells() + faces.size());
    for (unsigned int cell = 0; cell < n_cells(); ++cell)
    {
      list_unknowns(cell, result.unknowns);
      result.offsets.push_back(result.unknowns.size());
    }
    result.matrix = [this, inverse_step](const unsigned int cell, double *matrix)
    {
      const unsigned int n = n_unknowns_of(cell);
      std::fill_n(matrix, n * n, 0.);
      add_matrix(cell, inverse_step, 1, natural_places.data(), matrix, n);
    };
    return result;
  }
} // namespace ventcel
