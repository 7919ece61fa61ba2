// A quarter of an aquifer around a borehole, in Gmsh's default triangles. Make the mesh with
//   gmsh -2 injection.geo
radii[] = {0.1, 4, 20}; // of the borehole, the zone near it, and the aquifer

Point(1) = {0, 0, 0};
For i In {0:2}
  size = 0.005 + 0.08 * radii[i];
  Point(10 + i) = {radii[i], 0, 0, size};
  Point(20 + i) = {0, radii[i], 0, size};
  Circle(10 + i) = {10 + i, 1, 20 + i};
EndFor

For i In {0:1}
  Line(20 + i) = {10 + i, 11 + i};
  Line(30 + i) = {20 + i, 21 + i};
  Curve Loop(1 + i) = {20 + i, 11 + i, -(30 + i), -(10 + i)};
  Plane Surface(1 + i) = {1 + i};
EndFor

Physical Surface("near") = {1};
Physical Surface("far") = {2};
Physical Curve("borehole") = {10};
Physical Curve("rim") = {12};
