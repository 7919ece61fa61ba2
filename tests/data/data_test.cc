#include "input/scratch.h"

#include <ventcel/base/text.h>
#include <ventcel/base/words.h>
#include <ventcel/data/formats.h>
#include <ventcel/output/vtk_file.h>

#include <cmath>

namespace ventcel::data
{
  namespace
  {
    using namespace ventcel::testing;
    using Texts = std::vector<std::string>;

    Lookup loaded(const std::string &bytes, const bool linear = false, const std::string &array = "c",
                  const unsigned int dim = 2)
    {
      return data_function(bytes, {"", "the.file", array, linear, dim});
    }

    ::testing::AssertionResult refuses(const std::string &bytes, const Texts &words, const Place &place = {105, 55, 0})
    {
      return is_refused([&] { loaded(bytes)(place); }, words);
    }

    /// Both hold these values, in cells of 10 by 10 from (100, 50):   1.5  2  1234.5
    ///                                                                8    9  10
    const std::string raster = "ncols 3\nnrows 2\nxllcorner 100\nyllcorner 50\ncellsize 10\nNODATA_value -9999\n"
                               "1.5 2 1234.5\n8 9 10\n";
    const std::string table = "x,y,K\n105,65,1.5\n115,65,2\n125,65,1234.5\n105,55,8\n115,55,9\n125,55,10\n";

    void expect_the_six_cells(const std::string &bytes)
    {
      SCOPED_TRACE(bytes);
      const Lookup nearest = loaded(bytes), linear = loaded(bytes, true);
      EXPECT_EQ(nearest({100, 70, 0}), 1.5);
      EXPECT_EQ(nearest({121, 61, 0}), 1234.5);
      EXPECT_EQ(nearest({119, 59, 0}), 9);
      EXPECT_DOUBLE_EQ(linear({110, 60, 0}), (1.5 + 2 + 8 + 9) / 4);
      EXPECT_DOUBLE_EQ(linear({122, 50, 0}), 9.7);
      EXPECT_TRUE(refuses(bytes, {"the.file", "(130.1, 55)"}, {130.1, 55, 0}));
    }

    std::string with_decimal_commas(const std::string &delimiter)
    {
      return replaced(replaced(table, ",", delimiter), ".", ",");
    }

    double plane(const Place &p)
    {
      return 1 + 2 * (p[0] - 5e5) - 3 * p[1] + 5 * p[2];
    }

    /// Random points in a box at map coordinates, and the box's corners.
    std::vector<Place> random_places(const unsigned int dim, const unsigned int n, std::mt19937 &random)
    {
      std::vector<Place> places;
      for (unsigned int i = 0; i < n; ++i)
      {
        const auto share = [&](const unsigned int d)
        { return i < 1U << dim ? i >> d & 1 : std::uniform_real_distribution<>()(random); };
        places.push_back({5e5 + 10 * share(0), 3 * share(1), dim == 3 ? 0.1 * share(2) : 0});
      }
      return places;
    }

