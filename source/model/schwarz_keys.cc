#include <ventcel/model/parts.h>
#include <ventcel/model/transmissions.h>

namespace ventcel
{
  using namespace input;

  namespace
  {
    std::array<double, 2> one_for_each_side(const Value &value)
    {
      const std::vector<double> numbers = value.reals(Sign::not_negative);
      if (numbers.size() > 2)
        throw InputError("expected one number, or two (one for each side of an interface).");
      return {numbers.front(), numbers.back()};
    }

    std::array<double, 2> p_and_q(const Value &value)
    {
      const std::vector<double> numbers = value.reals(Sign::not_negative, 2);
      if (numbers.size() != 2 || numbers[0] == 0)
        throw InputError("expected two numbers, p and q, with p positive.");
      return {numbers[0], numbers[1]};
    }

    double relative_tolerance(const Value &value)
    {
      const double number = value.real(Sign::positive);
      if (number >= 1)
        throw InputError("expected a number below 1, because it is relative to the first residual.");
      return number;
    }

    void doubt_idle_parameters(const SchwarzSettings &schwarz, const Doubt &doubt)
    {
      const auto &[alpha, beta] = schwarz.manual;
      if (schwarz.transmission == TransmissionKind::manual)
      {
        if (alpha[0] == 0 || alpha[1] == 0)
          doubt(InputError("Schwarz/Alpha", "Transmission = manual needs a positive Alpha on both sides."));
        if (schwarz.parameters)
          doubt(InputError("Schwarz/Parameters", "Transmission = manual takes Alpha and Beta instead."));
        return;
      }

      const std::string needs_manual = "this has no effect unless Transmission = manual. Remove it, or leave it empty.";
      if (alpha != Transmission().alpha)
        doubt(InputError("Schwarz/Alpha", needs_manual));
      if (beta != Transmission().beta)
        doubt(InputError("Schwarz/Beta", needs_manual));
      if (schwarz.transmission == TransmissionKind::two_sided_robin && schwarz.parameters &&
          (*schwarz.parameters)[1] == 0)
        doubt(InputError("Schwarz/Parameters", "two-sided robin needs a positive q."));
    }
  } // namespace

  void schwarz_keys(const Keys &keys, SchwarzSettings &settings)
  {
    Keys section = keys.section("Schwarz", "The iteration that couples the subdomains.");
    section
      .add_choice(
        "Transmission", settings.transmission,
        {{"fitted ventcel", TransmissionKind::fitted_ventcel},
         {"weighted ventcel", TransmissionKind::weighted_ventcel},
         {"one-sided ventcel", TransmissionKind::one_sided_ventcel},
         {"two-sided robin", TransmissionKind::two_sided_robin},
         {"manual", TransmissionKind::manual}},
        "`fitted ventcel`, with alpha and beta fitted to the neighbour at each face; the paper's "
        "`weighted ventcel`, `one-sided ventcel` or `two-sided robin`, each optimized for every interface; or "
        "`manual`, with `Alpha` and `Beta`. With `Parameters`, the default is `weighted ventcel`.")
      .formerly("weighted ventcel")
      .default_with("Schwarz/Parameters", "weighted ventcel");
    section
      .add("Alpha", "0", settings.manual.alpha, one_for_each_side,
           "For `manual`: alpha_12, alpha_21 [L/T], where 1 is the subdomain with the lower number. Both must be "
           "positive. One number serves for both.")
      .belongs_to("Schwarz/Transmission", {"manual"});
    section
      .add("Beta", "0", settings.manual.beta, one_for_each_side,
           "For `manual`: beta_12, beta_21 [L]. Zero gives a Robin condition.")
      .belongs_to("Schwarz/Transmission", {"manual"});
    section
      .add("Parameters", "", settings.parameters, p_and_q,
           "The two parameters `p, q` of one of the paper's conditions, in place of the optimized ones.")
      .belongs_to("Schwarz/Transmission", {"weighted ventcel", "one-sided ventcel", "two-sided robin"});
    section.add_choice(
      "Iteration", settings.iteration,
      {{"automatic", Iteration::automatic},
       {"jacobi", Iteration::jacobi},
       {"gauss-seidel", Iteration::gauss_seidel},
       {"gmres", Iteration::gmres}},
      "`jacobi`, `gauss-seidel` or `gmres`. `automatic` starts with Gauss-Seidel, and turns to GMRES if that "
      "is slow.");
    section.add("Tolerance", "1e-6", settings.tolerance, relative_tolerance,
                "The residual on the interfaces to reach, relative to the first.");
    section.add("Maximum iterations", "200", settings.maximum_iterations, count(1, 1'000'000),
                "The most rounds of subdomain solves in one window.");
    section.add_choice("Initial guess", settings.initial_guess,
                       {{"zero", InitialGuess::zero}, {"random", InitialGuess::random}},
                       "The first interface data: `zero`, or `random`, which is uniform in [-1, 1] and seeded.");
  }

  void check_schwarz(const SchwarzSettings &settings, const Doubt &doubt)
  {
    if (!settings.custom_transmission)
      doubt_idle_parameters(settings, doubt);
    check_schwarz_settings(settings);
  }
} // namespace ventcel
