// Two rectangles that touch but share no curve, so that the nodes between them are duplicated.
//   gmsh -2 unjoined.geo -o unjoined.msh
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 0.5, 1};
Rectangle(2) = {0.5, 0, 0, 0.5, 1};
Transfinite Curve{:} = 3;
Transfinite Surface{:};
Physical Surface("all") = {1, 2};
Mesh.RecombineAll = 1;
