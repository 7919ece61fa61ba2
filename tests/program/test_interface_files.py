"""The interfaces as ParaView gets them."""
import base64
import xml.etree.ElementTree as xml
import zlib

import numpy as np
from numpy.testing import assert_allclose

from program import ProgramTest

LINEAR = """
subsection Mesh
  set X = 0, 1, 2
  set X cells = 2
  set Y = 0, 1, 2
  set Y cells = 3
end
subsection Material
  set Diffusion = 3
  set Initial value = 1 + x - 2 * y
end
subsection Boundary
  set Value = 1 + x - 2 * y
end
subsection Time
  set Steps = 4, 3, 3, 2
end
subsection Schwarz
  set Transmission = manual
  set Alpha = 5, 7
  set Beta = 0.5, 0.7
  set Tolerance = 1e-12
end
subsection Output
  set Times = 0, 1
end
"""


def arrays_of(file):
    """Each is one compressed block, after a header of four numbers."""
    types = {"Float64": np.float64, "Int32": np.int32}
    return {a.get("Name"): np.frombuffer(zlib.decompress(base64.b64decode(a.text[24:])), types[a.get("type")])
            for a in xml.parse(file).iter("DataArray")}


class InterfaceFiles(ProgramTest):
    def test_hold_the_trace_the_flux_and_the_conditions_of_each_face(self):
        (self.scratch / "linear.prm").write_text(LINEAR)
        for settings, kind, n_faces in (([], "Lines", 10), (["Dimension = 3", "Mesh/Z cells = 2"], "Polys", 20)):
            self.solve("linear.prm", *settings)
            sets = xml.parse(self.folder / "interfaces.pvd").findall(".//DataSet")
            self.assertEqual([entry.get("timestep") for entry in sets], ["0", "1"])
            for file in (self.folder / entry.get("file") for entry in sets):
                self.assertEqual(xml.parse(file).find("PolyData/Piece").get(f"NumberOf{kind}"), str(n_faces))
                data = arrays_of(file)
                corners = data["Points"].reshape(-1, 3)[data["connectivity"].reshape(n_faces, -1)]
                normals = data["normal"].reshape(-1, 3)
                assert_allclose(data["trace"], 1 + corners.mean(axis=1) @ [1, -2, 0], atol=1e-9)
                assert_allclose(data["flux"], normals @ [-3, 6, 0], atol=1e-8)
                assert_allclose(data["subdomain_2"] - data["subdomain_1"], normals @ [1, 2, 0])
                assert_allclose(data["alpha_21"] * data["beta_12"], 7 * 0.5)
                if kind == "Polys":
                    turn = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 1])
                    self.assertTrue(((turn * normals).sum(axis=1) > 0).all())

    def test_one_domain_has_none(self):
        (self.scratch / "linear.prm").write_text(LINEAR)
        self.solve("linear.prm")
        self.solve("linear.prm", "Decomposition/Subdomains = single", "Time/Steps = 4")
        self.assertEqual(list(self.folder.glob("interfaces*")), [])
