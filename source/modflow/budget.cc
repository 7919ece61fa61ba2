#include <ventcel/base/words.h>
#include <ventcel/modflow/budget.h>
#include <ventcel/modflow/limits.h>

#include <algorithm>
#include <cmath>
#include <cstring>

// The format is in "MODFLOW 6 - Description of Input and Output", under "Model Budget File".
namespace ventcel::modflow
{
  namespace
  {
    struct RecordHeader
    {
      StepTime time;
      std::string kind;
      std::array<std::int64_t, 3> sizes{}; ///< columns, rows, layers
      bool is_list = false;
    };

    class StepReader
    {
    public:
      StepReader(BinaryFile &source, const Grid &model_grid)
        : file(source)
        , grid(model_grid)
        , start(source.position())
      {
      }

      BudgetStep read()
      {
        if (file.bytes_left() == 0)
          file.refuse("the file is empty. Set SAVE_FLOWS in the model's name file, and SAVE BUDGET in its OC package.");
        while (file.bytes_left() > 0)
        {
          const bool is_first = file.position() == start;
          const std::vector<std::int32_t> numbers = file.peek<std::int32_t>(2);
          if (!is_first && (numbers[0] != step.time.step || numbers[1] != step.time.period))
            break;
          const RecordHeader header = read_header();
          if (is_first)
            step.time = header.time;
          step.records.push_back(header.kind);
          header.is_list ? read_list(header) : read_array(header);
        }
        if (step.face_flows.empty())
          file.refuse(step.time.name() +
                      " has no flows between the cells (FLOW-JA-FACE). Set SAVE_FLOWS in the model's "
                      "name file, and run MODFLOW again.");
        return std::move(step);
      }

    private:
      RecordHeader read_header()
      {
        const std::uint64_t position = file.position();
        RecordHeader header;
        header.time.step = file.integer();
        header.time.period = file.integer();
        header.kind = file.text(name_length);
        refuse_other_programs(header.kind);
        header.sizes = {file.integer(), file.integer(), -std::int64_t(file.integer())};
        const std::int32_t method = file.integer();
        header.is_list = method == 6;

        const bool is_header = header.time.step > 0 && header.time.period > 0 && (method == 1 || method == 6) &&
                               *std::min_element(header.sizes.begin(), header.sizes.end()) > 0;
        if (!is_header && position == 0)
          file.refuse("this is not a budget file of MODFLOW 6. Give the file that follows BUDGET FILEOUT in the flow "
                      "model's OC package, often MODEL.cbc or MODEL.bud.");
        if (!is_header)
          file.refuse_as_damaged("no record starts at byte " + std::to_string(position));

        const std::vector<double> times = finite(file.array<double>(3), "a time");
        header.time.length = times[0];
        header.time.period_begin = times[2] - times[1];
        header.time.end = times[2];
        return header;
      }

      void refuse_other_programs(const std::string &kind) const
      {
        if (kind == "STORAGE" || kind == "CONSTANT HEAD" || kind == "FLOW JA FACE" || kind == "FLOW RIGHT FACE" ||
            kind == "FLOW FRONT FACE" || kind == "FLOW LOWER FACE")
          file.refuse("the record " + in_quotes(kind) +
                      " is not from a MODFLOW 6 flow model. Convert a model of MODFLOW-2005 or NWT with mf5to6.");
        if (starts_with(kind, "STORAGE-") || kind == "SOURCE-SINK MIX")
          file.refuse("this is the budget of a transport model. Give that of the GWF model.");
      }

      std::vector<double> finite(std::vector<double> values, const std::string &what) const
      {
        if (!std::all_of(values.begin(), values.end(), [](const double value) { return std::isfinite(value); }))
          file.refuse(what + " before byte " + std::to_string(file.position()) +
                      " is not finite. The file is damaged, or MODFLOW did not converge.");
        return values;
      }

      [[noreturn]] void refuse_other_model(const std::string &difference) const
      {
        file.refuse("the budget and the grid " + grid.name + " are of two different models: " + difference + ".");
      }

