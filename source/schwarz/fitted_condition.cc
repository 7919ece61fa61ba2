#include <ventcel/hybrid/hybrid_cells.h>
#include <ventcel/schwarz/fitted_condition.h>

#include <algorithm>
#include <optional>

namespace ventcel
{
  namespace
  {
    using Complex = std::complex<double>;

    /// More save no iterations on random media.
    constexpr unsigned int n_fits = 3;

    // The standard library's guards against overflow would triple the cost of a fit. A CellRow's numbers are scaled.
    double squared(const Complex z)
    {
      return z.real() * z.real() + z.imag() * z.imag();
    }

    Complex inverse(const Complex z)
    {
      return std::conj(z) * (1 / squared(z));
    }

    /// Of either sign.
    Complex square_root(const Complex z)
    {
      const double larger = std::sqrt((std::sqrt(squared(z)) + std::abs(z.real())) / 2);
      const double smaller = larger > 0 ? z.imag() / (2 * larger) : 0;
      return z.real() >= 0 ? Complex(larger, smaller) : Complex(smaller, larger);
    }

    /// Zero, and wave numbers from the interface's length to the face's width: of both signs, and on a surface along
    /// both tangents and both diagonals.
    std::vector<std::array<double, 2>> wave_vectors(const InterfaceModel &model, const InterfaceFace &face)
    {
      std::vector<std::array<double, 2>> vectors = {{0., 0.}};
      const unsigned int n_points = model.n_tangents == 1 ? 8 : 4;
      const std::vector<double> first = frequencies(model.length[0], face.widths[0], n_points);
      const std::vector<double> second =
        model.n_tangents == 1 ? std::vector<double>() : frequencies(model.length[1], face.widths[1], n_points);
      for (const double sign : {1., -1.})
        for (std::size_t k = 0; k < std::max(first.size(), second.size()); ++k)
        {
          const double xi_1 = sign * first[std::min(k, first.size() - 1)];
          vectors.push_back({xi_1, 0});
          if (!second.empty())
          {
            const double xi_2 = sign * second[std::min(k, second.size() - 1)];
            vectors.insert(vectors.end(), {{0, xi_2}, {xi_1, xi_2}, {xi_1, -xi_2}});
          }
        }
      return vectors;
    }

    /// What turns the squared misfit of the condition for side j into the mode's squared convergence factor, as far as
    /// an earlier fit tells.
    double mode_weight(const Mode &mode, const unsigned int j, const std::optional<Transmission> &earlier,
                       const double unit)
    {
      if (!earlier)
        return 1 / squared(unit * (mode.sigma[0] + mode.sigma[1]));
      const unsigned int i = 1 - j;
      const Complex for_j = earlier->alpha[i] + earlier->beta[i] * mode.z[j];
      const Complex for_i = earlier->alpha[j] + earlier->beta[j] * mode.z[i];
      const double other_factor = squared(unit * (for_i - mode.sigma[i])) / squared(unit * (for_i + mode.sigma[j]));
      // No mode may drop out, even where the other condition is exact.
      return (other_factor + 1e-6) / squared(unit * (for_j + mode.sigma[i]));
    }

    /// p and beta for the condition that stands in for side j.
    std::pair<double, double> fit_side(const std::vector<Mode> &modes, const unsigned int j, const double velocity,
                                       const std::optional<Transmission> &earlier)
    {
      // The weighted sums of the normal equations, for the target t. The weights are relative, so any units do.
      const double unit = 1 / std::abs(modes.front().sigma[0] + modes.front().sigma[1]);
      double sum = 0, sum_z = 0, sum_zz = 0, sum_t = 0, sum_zt = 0, least_tt = HUGE_VAL;
      for (const Mode &mode : modes)
      {
        const double weight = mode_weight(mode, j, earlier, unit);
        const Complex z = mode.z[j], t = mode.sigma[j] + velocity / 2;
        sum += weight;
        sum_z += weight * z.real();
        sum_zz += weight * squared(z);
        sum_t += weight * t.real();
        sum_zt += weight * (z.real() * t.real() + z.imag() * t.imag());
        least_tt = std::min(least_tt, squared(t));
      }

      const double variance = sum_zz - sum_z * sum_z / sum;
      const double beta = variance > 1e-12 * sum_zz ? std::max((sum_zt - sum_z * sum_t / sum) / variance, 0.) : 0;
      const double p = (sum_t - beta * sum_z) / sum, least_p = 0.1 * std::sqrt(least_tt);
      if (p >= least_p)
        return {p, beta};
      return {least_p, sum_zz > 0 ? std::max((sum_zt - least_p * sum_z) / sum_zz, 0.) : 0};
    }
  } // namespace

