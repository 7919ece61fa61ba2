#pragma once

#include <ventcel/modflow/model.h>

namespace ventcel::modflow
{
  /// The records of MODFLOW's binary concentration file for `times[number]`, from a value for each cell of the mesh.
  /// NaN, and all other cells, get 1e30. KSTP counts the times within a stress period.
  std::string concentration_records(const Model &model, const std::vector<double> &times, std::size_t number,
                                    const std::vector<double> &concentrations);
} // namespace ventcel::modflow
