#include <ventcel/base/add_scaled.h>
#include <ventcel/hybrid/hybrid_cells.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ventcel
{
  HybridCells::HybridCells(const std::vector<unsigned int> &face_counts, const Advection scheme)
    : HybridCells(face_counts, UnknownCounts())
  {
    matrices = decltype(matrices)();
    advections.assign(n_cells(), scheme);
    first_conductances.reserve(n_cells() + 1);
    for (const unsigned int n : face_counts)
      first_conductances.push_back(first_conductances.back() + n * n);
    conductances.resize(first_conductances.back());
  }

  HybridCells::HybridCells(const std::vector<unsigned int> &face_counts, const UnknownCounts mode_counts)
    : modes(mode_counts)
    , cells(face_counts.size())
    , boxes(cells.size())
    , matrices(cells.size())
    , first_faces(cells.size() + 1)
  {
    std::partial_sum(face_counts.begin(), face_counts.end(), first_faces.begin() + 1);
    flows.resize(first_faces.back());
    faces.resize(first_faces.back());
  }

  unsigned int HybridCells::supply(const unsigned int cell) const
  {
    const auto held = std::lower_bound(held_cells.begin(), held_cells.end(), cell);
    return held == held_cells.end() || *held != cell ? invalid_index
                                                     : n_unknowns() - (held_cells.end() - held) * modes.cell;
  }

  double HybridCells::held_scale(const unsigned int cell, const double inverse_step) const
  {
    double scale = cells[cell].loss(inverse_step);
    for (unsigned int face = 0; face < n_faces(cell); ++face)
      scale += fixed_scale({cell, face});
    return scale;
  }

  void HybridCells::set_matrix(const unsigned int cell, const double *matrix)
  {
    const std::size_t n = form_size(cell);
    const std::shared_ptr<double[]> kept(new double[n * n]());
    std::copy(matrix + n, matrix + n * n, kept.get() + n);
    for (unsigned int face = 0; face < n_faces(cell); ++face)
      for (unsigned int j = 0; j < n; ++j)
        kept[j] -= matrix[place(face) * n + j];
    matrices[cell] = kept;
  }

  CellForm HybridCells::flux_form(const CellFace f, const unsigned int mode) const
  {
    CellForm form(form_size(f.cell));
    if (!is_mimetic())
    {
      const double *row = &matrices[f.cell][(place(f.face) + mode) * form.size()];
      std::transform(row, row + form.size(), form.begin(), std::negate<>());
      return form;
    }

    for (unsigned int j = 0; j < n_faces(f.cell); ++j)
    {
      form[0] += conductances[conductance_row(f) + j];
      form[1 + j] = -conductances[conductance_row(f) + j];
    }
    const double flow = flows[index(f)], upwinded = upwinding(advections[f.cell], flow, conductance(f));
    form[0] += upwinded;
    form[1 + f.face] += flow - upwinded;
    return form;
  }

  CellForm HybridCells::outflow_form(const CellFace f, const unsigned int mode) const
  {
    CellForm form(form_size(f.cell));
    if (is_mimetic())
      form[place(f.face)] = std::max(flows[index(f)], 0.);
    else if (const auto found = outflows.find(index(f)); found != outflows.end())
      std::copy_n(&found->second[mode * modes.face], modes.face, &form[place(f.face)]);
    return form;
  }

  /// It is taken in differences from the cell's mean, which the water alone carries.
  double HybridCells::flux(const CellFace f, const std::vector<double> &unknowns) const
  {
    const double c = unknowns[f.cell], flow = flows[index(f)];
    if (!is_mimetic())
    {
      const double *row = &matrices[f.cell][place(f.face) * form_size(f.cell)];
      double phi = flow * c;
      for (unsigned int mode = 1; mode < modes.cell; ++mode)
        phi -= row[mode] * unknowns[unknown(f.cell, mode)];
      for (unsigned int face = 0; face < n_faces(f.cell); ++face)
        for (unsigned int mode = 0; mode < modes.face; ++mode)
          phi -= row[place(face) + mode] * (unknowns[multiplier({f.cell, face}) + mode] - (mode == 0 ? c : 0));
      return phi;
    }

    const double upwinded = upwinding(advections[f.cell], flow, conductance(f));
    double phi = upwinded * c + (flow - upwinded) * unknowns[multiplier(f)];
    for (unsigned int j = 0; j < n_faces(f.cell); ++j)
      phi += conductances[conductance_row(f) + j] * (c - unknowns[multiplier({f.cell, j})]);
    return phi;
  }

  void HybridCells::add_matrix(const unsigned int cell, const double inverse_step, double *matrix,
                               const unsigned int stride) const
  {
    const unsigned int n = form_size(cell);
    const auto add = [&](const unsigned int row, const double factor, const double *values)
    { add_scaled(matrix + row * stride, factor, values, n); };

    const bool held = supply(cell) != invalid_index;
    for (unsigned int mode = 0; mode < modes.cell; ++mode)
    {
      matrix[mode * stride + mode] += cells[cell].loss(inverse_step);
      if (held)
      {
        matrix[mode * stride + n + mode] -= 1;
        matrix[(n + mode) * stride + mode] += held_scale(cell, inverse_step);
      }
      else if (!is_mimetic())
        add(mode, 1, &matrices[cell][mode * n]);
    }

    for (unsigned int face = 0; face < n_faces(cell); ++face)
      for (unsigned int mode = 0, row = place(face); mode < modes.face; ++mode, ++row)
      {
        const CellFace f{cell, face};
        const FaceRule rule = rules[faces[index(f)]];
        if (is_mimetic())
        {
          const CellForm phi = flux_form(f);
          if (!held)
            add(0, 1, phi.data());
          if (rule != FaceRule::fixed)
            add(row, -1, phi.data());
        }
        else if (rule != FaceRule::fixed)
          add(row, 1, &matrices[cell][row * n]);
        if (rule == FaceRule::fixed)
          matrix[row * stride + row] += fixed_scale(f);
        if (rule == FaceRule::open)
          add(row, 1, outflow_form(f, mode).data());
      }
  }

  void HybridCells::add_column_sums(const unsigned int cell, const double inverse_step, double *sums) const
  {
    const auto add = [&](const double factor, const CellForm &form)
    {
      for (unsigned int j = 0; j < form.size(); ++j)
        sums[j] += factor * form[j];
    };

    sums[0] += cells[cell].loss(inverse_step);
    if (supply(cell) != invalid_index)
    {
      sums[form_size(cell)] -= 1;
      sums[0] += held_scale(cell, inverse_step);
      for (unsigned int face = 0; face < n_faces(cell); ++face)
        add(-1, flux_form({cell, face}));
    }

    for (unsigned int face = 0; face < n_faces(cell); ++face)
      if (const CellFace f{cell, face}; rules[faces[index(f)]] == FaceRule::open)
        add(1, outflow_form(f));
      else if (rules[faces[index(f)]] == FaceRule::fixed)
      {
        CellForm phi = flux_form(f);
        phi[place(face)] += fixed_scale(f);
        add(1, phi);
      }
  }

  std::vector<unsigned char> HybridCells::means() const
  {
    std::vector<unsigned char> is_mean(n_cells(), true);
    is_mean.resize(n_unknowns());
    for (std::size_t face = 0; face < rules.size(); ++face)
      is_mean[n_cells() * modes.cell + face * modes.face] = true;
    for (const unsigned int cell : held_cells)
      is_mean[supply(cell)] = true;
    return is_mean;
  }

  void HybridCells::balance(std::vector<double> &face_flows) const
  {
    std::vector<double> sum(rules.size()), count(rules.size());
    const auto for_each_face = [&](const auto &visit)
    {
      for (unsigned int cell = 0; cell < n_cells(); ++cell)
        for (unsigned int face = 0; face < n_faces(cell); ++face)
          visit(faces[index({cell, face})], face_flows[index({cell, face})]);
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
    for (unsigned int mode = 0; mode < modes.cell; ++mode)
      list.push_back(unknown(cell, mode));
    for (unsigned int face = 0; face < n_faces(cell); ++face)
      for (unsigned int mode = 0; mode < modes.face; ++mode)
        list.push_back(multiplier({cell, face}) + mode);
    if (const unsigned int first = supply(cell); first != invalid_index)
      for (unsigned int mode = 0; mode < modes.cell; ++mode)
        list.push_back(first + mode);
  }

  ElementSystem HybridCells::system(const double inverse_step) const
  {
    ElementSystem result;
    result.boxes = boxes;
    result.n_own = modes.cell;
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
      add_matrix(cell, inverse_step, matrix, n);
    };
    return result;
  }
} // namespace ventcel
