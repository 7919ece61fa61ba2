// The unit square around a disc, with all that makes a mesh file awkward: surfaces of opposite orientation,
// entities in several groups, a group without a name, a reversed curve, an inner curve and a node outside all cells.
//   gmsh -2 inclusion.geo -format msh22 -o inclusion-2.2.msh
//   gmsh -2 inclusion.geo -format msh41 -o inclusion-4.1.msh -save_all -save_parametric
//   gmsh -2 inclusion.geo -format msh22 -o inclusion-2.2-binary.msh -bin -save_parametric
//   gmsh -2 inclusion.geo -format msh40 -o inclusion-4.0-parts.msh -part 2
//   gmsh -2 inclusion.geo -format msh41 -o inclusion-4.1-binary-parts.msh -bin -part 3 -part_ghosts -save_parametric
//   gmsh -2 inclusion.geo -format msh22 -o inclusion-2.2-renamed-parts.msh -part 2 -string "Mesh.PartitionOldStyleMsh2 = 0;"
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {1, 1, 0}; Point(4) = {0, 1, 0};
Point(5) = {0.5, 0.5, 0};
Point(6) = {0.75, 0.5, 0}; Point(7) = {0.5, 0.75, 0}; Point(8) = {0.25, 0.5, 0}; Point(9) = {0.5, 0.25, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Circle(5) = {6, 5, 7}; Circle(6) = {7, 5, 8}; Circle(7) = {8, 5, 9}; Circle(8) = {9, 5, 6};
Curve Loop(1) = {1:4};
Curve Loop(2) = {-8, -7, -6, -5};
Plane Surface(1) = {1, 2};
Plane Surface(2) = {2};

Physical Surface("sand", 1) = {1};
Physical Surface("Soft clay", 2) = {2};
Physical Surface(30) = {1, 2};
Physical Curve("west", 7) = {-4};
Physical Curve("outer", 8) = {1:4};
Physical Curve("rim", 9) = {5:8};
Physical Point("centre", 10) = {5};

Mesh.MeshSizeMax = 0.25;
Mesh.RecombineAll = 1;
