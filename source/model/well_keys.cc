#include <ventcel/model/field_values.h>
#include <ventcel/model/parts.h>

namespace ventcel
{
  using namespace input;

  namespace
  {
    std::array<double, 2> two_coordinates(const Value &value)
    {
      const std::vector<double> numbers = value.point(2);
      return {numbers[0], numbers[1]};
    }

    template <int dim>
    void keys_of_one_well(Keys &section, Well<dim> &well)
    {
      section.add("Position", "", well.position, two_coordinates, "`x, y` [L].").required().such_as("0.5, 0.5");
      section.add("Screen", "", well.screen, two_coordinates,
                  "`z1, z2` [L], in three dimensions. The default is the whole height.");
      section
        .add("Rate", "", well.rate, period_field<dim>,
             "The water that it injects [L^3/T, or per thickness in two dimensions]; negative to pump. A formula or a "
             "table, like `Water source`.")
        .required()
        .such_as("-1");
      section.add("Value", "0", well.value, transient_field<dim>,
                  "The concentration of injected water [M/L^3]: a formula that may use t. Pumped water has that of its "
                  "cell.");
      section.add("Factor", "1", well.factor, &Value::time_factor,
                  "Multiplies `Value`: a formula in t or a table, like `Source factor`.");
      section
        .add_choice("Balance", well.must_balance, {{"checked", true}, {"unchecked", false}},
                    "`checked`: a given `Velocity` must carry the well's water, to within 5% of what passes its cell. "
                    "`unchecked`: solute then gathers or thins out there.")
        .formerly("unchecked");
    }
  } // namespace

  template <int dim>
  void well_keys(const Keys &keys, std::vector<Well<dim>> &wells)
  {
    keys.named_sections("Well", Naming::required,
                        "A well at a point, or along z in three dimensions. The cells that it meets share its rate by "
                        "their horizontal conductivity times their screened length.",
                        wells, keys_of_one_well<dim>);
  }

  template void well_keys(const Keys &, std::vector<Well<2>> &);
  template void well_keys(const Keys &, std::vector<Well<3>> &);
} // namespace ventcel
