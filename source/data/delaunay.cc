#include <ventcel/data/delaunay.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace ventcel::data
{
  namespace
  {
    using Real = long double; // the first corners are ten thousand times farther than any point

    /// A simplex around the origin, with the inverse of the matrix whose columns are (1, corner).
    class Simplex
    {
    public:
      /// Its corners are `far` away, and are none of the points.
      Simplex(const unsigned int dimension, const double far)
        : n(dimension + 1)
      {
        corners[0].fill(0);
        for (unsigned int d = 0; d + 1 < n; ++d)
        {
          corners[0][d] = -far;
          corners[d + 1][d] = far;
        }
        numbers.fill(none);
        invert();
      }

      /// How far a point lies inside the circumsphere, as radius^2 - distance^2, less the round-off of that.
      Real depth(const Place &point) const
      {
        Real plane = sphere[0], size = std::abs(sphere[0]);
        for (unsigned int d = 0; d + 1 < n; ++d)
        {
          plane += sphere[d + 1] * point[d];
          size += std::abs(sphere[d + 1] * point[d]);
        }
        return plane - square(point) - 1e-11 * size;
      }

      Place centre() const { return {double(sphere[1] / 2), double(sphere[2] / 2), double(sphere[3] / 2)}; }

      /// Puts a point in place of the corner whose loss keeps the origin inside.
      void take(const Place &point, const unsigned int number)
      {
        std::array<Real, 4> shares{};
        for (unsigned int i = 0; i < n; ++i)
          for (unsigned int j = 0; j < n; ++j)
            shares[i] += inverse[i][j] * (j == 0 ? 1 : point[j - 1]);
        const auto ratio = [&](const unsigned int i)
        { return shares[i] > 1e-13 ? std::max<Real>(inverse[i][0], 0) / shares[i] : HUGE_VALL; };
        unsigned int leaving = 0;
        for (unsigned int i = 1; i < n; ++i)
          if (ratio(i) < ratio(leaving) || (ratio(i) == ratio(leaving) && shares[i] > shares[leaving]))
            leaving = i;
        corners[leaving] = point;
        numbers[leaving] = number;
        invert();
      }

      bool has(const unsigned int number) const { return std::count(numbers.begin(), numbers.end(), number) > 0; }

      /// Those of the origin, without the far corners.
      Weights weights() const
      {
        Weights list;
        Real sum = 0;
        for (unsigned int i = 0; i < n; ++i)
          if (numbers[i] != none && inverse[i][0] > 1e-12)
            sum += list.emplace_back(numbers[i], inverse[i][0]).second;
        for (auto &entry : list)
          entry.second = double(entry.second / sum);
        return list;
      }

    private:
      static constexpr unsigned int none = std::numeric_limits<unsigned int>::max();

      static Real square(const Place &p) { return Real(p[0]) * p[0] + Real(p[1]) * p[1] + Real(p[2]) * p[2]; }

      /// By Gauss and Jordan. Also finds the sphere.
      void invert()
      {
        std::array<std::array<Real, 8>, 4> rows{};
        for (unsigned int i = 0; i < n; ++i)
        {
          for (unsigned int j = 0; j < n; ++j)
            rows[i][j] = i == 0 ? 1 : corners[j][i - 1];
          rows[i][n + i] = 1;
        }
        for (unsigned int j = 0; j < n; ++j)
        {
          std::swap(rows[j],
                    *std::max_element(rows.begin() + j, rows.begin() + n,
                                      [j](const auto &a, const auto &b) { return std::abs(a[j]) < std::abs(b[j]); }));
          for (unsigned int i = 0; i < n; ++i)
            if (const Real factor = rows[i][j] / rows[j][j]; i != j)
              for (unsigned int k = j; k < 2 * n; ++k)
                rows[i][k] -= factor * rows[j][k];
        }
        sphere.fill(0);
        for (unsigned int i = 0; i < n; ++i)
          for (unsigned int j = 0; j < n; ++j)
          {
            inverse[i][j] = rows[i][n + j] / rows[i][i];
            sphere[j] += inverse[i][j] * square(corners[i]);
          }
      }

      unsigned int n;
      std::array<Place, 4> corners{};
      std::array<unsigned int, 4> numbers{};
      std::array<std::array<Real, 4>, 4> inverse{};
      std::array<Real, 4> sphere{}; ///< |p|^2 = sphere . (1, p) on the circumsphere
    };
  } // namespace

  Weights delaunay_weights(const std::vector<Place> &points, const NeighbourTree &tree, const unsigned int dim,
                           const double extent, const Place &place)
  {
    const auto from_place = [&](const unsigned int number) -> Place {
      return {points[number][0] - place[0], points[number][1] - place[1], points[number][2] - place[2]};
    };

    Simplex simplex(dim, 1e4 * extent);
    const auto improve = [&](const std::vector<unsigned int> &candidates)
    {
      const unsigned int *deepest = nullptr;
      Real largest = 0;
      for (const unsigned int &number : candidates)
        if (const Real depth = simplex.depth(from_place(number)); depth > largest && !simplex.has(number))
        {
          largest = depth;
          deepest = &number;
        }
      if (deepest != nullptr)
        simplex.take(from_place(*deepest), *deepest);
      return deepest != nullptr;
    };

    // A simplex is Delaunay's if no point lies in its circumsphere. The neighbours of the place mostly settle that.
    // Every simplex on the way holds the place, so a search that is cut short still interpolates.
    const std::vector<unsigned int> neighbours = tree.nearest(place, 4 * dim);
    for (unsigned int step = 0; step < 200; ++step)
      if (!improve(neighbours))
      {
        const Place offset = simplex.centre();
        if (!improve(tree.nearest({place[0] + offset[0], place[1] + offset[1], place[2] + offset[2]}, 1)))
          break;
      }
    Weights weights = simplex.weights();
    return weights.empty() ? Weights{{tree.nearest(place, 1).front(), 1.}} : weights;
  }
} // namespace ventcel::data
