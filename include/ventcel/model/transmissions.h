#pragma once

#include <ventcel/base/communicator.h>
#include <ventcel/model/results.h>
#include <ventcel/schwarz/iteration.h>

namespace ventcel
{
  /// Throws InputError for Schwarz settings that cannot work.
  void check_schwarz_settings(const SchwarzSettings &settings);

  /// Throws InputError about these keys unless the conditions can be imposed.
  void require_usable(const Transmission &transmission, const std::string &alpha_key, const std::string &beta_key);

  /// Whether each face gets conditions of its own.
  bool goes_face_by_face(const SchwarzSettings &settings);

  /// Otherwise, completes interfaces that have their models, as the settings ask. Interfaces with equal data share one
  /// search, and the ranks share the searches.
  void choose_transmissions(std::vector<InterfaceResult> &interfaces, const SchwarzSettings &settings,
                            const Communicator &communicator);
} // namespace ventcel