      void check_sizes(const RecordHeader &header) const
      {
        const auto text = [](const std::array<std::int64_t, 3> &n)
        { return std::to_string(n[2]) + " x " + std::to_string(n[1]) + " x " + std::to_string(n[0]); };
        const std::array<std::int64_t, 3> sizes = {grid.numbering.n_columns, grid.numbering.n_rows,
                                                   grid.numbering.n_layers};
        if (header.sizes != sizes)
          refuse_other_model("they have " + text(header.sizes) + " and " + text(sizes) + " cells");
      }

      void require_within_limit(const std::uint64_t bytes) const
      {
        if (bytes <= file.bytes_left() && file.position() - start + bytes > limits::flow_step_bytes)
          file.refuse(step.time.name() + " is larger than the limit of " +
                      std::to_string(limits::flow_step_bytes >> 30) + " GiB.");
      }

      /// Of an array of this size, only the values of the grid's nodes. `span(node)` is their start and their count.
      template <typename Span>
      std::vector<double> read_rates(const std::uint64_t size, const Span &span)
      {
        require_within_limit(size * sizeof(double));
        std::vector<double> values;
        std::uint64_t begin = 0, end = 0; // of those that are still to be read, in one piece
        for (unsigned int node = 0; node < grid.n_nodes(); ++node)
        {
          const auto [first, count] = span(node);
          if (first > end)
          {
            file.append(values, end - begin);
            file.skip(first - end, sizeof(double));
            begin = first;
          }
          end = first + count;
        }
        file.append(values, end - begin);
        file.skip(size - end, sizeof(double));
        return finite(std::move(values), "a flow");
      }

      void read_array(const RecordHeader &header)
      {
        if (header.kind == "FLOW-JA-FACE")
        {
          if (header.sizes != std::array<std::int64_t, 3>{std::int64_t(grid.n_connections_in_file), 1, 1})
            refuse_other_model("NJA is " + std::to_string(header.sizes[0]) + " and " +
                               std::to_string(grid.n_connections_in_file));
          const auto row = [&](const unsigned int node)
          { return std::pair(grid.nodes[node].row_in_file, grid.row_starts[node + 1] - grid.row_starts[node]); };
          step.face_flows = read_rates(grid.n_connections_in_file, row);
          return;
        }
        check_sizes(header);
        const std::vector<double> rates = read_rates(grid.numbering.size(), [&](const unsigned int node)
                                                     { return std::pair(grid.nodes[node].number, 1U); });
        if (starts_with(header.kind, "DATA-"))
          return;
        if (!is_storage(header.kind))
          file.refuse("the record " + in_quotes(header.kind) + " is not known from MODFLOW 6's flow models.");
        for (unsigned int node = 0; node < grid.n_nodes(); ++node)
          if (grid.is_active(node))
            release(header.kind, node, rates[node]);
      }

      /// The compaction of CSUB gives water as storage does.
      static bool is_storage(const std::string &kind)
      {
        return starts_with(kind, "STO-") || starts_with(kind, "CSUB-");
      }

      void release(const std::string &kind, const unsigned int node, const double rate)
      {
        if (rate == 0)
          return;
        step.releases.resize(grid.n_nodes());
        step.releases[node] += rate;
        if (kind == "STO-SY")
        {
          step.yields.resize(grid.n_nodes());
          step.yields[node] += rate;
        }
      }

      void read_list(const RecordHeader &header)
      {
        const std::array<std::string, 4> names = {file.text(name_length), file.text(name_length),
                                                  file.text(name_length), file.text(name_length)};
        if (header.kind == "FLOW-JA-FACE" && names[0] != names[2])
          file.refuse("the model " + in_quotes(names[0]) + " exchanges water with the model " + in_quotes(names[2]) +
                      ", but several models cannot be used. Join them into one.");
        if (header.kind == "FLOW-JA-FACE" || header.kind == "GWF")
          file.refuse("this is the budget of an advanced package, or of a model that is joined to itself. Give that of "
                      "a single GWF model.");
        check_sizes(header);

        FlowList list = {names[3], header.kind, {}, {}, read_auxiliary_names(names[3]), {}};
        list.auxiliaries.resize(list.auxiliary_names.size());
        const bool is_package = !is_storage(list.kind) && !starts_with(list.kind, "DATA-");
        read_entries(list, is_package ? &step.lists_elsewhere.emplace_back(list) : nullptr);
        if (is_package)
          step.lists.push_back(std::move(list));
        else if (list.kind == "DATA-SAT")
          step.saturations = finite(by_node(list, "sat"), "a saturation");
        else if (list.kind == "DATA-SPDIS")
          step.upward_discharges = by_node(list, "qz");
        else if (is_storage(list.kind))
          for (std::size_t i = 0; i < list.nodes.size(); ++i)
            release(list.kind, list.nodes[i], list.rates[i]);
      }

