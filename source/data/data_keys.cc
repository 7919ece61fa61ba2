#include <ventcel/base/decoding.h>
#include <ventcel/base/words.h>
#include <ventcel/data/data_keys.h>
#include <ventcel/data/formats.h>

namespace ventcel
{
  using namespace input;

  namespace
  {
    struct NamedData
    {
      std::string name;
      data::Data data;
    };

    void require_free_name(const std::string &name, const Constants &constants)
    try
    {
      require_usable_name(name);
      if (constants.count(name) > 0 || name == "pi")
        throw InputError(in_quotes(name) + " is also a constant. Choose another name.");
    }
    catch (const InputError &error)
    {
      throw InputError("Data " + name, error.what());
    }

    void keys_of_one_file(Keys &section, NamedData &named, const unsigned int dim, const Constants &constants)
    {
      std::filesystem::path file;
      data::Request request = {section.path_of("File"), "", "", false, dim};
      const auto word = [](const Value &value) { return std::string(unquoted(value.text())); };
      section
        .add("File", "", file, &Value::path,
             "An ESRI ASCII grid, a table of coordinates and values such as a CSV file, or the VTU file of an earlier "
             "run. On a MODFLOW model, also a `.npy` array or a `.ucn` file with a value for each of its cells.")
        .required()
        .such_as("conductivity.asc")
        .compared_as(Comparison::file);
      section
        .add("Array", "c", request.array, word,
             "The VTU's array or the table's column. A table with only one column of values needs none.")
        .compared_as(Comparison::text);
      section.add_choice("Interpolation", request.linear, {{"nearest", false}, {"linear", true}},
                         "`nearest`: the value of the cell that holds the place, or of the nearest point. `linear`: "
                         "between the centres of the cells, or between the points.");
      section.add("Time", "", request.time, real(Sign::any),
                  "The time to take from a `.ucn` file [T]. The default is its last.");
      section.add("Missing", "", request.missing, real(Sign::any),
                  "The value for the cells in which a `.npy` or `.ucn` file has NaN or 1e30, as dry ones do.");
      if (!section.is_reading())
        return;

      require_free_name(named.name, constants);
      request.file_name = to_utf8(file.filename().string());
      std::string bytes;
      try
      {
        bytes = section.contents(file, data::most_bytes);
      }
      catch (const InputError &error)
      {
        throw InputError(request.key, error.what());
      }
      named.data = data::load(std::move(bytes), request);
    }
  } // namespace

  void data_keys(const Keys &keys, const unsigned int dim, Names &names)
  {
    std::vector<NamedData> files;
    keys.named_sections(
      "Data", Naming::required,
      "Values from a file. NAME is then a function of place in every formula, as in `Conductivity = K`. A place that "
      "is needed and has no data is refused.",
      files, [&](Keys &section, NamedData &named) { keys_of_one_file(section, named, dim, names.constants); });
    for (NamedData &named : files)
    {
      if (named.data.function.value)
        names.data[named.name] = std::move(named.data.function);
      if (named.data.cell_values)
        names.cell_values[named.name] = std::move(named.data.cell_values);
    }
  }
} // namespace ventcel
