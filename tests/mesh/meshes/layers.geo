// The unit cube in two layers of hexahedra, extruded from the plane z = 0.25 in both directions.
//   gmsh -3 layers.geo -format msh22 -o layers-2.2.msh
//   gmsh -3 layers.geo -format msh41 -o layers-4.1.msh
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0.25, 1, 1};
down[] = Extrude {0, 0, -0.25} { Surface{1}; Layers{1}; Recombine; };
up[] = Extrude {0, 0, 0.75} { Surface{1}; Layers{2}; Recombine; };

Physical Volume("clay") = {down[1]};
Physical Volume("sand") = {up[1]};
Physical Surface("top") = {up[0]};
Physical Surface("contact") = {1};

Mesh.MeshSizeMin = 0.5;
Mesh.RecombineAll = 1;