  CellRow::CellRow(const InterfaceSide &side, const double width, const Discretization &scheme)
    : scale(side.normal_diffusion / width + std::abs(side.normal_velocity))
    , width_over_scale(width / scale)
    , velocity(side.normal_velocity / scale)
  {
    // Without diffusion, the impedances of two centered rows would add up to zero.
    const double least_conductance = scheme.advection == Advection::centered ? 1e-6 : 0;
    const double conductance = std::max(side.normal_diffusion / width / scale, least_conductance);
    const double diagonal = (scheme.lumping ? 2 : 4) * conductance, coupling = scheme.lumping ? 0 : 2 * conductance;
    std::array<double, 2> g{}, m{};
    for (unsigned int face = 0; face < 2; ++face)
    {
      const double flow = face == 0 ? velocity : -velocity;
      const double upwinded = upwinding(scheme.advection, flow, diagonal);
      g[face] = diagonal + coupling + upwinded;
      m[face] = diagonal + (upwinded - flow);
    }
    sum_g = g[0] + g[1];
    sum_gr = g[0] * (m[0] + coupling) + g[1] * (m[1] + coupling);
    difference_gr = g[0] * (m[0] + coupling) - g[1] * (m[1] + coupling);
    trace_m = m[0] + m[1];
    determinant_m = m[0] * m[1] - coupling * coupling;
  }

  Complex CellRow::impedance(const Complex z) const
  {
    // K = M - g r^T / (h z + sum of g), and sigma^2 - (K_00 - K_11) sigma - det K = 0. These forms of its
    // coefficients do not cancel for small z.
    const Complex hz = width_over_scale * z, pivot = inverse(hz + sum_g), stored = hz * pivot;
    const Complex difference = difference_gr / sum_g * stored - velocity, determinant = determinant_m * stored;
    const Complex trace = trace_m - sum_gr * pivot;

    // K_11 + sigma = (trace + root) / 2 is to be the larger of the two.
    Complex root = square_root(difference * difference + 4. * determinant);
    if (trace.real() * root.real() + trace.imag() * root.imag() < 0)
      root = -root;
    const bool cancels = squared(difference + root) < squared(difference - root);
    return scale * (cancels ? 2. * determinant * inverse(root - difference) : (difference + root) / 2.);
  }

  std::vector<Mode> face_modes(const InterfaceModel &model, const InterfaceFace &face, const Discretization &scheme)
  {
    const std::array rows = {CellRow(face.sides[0], face.depths[0], scheme),
                             CellRow(face.sides[1], face.depths[1], scheme)};
    const std::vector<double> omegas = frequencies(model.window, model.larger_step, model.n_tangents == 1 ? 8 : 4);
    const std::vector<std::array<double, 2>> vectors = wave_vectors(model, face);

    std::vector<Mode> modes;
    modes.reserve(omegas.size() * vectors.size());
    for (const double omega : omegas)
      for (const std::array<double, 2> &xi : vectors)
      {
        Mode &mode = modes.emplace_back(Mode{omega, xi, {}, {}});
        for (unsigned int j = 0; j < 2; ++j)
        {
          const InterfaceSide &side = face.sides[j];
          const Complex steady = symbol(side, 0, xi), z = steady + Complex(0, side.capacity * omega);
          mode.z[j] = has_equal_steps(model) ? z : steady;
          mode.sigma[j] = rows[j].impedance(z + side.normal_diffusion / face.extent / face.extent);
        }
      }
    return modes;
  }

  Transmission fit_transmission(const InterfaceFace &face, const std::vector<Mode> &modes)
  {
    std::optional<Transmission> earlier;
    Transmission transmission;
    for (unsigned int n = 0; n < n_fits; ++n)
    {
      for (unsigned int j = 0; j < 2; ++j)
      {
        const double velocity = face.sides[j].normal_velocity;
        const auto [p, beta] = fit_side(modes, j, velocity, earlier);
        transmission.alpha[1 - j] = p - velocity / 2;
        transmission.beta[1 - j] = beta;
      }
      earlier = transmission;
    }
    return transmission;
  }
} // namespace ventcel
