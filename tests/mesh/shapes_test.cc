#include <ventcel/mesh/shapes.h>

#include <deal.II/grid/reference_cell.h>

#include <gtest/gtest.h>

namespace ventcel::mesh
{
  namespace
  {
    template <int dim>
    void compare(const Shape shape, const dealii::ReferenceCell &reference)
    {
      const ShapeDescription &ours = describe(shape);
      SCOPED_TRACE(ours.name);
      ASSERT_EQ(shape_with(reference.get_dimension(), reference.n_vertices()), shape);
      ASSERT_EQ(ours.n_faces, reference.n_faces());
      EXPECT_EQ(ours.gmsh.type, int(reference.gmsh_element_type()));
      EXPECT_EQ(ours.vtk.type, int(reference.vtk_linear_type()));

      dealii::Point<3> center;
      std::vector<dealii::Point<3>> corners(ours.n_vertices);
      for (unsigned int v = 0; v < ours.n_vertices; ++v)
      {
        for (unsigned int d = 0; d < dim; ++d)
        {
          corners[v][d] = reference.vertex<dim>(v)[d];
          EXPECT_EQ(ours.corners[v][d], corners[v][d]);
        }
        center += corners[v] / ours.n_vertices;
      }

      for (unsigned int f = 0; f < ours.n_faces; ++f)
      {
        const FaceOfShape &face = ours.faces[f];
        ASSERT_EQ(shape_with(dim - 1, reference.face_reference_cell(f).n_vertices()), face.shape);
        if constexpr (DEAL_II_VERSION_MINOR < 7) // the number of the standard orientation is 1 up to 9.6
          for (unsigned int v = 0; v < describe(face.shape).n_vertices; ++v)
          {
            EXPECT_EQ(face.vertices[v], reference.face_to_cell_vertices(f, v, 1));
          }

        const dealii::Point<3> origin = corners[face.vertices[0]];
        const auto first = dim > 1 ? corners[face.vertices[1]] - origin : dealii::Tensor<1, 3>({0, 1, 0});
        const auto second = dim > 2 ? corners[face.vertices[2]] - origin : dealii::Tensor<1, 3>({0, 0, 1});
        EXPECT_EQ(dealii::cross_product_3d(first, second) * (origin - center) > 0, face.points_outward) << f;
      }
    }
  } // namespace

  TEST(Shapes, AgreeWithTheReferenceCellsOfDealII)
  {
    compare<1>(Shape::line, dealii::ReferenceCells::Line);
    compare<2>(Shape::triangle, dealii::ReferenceCells::Triangle);
    compare<2>(Shape::quadrilateral, dealii::ReferenceCells::Quadrilateral);
    compare<3>(Shape::tetrahedron, dealii::ReferenceCells::Tetrahedron);
    compare<3>(Shape::prism, dealii::ReferenceCells::Wedge);
    compare<3>(Shape::hexahedron, dealii::ReferenceCells::Hexahedron);
    EXPECT_FALSE(shape_with(3, dealii::ReferenceCells::Pyramid.n_vertices()));
  }
} // namespace ventcel::mesh
