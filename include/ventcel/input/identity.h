#pragma once

#include <ventcel/base/case_identity.h>
#include <ventcel/input/document.h>

/// What tells one case from another, also where an earlier release has stored one of the two.
namespace ventcel::input
{
  /// Each key that can change the results, with its value in the form that its Comparison asks for.
  /// A key that a `stored` identity lacks is left out while it has the value that it then had in effect. What
  /// it has in another spelling keeps that spelling.
  CaseIdentity identity(const Document &document, const CaseIdentity &stored = {});

  /// A comment for the line of a key that names this file, with the file's checksum if that is known.
  std::string checksum_comment(const Document &document, const std::filesystem::path &file);

  /// Takes the checksums from such comments in `text`, so that identity() is that of the files as they then were.
  void recall_checksums(Document &document, std::string_view text);

  /// Gives each key that is not set its former default, if the stored run had that or did not know the key.
  void keep_former_defaults(Document &document, const CaseIdentity &stored);
} // namespace ventcel::input
