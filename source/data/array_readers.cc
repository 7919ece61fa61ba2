#include <ventcel/base/input_error.h>
#include <ventcel/base/text.h>
#include <ventcel/base/words.h>
#include <ventcel/data/arrays.h>
#include <ventcel/data/samples.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <map>
#include <regex>

namespace ventcel::data
{
  namespace
  {
    template <typename T>
    double stored_number(const char *bytes)
    {
      T value{};
      std::memcpy(&value, bytes, sizeof(T));
      return double(value);
    }

    /// Single precision holds 1e30 only roughly.
    double datum_or_nan(const double value)
    {
      return std::abs(value) < 0.99e30 ? value : NAN;
    }

    void require_bytes(const std::string_view bytes, const std::size_t size)
    {
      if (bytes.size() < size)
        throw InputError("the file is cut short: it has " + std::to_string(bytes.size()) + " bytes, and needs " +
                         std::to_string(size) + ". Save or copy it again.");
    }

    void require_few_values(const double count)
    {
      if (count > most_values)
        throw InputError("the array has more than the limit of " + std::to_string(most_values) + " values.");
    }

    /// What the group of a pattern matches in the header of an .npy file, which is a dictionary of Python.
    std::string npy_entry(const std::string &header, const std::string &key, const std::string &pattern)
    {
      std::smatch match;
      if (!std::regex_search(header, match, std::regex("['\"]" + key + "['\"] *: *" + pattern)))
        throw InputError("the header has no " + key + " of a plain array of numbers. Save one with numpy.save.");
      return match[1];
    }

    std::vector<std::size_t> npy_shape(const std::string &header)
    {
      const std::string lengths = npy_entry(header, "shape", R"(\(([0-9, ]*)\))");
      const std::regex number("[0-9]+");
      std::vector<std::size_t> shape;
      double count = 1;
      for (std::sregex_iterator found(lengths.begin(), lengths.end(), number), end; found != end; ++found)
      {
        require_few_values(count *= std::strtod(found->str().c_str(), nullptr));
        if (count == 0)
          throw InputError("the array is empty.");
        shape.push_back(std::stoul(found->str()));
      }
      if (shape.empty())
        throw InputError("this is a single number, and no array. Write it into the formula.");
      return shape;
    }

    /// The place in a file of Fortran's order, where the first index runs fastest.
    std::size_t transposed_index(std::size_t index, const std::vector<std::size_t> &shape)
    {
      std::size_t place = 0;
      for (auto length = shape.rbegin(); length != shape.rend(); index /= *length++)
        place = place * *length + index % *length;
      return place;
    }

    /// A record of a .ucn file is a header that ends in the time, a title and NCOL, NROW and ILAY, and then a layer.
    struct UcnFormat
    {
      std::size_t title_start;
      std::size_t real_size;
      double (*real)(const char *);
    };

    constexpr std::size_t ucn_title_size = 16;

    std::optional<UcnFormat> ucn_format(const std::string_view bytes)
    {
      for (const UcnFormat format : {UcnFormat{24, 8, stored_number<double>}, {16, 4, stored_number<float>}})
        if (bytes.size() >= format.title_start + ucn_title_size && bytes.substr(0, 8).find('\0') != std::string::npos)
          for (const char *title : {"CONCENTRATION", "TEMPERATURE", "HEAD"})
            if (trimmed(bytes.substr(format.title_start, ucn_title_size)) == title)
              return format;
      return {};
    }

    struct UcnRecords
    {
      std::size_t n_rows = 0;
      std::size_t n_columns = 0;
      std::map<double, std::vector<std::size_t>> layer_starts; ///< by time
    };

    UcnRecords list_ucn_records(const std::string_view bytes, const UcnFormat &format)
    {
      UcnRecords records;
      const std::string_view title = bytes.substr(format.title_start, ucn_title_size);
      for (std::size_t start = 0; start < bytes.size();)
      {
        const std::size_t sizes = start + format.title_start + ucn_title_size, values = sizes + 12;
        require_bytes(bytes, values);
        const auto size = [&](const std::size_t i) { return stored_number<std::int32_t>(&bytes[sizes + 4 * i]); };
        const double time = format.real(&bytes[start + format.title_start - format.real_size]);
        const std::string damaged = "no record starts at byte " + std::to_string(start) + ". The file is damaged.";
        if (bytes.substr(sizes - title.size(), title.size()) != title || size(0) < 1 || size(1) < 1 ||
            !std::isfinite(time))
          throw InputError(damaged);
        if (start == 0)
          records = {std::size_t(size(1)), std::size_t(size(0)), {}};
        if (size(0) != double(records.n_columns) || size(1) != double(records.n_rows))
          throw InputError(damaged);

        std::vector<std::size_t> &layers = records.layer_starts[time];
        if (size(2) == 1) // a stress period without length repeats a time
          layers.clear();
        layers.push_back(values);
        if (size(2) != double(layers.size()))
          throw InputError("layer " + std::to_string(layers.size()) + " is missing at t = " + exact_text(time) + ".");
        require_few_values(size(0) * size(1) * size(2));
        require_bytes(bytes, start = values + records.n_rows * records.n_columns * format.real_size);
      }
      return records;
    }
  } // namespace

