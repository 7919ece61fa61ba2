// A cylinder through a slab. Its cells are prisms and hexahedra (0), tetrahedra (1), or those cut into hexahedra (2).
DefineConstant[kind = 0];
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 1, 1};
Disk(2) = {0.5, 0.45, 0, 0.25};
BooleanFragments{ Surface{1, 2}; Delete; }{}
If(kind == 0)
  Recombine Surface{2};
  Extrude{0, 0, 0.4}{ Surface{2, 3}; Layers{3}; Recombine; }
Else
  Extrude{0, 0, 0.4}{ Surface{2, 3}; }
EndIf
Physical Volume("lens") = {1};
Physical Volume("sand") = {2};
Physical Surface("inlet") = Surface In BoundingBox{-0.01, -0.01, -1, 0.01, 1.01, 1};
Mesh.MeshSizeMax = kind == 2 ? 0.4 : 0.2;
Mesh.SubdivisionAlgorithm = kind == 2 ? 2 : 0;
