#pragma once

#include <ventcel/algebra/dissection.h>
#include <ventcel/algebra/factorization.h>
#include <ventcel/algebra/panel_kernels.h>
#include <ventcel/base/memory.h>

namespace ventcel
{
  /// A multifrontal solver on the tree of a Dissection. Each node keeps dense blocks, stored in the order in which a
  /// solve reads them, so that the solve is one stream of small dense products.
  class PanelSolver : public Factorization
  {
  public:
    explicit PanelSolver(const ElementSystem &system, simd::InstructionSet set = simd::best());

    void solve(double *x, unsigned int width) override;
    void expand(const double *x, unsigned int stride, std::vector<double> &unknowns) const override;

    /// The bytes of factors that one solve reads.
    std::size_t streamed_bytes() const { return streamed.size() * sizeof(double); }

  private:
    /// The work of one thread: a subtree, or one node above two tasks. It has a private copy of its boundary's
    /// slots, so that tasks never write to the same place. Tasks do not depend on the number of threads, and so
    /// neither does the result.
    struct Task
    {
      unsigned int first_node = 0;
      unsigned int last_node = 0;
      std::vector<Task> children;
      unsigned int first_copy = 0;            ///< slot
      std::vector<unsigned int> copied_slots; ///< among the parent task's
      unsigned int first_work = 0;            ///< slot; the spare one is just before it
    };

    /// What only the constructor needs.
    struct Setup;

    Task plan(Setup &setup, unsigned int first_node, unsigned int last_node, unsigned int depth);
    void allocate(const Dissection &tree);
    void fill_slots(const Setup &setup, Task &task);
    std::vector<double> factor(const Setup &setup, unsigned int node);

    void forward(const Task &task, double *x, unsigned int width) const;
    void backward(const Task &task, double *x, unsigned int width) const;

    /// The unknowns that a leaf skips, as products of its front's other values.
    struct Skipped
    {
      unsigned int first_turn = 0;
      unsigned int count = 0;
      double *rows = nullptr;
    };

    simd::InstructionSet instruction_set;
    Task root;
    std::vector<Panel> panels;    ///< for each node
    std::vector<Skipped> skipped; ///< for each node
    std::vector<unsigned int> unknown_of_turn;
    std::vector<unsigned int> panel_slots;
    Buffer streamed;
    Buffer skipped_rows;
  };
} // namespace ventcel
