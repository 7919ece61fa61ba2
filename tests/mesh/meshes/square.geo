// The unit square.
//   gmsh -2 square.geo -o triangles.msh
//   gmsh -2 square.geo -string "Mesh.RecombineAll = 1;" -order 2 -o second-order.msh
//   gmsh -2 square.geo -part 2 -part_split -o part.msh && mv part_1.msh one-partition.msh
//   gmsh -2 square.geo -setnumber periodic 1 -bin -o periodic-binary.msh
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 1, 1};
Transfinite Curve{:} = 3;
Transfinite Surface{1};
Physical Surface("all") = {1};
If (Exists(periodic)) Periodic Curve{3} = {1} Translate{0, 1, 0}; EndIf
