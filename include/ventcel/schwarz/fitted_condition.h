#pragma once

#include <ventcel/hybrid/discretization.h>
#include <ventcel/schwarz/fourier_analysis.h>

/// Ventcel conditions for one face, fitted to what the cells behind it do.
namespace ventcel
{
  /// The impedance sigma of an endless row of equal cells: a value lambda on its first face draws the flux
  /// sigma lambda into it. Per area, with the cells' width h, and their normal diffusion d and velocity a, a cell is
  /// the element on
  /// an interval, with h z for its storage.
  ///
  /// Eliminating c gives -phi = K lambda, and sigma = K_00 - K_01 K_10 / (K_11 + sigma) for the solution that decays.
  /// For small h it tends to that of a Mode.
  class CellRow
  {
  public:
    CellRow(const InterfaceSide &side, double width, const Discretization &scheme);

    std::complex<double> impedance(std::complex<double> z) const;

  private:
    static constexpr unsigned int most_unknowns = Discretization::highest_degree + 4;
    using Matrix = std::array<std::array<double, most_unknowns>, most_unknowns>;

    // Both are per area, for d / h.
    void set_mimetic(double conductance, const Discretization &scheme);
    void set_polynomial(double conductance, unsigned int degree);

    double scale;
    double width_over_scale;
    double velocity;
    unsigned int n_modes = 1;
    Matrix matrix{}; ///< in units of `scale`: the modes of c, then the two multipliers
  };

  /// Whether the fitted condition has a time derivative. With unequal steps it would make or lose mass.
  inline bool has_time_derivative(const InterfaceModel &model)
  {
    return !model.is_stepwise && model.larger_step <= model.step;
  }

  /// The modes that both time grids and a face carry. `sigma` is that of the rows of cells on its two sides, for
  /// z + d / extent^2, which keeps it away from zero near a steady state. `z` is the symbol of the fitted operator.
  /// Step by step, time enters z as the one real number w / (gamma dt), with the larger step.
  std::vector<Mode> face_modes(const InterfaceModel &model, const InterfaceFace &face, const Discretization &scheme);

  /// alpha_ij = p - a_j / 2 with p > 0, and beta_ij >= 0, that make the modes' convergence factors small in the mean
  /// square. With s_j = alpha_ij + beta_ij z_j, such a factor is
  ///
  ///   | s_1 - sigma_1 | / | s_1 + sigma_2 |  x  | s_2 - sigma_2 | / | s_2 + sigma_1 |.
  ///
  /// Each side's s_j - sigma_j is fitted by linear least squares: first with the weight 1 / | sigma_1 + sigma_2 |, and
  /// then twice with the rest of the factor, from the fit before.
  Transmission fit_transmission(const InterfaceFace &face, const std::vector<Mode> &modes);
} // namespace ventcel
