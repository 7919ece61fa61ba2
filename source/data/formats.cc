#include <ventcel/base/decoding.h>
#include <ventcel/base/place_text.h>
#include <ventcel/base/words.h>
#include <ventcel/data/arrays.h>
#include <ventcel/data/formats.h>

#include <algorithm>
#include <cmath>

namespace ventcel::data
{
  namespace
  {
    struct Source
    {
      Lookup lookup;
      std::string extent; ///< for a message
      std::shared_ptr<const CellValues> table = nullptr;
    };

    /// As in "x = 0 to 1, y = 2 to 3", for the axes along which the places differ.
    std::string extent_text(const std::vector<Place> &places)
    {
      std::vector<std::string> ranges;
      for (unsigned int d = 0; d < 3; ++d)
        if (const auto [low, high] = std::minmax_element(places.begin(), places.end(),
                                                         [d](const Place &a, const Place &b) { return a[d] < b[d]; });
            (*low)[d] < (*high)[d])
          ranges.push_back("xyz"[d] + (" = " + coordinate_text((*low)[d])) + " to " + coordinate_text((*high)[d]));
      return joined(ranges, ", ");
    }

    Source load_source(std::string bytes, const Request &request)
    {
      if (is_xml(bytes))
      {
        Cells cells = read_vtu(bytes, request.array);
        if (cells.dim > request.dim)
          throw InputError("the file has three dimensions, and the case has two.");
        const std::string extent = extent_text(cells.vertices);
        return {cell_lookup(std::move(cells), request.linear), extent};
      }

      bytes = decode_text(bytes);
      if (starts_with(bytes, "PK\x03") || bytes.find('\0') != std::string::npos)
        throw InputError(
          "this is no text. Save a raster as an ESRI ASCII grid, a spreadsheet as CSV, and an array with numpy.save.");
      if (is_raster(bytes))
      {
        if (folded(request.array) != "c")
          throw InputError("a raster has only one array. Leave Array unset.");
        Lattice raster = read_raster(bytes);
        const auto &[x, y, z] = raster.nodes;
        const double dx = raster.lone_width[0] / 2, dy = raster.lone_width[1] / 2;
        const std::string extent =
          extent_text({{x.front() - dx, y.front() - dy, 0}, {x.back() + dx, y.back() + dy, 0}});
        return {lattice_lookup(std::move(raster), request.linear), extent};
      }
      Points points = read_table(bytes, request.array, request.dim);
      const std::string extent = extent_text(points.places);
      const auto table =
        request.dim == 3
          ? std::make_shared<const CellValues>(CellValues{request.key, request.file_name, {}, {}, points.places})
          : nullptr;
      return {point_lookup(std::move(points), request.linear), extent, table};
    }

    InputError refusal(const Request &request, const std::string &cause)
    {
      const std::string text = request.file_name + ": " + cause;
      return request.key.empty() ? InputError(text) : InputError(request.key, text);
    }

    Data load_array(const std::string_view bytes, const Request &request)
    {
      if (folded(request.array) != "c" || request.linear)
        throw InputError("the file has one array, with a value for each cell. Leave Array and Interpolation unset.");
      CellValues array = is_npy(bytes) ? read_npy(bytes) : read_ucn(bytes, request.time);
      array.key = request.key;
      array.file_name = request.file_name;
      std::replace_if(
        array.values.begin(), array.values.end(), [](const double value) { return std::isnan(value); },
        request.missing.value_or(NAN));
      const auto refuse = [request](const Place &) -> double
      { throw refusal(request, "an array has no coordinates, so it needs the cells of Flow/Model = modflow."); };
      return {refuse, std::make_shared<const CellValues>(std::move(array))};
    }
  } // namespace

  Data load(std::string bytes, const Request &request)
  try
  {
    if (request.time && !is_ucn(bytes))
      throw InputError("only a .ucn file has times. Leave Time unset.");
    if (is_npy(bytes) || is_ucn(bytes))
      return load_array(bytes, request);
    if (request.missing)
      throw InputError("Missing is for .npy and .ucn files. Fill the gaps of this one with if().");

    const Source source = load_source(std::move(bytes), request);
    const auto checked = [source, request](const Place &place)
    {
      const double value = source.lookup(place);
      if (std::isnan(value))
        throw refusal(request, "the case needs a value at " + place_text(place, request.dim) +
                                 ", but the file has no data there. It spans " + source.extent + ".");
      return value;
    };
    return {{checked, source.lookup.bounds}, source.table};
  }
  catch (const InputError &error)
  {
    throw refusal(request, error.what());
  }
} // namespace ventcel::data
