#pragma once

#include <ventcel/base/communicator.h>
#include <ventcel/model/results.h>
#include <ventcel/model/settings.h>
#include <ventcel/schwarz/condition.h>

namespace ventcel
{
  /// The convergence factor of one mode.
  struct FactorSample
  {
    double omega;
    std::array<double, 2> xi;
    double rho;
  };

  /// The transmission conditions on all interfaces in one period. Every rank holds all of them.
  struct Coupling
  {
    /// `faces` are those of each interface. Throws InputError for a user's conditions that cannot be imposed.
    Coupling(const std::vector<InterfaceModel> &models, const std::vector<std::vector<InterfaceFace>> &faces,
             const Settings &settings, const Communicator &communicator);

    // For each interface.
    std::vector<InterfaceResult> results;
    std::vector<InterfaceConditions> conditions;
    std::vector<std::vector<FactorSample>> factors; ///< with StudySettings::convergence_factors
  };
} // namespace ventcel