    /// A unit square, and a triangle on its right side, as a run writes them.
    std::string two_cells()
    {
      const std::vector<VtkFile::Triple> points = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {1, 1, 0}, {2, 0, 0}};
      const std::vector<std::vector<unsigned int>> cells = {{0, 1, 2, 3}, {1, 4, 3}};
      VtkFile file(
        VtkFile::Kind::grid, points.size(), [&](const std::size_t v) { return points[v]; },
        {mesh::Shape::quadrilateral, mesh::Shape::triangle},
        [&](const std::size_t cell, const unsigned int v) { return cells[cell][v]; });
      file.add_scalar("c", [](const std::size_t cell) { return 0.1 + double(cell); });
      file.add_integer("material", [](const std::size_t cell) { return 7 * int(cell); });
      file.add_vector("flux", [](std::size_t) { return VtkFile::Triple{}; });
      return file.take_text();
    }
  } // namespace

  TEST(Rasters, AreReadAsToolsWriteThem)
  {
    for (const std::string &form :
         {raster, "\uFEFF" + replaced(raster, "\n", "\r\n"), replaced(raster, " ", "\t"), replaced(raster, ".", ","),
          replaced(replaced(raster, "xllcorner 100", "XLLCENTER   105"), "yllcorner 50", "YllCenter 55"),
          replaced(raster, "cellsize 10", "dx 10\ndy 1.0E+01"), replaced(raster, "NODATA_value -9999\n", ""),
          replaced(raster, "-9999", "nan"), replaced(raster, "2 1234.5\n8", "2\n +1.2345D3 8")})
      expect_the_six_cells(form);
  }

  TEST(Rasters, ACellWithoutDataIsRefusedOnlyWhereItIsNeeded)
  {
    for (const std::string &form :
         {replaced(raster, " 9 ", " -9999 "), replaced(raster, " 9 ", " NaN "),
          replaced(replaced(raster, "-9999", "-9999.9"), " 9 ", " -9999.900390625 "),
          replaced(raster, " 9 ", " -3.4028235e+38 "), replaced(replaced(raster, "-9999", "-inf"), " 9 ", " -inf "),
          replaced(replaced(raster, "-9999", "-3.4028234663852886e+38"), " 9 ", " -3.402823e38 ")})
    {
      EXPECT_TRUE(refuses(form, {"the.file", "(111, 55)", "x = 100 to 130"}, {111, 55, 0}));
      EXPECT_EQ(loaded(form)({110, 55, 0}), 8);
      EXPECT_DOUBLE_EQ(loaded(form, true)({109, 55, 0}), 8);
    }
  }

  TEST(Rasters, MistakesAreNamed)
  {
    EXPECT_TRUE(refuses(replaced(raster, " 9 ", " "), {"2 rows of 3", "found 5"}));
    EXPECT_TRUE(refuses(raster + "1", {"found 7"}));
    EXPECT_TRUE(refuses(replaced(raster, " 9 ", " 9x "), {"line 8", "\"9x\""}));
    EXPECT_TRUE(refuses(replaced(raster, "cellsize 10\n", ""), {"lacks cellsize"}));
    EXPECT_TRUE(refuses(replaced(replaced(raster, "ncols 3", "ncols 1e5"), "nrows 2", "nrows 1e5"), {"limit"}));
    EXPECT_TRUE(refuses(std::string("II*\0\x08\0\0\0abc", 11) + raster, {"ESRI ASCII"}));
  }

  TEST(Tables, AreReadAsSpreadsheetsSaveThem)
  {
    const std::string rows = table.substr(6);
    for (const std::string &form :
         Texts{table, rows, with_decimal_commas(";"), with_decimal_commas("\t"), with_decimal_commas(" "),
               replaced(table, ",", ", "), replaced(table, ",", "   "), replaced(table, ",", " | "),
               "\"" + replaced(replaced(table, ",", "\",\""), "\n", "\"\n\"") + "\"",
               replaced(table, "\n", ",,\r\n,,,,\r\n"),
               "sep=;\nConductivity, 2024;;\n\n" + replaced(with_decimal_commas(";"), "1234,5", "1.234,5"),
               replaced(table, "1234.5", "\"1,234.5\""), replaced(with_decimal_commas(";"), "1234", "1\u00A0234"),
               "Easting (m),Y_COORD,\"K, \"\"new\"\"\"\nm,m,m/d\n" + rows, "# x y K\n" + replaced(rows, ",", " "),
               "X,Y,Z\n" + rows, table + table,
               "y,x,note,K\n65,105,\"two\nlines\",1.5\n65,115,,2\n65,125,,1234.5\n55,105,,8\n55,115,,9\n55,125,,10"})
      expect_the_six_cells(form);
  }

  TEST(Tables, AColumnIsChosenByItsTitle)
  {
    const std::string two = "id,x,K (m/d),k,n\n1,0,1,2,3\n2,1,4,5,6\n";
    EXPECT_EQ(loaded(two, false, "K (m/d)")({1, 99, 0}), 4);
    EXPECT_EQ(loaded(two, false, "k")({1, 99, 0}), 5);
    EXPECT_EQ(loaded(two, true, "N")({0.5, 0, 0}), 4.5);
    EXPECT_TRUE(refuses(two, {"several", "Array", "K (m/d), k, n"}));
    EXPECT_TRUE(is_refused([&] { loaded(two, false, "m"); }, {"no column", "\"m\""}));
  }

  TEST(Tables, AColumnOfNamesIsNoColumnOfValues)
  {
    for (const char *rows : {"MW-1,0,0,2\nMW-2,1,1,3\n", "A,0,0,2\nB,1,1,3\n", "P 1,0,0,2\n,1,1,3\n"})
      EXPECT_EQ(loaded(std::string("well,x,y,K\n") + rows)({1, 1, 0}), 3) << rows;
    for (const char *rows : {"NA,0,0,2\nNA,1,1,3\n", "<0.05,0,0,2\n< 0.05,1,1,3\n"})
      EXPECT_TRUE(refuses(std::string("TCE,x,y,depth\n") + rows, {"several columns"})) << rows;
  }

  TEST(Tables, WhatCouldBeMisreadIsRefused)
  {
    EXPECT_TRUE(refuses(replaced(table, "1.5", "1,5"), {"line 2", "3 columns", "point"}));
    EXPECT_TRUE(refuses("x;y;K\n0;0;1,234\n1;0;2\n", {"line 2", "thousands"}));
    EXPECT_TRUE(refuses(replaced(table, "x,y,K", "K,lon,lat"), {"names no coordinate"}));
    EXPECT_TRUE(refuses(replaced(table, "115,55", "115,"), {"line 6", "y is missing"}));
    EXPECT_TRUE(refuses(table + "Total,,99\n", {"line 8", "Total"}));
    EXPECT_TRUE(refuses(replaced(table, "115,55", "#DIV/0!,55"), {"line 6", "#DIV/0!"}));
    EXPECT_TRUE(refuses(table + "105,55,7\n", {"two values", "(105, 55)"}));
    EXPECT_TRUE(refuses(table + "101,51,7\n101,51,6\n", {"two values", "(101, 51)"}));
    EXPECT_TRUE(refuses("1,0,0,5\n2,1,1,6\n", {"without a header"}));
    EXPECT_TRUE(refuses("x,K,n\n0,#VALUE!,1\n1,2,3\n", {"several columns"}));
    EXPECT_TRUE(refuses("x,y,K\n", {"rows"}));
    EXPECT_TRUE(refuses(replaced(table, "x,y,K", "x,z,K"), {"vertical plane"}));
    EXPECT_TRUE(refuses("x,y,z,K\n0,0,0,1\n1,0,2,3\n", {"vertical plane"}));
    EXPECT_TRUE(refuses(replaced(table, "x,y,K", "x,y-Koordinate,c"), {"y-Koordinate", "coordinate y"}));
    EXPECT_TRUE(refuses("Station,X,Y,Z\n101,0,0,5\n102,1,1,6\n", {"several columns"}));
    EXPECT_TRUE(refuses("x,y,K\n0,9000,5\n200,9000,6\n", {"(105, 55)", "no data"}));
    EXPECT_EQ(loaded("x,y,K\n0,0,5\n200,0,6\n")({105, 55, 0}), 6);
    for (const char *nothing : {"", "NA", "-9999"})
      EXPECT_TRUE(refuses(replaced(table, "55,8", std::string("55,") + nothing), {"(105, 55)", "no data"})) << nothing;
  }

  TEST(ScatteredPoints, GiveAPlaneBackAndTheirOwnValues)
  {
    std::mt19937 random(1);
    for (const unsigned int dim : {2, 3})
      for (const unsigned int n : {9, 40, 2000})
      {
        Points flat = {random_places(dim, n, random), {}}, rough = flat;
        for (const Place &place : flat.places)
        {
          flat.values.push_back(plane(place));
          rough.values.push_back(std::pow(10., -double(random() % 12)));
        }
        const Lookup on_plane = point_lookup(flat, true), linear = point_lookup(rough, true),
                     nearest = point_lookup(rough, false);
        for (const Place &place : random_places(dim, 200, random))
        {
          ASSERT_NEAR(on_plane(place), plane(place), 1e-3) << dim << " " << n;
          ASSERT_TRUE(linear(place) >= 0.99e-11 && linear(place) <= 1 + 1e-12);
        }
        for (std::size_t i = 0; i < n; i += 1 + n / 100)
        {
          ASSERT_EQ(nearest(rough.places[i]), rough.values[i]);
          ASSERT_NEAR(linear(rough.places[i]), rough.values[i], 1e-9);
        }
      }
  }

  TEST(ScatteredPoints, AreJoinedByDelaunaysEdgesAndCoverTheirHull)
  {
    const Lookup rhombus = point_lookup({{{-2, 0, 0}, {2, 0, 0}, {0, -1, 0}, {0, 1, 0}}, {0, 0, 1, 1}}, true);
    EXPECT_NEAR(rhombus({0, 0, 0}), 1, 1e-12);
    EXPECT_NEAR(rhombus({1, 0, 0}), 0.5, 1e-12);

    Points strip;
    for (int i = 0; i < 400; ++i)
    {
      strip.places.push_back({i + 0.1 * (i % 7), i - 0.1 * (i % 5), 0});
      strip.values.push_back(1);
    }
    EXPECT_DOUBLE_EQ(point_lookup(strip, true)({200, 203, 0}), 1);
    EXPECT_TRUE(std::isnan(point_lookup(strip, false)({100, 300, 0})));
  }

  TEST(ScatteredPoints, BoreholesWithCommonDepthsAreNoLatticeWithGaps)
  {
    Points holes;
    for (const auto &[x, y] : {std::pair(0., 0.), {8., 0.}, {0., 8.}, {8., 8.}, {4., 4.}})
      for (int z = 0; z <= 20; ++z)
      {
        holes.places.push_back({x, y, double(z)});
        holes.values.push_back(z);
      }
    EXPECT_EQ(point_lookup(holes, false)({4, 1, 7}), 7);
  }

  TEST(VtuFiles, GiveTheValueOfTheCellThatHoldsThePlace)
  {
    const std::string by_hand = R"(<VTKFile type='UnstructuredGrid'><UnstructuredGrid><Piece>
      <CellData><DataArray type="Float32" Name="c" format="ascii"> 0.1 1.1 </DataArray></CellData>
      <Points><DataArray format="ascii">0 0 0  1 0 0  0 1 0  1 1 0  2 0 0</DataArray></Points>
      <Cells><DataArray Name="connectivity" format="ascii">0 1 3 2  1 4 3</DataArray>
      <DataArray Name="types" type="UInt8" format="appended" offset="0"/></Cells></Piece></UnstructuredGrid>
      <AppendedData encoding="base64">_AgAAAAkF</AppendedData></VTKFile>)";
    for (const std::string &form : {two_cells(), by_hand})
    {
      EXPECT_EQ(loaded(form)({0.99, 0.3, 0}), 0.1); // nearer to the triangle's centre
      EXPECT_EQ(loaded(form, false, "c", 3)({1.01, 0.9, 5}), 1.1);
      EXPECT_NEAR(loaded(form, true)({(0.5 + 4. / 3) / 2, (0.5 + 1. / 3) / 2, 0}), 0.6, 1e-3);
      EXPECT_TRUE(refuses(form, {"(1.8, 0.8)", "x = 0 to 2"}, {1.8, 0.8, 0}));
    }
    EXPECT_EQ(loaded(two_cells(), false, "material")({1.5, 0, 0}), 7);
    EXPECT_TRUE(is_refused([] { loaded(two_cells(), false, "flux"); }, {"components"}));
    EXPECT_TRUE(is_refused([] { loaded(two_cells(), false, "head"); }, {"c, material, flux"}));
  }

  TEST(VtuFiles, MayHoldThePixelsOrVoxelsOfAnImage)
  {
    const auto image = [](const std::string &types, const std::string &connectivity)
    {
      const auto array = [](const std::string &name, const std::string &numbers)
      { return "<DataArray format='ascii' Name='" + name + "'>" + numbers + "</DataArray>"; };
      return "<VTKFile type='UnstructuredGrid'><UnstructuredGrid><Piece><CellData>" + array("c", "3 7") +
             "</CellData><Points>" +
             array("", "0 0 0  1 0 0  4 0 0  0 1 0  1 1 0  4 1 0  0 0 1  1 0 1  4 0 1  0 1 1  1 1 1  4 1 1") +
             "</Points><Cells>" + array("connectivity", connectivity) + array("types", types) +
             "</Cells></Piece></UnstructuredGrid></VTKFile>";
    };
    for (const std::string &form :
         {image("8 8", "0 1 3 4  1 2 4 5"), image("11 11", "0 1 3 4 6 7 9 10  1 2 4 5 7 8 10 11")})
    {
      EXPECT_EQ(loaded(form, false, "c", 3)({0.95, 0.9, 0.5}), 3);
      EXPECT_EQ(loaded(form, false, "c", 3)({1.05, 0.9, 0.5}), 7);
      EXPECT_EQ(loaded(form, false, "c", 3)({3.9, 0.1, 0.9}), 7);
    }
  }

  TEST(DataFiles, DamagedOnesAreReadOrRefused)
  {
    std::mt19937 random(2);
    for (const std::string &intact : {raster, table, with_decimal_commas(";"), two_cells()})
      for (unsigned int trial = 0; trial < 1500; ++trial)
      {
        const std::string bytes = mutated(intact, random);
        EXPECT_NO_THROW(is_accepted([&] { loaded(bytes, trial % 2 == 0)({105, 55, 0}); })) << bytes;
      }
  }
} // namespace ventcel::data
