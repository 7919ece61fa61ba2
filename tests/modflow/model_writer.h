#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <map>
#include <random>
#include <string>
#include <vector>

namespace ventcel::testing
{
  /// Writes numbers and padded words one after another, as MODFLOW does.
  struct Bytes
  {
    template <typename T>
    Bytes &put(const std::vector<T> &values)
    {
      bytes.append(reinterpret_cast<const char *>(values.data()), values.size() * sizeof(T));
      return *this;
    }

    Bytes &word(std::string text, const std::size_t length = 16)
    {
      text.resize(length, ' ');
      bytes += text;
      return *this;
    }

    std::string bytes;
  };

  /// A flow model of random sizes and flows, with the bytes of its two files. Nodes are numbered from 0.
  /// It has stepped layers of very different thicknesses, inactive and pass-through nodes, an origin and a rotation.
  /// As a DISV grid, some of its rectangles are cut into triangles, and it can be written as a DISU grid too.
  class RandomModel
  {
  public:
    RandomModel(const bool structured, std::mt19937 &generator)
      : is_structured(structured)
      , random(generator)
    {
      lay_out();
      for (int stack = 0; stack < n_stacks(); ++stack)
        elevations.push_back(uniform(0, 30));
      for (int node = 0; node < n_nodes(); ++node)
      {
        elevations.push_back(elevations[node] - std::pow(10, uniform(-2, 1)));
        domain.push_back(node == 0 || random() % 4 != 0 ? 1 : -int(random() % 2));
      }
      connect();
    }

    int n_stacks() const { return polygons.size(); }
    int n_nodes() const { return n_layers * n_stacks(); }

    /// In the model's own coordinates.
    std::array<double, 2> corner(const int number) const
    {
      const double x = local[2 * number], y = local[2 * number + 1], angle = degrees * std::acos(-1.) / 180;
      return {5e5 + x * std::cos(angle) - y * std::sin(angle), 4e6 + x * std::sin(angle) + y * std::cos(angle)};
    }

    std::string grid_file() const
    {
      Bytes definitions, data;
      int n_arrays = 0;
      const auto add = [&](const std::string &name, const auto &values)
      {
        const bool is_real = sizeof(values[0]) == sizeof(double);
        definitions.word(name + (is_real ? " DOUBLE" : " INTEGER") + " NDIM 1 " + std::to_string(values.size()), 100);
        data.put(values);
        ++n_arrays;
      };
      for (const auto &[name, count] : std::map<std::string, int>{{is_disu ? "NODES" : "NCELLS", n_nodes()},
                                                                  {"NLAY", n_layers},
                                                                  {"NROW", n_rows},
                                                                  {"NCOL", n_columns},
                                                                  {"NJA", ja.size()}})
        add(name, std::vector{count});
      for (const auto &[name, value] : {std::pair("XORIGIN", 5e5), {"YORIGIN", 4e6}, {"ANGROT", degrees}})
        add(name, std::vector{value});
      const int n_outlines = is_disu ? n_nodes() : n_stacks();
      add("TOP", std::vector(elevations.begin(), elevations.begin() + n_outlines));
      add(is_disu ? "BOT" : "BOTM", std::vector(elevations.begin() + n_stacks(), elevations.end()));
      add("IA", ia);
      add("JA", ja);
      add("IDOMAIN", domain);
      add("ICELLTYPE", std::vector<int>(n_nodes(), has_water_table));

      std::vector<int> starts = {1}, corners;
      std::vector<double> x(n_outlines), y(n_outlines);
      for (int outline = 0; outline < n_outlines; ++outline)
      {
        const std::vector<int> &polygon = polygons[outline % n_stacks()];
        for (const int number : polygon)
        {
          x[outline] += local[2 * number] / double(polygon.size());
          y[outline] += local[2 * number + 1] / double(polygon.size());
        }
        for (std::size_t i = 0; i <= polygon.size(); ++i)
          corners.push_back(1 + polygon[i % polygon.size()]);
        starts.push_back(1 + corners.size());
      }
      if (is_structured)
        add("DELR", widths), add("DELC", heights);
      else
      {
        for (const auto &[name, count] :
             std::map<std::string, int>{{"NCPL", n_stacks()}, {"NVERT", local.size() / 2}, {"NJAVERT", corners.size()}})
          add(name, std::vector{count});
        add("VERTICES", local), add("IAVERT", starts), add("JAVERT", corners), add("CELLX", x), add("CELLY", y);
      }
      definitions.word("CRS CHARACTER NDIM 1 10", 100);
      data.word("EPSG:32632", 10);

      Bytes header;
      header.word(is_structured ? "GRID DIS" : is_disu ? "GRID DISU" : "GRID DISV", 50).word("VERSION 2", 50);
      header.word("NTXT " + std::to_string(n_arrays + 1), 50).word("LENTXT 100", 50);
      return header.bytes + definitions.bytes + data.bytes;
    }

