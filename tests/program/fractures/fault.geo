// A cube of 100 m with a dipping fault. The planes z = 10 and z = 90 bound its lower layer, its inlet and its outlet.
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 100, 100, 10};
Box(2) = {0, 0, 10, 100, 100, 80};
Box(3) = {0, 0, 90, 100, 100, 10};
Point(101) = {0, 0, 80};
Point(102) = {100, 0, 20};
Line(101) = {101, 102};
fault[] = Extrude{0, 100, 0}{Curve{101};};
BooleanFragments{Volume{1:3}; Delete;}{Surface{fault[1]}; Delete;}
Physical Volume("rock") = Volume{:};
Physical Surface("fault") = Surface In BoundingBox{-1, -1, 19, 101, 101, 81};
Mesh.MeshSizeMax = 9;
