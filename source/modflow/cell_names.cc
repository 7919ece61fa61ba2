#include <ventcel/base/words.h>
#include <ventcel/modflow/cell_names.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace ventcel::modflow
{
  namespace
  {
    using Shape = std::vector<std::size_t>;

    /// A value for each cell of the model, by its number.
    struct CellFunction
    {
      double operator()(const unsigned int number) const
      {
        const double result = value(number);
        if (std::isnan(result))
          throw InputError(source->key, source->file_name + ": the case needs a value in " + numbering.place(number) +
                                          ", but the file has no data there. Give one as " +
                                          replaced(source->key, "/File", "/Missing") + ".");
        return result;
      }

      std::function<double(unsigned int)> value; ///< NaN for no data
      Numbering numbering;
      std::shared_ptr<const CellValues> source; ///< null if there are data everywhere
    };

    std::string shape_text(const Shape &shape)
    {
      std::vector<std::string> lengths;
      for (const std::size_t length : shape)
        lengths.push_back(std::to_string(length));
      return "(" + joined(lengths, ", ") + ")";
    }

    /// The array of one layer serves for all.
    CellFunction array_function(const std::shared_ptr<const CellValues> &array, const Numbering &n)
    {
      const Shape cube = {n.n_layers, n.n_rows, n.n_columns}, layers = {n.n_layers, n.per_layer()}, flat = {n.size()};
      const std::vector<Shape> fitting = {
        cube, layers, flat, {1, n.n_layers, n.n_rows, n.n_columns}, {n.n_rows, n.n_columns}, {n.per_layer()}};
      if (std::find(fitting.begin(), fitting.end(), array->shape) == fitting.end())
        throw InputError(array->key, array->file_name + ": the array has the shape " + shape_text(array->shape) +
                                       ", but the model's cells have " +
                                       shape_text(n.kind == Numbering::Kind::dis    ? cube
                                                  : n.kind == Numbering::Kind::disv ? layers
                                                                                    : flat) +
                                       ". Give a value for each of them, or for each of one layer.");
      return {[array](const unsigned int number) { return array->values[number % array->values.size()]; }, n, array};
    }

    /// The case's own names come first.
    std::map<std::string, CellFunction> cell_functions(const input::Names &names, const Numbering &numbering)
    {
      std::map<std::string, CellFunction> functions;
      for (std::size_t i = 0; i < index_names.size(); ++i)
        if (names.constants.count(index_names[i]) + names.data.count(index_names[i]) == 0)
          functions[index_names[i]] = {
            [numbering, i](const unsigned int number) { return numbering.indices(number)[i]; }, numbering, nullptr};
      for (const auto &[name, values] : names.cell_values)
        if (!values->shape.empty())
          functions[name] = array_function(values, numbering);
      return functions;
    }

    /// The values of a cell function in boxes. With them, each of thousands of zones is sought only where it may be.
    class CellLevels
    {
    public:
      CellLevels(std::shared_ptr<const Model> on, CellFunction of)
        : model(std::move(on))
        , function(std::move(of))
      {
      }

      /// Within a cell there is nothing for a quadrature to follow, so that learns nothing.
      const std::vector<double> &in(const VariableRanges &box)
      {
        static const std::vector<double> unknown;
        if (!std::all_of(box.begin(), box.begin() + 3, [](const Enclosure &e) { return e.is_known() && e.share == 0; }))
          return unknown;
        const std::lock_guard lock(mutex);
        const auto [entry, is_new] = known.try_emplace({box[0].low, box[1].low, box[0].high, box[1].high});
        if (is_new)
          entry->second = of_cells(model->locator().cells_near({box[0].low, box[1].low}, {box[0].high, box[1].high}));
        return entry->second;
      }

    private:
      std::vector<double> of_cells(const std::vector<unsigned int> &cells) const
      {
        std::vector<double> values;
        for (const unsigned int cell : cells)
          if (std::isnan(values.emplace_back(function.value(model->node_of(cell).number))))
            return {};
        std::sort(values.begin(), values.end());
        return {values.begin(), std::unique(values.begin(), values.end())};
      }

      std::shared_ptr<const Model> model;
      CellFunction function;
      std::mutex mutex;
      std::map<std::array<double, 4>, std::vector<double>> known; ///< all zones ask for the same boxes
    };

    /// It is 0 beside the mesh.
    PlaceFunction on_mesh(const CellFunction &function, const std::shared_ptr<const Model> &model)
    {
      PlaceFunction result = [function, model](const mesh::Coordinates &point)
      {
        const std::optional<unsigned int> cell = model->locator().cell_at(point);
        return cell ? function(model->node_of(*cell).number) : 0;
      };
      const auto levels = std::make_shared<CellLevels>(model, function);
      result.levels = std::make_shared<const PlaceFunction::Levels>(
        [levels](const VariableRanges &box) -> const std::vector<double> & { return levels->in(box); });
      result.bounds = [levels](const VariableRanges &box)
      {
        const std::vector<double> &values = levels->in(box);
        return values.empty() ? Enclosure() : Enclosure{values.front(), values.back()};
      };
      return result;
    }

    constexpr unsigned int no_row = std::numeric_limits<unsigned int>::max();

    /// For each cell, the row of a table that is meant for it; empty unless it is a table of cells. Then no cell has
    /// two points. With a z, most of the points in cells are halfway up; without, each cell has one.
    std::vector<unsigned int> rows_of_cells(const std::vector<mesh::Coordinates> &places, const Model &model)
    {
      const bool has_z =
        std::any_of(places.begin(), places.end(), [&](const mesh::Coordinates &p) { return p[2] != places[0][2]; });
      std::vector<unsigned int> rows(model.cells.n_cells(), no_row);
      std::size_t n_inside = 0, n_taken = 0;
      for (unsigned int row = 0; row < places.size(); ++row)
        for (const unsigned int cell : model.locator().cells_over(places[row]))
        {
          const Node &node = model.node_of(cell);
          const double off_middle = std::abs(places[row][2] - (node.top + node.bottom) / 2) / node.thickness();
          n_inside += off_middle < 0.49 ? 1 : 0;
          if (has_z && off_middle > 0.1)
            continue;
          if (std::exchange(rows[cell], row) != no_row)
            return {};
          ++n_taken;
        }
      return (has_z ? 2 * n_taken > n_inside : n_taken == rows.size()) ? rows : std::vector<unsigned int>();
    }

    /// Within a cell, such a table would mix in other cells, most where layers slope or cells differ in size.
    PlaceFunction by_cell_if_meant(PlaceFunction by_place, const std::shared_ptr<const CellValues> &table,
                                   const std::shared_ptr<const Model> &model)
    {
      const auto rows = std::make_shared<const std::vector<unsigned int>>(rows_of_cells(table->places, *model));
      if (rows->empty())
        return by_place;
      return [by_place, table, model, rows](const mesh::Coordinates &point)
      {
        const std::optional<unsigned int> cell = model->locator().cell_at(point);
        return by_place(cell && (*rows)[*cell] != no_row ? table->places[(*rows)[*cell]] : point);
      };
    }
  } // namespace

  input::Names names_on_mesh(input::Names names, const std::shared_ptr<const Model> &model)
  {
    for (const auto &[name, function] : cell_functions(names, model->grid.numbering))
      names.data[name] = on_mesh(function, model);
    for (const auto &[name, values] : names.cell_values)
      if (values->shape.empty())
        names.data[name] = by_cell_if_meant(names.data[name], values, model);
    return names;
  }

  input::Names names_in_cell(input::Names names, const Numbering &numbering, const unsigned int &number)
  {
    for (const auto &entry : cell_functions(names, numbering))
      names.data[entry.first] = [function = entry.second, &number](const mesh::Coordinates &)
      { return function(number); };
    return names;
  }
} // namespace ventcel::modflow
