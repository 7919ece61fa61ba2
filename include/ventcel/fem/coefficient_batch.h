#pragma once

#include <ventcel/base/input_error.h>
#include <ventcel/base/parallel.h>
#include <ventcel/base/text.h>
#include <ventcel/fem/regions.h>
#include <ventcel/fem/sampling.h>

#include <deal.II/base/symmetric_tensor.h>

namespace ventcel
{
  /// Some cells of one material, at whose centres its coefficients are evaluated and checked.
  template <int dim>
  class CoefficientBatch
  {
  public:
    using Tensor = dealii::SymmetricTensor<2, dim>;

    /// Without a time, they must not depend on it.
    CoefficientBatch(const Mesh<dim> &mesh, const Material<dim> &their_material, std::vector<unsigned int> numbers,
                     const std::optional<double> in_period)
      : material(their_material)
      , cells(std::move(numbers))
      , section(section_name("Material", material.name))
      , time(in_period)
    {
      for (const unsigned int cell : cells)
        centres.push_back(mesh.geometry(cell).centre());
    }

    NamedField<dim> named(const Field<dim> &field, const std::string &key) const
    {
      if (field.depends_on_time() && !time)
        throw InputError(key_path(key), "must not depend on time");
      return {field, key_path(key)};
    }

    std::vector<double> positive(const Field<dim> &field, const std::string &key) const
    {
      return checked(field, key, "positive", [](const double value) { return value > 0; });
    }

    std::vector<double> non_negative(const Field<dim> &field, const std::string &key) const
    {
      return checked(field, key, "zero or positive", [](const double value) { return value >= 0; });
    }

    /// From 1, dim or dim x dim entries, of which those on the diagonal are not negative.
    std::vector<Tensor> tensors(const std::vector<Field<dim>> &entries, const std::string &key) const
    {
      const bool full = entries.size() == dim * dim;
      if (entries.size() != 1 && entries.size() != dim && !full)
        throw InputError(key_path(key),
                         "expected 1, " + std::to_string(dim) + " or " + std::to_string(dim * dim) + " entries");

      std::vector<std::vector<double>> values;
      for (unsigned int k = 0; k < entries.size(); ++k)
        values.push_back(full && k % (dim + 1) != 0 ? named(entries[k], key).at(centres, time.value_or(0))
                                                    : non_negative(entries[k], key));

      std::vector<Tensor> result(cells.size());
      for (std::size_t c = 0; c < cells.size(); ++c)
        for (unsigned int i = 0; i < dim; ++i)
        {
          result[c][i][i] = values[full ? i * (dim + 1) : i % entries.size()][c];
          for (unsigned int j = 0; full && j < i; ++j)
          {
            const double lower = values[i * dim + j][c], upper = values[j * dim + i][c];
            if (std::abs(lower - upper) > 1e-10 * (result[c][i][i] + result[c][j][j]))
              refuse(c, key, "is not symmetric");
            result[c][i][j] = (lower + upper) / 2;
          }
        }
      return result;
    }

    /// Sylvester's test, on the tensor scaled to a unit diagonal.
    static bool is_positive_definite(const Tensor &tensor)
    {
      Tensor scaled;
      for (unsigned int i = 0; i < dim; ++i)
      {
        if (!(tensor[i][i] > 0))
          return false;
        scaled[i][i] = 1;
        for (unsigned int j = 0; j < i; ++j)
          scaled[i][j] = tensor[i][j] == 0 ? 0 : tensor[i][j] / std::sqrt(tensor[i][i]) / std::sqrt(tensor[j][j]);
      }
      return std::abs(scaled[0][1]) < 1 && determinant(scaled) > 1e-13;
    }

    [[noreturn]] void refuse(const std::size_t c, const std::string &key, const std::string &fault,
                             const std::string &advice = "") const
    {
      throw InputError(key_path(key), fault + " at " + point_text(centres[c]) + advice);
    }

    const Material<dim> &material;
    const std::vector<unsigned int> cells;
    std::string section; ///< of the keys, for messages

  private:
    std::string key_path(const std::string &key) const { return section + "/" + key; }

    template <typename Allowed>
    std::vector<double> checked(const Field<dim> &field, const std::string &key, const std::string &range,
                                const Allowed &allowed) const
    {
      std::vector<double> values = named(field, key).at(centres, time.value_or(0));
      for (std::size_t c = 0; c < values.size(); ++c)
        if (!allowed(values[c]))
          refuse(c, key, "must be " + range + ", but is " + rounded_text(values[c]));
      return values;
    }

    std::optional<double> time;
    std::vector<dealii::Point<dim>> centres;
  };

  /// Calls `visit(batch)` on threads, until it has seen every cell.
  template <int dim, typename Visit>
  void for_each_batch(const Mesh<dim> &mesh, const Problem<dim> &problem, const Regions &regions, const Visit &visit,
                      const std::optional<double> time = {})
  {
    for (unsigned int m = 0; m < problem.materials.size(); ++m)
    {
      const std::vector<unsigned int> &cells = regions.material_cells[m];
      for_each_chunk(
        cells.size(), batch_size,
        [&](const std::size_t begin, const std::size_t end) {
          visit(CoefficientBatch<dim>(mesh, problem.materials[m], {&cells[begin], cells.data() + end}, time));
        });
    }
  }
} // namespace ventcel
