#include <ventcel/base/limits.h>
#include <ventcel/model/field_values.h>
#include <ventcel/model/parts.h>

namespace ventcel
{
  using namespace input;

  template <int dim>
  void reference_keys(const Keys &keys, Problem<dim> &problem, Settings &settings)
  {
    Keys section = keys.section("Reference", "What the errors at the end time are measured against.");
    section
      .add("Concentration", "", problem.exact_concentration, transient_field<dim>,
           "The exact c [M/L^3]: a formula that may use t.")
      .belongs_to("Reference/Single domain steps", {""});
    section
      .add("Flux", "", problem.exact_flux, vector_field<dim, TimeDependence::transient>,
           "The exact total flux u c - D grad c [M/(L^2 T)]: dim formulas that may use t, with `;` between them.")
      .belongs_to("Reference/Single domain steps", {""});
    section
      .add("Single domain steps", "", settings.single_domain_steps, counts(';', limits::steps),
           "In place of the formulas: one domain on the same mesh, with these steps in a period. Put `;` between "
           "periods.")
      .belongs_to("Reference/Concentration", {""})
      .belongs_to("Reference/Flux", {""});
  }

  template <int dim>
  void check_reference(const Problem<dim> &problem, const Settings &settings, const Doubt &doubt)
  {
    if (!settings.single_domain_steps.empty() && (problem.exact_concentration || problem.exact_flux))
      doubt(InputError("Reference/Single domain steps",
                       "a case has one reference. Remove this key, or Reference/Concentration and Reference/Flux."));
  }

  template void reference_keys(const Keys &, Problem<2> &, Settings &);
  template void reference_keys(const Keys &, Problem<3> &, Settings &);
  template void check_reference(const Problem<2> &, const Settings &, const Doubt &);
  template void check_reference(const Problem<3> &, const Settings &, const Doubt &);
} // namespace ventcel
