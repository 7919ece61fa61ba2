#pragma once

#include <string>
#include <utility>
#include <vector>

namespace ventcel
{
  /// The warnings of a run, one of each kind.
  class Warnings
  {
  public:
    /// Unless there is one of its kind already.
    void add(const std::string &kind, const std::string &text);

    /// One that is a kind of its own.
    void add(const std::string &text) { add(text, text); }

    /// Those of new kinds, each with an addition such as "This is in period 2."
    void add(const Warnings &others, const std::string &addition);

    /// In the order in which they came.
    std::vector<std::string> texts() const;

  private:
    std::vector<std::pair<std::string, std::string>> kinds_and_texts;
  };

  /// The addition to a message about one species of several.
  std::string about_species(const std::string &name);
} // namespace ventcel
