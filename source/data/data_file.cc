#include <ventcel/base/decoding.h>
#include <ventcel/data/data_file.h>
#include <ventcel/data/formats.h>

namespace ventcel
{
  template <int dim>
  Field<dim> read_data(const std::filesystem::path &file, const std::string &array, const Interpolation interpolation)
  {
    const data::Request request = {"", to_utf8(file.string()), array, interpolation == Interpolation::linear, dim};
    const PlaceFunction function = data::data_function(read_bytes(file, data::most_bytes), request);
    Field<dim> field = [function](const dealii::Point<dim> &p) {
      return function({p[0], p[1], dim == 3 ? p[dim - 1] : 0});
    };
    field.set_bounds(function.bounds);
    return field;
  }

  template Field<2> read_data(const std::filesystem::path &, const std::string &, Interpolation);
  template Field<3> read_data(const std::filesystem::path &, const std::string &, Interpolation);
} // namespace ventcel
