#include <ventcel/base/checksum.h>
#include <ventcel/base/decoding.h>
#include <ventcel/input/document.h>
#include <ventcel/input/limits.h>
#include <ventcel/output/file_names.h>
#include <ventcel/program/case_copy.h>

#include <algorithm>

namespace ventcel
{
  namespace
  {
    constexpr std::string_view seal_start = "\n# The checksum of the lines above, which shows an edit: ";

    std::string sealed(const std::string &text)
    {
      return text + std::string(seal_start) + std::to_string(checksum(text)) + "\n";
    }

    bool is_edited(const std::string &text)
    {
      return text != sealed(text.substr(0, text.rfind(seal_start)));
    }
  } // namespace

  std::string case_copy(const CaseFile &file, const bool has_overrides, const std::filesystem::path &folder)
  {
    for (const auto &[input, sum] : file.document().checksums)
      if (std::error_code missing;
          file_names::is_result(input.filename()) && equivalent(input, folder / input.filename(), missing))
        throw InputError(to_utf8(input.string()) +
                         ": the case reads this file, and the run would replace it. Copy it " +
                         "elsewhere, or choose another folder with --output.");

    const std::filesystem::path copy = folder / file_names::case_file;
    const auto is_copy = [&](const std::filesystem::path &path)
    {
      std::error_code missing;
      return equivalent(path, copy, missing);
    };
    const std::vector<std::filesystem::path> &read = file.document().files;
    if (std::any_of(read.begin(), read.end(), is_copy))
    {
      std::string text = read_bytes(copy, limits::case_bytes);
      if (is_copy(read.front()) && !has_overrides)
        return text;
      if (is_edited(text))
        throw InputError(to_utf8(copy.string()) + ": this file has been edited, and the run would replace it by " +
                         "its own case. Choose another folder with --output, or make all changes in the file itself.");
    }

    return sealed(file.as_understood());
  }
} // namespace ventcel
