#pragma once

#include <ventcel/input/document.h>

/// The ways to write out the keys, all made from their declarations.
namespace ventcel::input
{
  /// A case file with every key and its help, which runs as it is.
  std::string sample_case(const Document &document);

  /// A Markdown page with a table for each section.
  std::string reference_page(const Document &document);

  /// A case file with every key of the document, which does not depend on the folder that it is saved in.
  /// `replacements` are values by "Section/Key", to be written in place of the document's.
  std::string complete_case(const Document &document, const std::map<std::string, std::string> &replacements);
} // namespace ventcel::input
