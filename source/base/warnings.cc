#include <ventcel/base/warnings.h>

#include <algorithm>

namespace ventcel
{
  void Warnings::add(const std::string &kind, const std::string &text)
  {
    if (std::none_of(kinds_and_texts.begin(), kinds_and_texts.end(),
                     [&](const auto &other) { return other.first == kind; }))
      kinds_and_texts.emplace_back(kind, text);
  }

  void Warnings::add(const Warnings &others, const std::string &addition)
  {
    for (const auto &[kind, text] : others.kinds_and_texts)
      add(kind, text + addition);
  }

  std::vector<std::string> Warnings::texts() const
  {
    std::vector<std::string> list(kinds_and_texts.size());
    std::transform(kinds_and_texts.begin(), kinds_and_texts.end(), list.begin(),
                   [](const auto &one) { return one.second; });
    return list;
  }

  std::string about_species(const std::string &name)
  {
    return " This is for Species " + name + ".";
  }
} // namespace ventcel
