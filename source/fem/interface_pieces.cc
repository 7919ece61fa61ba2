#include <ventcel/fem/interface_pieces.h>
#include <ventcel/fem/mesh.h>

#include <deal.II/grid/grid_tools.h>
#include <deal.II/grid/tria_description.h>

#include <boost/pending/disjoint_sets.hpp>

#include <map>

namespace ventcel
{
  namespace
  {
    /// Joins the faces of an interface across each ridge that has exactly two.
    template <int dim>
    class Seams
    {
    public:
      Seams(const Mesh<dim> &cells, const std::vector<FaceSolution> &shared)
        : mesh(cells)
        , faces(shared)
        , pieces(faces.size())
        , corners(faces.size() * mesh::max_face_vertices)
      {
        std::map<typename Mesh<dim>::Ridge, std::vector<std::size_t>> faces_at;
        for (std::size_t f = 0; f < faces.size(); ++f)
          for (unsigned int r = 0; r < mesh.n_ridges(in_bulk(f)); ++r)
            faces_at[mesh.ridge(in_bulk(f), r)].push_back(f);

        for (const auto &[ridge, around] : faces_at)
          if (around.size() == 2)
          {
            pieces.union_set(around[0], around[1]);
            for (const unsigned int vertex : {ridge.first, ridge.second})
              corners.union_set(corner(around[0], vertex), corner(around[1], vertex));
          }
      }

      CellFace in_bulk(const std::size_t f) const { return {faces[f].cell, faces[f].face}; }

      /// The same number for all the faces of a piece.
      std::size_t piece_of(const std::size_t f) { return pieces.find_set(f); }

      /// The same number for all the faces that are joined around this vertex of the mesh.
      std::size_t joint(const std::size_t f, const unsigned int vertex) { return corners.find_set(corner(f, vertex)); }

    private:
      std::size_t corner(const std::size_t f, const unsigned int vertex) const
      {
        const typename Mesh<dim>::Vertices list = mesh.vertices_of(in_bulk(f));
        return f * mesh::max_face_vertices + (std::find(list.begin(), list.end(), vertex) - list.begin());
      }

      const Mesh<dim> &mesh;
      const std::vector<FaceSolution> &faces;
      boost::disjoint_sets_with_storage<> pieces;
      boost::disjoint_sets_with_storage<> corners;
    };

    template <int dim>
    void triangulate(const Mesh<dim> &mesh, Seams<dim> &seams, const std::vector<std::size_t> &members,
                     dealii::Triangulation<dim - 1, dim> &surface)
    {
      std::vector<dealii::Point<dim>> points;
      std::vector<dealii::CellData<dim - 1>> cells;
      std::map<std::size_t, unsigned int> point_of_joint;
      bool only_quadrilaterals = true;
      for (const std::size_t f : members)
      {
        const CellFace face = seams.in_bulk(f);
        only_quadrilaterals &= mesh.face_shape(face) == mesh::Shape::quadrilateral;
        const typename Mesh<dim>::Vertices outward = mesh.outward_vertices_of(face);
        auto &vertices = cells.emplace_back(outward.size()).vertices;
        for (unsigned int v = 0; v < vertices.size(); ++v)
        {
          const unsigned int vertex = outward[v];
          const auto [entry, is_new] = point_of_joint.try_emplace(seams.joint(f, vertex), points.size());
          if (is_new)
            points.push_back(mesh.vertices[vertex]);
          vertices[v] = entry->second;
        }
        // deal.II's normal of a line points to its left.
        if (dim == 2)
          std::swap(vertices[0], vertices[1]);
      }
      if (only_quadrilaterals)
        dealii::GridTools::consistently_order_cells(cells);
      surface.create_triangulation(points, cells, {});
    }
  } // namespace

  template <int dim>
  std::vector<InterfacePiece<dim>> interface_pieces(const Snapshot &snapshot,
                                                    const dealii::Triangulation<dim> &triangulation)
  {
    if (triangulation.n_active_cells() == 0 || !snapshot.fractures.empty())
      throw std::invalid_argument("A triangulation cannot hold the interfaces of polygonal grids or of fractures. Read "
                                  "Snapshot::interfaces instead.");
    const Mesh<dim> mesh(triangulation);
    if (snapshot.concentration.size() != mesh.n_cells() || snapshot.faces_per_cell != mesh.most_faces())
      throw std::invalid_argument("The snapshot does not belong to this triangulation.");

    std::vector<InterfacePiece<dim>> pieces;
    for (const InterfaceSolution &interface : snapshot.interfaces)
    {
      Seams<dim> seams(mesh, interface.faces);
      std::map<std::size_t, std::vector<std::size_t>> members_of;
      for (std::size_t f = 0; f < interface.faces.size(); ++f)
        members_of[seams.piece_of(f)].push_back(f);

      for (const auto &[number, members] : members_of)
      {
        InterfacePiece<dim> &piece = pieces.emplace_back();
        piece.subdomains = interface.subdomains;
        triangulate(mesh, seams, members, piece.triangulation);
        for (const std::size_t f : members)
          piece.faces.push_back(interface.faces[f]);
      }
    }
    return pieces;
  }

  template std::vector<InterfacePiece<2>> interface_pieces(const Snapshot &, const dealii::Triangulation<2> &);
  template std::vector<InterfacePiece<3>> interface_pieces(const Snapshot &, const dealii::Triangulation<3> &);
} // namespace ventcel