  bool is_npy(const std::string_view bytes)
  {
    return starts_with(bytes, "\x93NUMPY");
  }

  CellValues read_npy(const std::string_view bytes)
  {
    constexpr std::size_t longest_header = 4096;
    require_bytes(bytes, 12);
    const bool is_version_1 = bytes[6] == 1;
    const std::size_t header_start = is_version_1 ? 10 : 12;
    const auto header_size =
      std::size_t(is_version_1 ? stored_number<std::uint16_t>(&bytes[8]) : stored_number<std::uint32_t>(&bytes[8]));
    if (header_size > longest_header)
      throw InputError("the header is too long for a plain array of numbers. Save one with numpy.save.");
    const std::size_t start = header_start + header_size;
    require_bytes(bytes, start);
    const std::string header = single_spaced(bytes.substr(header_start, header_size));

    static const std::map<std::string, double (*)(const char *)> readers = {
      {"f8", stored_number<double>},        {"f4", stored_number<float>},         {"i8", stored_number<std::int64_t>},
      {"i4", stored_number<std::int32_t>},  {"i2", stored_number<std::int16_t>},  {"i1", stored_number<std::int8_t>},
      {"u8", stored_number<std::uint64_t>}, {"u4", stored_number<std::uint32_t>}, {"u2", stored_number<std::uint16_t>},
      {"u1", stored_number<std::uint8_t>},  {"b1", stored_number<std::uint8_t>}};
    const std::string type = npy_entry(header, "descr", R"(['"]([<>|=]\w+))");
    const auto reader = readers.find(type.substr(1));
    if (reader == readers.end())
      throw InputError("the array has the type " + in_quotes(type) + ". Save it with astype(float).");

    CellValues array;
    array.shape = npy_shape(header);
    const std::size_t item_size = type[2] - '0';
    std::size_t count = 1;
    for (const std::size_t length : array.shape)
      count *= length;
    require_bytes(bytes, start + count * item_size);
    if (bytes.size() > start + count * item_size)
      throw InputError("there are bytes after the array. Save one array in each file.");

    const bool is_transposed = npy_entry(header, "fortran_order", "(True|False)") == "True";
    array.values.resize(count);
    for (std::size_t i = 0; i < count; ++i)
    {
      std::array<char, 8> item{};
      bytes.copy(item.data(), item_size, start + (is_transposed ? transposed_index(i, array.shape) : i) * item_size);
      if (type[0] == '>')
        std::reverse(item.begin(), item.begin() + item_size);
      array.values[i] = datum_or_nan(reader->second(item.data()));
    }
    return array;
  }

  bool is_ucn(const std::string_view bytes)
  {
    return ucn_format(bytes).has_value();
  }

  CellValues read_ucn(const std::string_view bytes, const std::optional<double> time)
  {
    const std::optional<UcnFormat> format = ucn_format(bytes);
    if (!format)
      throw InputError("this is no concentration file of MODFLOW.");
    const UcnRecords records = list_ucn_records(bytes, *format);
    const auto &times = records.layer_starts;

    const double wanted = time.value_or(times.rbegin()->first);
    const auto &[nearest, layers] = *std::min_element(
      times.begin(), times.end(),
      [&](const auto &a, const auto &b) { return std::abs(a.first - wanted) < std::abs(b.first - wanted); });
    if (std::abs(nearest - wanted) > 1e-6 * std::abs(wanted))
      throw InputError("no record has the time " + exact_text(wanted) + "; the nearest is " + exact_text(nearest) +
                       ".");
    if (layers.size() < times.begin()->second.size())
      throw InputError("the file is cut short: it lacks layers at t = " + exact_text(nearest) + ".");

    CellValues array;
    array.shape = {layers.size(), records.n_rows, records.n_columns};
    for (const std::size_t start : layers)
      for (std::size_t i = 0; i < records.n_rows * records.n_columns; ++i)
        array.values.push_back(datum_or_nan(format->real(&bytes[start + i * format->real_size])));
    return array;
  }
} // namespace ventcel::data
