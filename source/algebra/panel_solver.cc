#include <ventcel/algebra/dense_front.h>
#include <ventcel/algebra/panel_solver.h>
#include <ventcel/base/parallel.h>

#include <algorithm>
#include <utility>

namespace ventcel
{
  namespace
  {
    using Node = Dissection::Node;

    /// Smaller pieces cost more to hand to a thread than to solve.
    constexpr unsigned int smallest_shared_node = 3000;
    constexpr unsigned int deepest_task = 4;

    unsigned int front_size(const Node &node)
    {
      return node.n_own() + node.n_boundary;
    }

    /// Leaves the room that eliminate() needs after each row.
    std::size_t front_stride(const Node &node)
    {
      return padded_rows(front_size(node) + 3);
    }

    /// Where the unknown of this turn is in a node's front.
    unsigned int place_in_front(const Dissection &tree, const Node &node, const unsigned int turn)
    {
      if (turn < node.end_turn)
        return turn - node.first_turn;
      const unsigned int *boundary = tree.boundary(node);
      return node.n_own() + (std::lower_bound(boundary, boundary + node.n_boundary, turn) - boundary);
    }

    /// A front has one more row, for the sums of its columns.
    std::size_t sums_offset(const Node &node)
    {
      return front_size(node) * front_stride(node);
    }

    /// The block is followed by a row of column sums too.
    void add_block(const double *block, const std::size_t block_stride, const std::vector<unsigned int> &places,
                   const Node &node, double *front)
    {
      const std::size_t stride = front_stride(node);
      for (std::size_t i = 0; i <= places.size(); ++i)
      {
        double *row = front + (i < places.size() ? places[i] * stride : sums_offset(node));
        for (std::size_t j = 0; j < places.size(); ++j)
          row[places[j]] += block[i * block_stride + j];
      }
    }

    void add_elements(const ElementSystem &system, const Dissection &tree, const Node &leaf, double *front)
    {
      thread_local std::vector<double> matrix;
      thread_local std::vector<unsigned int> places;
      for (unsigned int k = leaf.first_element; k < leaf.end_element; ++k)
      {
        const unsigned int element = tree.elements[k], n = system.size(element);
        matrix.resize((n + 1) * n);
        places.resize(n);
        system.matrix(element, matrix.data());
        std::fill_n(&matrix[n * n], n, 0.);
        if (system.add_column_sums)
          system.add_column_sums(element, &matrix[n * n]);
        for (unsigned int i = 0; i < n; ++i)
          places[i] = place_in_front(tree, leaf, tree.turn_of_unknown[system.unknowns_of(element)[i]]);
        add_block(matrix.data(), n, places, leaf, front);
      }
    }

    void add_schur_complement(const Dissection &tree, const Node &child, const double *child_front, const Node &node,
                              double *front)
    {
      thread_local std::vector<unsigned int> places;
      places.resize(child.n_boundary);
      for (unsigned int i = 0; i < child.n_boundary; ++i)
        places[i] = place_in_front(tree, node, tree.boundary(child)[i]);
      const std::size_t stride = front_stride(child);
      add_block(child_front + child.n_own() * (stride + 1), stride, places, node, front);
    }
  } // namespace

  struct PanelSolver::Setup
  {
    const ElementSystem &system;
    const Dissection tree;
    std::vector<unsigned int> slot_of_turn;
    std::vector<unsigned char> counted_turns{};

    /// ElementSystem::counted for the unknowns that a node keeps.
    std::vector<unsigned char> counted_in(const Node &node) const
    {
      std::vector<unsigned char> counted(counted_turns.begin() + node.first_turn + node.n_skipped,
                                         counted_turns.begin() + node.end_turn);
      for (unsigned int i = 0; i < node.n_boundary; ++i)
        counted.push_back(counted_turns[tree.boundary(node)[i]]);
      return counted;
    }

    /// The slot that a task uses for the unknown of this turn.
    unsigned int slot(const Task &task, const unsigned int turn) const
    {
      const Node &top = tree.nodes[task.last_node];
      return turn < top.end_turn ? slot_of_turn[turn] : task.first_copy + place_in_front(tree, top, turn) - top.n_own();
    }
  };