      std::vector<std::string> read_auxiliary_names(const std::string &package)
      {
        const std::int32_t n_reals = file.integer();
        if (n_reals < 1 || std::size_t(n_reals) - 1 > limits::auxiliary_variables)
          file.refuse(in_quotes(package) + " has " + std::to_string(n_reals - 1LL) +
                      " auxiliary variables; the limit is " + std::to_string(limits::auxiliary_variables) + ".");
        std::vector<std::string> names(n_reals - 1);
        for (std::string &name : names)
          name = file.text(name_length);
        return names;
      }

      /// An entry is the cell's number, one of the package's own, the rate, and the auxiliary variables.
      void read_entries(FlowList &list, FlowList *elsewhere)
      {
        const std::size_t stride = 2 * sizeof(std::int32_t) + (1 + list.auxiliaries.size()) * sizeof(double);
        std::uint64_t n_left = std::uint32_t(file.integer());
        require_within_limit(n_left * stride);
        while (n_left > 0)
        {
          const std::uint64_t n = std::min<std::uint64_t>(n_left, 4096);
          const std::vector<char> bytes = file.array<char>(n * stride);
          for (std::size_t entry = 0; entry < bytes.size(); entry += stride)
            add_entry(&bytes[entry], list, elsewhere);
          n_left -= n;
        }
        list.rates = finite(std::move(list.rates), "a flow");
      }

      void add_entry(const char *entry, FlowList &list, FlowList *elsewhere) const
      {
        std::int32_t number = 0;
        std::memcpy(&number, entry, sizeof(number));
        const auto real = [&](const std::size_t i)
        {
          double value = 0;
          std::memcpy(&value, entry + 2 * sizeof(number) + i * sizeof(value), sizeof(value));
          return value;
        };
        if (number <= 0 && real(0) == 0) // a stream that touches no cell
          return;
        const unsigned int node = number > 0 && std::size_t(number) <= grid.node_of_number.size()
                                    ? grid.node_of_number[number - 1]
                                    : Grid::inactive;
        if (node == Grid::inactive)
          refuse_other_model(in_quotes(list.package) + " lists cell " + std::to_string(number) +
                             ", which is not active");
        if (FlowList *target = node == Grid::elsewhere ? elsewhere : &list)
        {
          target->nodes.push_back(node);
          target->rates.push_back(real(0));
          for (std::size_t k = 0; k < target->auxiliaries.size(); ++k)
            target->auxiliaries[k].push_back(real(1 + k));
        }
      }

      std::vector<double> by_node(const FlowList &list, const std::string &auxiliary) const
      {
        const auto found = std::find(list.auxiliary_names.begin(), list.auxiliary_names.end(), auxiliary);
        if (found == list.auxiliary_names.end())
          file.refuse_as_damaged(list.kind + " lacks " + in_quotes(auxiliary));
        std::vector<double> values(grid.n_nodes());
        for (std::size_t i = 0; i < list.nodes.size(); ++i)
          values[list.nodes[i]] = list.auxiliaries[found - list.auxiliary_names.begin()][i];
        return values;
      }

      static constexpr std::size_t name_length = 16;

      BinaryFile &file;
      const Grid &grid;
      std::uint64_t start;
      BudgetStep step;
    };
  } // namespace

  std::string StepTime::name() const
  {
    return "step " + std::to_string(step) + " of stress period " + std::to_string(period);
  }

  BudgetStep read_step(BinaryFile &file, const Grid &grid)
  {
    return StepReader(file, grid).read();
  }
} // namespace ventcel::modflow
