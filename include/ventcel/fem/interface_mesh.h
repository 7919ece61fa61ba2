#pragma once

#include <ventcel/fem/decomposition.h>
#include <ventcel/fem/medium.h>
#include <ventcel/fem/space.h>
#include <ventcel/schwarz/surface.h>
#include <ventcel/schwarz/transmission.h>

#include <set>

namespace ventcel
{
  /// The ridges of the faces on concentration boundaries. An interface's multiplier is fixed where it ends on one.
  template <int dim>
  std::set<typename Mesh<dim>::Ridge> fixed_ridges(const Medium<dim> &medium);

  /// An interface as a mesh of one dimension lower. Its cells are the shared faces, and its faces their ridges.
  template <int dim>
  class InterfaceMesh
  {
  public:
    /// The medium and the interface must outlive this object.
    InterfaceMesh(const Medium<dim> &coefficients, const Interface &shared,
                  const std::set<typename Mesh<dim>::Ridge> &fixed);

    /// The hybrid system along the interface, with the coefficients of each side.
    /// Its flows are each face's own, and do not balance yet.
    std::array<Surface, 2> assemble(const Space<dim> &bulk) const;

    /// The place, the sizes and the coefficients of each face.
    std::vector<InterfaceFace> faces() const;

    /// The mean coefficients and the sizes. The window and the steps are left to the caller.
    InterfaceModel model(const std::vector<InterfaceFace> &faces) const;

  private:
    /// The side of a face whose cell stands for this one. A junction is taken to go on like the branch that meets it.
    CellFace coefficient_side(unsigned int face, unsigned int side) const;

    /// The least and the largest coordinate of a face's vertices along a direction.
    std::pair<double, double> span(unsigned int face, const dealii::Tensor<1, dim> &direction) const;

    const Medium<dim> &medium;
    const Interface &interface;
    std::vector<double> areas;
    dealii::Point<dim> origin;
    std::vector<unsigned int> ridge_counts;
    std::vector<unsigned int> ridges; ///< of each face in turn
    std::vector<FaceRule> rules;      ///< for each ridge
  };
} // namespace ventcel
