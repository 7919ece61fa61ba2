#pragma once

#include <ventcel/schwarz/transmission.h>

#include <functional>
#include <optional>
#include <vector>

namespace ventcel
{
  /// One round of subdomain solves over a time window, as the affine map zeta -> S zeta + b on the interface data.
  /// Its fixed point is the solution. With MPI, each rank holds a part of zeta and all make the same calls.
  class InterfaceMap
  {
  public:
    using Vector = std::vector<double>;

    virtual ~InterfaceMap() = default;

    /// S zeta + b: a Jacobi round.
    virtual Vector apply(const Vector &zeta) = 0;

    /// S zeta: the same round without sources, boundary values and initial values.
    virtual Vector apply_linear_part(const Vector &zeta) = 0;

    /// The L2 product over the interfaces and the window, with each face's data scaled to a concentration.
    virtual double dot(const Vector &a, const Vector &b) const = 0;

    /// Records the norm of S zeta + b - zeta, first for the guess and then once for each iteration.
    /// Returns false when the tolerance or the limit on iterations is reached.
    virtual bool proceed(double residual) = 0;
  };

  /// Improves the guess `zeta` until InterfaceMap::proceed() returns false. If one more round then shows that the
  /// small residual hides an error, it is called again with its result.
  using CustomIteration = std::function<void(InterfaceMap &map, InterfaceMap::Vector &zeta)>;

  /// Chooses the conditions on one interface.
  using CustomTransmission = std::function<Transmission(const InterfaceModel &model)>;

  /// Chooses the conditions on one face, in place of the `fitted` ones. They take the form of
  /// TransmissionKind::fitted_ventcel. Every rank that holds a side of the face calls it, and must get the same.
  using CustomFaceTransmission =
    std::function<Transmission(const InterfaceModel &model, const InterfaceFace &face, const Transmission &fitted)>;

  enum class Iteration
  {
    automatic, ///< Gauss-Seidel, then GMRES if that is slow
    jacobi,
    gauss_seidel,
    gmres
  };

  enum class InitialGuess
  {
    zero,
    random ///< uniform in [-1, 1], seeded
  };

  /// The keys of the section `Schwarz`.
  struct SchwarzSettings
  {
    TransmissionKind transmission = TransmissionKind::fitted_ventcel;
    Transmission manual; ///< for TransmissionKind::manual

    /// p and q, in place of the optimized ones. `fitted_ventcel` has none.
    std::optional<std::array<double, 2>> parameters;
    CustomTransmission custom_transmission; ///< if set, replaces the three above

    Iteration iteration = Iteration::automatic;
    CustomIteration custom_iteration; ///< if set, replaces `iteration`

    double tolerance = 1e-6; ///< on the residual, relative to the first
    unsigned int maximum_iterations = 200;
    InitialGuess initial_guess = InitialGuess::zero;

    CustomFaceTransmission custom_face_transmission{}; ///< if set, replaces `transmission`
  };
} // namespace ventcel
