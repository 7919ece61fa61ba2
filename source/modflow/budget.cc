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
        const std::array<std::int64_t, 3> sizes = {grid.n_columns, grid.n_rows, grid.n_layers};
        if (header.sizes != sizes)
          refuse_other_model("they have " + text(header.sizes) + " and " + text(sizes) + " cells");
      }

      template <typename T>
      std::vector<T> read_within_limit(const std::uint64_t length)
      {
        const std::uint64_t bytes = length * sizeof(T);
        if (bytes <= file.bytes_left() && file.position() - start + bytes > limits::flow_step_bytes)
          file.refuse(step.time.name() + " is larger than the limit of " +
                      std::to_string(limits::flow_step_bytes >> 30) + " GiB.");
        return file.array<T>(length);
      }

      void read_array(const RecordHeader &header)
      {
        if (header.kind == "FLOW-JA-FACE")
        {
          if (header.sizes != std::array<std::int64_t, 3>{std::int64_t(grid.connections.size()), 1, 1})
            refuse_other_model("NJA is " + std::to_string(header.sizes[0]) + " and " +
                               std::to_string(grid.connections.size()));
          step.face_flows = finite(read_within_limit<double>(grid.connections.size()), "a flow");
          return;
        }
        check_sizes(header);
        const std::vector<double> rates = finite(read_within_limit<double>(grid.n_nodes()), "a flow");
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

        FlowList list = {names[3], header.kind, {}, {}, {}, {}};
        read_entries(list);
        if (list.kind == "DATA-SAT")
          step.saturations = finite(by_node(list, "sat"), "a saturation");
        else if (list.kind == "DATA-SPDIS")
          step.upward_discharges = by_node(list, "qz");
        else if (is_storage(list.kind))
          for (std::size_t i = 0; i < list.nodes.size(); ++i)
            release(list.kind, list.nodes[i], list.rates[i]);
        else if (!starts_with(list.kind, "DATA-"))
          step.lists.push_back(std::move(list));
      }

      /// An entry is the node, a number of the package's own, the rate, and the auxiliary variables.
      void read_entries(FlowList &list)
      {
        const std::int32_t n_reals = file.integer();
        if (n_reals < 1 || std::size_t(n_reals) - 1 > limits::auxiliary_variables)
          file.refuse(in_quotes(list.package) + " has " + std::to_string(n_reals - 1LL) +
                      " auxiliary variables; the limit is " + std::to_string(limits::auxiliary_variables) + ".");
        for (std::int32_t i = 1; i < n_reals; ++i)
          list.auxiliary_names.push_back(file.text(name_length));
        list.auxiliaries.resize(n_reals - 1);

        const std::size_t stride = 2 * sizeof(std::int32_t) + n_reals * sizeof(double);
        const std::vector<char> bytes = read_within_limit<char>(std::uint32_t(file.integer()) * stride);
        std::vector<double> reals(n_reals);
        for (std::size_t entry = 0; entry < bytes.size(); entry += stride)
        {
          std::int32_t node = 0;
          std::memcpy(&node, &bytes[entry], sizeof(node));
          std::memcpy(reals.data(), &bytes[entry + 2 * sizeof(node)], n_reals * sizeof(double));
          if (node < 1 || std::uint32_t(node) > grid.n_nodes() || !grid.is_active(node - 1))
          {
            if (reals[0] == 0 && node <= 0) // a stream that touches no cell
              continue;
            refuse_other_model(in_quotes(list.package) + " lists cell " + std::to_string(node) +
                               ", which is not active");
          }
          list.nodes.push_back(node - 1);
          list.rates.push_back(reals[0]);
          for (std::int32_t i = 1; i < n_reals; ++i)
            list.auxiliaries[i - 1].push_back(reals[i]);
        }
        list.rates = finite(std::move(list.rates), "a flow");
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
