#include <ventcel/base/input_error.h>
#include <ventcel/base/parallel.h>
#include <ventcel/model/transmissions.h>
#include <ventcel/schwarz/fourier_analysis.h>

#include <algorithm>
#include <map>

namespace ventcel
{
  namespace
  {
    /// A model's numbers to about seven digits, so that round-off does not tell two models apart.
    std::vector<double> signature(const InterfaceModel &model)
    {
      std::vector<double> numbers = {model.window,     model.step,       model.length[0],        model.length[1],
                                     model.spacing[0], model.spacing[1], double(model.fixed_rim)};
      for (const InterfaceSide &side : model.sides)
        numbers.insert(numbers.end(),
                       {side.capacity, side.decay_rate, side.normal_velocity, side.normal_diffusion,
                        side.tangential_velocity[0], side.tangential_velocity[1], side.tangential_diffusion[0][0],
                        side.tangential_diffusion[0][1], side.tangential_diffusion[1][1]});
      for (double &number : numbers)
      {
        int exponent = 0;
        const double digits = static_cast<float>(std::frexp(number, &exponent));
        number = std::ldexp(digits, exponent);
      }
      return numbers;
    }

    /// p, q and the convergence factor.
    std::array<double, 3> search(const InterfaceModel &model, const SchwarzSettings &settings)
    {
      const auto parameters =
        settings.parameters ? *settings.parameters : optimized_parameters(model, settings.transmission);
      return {parameters[0], parameters[1],
              convergence_factor(model, family_member(model, settings.transmission, parameters))};
    }
  } // namespace

  void require_usable(const Transmission &transmission, const std::string &alpha_key, const std::string &beta_key)
  {
    for (unsigned int side = 0; side < 2; ++side)
    {
      if (!std::isfinite(transmission.alpha[side]))
        throw InputError(alpha_key, "alpha must be finite");
      if (!std::isfinite(transmission.beta[side]) || transmission.beta[side] < 0)
        throw InputError(beta_key, "beta must be finite, and zero or positive");
    }
  }

  bool goes_face_by_face(const SchwarzSettings &settings)
  {
    return settings.custom_face_transmission ||
           (settings.transmission == TransmissionKind::fitted_ventcel && !settings.custom_transmission);
  }

  void check_schwarz_settings(const SchwarzSettings &settings)
  {
    if (!(settings.tolerance > 0))
      throw InputError("Schwarz/Tolerance", "expected a positive number");
    if (settings.custom_transmission && settings.custom_face_transmission)
      throw InputError("Schwarz/Transmission", "set custom_transmission or custom_face_transmission, not both");
    if (settings.custom_transmission || settings.custom_face_transmission)
      return;
    if (settings.transmission == TransmissionKind::manual)
    {
      require_usable(settings.manual, "Schwarz/Alpha", "Schwarz/Beta");
      if (!(settings.manual.alpha[0] + settings.manual.alpha[1] > 0))
        throw InputError("Schwarz/Alpha", "the sum of the two values must be positive");
    }
    else if (settings.parameters && settings.transmission == TransmissionKind::fitted_ventcel)
      throw InputError("Schwarz/Parameters",
                       "Transmission = fitted ventcel has no parameters. Remove them, or choose weighted ventcel.");
    else if (settings.parameters && !((*settings.parameters)[0] > 0 && (*settings.parameters)[1] >= 0))
      throw InputError("Schwarz/Parameters", "expected p > 0 and q >= 0");
  }

  void choose_transmissions(std::vector<InterfaceResult> &interfaces, const SchwarzSettings &settings,
                            const Communicator &communicator)
  {
    if (settings.custom_transmission || settings.transmission == TransmissionKind::manual)
    {
      for (InterfaceResult &interface : interfaces)
      {
        interface.transmission =
          settings.custom_transmission ? settings.custom_transmission(interface.model) : settings.manual;
        require_usable(interface.transmission, "Schwarz/Transmission", "Schwarz/Transmission");
        interface.convergence_factor = convergence_factor(interface.model, interface.transmission);
      }
      return;
    }

    std::map<std::vector<double>, std::size_t> numbers;
    std::vector<const InterfaceModel *> distinct;
    for (const InterfaceResult &interface : interfaces)
      if (numbers.try_emplace(signature(interface.model), distinct.size()).second)
        distinct.push_back(&interface.model);

    std::vector<double> found(3 * distinct.size());
    for_each_task(distinct.size(),
                  [&](const std::size_t i)
                  {
                    if (i % communicator.size() == communicator.rank())
                      std::copy_n(search(*distinct[i], settings).begin(), 3, &found[3 * i]);
                  });
    communicator.sum(found);

    for (InterfaceResult &interface : interfaces)
    {
      const double *result = &found[3 * numbers[signature(interface.model)]];
      interface.parameters = {result[0], result[1]};
      interface.transmission = family_member(interface.model, settings.transmission, *interface.parameters);
      interface.convergence_factor = result[2];
    }
  }
} // namespace ventcel
