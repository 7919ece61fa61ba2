// The unit cube in tetrahedra, and with each cut into four hexahedra. No physical groups.
//   gmsh -3 cube.geo -o tetrahedra.msh
//   gmsh -3 cube.geo -string "Mesh.SubdivisionAlgorithm = 2;" -o subdivided.msh
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 1, 1, 1};
Transfinite Curve{:} = 2;
Mesh.MeshSizeMin = 2;
