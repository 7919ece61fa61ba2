#pragma once

#include <vector>

namespace ventcel
{
  /// A singly diagonally implicit Runge-Kutta scheme, as its table a_ij. The diagonal holds one number, gamma, and the
  /// last row is also the weights. Each stage is then a backward Euler step of length gamma dt, with the same factors:
  ///
  ///   stage i goes from  Y_i^ = y_n + sum over j < i of (a_ij / gamma) (Y_j - Y_j^)  to  Y_i,
  ///
  /// and the last one gives y_(n+1). Its data are taken at the share of the step that is the sum of its row.
  class TimeScheme
  {
  public:
    static constexpr unsigned int max_stages = 5;
    static constexpr unsigned int max_degree = 3;

    /// Row i has i + 1 numbers. Throws std::invalid_argument unless the table is as above, the sums of its rows differ
    /// and lie in (0, 1], and the weights integrate polynomials of degree() exactly, which keeps the mass between time
    /// grids.
    explicit TimeScheme(std::vector<std::vector<double>> table);

    /// Of first order, and the only one that keeps c within its bounds.
    static TimeScheme backward_euler();

    /// Of second order and L-stable, with gamma = 1 - 1 / sqrt(2).
    static TimeScheme sdirk2();

    /// Of fourth order and L-stable, with five stages and gamma = 1 / 4: Hairer and Wanner, Solving Ordinary
    /// Differential Equations II, table IV.6.5.
    static TimeScheme sdirk4();

    unsigned int n_stages() const { return rows.size(); }

    /// Of the polynomial in time that stands for the values of a step's stages.
    unsigned int degree() const { return n_stages() > max_degree ? max_degree : n_stages() - 1; }

    double gamma() const { return rows[0][0]; }
    double coefficient(const unsigned int i, const unsigned int j) const { return rows[i][j]; }
    double weight(const unsigned int stage) const { return rows.back()[stage]; }

    /// The share of the step at which a stage is taken.
    double node(const unsigned int stage) const { return nodes[stage]; }

  private:
    std::vector<std::vector<double>> rows;
    std::vector<double> nodes;
  };
} // namespace ventcel
