#include <ventcel/input/schema.h>

namespace ventcel::input
{
  Key &Key::compared_as(const Comparison how)
  {
    comparison = how;
    return *this;
  }

  Key &Key::selector()
  {
    is_selector = true;
    return *this;
  }

  Key &Key::required()
  {
    is_required = true;
    return *this;
  }

  Key &Key::such_as(std::string value)
  {
    example = std::move(value);
    return *this;
  }

  Key &Key::formerly(std::string value)
  {
    former_default = std::move(value);
    return *this;
  }

  Key &Key::default_with(std::string other, std::string value)
  {
    other_defaults.emplace_back(std::move(other), std::move(value));
    return *this;
  }

  Key &Key::implied_without(std::vector<std::string> others, std::string value)
  {
    alternatives = std::move(others);
    implied_value = std::move(value);
    return *this;
  }

  Key &Key::belongs_to(std::string other, std::vector<std::string> values)
  {
    choices.emplace_back(std::move(other), std::move(values));
    return *this;
  }
} // namespace ventcel::input
