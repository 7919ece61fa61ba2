#pragma once

#include <iterator>
#include <vector>

namespace ventcel::mesh
{
  /// Lists of any lengths, one after another.
  template <typename Entry>
  struct Rows
  {
    struct Row
    {
      const Entry *first;
      const Entry *last;

      const Entry *begin() const { return first; }
      const Entry *end() const { return last; }
      unsigned int size() const { return last - first; }
      const Entry &operator[](const unsigned int i) const { return first[i]; }
    };

    unsigned int size() const { return starts.size() - 1; }
    Row operator[](const std::size_t row) const
    {
      return {entries.data() + starts[row], entries.data() + starts[row + 1]};
    }

    template <typename List>
    void push_back(const List &row)
    {
      entries.insert(entries.end(), std::begin(row), std::end(row));
      starts.push_back(entries.size());
    }

    std::vector<unsigned int> starts = {0};
    std::vector<Entry> entries;
  };
} // namespace ventcel::mesh
