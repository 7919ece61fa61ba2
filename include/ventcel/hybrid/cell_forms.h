#pragma once

#include <ventcel/hybrid/hybrid_cells.h>
#include <ventcel/hybrid/stepper.h>

namespace ventcel
{
  /// Linear functions of single cells' unknowns, such as fluxes and point values, read from a running solution.
  class CellForms
  {
  public:
    CellForms(const HybridCells &cells, const Stepper &solution)
      : mesh(&cells)
      , stepper(&solution)
    {
    }

    /// None of the cell's unknowns may be auxiliary.
    void add(const unsigned int cell, const CellForm &form)
    {
      for (unsigned int i = 0; i < form.size(); ++i)
        terms.push_back({stepper->slot(mesh->unknown_at(cell, i)), form[i]});
      first_terms.push_back(terms.size());
    }

    /// A form for each mode of each face.
    void add_fluxes(const std::vector<CellFace> &faces)
    {
      for (const CellFace &face : faces)
        for (unsigned int mode = 0; mode < mesh->modes.face; ++mode)
          add(face.cell, mesh->flux_form(face, mode));
    }

    /// Adds the value of a form in each of `width` lanes to `values`.
    void evaluate(const std::size_t form, const unsigned int width, double *values) const
    {
      for (std::size_t k = first_terms[form]; k < first_terms[form + 1]; ++k)
      {
        const double *x = stepper->lanes(terms[k].slot);
        for (unsigned int lane = 0; lane < width; ++lane)
          values[lane] += terms[k].coefficient * x[lane];
      }
    }

    /// The value of a form in one lane, and the sum of the magnitudes of its terms.
    std::pair<double, double> value_and_bound(const std::size_t form, const unsigned int lane) const
    {
      double value = 0, bound = 0;
      for (std::size_t k = first_terms[form]; k < first_terms[form + 1]; ++k)
      {
        const double term = terms[k].coefficient * stepper->lanes(terms[k].slot)[lane];
        value += term;
        bound += std::abs(term);
      }
      return {value, bound};
    }

    /// The sum of all the forms in one lane.
    double sum(const unsigned int lane) const
    {
      double total = 0;
      for (const Term &term : terms)
        total += term.coefficient * stepper->lanes(term.slot)[lane];
      return total;
    }

  private:
    struct Term
    {
      unsigned int slot;
      double coefficient;
    };

    const HybridCells *mesh;
    const Stepper *stepper;
    std::vector<Term> terms;
    std::vector<std::size_t> first_terms = {0}; ///< of each form
  };
} // namespace ventcel
