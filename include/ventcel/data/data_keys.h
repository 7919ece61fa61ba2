#pragma once

#include <ventcel/input/keys.h>

namespace ventcel
{
  /// The sections `Data NAME`. Reading them loads their files, and adds each to `names`.
  void data_keys(const input::Keys &keys, unsigned int dim, input::Names &names);
} // namespace ventcel
