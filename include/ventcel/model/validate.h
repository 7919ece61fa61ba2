#pragma once

#include <ventcel/base/input_error.h>
#include <ventcel/model/problem.h>
#include <ventcel/model/settings.h>

namespace ventcel
{
  /// Is told of what can be solved but can hardly be meant, such as a velocity that Darcy flow would replace.
  /// A case file is refused for it, and a program gets a warning.
  using Doubt = std::function<void(const InputError &)>;

  /// All rules that need no mesh, for case files and programs alike. Throws InputError for what cannot be solved.
  template <int dim>
  void validate(const Problem<dim> &problem, const Settings &settings, const Doubt &doubt);
} // namespace ventcel
