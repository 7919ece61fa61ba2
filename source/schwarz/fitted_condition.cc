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

    /// Zero, and wave numbers from the interface's length to that of the face's last mode: of both signs, and on a
    /// surface along both tangents and both diagonals.
    std::vector<std::array<double, 2>> wave_vectors(const InterfaceModel &model, const InterfaceFace &face,
                                                    const unsigned int degree)
    {
      std::vector<std::array<double, 2>> vectors = {{0., 0.}};
      const unsigned int n_points = model.n_tangents == 1 ? 8 : 4;
      const std::vector<double> first = frequencies(model.length[0], face.widths[0] / (degree + 1), n_points);
      const std::vector<double> second = model.n_tangents == 1
                                           ? std::vector<double>()
                                           : frequencies(model.length[1], face.widths[1] / (degree + 1), n_points);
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

    /// What a fracture takes up through one wall, per lambda there: half of its own equation, behind the wall's
    /// resistance.
    Complex fracture_impedance(const InterfaceSide &side, const double aperture, const Complex z)
    {
      const double wall = 2 * side.normal_diffusion / aperture, inflow = std::max(-side.normal_velocity, 0.);
      const Complex own = aperture / 2 * z;
      return (wall + inflow) * (own + inflow) / (own + wall + std::abs(side.normal_velocity));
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
    const double conductance = side.normal_diffusion / width / scale;
    const unsigned int degree = scheme.degree.value_or(0);
    if (scheme.element == ElementKind::polynomial || scheme.element == ElementKind::custom || degree > 0)
      set_polynomial(conductance, degree);
    else
      set_mimetic(conductance, scheme);
  }

  /// phi = B (c - lambda) + U lambda + m (c - lambda), with B = d / h [4 2; 2 4], or 2 d / h I with lumping.
  void CellRow::set_mimetic(double conductance, const Discretization &scheme)
  {
    // Without diffusion, the impedances of two centered rows would add up to zero.
    conductance = std::max(conductance, scheme.advection == Advection::centered ? 1e-6 : 0);
    const double diagonal = (scheme.lumping ? 2 : 4) * conductance, coupling = scheme.lumping ? 0 : 2 * conductance;
    for (unsigned int face = 1; face <= 2; ++face)
    {
      const double flow = face == 1 ? velocity : -velocity;
      const double upwinded = upwinding(scheme.advection, flow, diagonal);
      matrix[face][0] = -(diagonal + coupling + upwinded);
      matrix[face][face] = diagonal + (upwinded - flow);
      matrix[face][3 - face] = coupling;
      for (unsigned int j = 0; j < 3; ++j)
        matrix[0][j] -= matrix[face][j];
    }
  }

  /// On Legendre's polynomials p_i, with mean square 1. The first face is at the left.
  void CellRow::set_polynomial(const double conductance, const unsigned int degree)
  {
    using Form = std::array<double, most_unknowns>;
    const unsigned int n = n_modes = degree + 2;
    const auto at_face = [](const unsigned int face, const unsigned int i)
    { return (face == 0 && i % 2 == 1 ? -1 : 1) * std::sqrt(2 * i + 1.); };
    const auto slope = [&](const unsigned int i, const unsigned int j)
    { return i > j && (i - j) % 2 == 1 ? 2 * at_face(1, i) * at_face(1, j) : 0; }; // (p_i', p_j)
    const auto add_product = [&](const double factor, const Form &test, const Form &trial)
    {
      for (unsigned int i = 0; i < n + 2; ++i)
        for (unsigned int j = 0; j < n + 2; ++j)
          matrix[i][j] += factor * test[i] * trial[j];
    };

    for (unsigned int i = 0; i < n; ++i)
    {
      Form gradient{};
      for (unsigned int j = 0; j < n; ++j)
      {
        gradient[j] = -slope(i, j);
        matrix[i][j] += velocity * (slope(i, j) - slope(j, i)) / 2;
      }
      gradient[n] = -at_face(0, i);
      gradient[n + 1] = at_face(1, i);
      add_product(i <= degree ? conductance : 0, gradient, gradient);
    }
    for (unsigned int face = 0; face < 2; ++face)
    {
      Form trace{};
      for (unsigned int i = 0; i < n; ++i)
        trace[i] = at_face(face, i);
      Form jump = trace;
      jump[n + face] = -1;
      const double flow = face == 0 ? velocity : -velocity;
      add_product(flow / 2, trace, trace);
      add_product(-flow, trace, jump);
      add_product(2 * (degree + 1) * conductance + std::max(flow, 0.), jump, jump);
      matrix[n + face][n + face] -= flow;
    }
  }

  Complex CellRow::impedance(const Complex z) const
  {
    // The mean is eliminated last, so that its row then gives what each multiplier stores.
    const Complex hz = width_over_scale * z;
    const unsigned int n = n_modes;
    std::array<std::array<Complex, most_unknowns>, most_unknowns> a;
    for (unsigned int i = 0; i < n + 2; ++i)
      for (unsigned int j = 0; j < n + 2; ++j)
        a[i][j] = matrix[i][j] + (i == j && i < n ? hz : 0.);
    for (unsigned int p = n; p-- > 0;)
    {
      const Complex pivot = inverse(a[p][p]);
      const auto next = [&](const unsigned int i) { return i == p ? n : i; };
      for (unsigned int j = next(0); j < n + 2; j = next(j + 1))
      {
        a[p][j] *= pivot;
        for (unsigned int i = next(0); i < n + 2; i = next(i + 1))
          a[i][j] -= a[i][p] * a[p][j];
      }
    }

    // sigma^2 - (K_00 - K_11) sigma - det K = 0. These forms do not cancel for small z. They come from the sums of K's
    // columns, which are h z c, and from that of its first row, which is -a without storage.
    const Complex difference = hz * (a[0][n + 1] - a[n][0] * inverse(a[0][0])) - velocity,
                  trace = a[n][n] + a[n + 1][n + 1];
    const Complex determinant = hz * (a[0][n + 1] * a[n + 1][n] - a[0][n] * a[n + 1][n + 1]);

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
    const std::vector<double> omegas = model.is_stepwise
                                         ? std::vector<double>{0.}
                                         : frequencies(model.window, model.larger_step, model.n_tangents == 1 ? 8 : 4);
    const std::vector<std::array<double, 2>> vectors = wave_vectors(model, face, scheme.degree.value_or(0));

    std::vector<Mode> modes;
    modes.reserve(omegas.size() * vectors.size());
    for (const double omega : omegas)
      for (const std::array<double, 2> &xi : vectors)
      {
        Mode &mode = modes.emplace_back(Mode{omega, xi, {}, {}});
        for (unsigned int j = 0; j < 2; ++j)
        {
          const InterfaceSide &side = face.sides[j];
          const Complex steady = symbol(side, 0, xi),
                        z = steady + side.capacity * Complex(model.is_stepwise ? 1 / model.larger_step : 0, omega);
          mode.z[j] = has_time_derivative(model) ? z : steady;
          const Complex leaking = z + side.normal_diffusion / face.extent / face.extent;
          mode.sigma[j] =
            face.is_fracture[j] ? fracture_impedance(side, face.depths[j], leaking) : rows[j].impedance(leaking);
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
