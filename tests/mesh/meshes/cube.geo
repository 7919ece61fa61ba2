// The unit cube in tetrahedra, and with each cut into four hexahedra. No physical groups.
//   gmsh -3 cube.geo -o tetrahedra.msh
//   gmsh -3 cube.geo -string "Mesh.SubdivisionAlgorithm = 2;" -o subdivided.msh
//   gmsh -3 cube.geo -setnumber pyramid 1 -format msh22 -o pyramids.msh
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 1, 1, 1};
Transfinite Curve{:} = 2;
Mesh.MeshSizeMin = 2;
If (Exists(pyramid)) Transfinite Surface{1}; Recombine Surface{1}; EndIf
