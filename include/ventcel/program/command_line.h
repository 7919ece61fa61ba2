#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace dealii
{
  class ParameterHandler;
}

namespace ventcel
{
  struct CommandLine
  {
    /// Throws InputError for arguments that make no sense. `own_keys`, which may be null, are listed with Ventcel's.
    CommandLine(int argc, const char *const *argv, dealii::ParameterHandler *own_keys);

    /// For --help, --version, --defaults and --key-reference: all that the program has to do is to print this.
    std::optional<std::string> text_to_print;

    std::filesystem::path case_file;
    std::vector<std::string> overrides;
    std::optional<std::filesystem::path> output;
    std::optional<unsigned int> threads;
    std::optional<std::filesystem::path> samples;
    std::vector<std::string> columns; ///< of the samples, if their table has no header
    bool resume = false;
    bool check = false;
  };
} // namespace ventcel