    /// Draws the face flows of a step, and the wells that balance them but for a residual of this size.
    void draw_flows(const double residual = 1e-7)
    {
      face_flows.assign(ja.size(), 0);
      well_rates.assign(n_nodes(), 0);
      std::map<std::pair<int, int>, double> inflows;
      for (int node = 0; node < n_nodes(); ++node)
        for (int i = ia[node] - 1; i < ia[node + 1] - 1; ++i)
        {
          const int other = ja[i] - 1;
          face_flows[i] = other == node  ? residual * uniform(-1, 1)
                          : other > node ? inflows[{node, other}] = uniform(-1, 1) * std::pow(10, uniform(-3, 1))
                                         : -inflows[{other, node}];
          well_rates[node] += other == node ? face_flows[i] : -face_flows[i];
        }
    }

    struct Time
    {
      int period = 1;
      int step = 1;
      double length = 1;
      double in_period = 1;
      double total = 1;
    };

    std::string face_record(const Time &time) const
    {
      return header(time, "FLOW-JA-FACE", {int(ja.size()), 1, -1}, 1).put(face_flows).bytes;
    }

    std::string array_record(const Time &time, const std::string &kind, const std::vector<double> &values) const
    {
      return header(time, kind, sizes(), 1).put(values).bytes;
    }

    /// An entry for each active node, with one auxiliary variable.
    std::string list_record(const Time &time, const std::string &kind, const std::vector<double> &rates,
                            const std::string &auxiliary, const double value, const std::string &model = "FLOW") const
    {
      Bytes entries;
      int n_entries = 0;
      for (int node = 0; node < n_nodes(); ++node)
        if (domain[node] > 0)
          entries.put(std::vector{node + 1, ++n_entries}).put(std::vector{rates[node], value});
      Bytes record = header(time, kind, sizes(), 6);
      record.word("FLOW").word("FLOW").word(model).word(kind + "-1").put(std::vector{2}).word(auxiliary);
      return record.put(std::vector{n_entries}).bytes + entries.bytes;
    }

    std::string steady_step(const Time &time) const
    {
      return face_record(time) + list_record(time, "WEL", well_rates, "CONCENTRATION", 3);
    }

    bool is_structured;
    std::mt19937 &random;
    int n_layers = 1 + random() % 4, n_rows = 1 + random() % 3, n_columns = 2 + random() % 3;
    double degrees = uniform(-180, 180);
    bool has_water_table = false, is_disu = false;
    std::vector<double> widths, heights, local, elevations, face_flows, well_rates;
    std::vector<std::vector<int>> polygons; ///< clockwise
    std::vector<int> domain, ia = {1}, ja;

  private:
    double uniform(const double low, const double high) { return std::uniform_real_distribution(low, high)(random); }

    std::vector<int> sizes() const
    {
      if (is_disu)
        return {n_nodes(), 1, -1};
      return {is_structured ? n_columns : n_stacks(), is_structured ? n_rows : 1, -n_layers};
    }

    static Bytes header(const Time &time, const std::string &kind, const std::vector<int> &sizes, const int method)
    {
      Bytes record;
      record.put(std::vector{time.step, time.period}).word(std::string(16 - kind.size(), ' ') + kind).put(sizes);
      return record.put(std::vector{method}).put(std::vector{time.length, time.in_period, time.total});
    }

    void lay_out()
    {
      std::vector<double> x = {0}, y = {0};
      for (int column = 0; column < n_columns; ++column)
        x.push_back(x.back() + widths.emplace_back(std::pow(10, uniform(0, 2))));
      for (int row = 0; row < n_rows; ++row)
        y.push_back(y.back() + heights.emplace_back(std::pow(10, uniform(0, 2))));
      for (int row = 0; row <= n_rows; ++row)
        for (int column = 0; column <= n_columns; ++column)
        {
          const int a = local.size() / 2, b = a + 1, c = b + n_columns + 1, d = c - 1;
          local.insert(local.end(), {x[column], y.back() - y[row]});
          if (row == n_rows || column == n_columns)
            continue;
          if (is_structured || random() % 2 == 0)
            polygons.push_back({a, b, c, d});
          else
            polygons.insert(polygons.end(), {{a, b, c}, {c, d, a}});
        }
    }

    bool are_connected(const int upper, const int lower) const
    {
      if (upper % n_stacks() == lower % n_stacks())
      {
        int next = upper + n_stacks();
        while (next < lower && domain[next] < 0)
          next += n_stacks();
        return next == lower;
      }
      int n_shared = 0;
      for (const int a : polygons[upper % n_stacks()])
        for (const int b : polygons[lower % n_stacks()])
          n_shared += a == b ? 1 : 0;
      return n_shared == 2 && upper / n_stacks() == lower / n_stacks();
    }

    void connect()
    {
      for (int node = 0; node < n_nodes(); ++node)
      {
        if (domain[node] > 0)
          ja.push_back(node + 1);
        for (int other = 0; other < n_nodes() && domain[node] > 0; ++other)
          if (other != node && domain[other] > 0 && are_connected(std::min(node, other), std::max(node, other)))
            ja.push_back(other + 1);
        ia.push_back(1 + ja.size());
      }
    }
  };
} // namespace ventcel::testing