  PanelSolver::PanelSolver(const ElementSystem &system, const simd::InstructionSet set)
    : instruction_set(set)
  {
    Setup setup{system, Dissection(system), std::vector<unsigned int>(system.n_unknowns(), invalid_index)};
    root = plan(setup, 0, setup.tree.nodes.size() - 1, 0);

    slots.resize(system.n_unknowns());
    unknown_of_turn.resize(system.n_unknowns());
    for (unsigned int unknown = 0; unknown < slots.size(); ++unknown)
    {
      slots[unknown] = setup.slot_of_turn[setup.tree.turn_of_unknown[unknown]];
      unknown_of_turn[setup.tree.turn_of_unknown[unknown]] = unknown;
    }

    for (const unsigned int unknown : unknown_of_turn)
      setup.counted_turns.push_back(system.counted.empty() || system.counted[unknown]);

    allocate(setup.tree);
    fill_slots(setup, root);
    factor(setup, root.last_node);
  }

  PanelSolver::Task PanelSolver::plan(Setup &setup, const unsigned int first_node, const unsigned int last_node,
                                      const unsigned int depth)
  {
    const Node &top = setup.tree.nodes[last_node];
    Task task;
    task.first_node = first_node;
    task.last_node = last_node;
    if (depth < deepest_task && top.n_elements() >= smallest_shared_node)
    {
      task.children.push_back(plan(setup, first_node, top.children[0], depth + 1));
      task.children.push_back(plan(setup, top.children[0] + 1, top.children[1], depth + 1));
      task.first_node = last_node;
    }

    unsigned int most_own = 0;
    for (unsigned int n = task.first_node; n <= last_node; ++n)
    {
      const Node &node = setup.tree.nodes[n];
      for (unsigned int turn = node.first_turn + node.n_skipped; turn < node.end_turn; ++turn)
        setup.slot_of_turn[turn] = slot_count++;
      most_own = std::max(most_own, node.n_own());
    }
    task.first_copy = slot_count;
    task.first_work = task.first_copy + top.n_boundary + 1;
    slot_count = task.first_work + most_own;
    return task;
  }

  void PanelSolver::allocate(const Dissection &tree)
  {
    panels.resize(tree.nodes.size());
    skipped.resize(tree.nodes.size());

    // The place of each node's slots, forward block, backward block and skipped rows.
    std::vector<std::array<std::size_t, 4>> offsets(panels.size() + 1);
    for (std::size_t n = 0; n < panels.size(); ++n)
    {
      const Node &node = tree.nodes[n];
      const std::size_t s = panels[n].n_own = node.n_own() - node.n_skipped, m = panels[n].n_boundary = node.n_boundary;
      offsets[n + 1] = {offsets[n][0] + padded_rows(std::max<std::size_t>(s + m, 1)),
                        offsets[n][1] + padded_rows(s + m) * s, offsets[n][2] + padded_rows(s) * m,
                        offsets[n][3] + node.n_skipped * (s + m)};
    }

    panel_slots.resize(offsets.back()[0]);
    streamed = Buffer(offsets.back()[1] + offsets.back()[2]);
    skipped_rows = Buffer(offsets.back()[3]);
    for (std::size_t n = 0; n < panels.size(); ++n)
    {
      panels[n].slots = panel_slots.data() + offsets[n][0];
      panels[n].forward = streamed.data() + offsets[n][1];
      panels[n].backward = streamed.data() + streamed.size() - offsets[n + 1][2];
      skipped[n] = {tree.nodes[n].first_turn, tree.nodes[n].n_skipped, skipped_rows.data() + offsets[n][3]};
    }
  }

  void PanelSolver::fill_slots(const Setup &setup, Task &task)
  {
    const Dissection &tree = setup.tree;
    for (unsigned int n = task.first_node; n <= task.last_node; ++n)
    {
      const Node &node = tree.nodes[n];
      const Panel &panel = panels[n];
      std::fill_n(panel.slots, padded_rows(std::max(panel.n_own + panel.n_boundary, 1U)), task.first_work - 1);
      std::copy_n(setup.slot_of_turn.begin() + node.first_turn + node.n_skipped, panel.n_own, panel.slots);
      for (unsigned int i = 0; i < node.n_boundary; ++i)
        panel.slots[panel.n_own + i] = setup.slot(task, tree.boundary(node)[i]);
    }

    for_each_task(task.children.size(),
                  [&](const std::size_t c)
                  {
                    Task &child = task.children[c];
                    const Node &top = tree.nodes[child.last_node];
                    for (unsigned int i = 0; i < top.n_boundary; ++i)
                      child.copied_slots.push_back(setup.slot(task, tree.boundary(top)[i]));
                    fill_slots(setup, child);
                  });
  }

