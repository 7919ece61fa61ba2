#include <ventcel/base/limits.h>
#include <ventcel/model/parts.h>

namespace ventcel
{
  using namespace input;

  void output_keys(const Keys &keys, OutputSettings &settings, const unsigned int dim)
  {
    Keys section = keys.section("Output", "What is written. Output never changes the time steps.");
    const auto points = [dim](const Value &value) { return value.points(dim); };
    section
      .add("Directory", "output", settings.directory, &Value::path,
           "The output folder, relative to the file that names it. The default is relative to the working directory.")
      .compared_as(Comparison::none);
    section.add("Times", "", settings.times, reals(Sign::any),
                "The output times [T], reached by linear interpolation between steps. The default is the end time.");
    section.add("Points", "", settings.points, points,
                "Where to record c, as in `0.2, 0.5; 0.8, 0.5` [L]. The value is that of the cell's "
                "polynomial. On a face, the cell with the lowest number counts.");
    section.add("Fields", "true", settings.fields, &Value::boolean,
                "Write c, the flux, the velocity, the material and the subdomain at the output times.");
  }

  void observation_keys(const Keys &keys, std::vector<Observation> &observations, const unsigned int dim,
                        const CellLookup &find_cell)
  {
    const auto declare = [&](Keys &section, Observation &observation)
    {
      const auto point = [dim](const Value &value) { return value.point(dim); };
      section.add("Point", "", observation.point, point, "Its coordinates [L], as for `Output/Points`.")
        .such_as("0.5, 0.5");
      const auto cell = [&](const Value &value) { return find_cell(value.counts(',', limits::cells)); };
      section.add(
        "Cell", "", observation.cell, cell,
        "In place of `Point`, a cell of a MODFLOW model, whose mean is reported: `layer, row, column`, from 1. "
        "For DISV it may be `layer, cell`, and for DISU `node`.");
      if (section.is_reading() && observation.point.empty() != observation.cell.has_value())
        throw InputError(section.path_of("Point"), observation.cell ? "give a Point or a Cell, and not both."
                                                                    : "this key needs a value, or else Cell does.");
    };
    keys.named_sections("Observation", Naming::required,
                        "A point whose concentration over time, and head, are reported under this name.", observations,
                        declare);
  }
} // namespace ventcel
