// A vertical section through three dipping layers, in Gmsh's default triangles. Make the mesh with
//   gmsh -2 far-field.geo
length = 2000;
dip = 0.04;
levels[] = {-130, -50, 50, 130}; // of the layers' borders at x = 0

For i In {0:3}
  Point(10 + i) = {0, levels[i], 0};
  Point(20 + i) = {length, levels[i] + dip * length, 0};
  Line(10 + i) = {10 + i, 20 + i};
EndFor

// The vaults, 400 m by 10 m, follow the middle of the clay.
Point(30) = {1200, dip * 1200 - 5, 0};
Point(31) = {1600, dip * 1600 - 5, 0};
Point(32) = {1600, dip * 1600 + 5, 0};
Point(33) = {1200, dip * 1200 + 5, 0};
For i In {0:3}
  Line(40 + i) = {30 + i, 30 + (i + 1) % 4};
EndFor
Curve Loop(4) = {40:43};

For i In {0:2}
  Line(20 + i) = {10 + i, 11 + i};
  Line(30 + i) = {20 + i, 21 + i};
  Curve Loop(1 + i) = {10 + i, 30 + i, -(11 + i), -(20 + i)};
EndFor
Plane Surface(1) = {1};
Plane Surface(2) = {2, 4};
Plane Surface(3) = {3};
Plane Surface(4) = {4};

// The cells grow from 6 m at the vaults to 35 m.
Field[1] = Distance;
Field[1].CurvesList = {40:43};
Field[1].NumPointsPerCurve = 100;
Field[2] = MathEval;
Field[2].F = "min(6 + 0.1 * F1, 35)";
Background Field = 2;
Mesh.MeshSizeExtendFromBoundary = 0;

Physical Surface("sandstone") = {1};
Physical Surface("clay") = {2};
Physical Surface("limestone") = {3};
Physical Surface("vaults") = {4};
Physical Curve("sandstone inlet") = {30};
Physical Curve("sandstone outlet") = {20};
Physical Curve("limestone inlet") = {32};
Physical Curve("limestone outlet") = {22};
