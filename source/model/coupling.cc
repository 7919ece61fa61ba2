#include <ventcel/base/parallel.h>
#include <ventcel/model/coupling.h>
#include <ventcel/model/transmissions.h>
#include <ventcel/schwarz/fitted_condition.h>

#include <algorithm>

namespace ventcel
{
  namespace
  {
    struct FaceChoice
    {
      Transmission fitted;
      Transmission imposed;
      double factor = 0; ///< the largest rho, where the face has conditions of its own
    };

    std::vector<FaceChoice> fit_faces(const InterfaceModel &model, const std::vector<InterfaceFace> &faces,
                                      const Settings &settings, const bool as_robin)
    {
      std::vector<FaceChoice> choices(faces.size());
      const auto choose = [&](const std::size_t f)
      {
        std::vector<Mode> modes = face_modes(model, faces[f], settings.discretization);
        for (std::size_t m = 0; m < modes.size() && as_robin; ++m)
          modes[m].z = {};
        FaceChoice &choice = choices[f];
        choice.imposed = choice.fitted = fit_transmission(faces[f], modes);
        if (const auto &custom = settings.schwarz.custom_face_transmission)
        {
          choice.imposed = custom(model, faces[f], choice.fitted);
          require_usable(choice.imposed, "Schwarz/Transmission", "Schwarz/Transmission");
        }
        choice.factor = largest_factor(modes, choice.imposed);
      };
      for_each_task(faces.size(), choose, faces.size() > 64 && !settings.schwarz.custom_face_transmission);
      return choices;
    }

    /// On a surface, beta adds a quarter to the factors and to each solve. Step by step and with equal steps, where the
    /// solution does not depend on it, it is left out if it could hardly save a round.
    std::vector<FaceChoice> fit_faces(const InterfaceModel &model, const std::vector<InterfaceFace> &faces,
                                      const Settings &settings)
    {
      if (model.is_stepwise && model.n_tangents == 2 && model.step == model.larger_step &&
          !settings.schwarz.custom_face_transmission)
      {
        constexpr double small_factor = 0.4;
        std::vector<FaceChoice> robin = fit_faces(model, faces, settings, true);
        double sum = 0;
        for (const FaceChoice &choice : robin)
          sum += choice.factor;
        if (sum < small_factor * double(robin.size()))
          return robin;
      }
      return fit_faces(model, faces, settings, false);
    }

    /// The weighted condition follows the velocity face by face. The others are the same on all faces.
    Transmission on_face(const InterfaceResult &interface, const InterfaceFace &face, const SchwarzSettings &settings)
    {
      if (!interface.parameters || settings.transmission != TransmissionKind::weighted_ventcel)
        return interface.transmission;
      Transmission result = interface.transmission;
      for (unsigned int side = 0; side < 2; ++side)
        result.alpha[side] = (*interface.parameters)[0] - face.sides[1 - side].normal_velocity / 2;
      return result;
    }

    Transmission mean_transmission(const std::vector<FaceChoice> &choices, const std::vector<InterfaceFace> &faces)
    {
      double total_area = 0;
      for (const InterfaceFace &face : faces)
        total_area += face.area;
      Transmission mean;
      for (std::size_t f = 0; f < faces.size(); ++f)
        for (unsigned int side = 0; side < 2; ++side)
        {
          mean.alpha[side] += faces[f].area / total_area * choices[f].imposed.alpha[side];
          mean.beta[side] += faces[f].area / total_area * choices[f].imposed.beta[side];
        }
      return mean;
    }

    /// An error e in c leaves a residual of about (alpha_12 + alpha_21) e. An alpha that is far too large leaves no
    /// more than the cells themselves answer, which is what the fitted one measures.
    double impedance(const FaceChoice &choice, const InterfaceFace &face)
    {
      const double fitted = choice.fitted.alpha[0] + choice.fitted.alpha[1] +
                            (face.sides[0].normal_velocity + face.sides[1].normal_velocity) / 2;
      const double imposed = choice.imposed.alpha[0] + choice.imposed.alpha[1];
      return imposed > 0 ? std::min(imposed, fitted) : fitted;
    }

    std::vector<FactorSample> sample_factors(const std::vector<Mode> &modes, const Transmission &transmission)
    {
      std::vector<FactorSample> samples;
      samples.reserve(modes.size());
      for (const Mode &mode : modes)
        samples.push_back({mode.omega, mode.xi, std::sqrt(mode.squared_factor(transmission))});
      return samples;
    }
  } // namespace

  Coupling::Coupling(const std::vector<InterfaceModel> &models, const std::vector<std::vector<InterfaceFace>> &faces,
                     const Settings &settings, const Communicator &communicator)
    : results(models.size())
    , conditions(models.size())
    , factors(models.size())
  {
    const bool by_face = goes_face_by_face(settings.schwarz);
    for (std::size_t i = 0; i < models.size(); ++i)
      results[i].model = models[i];
    if (!by_face)
      choose_transmissions(results, settings.schwarz, communicator);

    const auto complete = [&](const std::size_t i)
    {
      std::vector<FaceChoice> choices = fit_faces(models[i], faces[i], settings);
      const std::size_t worst =
        std::max_element(choices.begin(), choices.end(),
                         [](const FaceChoice &a, const FaceChoice &b) { return a.factor < b.factor; }) -
        choices.begin();
      if (by_face)
      {
        results[i].transmission = mean_transmission(choices, faces[i]);
        results[i].convergence_factor = choices[worst].factor;
      }
      else
        for (std::size_t f = 0; f < choices.size(); ++f)
          choices[f].imposed = on_face(results[i], faces[i][f], settings.schwarz);

      for (unsigned int side = 0; side < 2; ++side)
      {
        Condition &condition = conditions[i].imposed_by[side];
        condition.has_time_derivative = !by_face || has_time_derivative(models[i]);
        condition.is_fitted = by_face;
        for (const FaceChoice &choice : choices)
        {
          condition.alpha.push_back(choice.imposed.alpha[side]);
          condition.beta.push_back(choice.imposed.beta[side]);
        }
      }
      for (std::size_t f = 0; f < choices.size(); ++f)
        conditions[i].impedances.push_back(impedance(choices[f], faces[i][f]));

      if (settings.study.convergence_factors)
        factors[i] = by_face ? sample_factors(face_modes(models[i], faces[i][worst], settings.discretization),
                                              choices[worst].imposed)
                             : sample_factors(reported_modes(models[i]), results[i].transmission);
    };
    for_each_task(models.size(), complete, !settings.schwarz.custom_face_transmission);
  }
} // namespace ventcel
