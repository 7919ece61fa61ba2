#include <ventcel/base/assert.h>
#include <ventcel/modflow/concentration_file.h>

#include <algorithm>
#include <cmath>

// The format is in "MODFLOW 6 - Description of Input and Output", under "Dependent Variable File".
namespace ventcel::modflow
{
  namespace
  {
    template <typename T>
    void put(std::string &bytes, const T *values, const std::size_t n)
    {
      bytes.append(reinterpret_cast<const char *>(values), n * sizeof(T));
    }

    template <typename T>
    void put(std::string &bytes, const std::initializer_list<T> values)
    {
      put(bytes, values.begin(), values.size());
    }

    /// The end of a step belongs to it.
    const StepTime &step_at(const FlowSteps &steps, const double time)
    {
      const auto is_over = [&](const FlowSteps::Entry &entry) { return entry.end * (1 + 1e-12) < time; };
      return std::partition_point(steps.entries.begin(), steps.entries.end() - 1, is_over)->time;
    }
  } // namespace

  std::string concentration_records(const Model &model, const std::vector<double> &times, const std::size_t number,
                                    const std::vector<double> &concentrations)
  {
    VENTCEL_ASSERT(concentrations.size() == model.cells.n_cells(), "each cell has a concentration");
    const Numbering &numbering = model.grid.numbering;
    std::vector<double> values(numbering.size(), 1e30);
    for (unsigned int cell = 0; cell < concentrations.size(); ++cell)
      if (!std::isnan(concentrations[cell]))
        values[model.node_of(cell).number] = concentrations[cell];

    const StepTime &step = step_at(model.steps, times[number]);
    const auto is_earlier = [&](const double time) { return step_at(model.steps, time).period < step.period; };
    const std::size_t n_earlier = std::partition_point(times.begin(), times.end(), is_earlier) - times.begin();

    std::string bytes;
    for (unsigned int layer = 0; layer < numbering.n_layers; ++layer)
    {
      put(bytes, {std::int32_t(number - n_earlier + 1), std::int32_t(step.period)});
      put(bytes, {times[number] - step.period_begin, times[number]});
      bytes += "CONCENTRATION   ";
      put(bytes, {std::int32_t(numbering.n_columns), std::int32_t(numbering.n_rows), std::int32_t(layer + 1)});
      put(bytes, &values[std::size_t(layer) * numbering.per_layer()], numbering.per_layer());
    }
    return bytes;
  }
} // namespace ventcel::modflow
