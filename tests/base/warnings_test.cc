#include <ventcel/base/warnings.h>

#include <gtest/gtest.h>

namespace ventcel
{
  namespace
  {
    TEST(Warnings, KeepOneOfEachKindHoweverAlikeTheirTexts)
    {
      Warnings first, later;
      first.add("Boundary 1 leaks.");
      first.add("speed", "It reaches 3.");
      later.add("Boundary 2 leaks.");
      later.add("speed", "Nothing is faster than 5.");

      first.add(later, " Later.");
      EXPECT_EQ(first.texts(),
                (std::vector<std::string>{"Boundary 1 leaks.", "It reaches 3.", "Boundary 2 leaks. Later."}));
    }
  } // namespace
} // namespace ventcel