  std::vector<double> PanelSolver::factor(const Setup &setup, const unsigned int n)
  {
    const Dissection &tree = setup.tree;
    const Node &node = tree.nodes[n];
    const std::size_t stride = front_stride(node);

    std::array<std::vector<double>, 2> child_fronts;
    if (!node.is_leaf())
      for_each_task(
        2, [&](const std::size_t c) { child_fronts[c] = factor(setup, node.children[c]); },
        node.n_elements() >= smallest_shared_node / 4);

    std::vector<double> front(sums_offset(node) + stride);
    if (node.is_leaf())
      add_elements(setup.system, tree, node, front.data());
    else
      for (unsigned int c = 0; c < 2; ++c)
        add_schur_complement(tree, tree.nodes[node.children[c]], std::exchange(child_fronts[c], {}).data(), node,
                             front.data());

    const Panel &panel = panels[n];
    const unsigned int kept = panel.n_own + panel.n_boundary;
    eliminate(front.data(), front_size(node), stride, node.n_skipped);
    pass_sums_on(front.data(), front_size(node), stride, node.n_skipped);
    for (std::size_t i = 0; i < node.n_skipped; ++i)
      std::copy_n(&front[i * stride + node.n_skipped], kept, skipped[n].rows + i * kept);

    if (panel.n_own > 0)
    {
      double *rest = &front[node.n_skipped * (stride + 1)];
      eliminate(rest, kept, stride, panel.n_own);
      pass_sums_on(rest, kept, stride, panel.n_own);
      if (setup.system.add_column_sums)
        restore_balance(rest, kept, stride, panel.n_own, setup.counted_in(node).data());
      pack_strips(rest, kept, panel.n_own, stride, panel.n_own, panel.forward);
      pack_strips(rest + panel.n_own, panel.n_own, panel.n_boundary, stride, panel.n_own, panel.backward);
    }
    return front;
  }

  void PanelSolver::solve(double *x, const unsigned int width)
  {
    forward(root, x, width);
    backward(root, x, width);
  }

  void PanelSolver::forward(const Task &task, double *x, const unsigned int width) const
  {
    const auto lanes = [&](const std::size_t index) { return x + index * width; };

    for_each_task(task.children.size(), [&](const std::size_t c) { forward(task.children[c], x, width); });
    std::fill(lanes(task.first_copy), lanes(task.first_work), 0.);
    for (const Task &child : task.children)
      for (std::size_t i = 0; i < child.copied_slots.size(); ++i)
        for (unsigned int lane = 0; lane < width; ++lane)
          lanes(child.copied_slots[i])[lane] += lanes(child.first_copy + i)[lane];
    sweep_forward(instruction_set, &panels[task.first_node], &panels[task.last_node] + 1, x, width,
                  lanes(task.first_work));
  }

  void PanelSolver::backward(const Task &task, double *x, const unsigned int width) const
  {
    const auto lanes = [&](const std::size_t index) { return x + index * width; };

    sweep_backward(instruction_set, &panels[task.first_node], &panels[task.last_node] + 1, x, width);
    for (const Task &child : task.children)
      for (std::size_t i = 0; i < child.copied_slots.size(); ++i)
        for (unsigned int lane = 0; lane < width; ++lane)
          lanes(child.first_copy + i)[lane] = lanes(child.copied_slots[i])[lane];
    for_each_task(task.children.size(), [&](const std::size_t c) { backward(task.children[c], x, width); });
  }

  void PanelSolver::expand(const double *x, const unsigned int stride, std::vector<double> &unknowns) const
  {
    Factorization::expand(x, stride, unknowns);
    for_each_chunk(panels.size(), 1024,
                   [&](const std::size_t begin, const std::size_t end)
                   {
                     for (std::size_t n = begin; n < end; ++n)
                     {
                       const unsigned int kept = panels[n].n_own + panels[n].n_boundary;
                       for (std::size_t i = 0; i < skipped[n].count; ++i)
                       {
                         double sum = 0;
                         for (unsigned int j = 0; j < kept; ++j)
                           sum += skipped[n].rows[i * kept + j] * x[std::size_t(panels[n].slots[j]) * stride];
                         unknowns[unknown_of_turn[skipped[n].first_turn + i]] = sum;
                       }
                     }
                   });
  }
} // namespace ventcel
