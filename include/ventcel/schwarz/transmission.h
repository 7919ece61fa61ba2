#pragma once

#include <array>

namespace ventcel
{
  /// The Ventcel conditions on one interface. Subdomain i imposes, with its neighbour j's coefficients,
  ///
  ///   -phi_i . n_i + alpha_ij c_i + beta_ij (w_j (dc_i/dt + k_j c_i) + div_G(u_j c_i - D_j grad_G c_i)) = zeta_i
  ///
  /// phi is the total flux, n_i points out of i, and G marks the part along the interface.
  /// Entry 0 is for the subdomain with the lower number.
  struct Transmission
  {
    std::array<double, 2> alpha{}; ///< [length / time]
    std::array<double, 2> beta{};  ///< [length]; zero gives a Robin condition
  };

  /// The kinds of conditions. The first three are families with two parameters p and q, optimized for each interface.
  enum class TransmissionKind
  {
    weighted_ventcel,  ///< alpha_ij = p - u_j . n_j / 2, beta_ij = q n . D_j n
    one_sided_ventcel, ///< alpha = p and beta = q on both sides
    two_sided_robin,   ///< alpha_12 = p, alpha_21 = q, beta = 0
    manual,

    /// alpha and beta for each face, fitted to the discrete neighbour. beta stands inside div_G. Where the two sides'
    /// steps differ, the condition has no time derivative, and so conserves mass exactly.
    fitted_ventcel
  };

  /// The coefficients on one side of an interface or of a face. In two dimensions the second tangent's entries are
  /// zero.
  struct InterfaceSide
  {
    double capacity = 1;        ///< w, porosity times retardation
    double decay_rate = 0;      ///< k
    double normal_velocity = 0; ///< u . n, with n pointing out of this side
    double normal_diffusion = 0;
    std::array<double, 2> tangential_velocity{};
    std::array<std::array<double, 2>, 2> tangential_diffusion{};
  };

  /// One face of an interface. In two dimensions z is zero.
  struct InterfaceFace
  {
    std::array<double, 3> centre{};
    std::array<double, 3> normal{}; ///< of length one, out of the first side
    double area = 0;
    std::array<double, 2> widths{};     ///< along each tangent
    std::array<InterfaceSide, 2> sides; ///< the coefficients of its two cells
    std::array<double, 2> depths{};     ///< the widths of these cells along the normal
    double extent = 0;                  ///< that of the whole domain
    std::array<bool, 2> is_fracture{};  ///< whether a side is the wall of a fracture, whose aperture is its depth
  };

  /// What the Fourier analysis on two half-spaces needs to know about an interface. Its coefficients are means.
  struct InterfaceModel
  {
    std::array<unsigned int, 2> subdomains{}; ///< counted from 0, the lower number first
    std::array<InterfaceSide, 2> sides;       ///< in that order
    double window = 1;                        ///< length of the time window
    double step = 1;                          ///< the smaller of the two time steps, times TimeScheme::gamma()
    unsigned int n_tangents = 1;              ///< 1 in two dimensions, 2 in three
    std::array<double, 2> length{};           ///< of the interface, along each tangent
    std::array<double, 2> spacing{};          ///< the least width of its faces, along each tangent
    bool fixed_rim = false;                   ///< it ends on concentration boundaries only, so it has no constant mode
    double larger_step = 0;                   ///< the other, likewise
    bool is_stepwise = false;                 ///< the window holds so few steps that the conditions are fitted to one
  };

  /// The largest factor, over the frequencies of the grids, by which two Jacobi iterations reduce the error.
  double convergence_factor(const InterfaceModel &model, const Transmission &transmission);

  /// The member of a family, other than `manual`, with the smallest convergence factor. `fitted_ventcel`, which needs
  /// the faces, stands for `weighted_ventcel` here.
  Transmission optimized_transmission(const InterfaceModel &model, TransmissionKind kind);
} // namespace ventcel
