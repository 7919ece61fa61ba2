// The unit square, saved in ways that are refused.
//   gmsh -2 square.geo -o triangles.msh
//   gmsh -2 square.geo -string "Mesh.RecombineAll = 1;" -order 2 -o second-order.msh
//   gmsh -2 square.geo -string "Mesh.RecombineAll = 1;" -bin -o binary.msh
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 1, 1};
Transfinite Curve{:} = 3;
Transfinite Surface{1};
Physical Surface("all") = {1};
