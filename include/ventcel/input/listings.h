#pragma once

#include <ventcel/base/case_identity.h>
#include <ventcel/input/document.h>
#include <ventcel/input/formula.h>

/// The ways to write out the keys, all made from their declarations.
namespace ventcel::input
{
  /// A case file with every key and its help.
  std::string sample_case(const Schema &schema);

  /// A Markdown page with a table for each section.
  std::string reference_page(const Schema &schema);

  /// A case file with every key of the document, which does not depend on the folder that it is saved in.
  std::string complete_case(const Document &document);

  /// Each key that can change the results, with its value in the form that its Comparison asks for.
  /// A key that a `stored` identity lacks is left out while it has the value that it then had in effect.
  CaseIdentity comparable_values(const Document &document, const Constants &constants, const CaseIdentity &stored);

  /// Gives each key that is not set its former default, if the stored run had that or did not know the key.
  void keep_former_defaults(Document &document, const Constants &constants, const CaseIdentity &stored);
} // namespace ventcel::input
