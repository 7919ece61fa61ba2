#pragma once

#include <ventcel/layout/plan.h>
#include <ventcel/program/program.h>

namespace ventcel
{
  /// What the samples of a case have in common, because no key of it uses a constant that they change.
  struct SampleSharing
  {
    SampleSharing(const input::Document &document, const std::vector<std::string> &changed_constants);

    bool data = true, mesh = true, flow = true, output_times = true;
  };

  /// Solves one sample after another, and keeps what they share. Each thread has its own.
  template <int dim>
  class SampleSolver
  {
  public:
    /// It changes the constants of `case_file`. The extension must outlive this object.
    SampleSolver(CaseFile case_file, const Extension<dim> &its_extension, SampleSharing shared);
    ~SampleSolver();

    /// The names in a sample's results, with no values, and its memory in bytes. `constants` are as in "a = 1, b = 2".
    /// It solves no more than a flow. Both throw InputError with the place in the case file.
    std::pair<Results, double> outline(const std::string &constants, Purpose purpose);

    Results solve(const std::string &constants);

  private:
    /// Calls `use(setup, site, media, plan)`.
    template <typename Use>
    auto with_site(const std::string &constants, Purpose purpose, const Use &use);

    CaseFile file;
    const Extension<dim> &extension;
    const SampleSharing sharing;
    std::string given_constants;

    std::unique_ptr<dealii::Triangulation<dim, dim>> triangulation;
    std::shared_ptr<const Site<dim>> first_site; ///< which lends its flow
  };
} // namespace ventcel
