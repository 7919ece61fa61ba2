// Step 4: a case file with keys of your own, and the solution in deal.II's hands.
// README.md has the introduction and the results.

#include <ventcel/fem/dof_vectors.h>
#include <ventcel/fem/interface_pieces.h>
#include <ventcel/program/program.h>

#include <deal.II/base/function.h>
#include <deal.II/base/mpi.h>
#include <deal.II/base/parameter_handler.h>
#include <deal.II/base/quadrature_lib.h>
#include <deal.II/numerics/data_out.h>
#include <deal.II/numerics/vector_tools_integrate_difference.h>

#include <cmath>
#include <fstream>
#include <iostream>

namespace
{
  using namespace dealii;

  // Two of Ventcel's fields at one time, as the vector function that VectorTools wants.
  class FluxFunction : public Function<2>
  {
  public:
    FluxFunction(std::array<ventcel::Field<2>, 2> components, const double at_time)
      : Function<2>(2, at_time)
      , fields(std::move(components))
    {
    }

    double value(const Point<2> &point, const unsigned int component) const override
    {
      std::vector<double> values;
      fields[component].evaluate({point}, get_time(), values);
      return values[0];
    }

  private:
    std::array<ventcel::Field<2>, 2> fields;
  };

  // What we add to the program: a section of keys, a change to the case, and work on the solution.
  class FluxCheck
  {
  public:
    // Our keys go on an ordinary ParameterHandler. Ventcel declares its own beside them, and reads the file into both.
    explicit FluxCheck(ParameterHandler &prm)
    {
      prm.enter_subsection("Flux check");
      prm.declare_entry("Exact x", "0", Patterns::Anything(), "The x component of u c - D grad c: a formula.");
      prm.declare_entry("Exact y", "0", Patterns::Anything(), "Its y component.");
      prm.add_parameter("Largest error", largest_error, "The run fails above this relative error.",
                        Patterns::Double(0));
      prm.leave_subsection();
    }

    // Called when the file has been read. CaseFile::formula() reads a key as Ventcel reads its own.
    static void prepare(const ventcel::CaseFile &file, ventcel::Case<2> &setup)
    {
      setup.problem.exact_flux = {file.formula<2>("Flux check/Exact x"), file.formula<2>("Flux check/Exact y")};

      // We want the solution at the end, whatever other times the case asks for.
      std::vector<double> &times = setup.settings.output.times;
      if (!times.empty() && times.back() < setup.settings.time.ends.back())
        times.push_back(setup.settings.time.ends.back());
    }

    void finish(const ventcel::Case<2> &setup, const Triangulation<2> &cells, const ventcel::Results &results) const
    {
      // Every rank has the whole solution, so one of them does the work.
      if (Utilities::MPI::job_supports_mpi() && Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) > 0)
        return;
      std::cout.precision(4);
      write_bulk(cells, setup.settings.output.directory / "bulk.vtu");
      write_interfaces(cells, setup.settings.output.directory);

      const double error = flux_error(cells, FluxFunction(setup.problem.exact_flux.value(), last.time));
      std::cout << "Flux error by VectorTools: " << error << std::endl;
      if (!(error <= largest_error))
        throw std::runtime_error("the flux error is above Flux check/Largest error");
      if (std::abs(error - results.flux_error.value()) > 1e-8 * error)
        throw std::runtime_error("VectorTools and Ventcel disagree on the flux error");
    }

    ventcel::Snapshot last;

  private:
    // The flux comes as a vector on a DoFHandler with Raviart-Thomas elements.
    double flux_error(const Triangulation<2> &cells, const Function<2> &exact) const
    {
      DoFHandler<2> dof_handler(cells);
      const Vector<double> flux = ventcel::distribute_flux(last, dof_handler);
      const auto distance_from = [&](const Vector<double> &values)
      {
        Vector<double> by_cell(cells.n_active_cells());
        VectorTools::integrate_difference(dof_handler, values, exact, by_cell, QGauss<2>(3), VectorTools::L2_norm);
        return by_cell.l2_norm();
      };
      return distance_from(flux) / distance_from(Vector<double>(flux.size()));
    }

    void write_bulk(const Triangulation<2> &cells, const std::filesystem::path &file) const
    {
      DoFHandler<2> scalar_dofs(cells), flux_dofs(cells);
      const Vector<double> concentration = ventcel::distribute_concentration(last, scalar_dofs);
      const Vector<double> flux = ventcel::distribute_flux(last, flux_dofs);

      DataOut<2> data_out;
      data_out.add_data_vector(scalar_dofs, concentration, "c");
      data_out.add_data_vector(flux_dofs, flux, std::vector<std::string>(2, "flux"),
                               std::vector(2, DataComponentInterpretation::component_is_part_of_vector));
      data_out.build_patches();
      write(data_out, file);
    }

    // Each connected piece of an interface is a Triangulation<1, 2>, with the solution on each of its cells.
    void write_interfaces(const Triangulation<2> &cells, const std::filesystem::path &folder) const
    {
      unsigned int number = 0;
      for (const ventcel::InterfacePiece<2> &piece : ventcel::interface_pieces(last, cells))
      {
        Vector<double> trace(piece.faces.size()), flux(piece.faces.size()), alpha(piece.faces.size());
        double passing = 0;
        for (const auto &cell : piece.triangulation.active_cell_iterators())
        {
          const unsigned int i = cell->active_cell_index();
          trace[i] = piece.faces[i].trace;
          flux[i] = piece.faces[i].flux;
          alpha[i] = piece.faces[i].transmission.alpha[0];
          passing += flux[i] * cell->measure();
        }
        std::cout << "From subdomain " << piece.subdomains[0] + 1 << " to " << piece.subdomains[1] + 1 << ": "
                  << passing << " per unit of time" << std::endl;

        DataOut<1, 2> data_out;
        data_out.attach_triangulation(piece.triangulation);
        data_out.add_data_vector(trace, "trace");
        data_out.add_data_vector(flux, "flux");
        data_out.add_data_vector(alpha, "alpha");
        data_out.build_patches();
        write(data_out, folder / ("interface-piece-" + std::to_string(++number) + ".vtu"));
      }
    }

    template <int dim>
    static void write(const DataOut<dim, 2> &data_out, const std::filesystem::path &file)
    {
      std::ofstream stream(file);
      data_out.write_vtu(stream);
      if (!stream.flush())
        throw std::runtime_error("cannot write " + file.string());
    }

    double largest_error = 1;
  };
} // namespace

// Program::main() is the main() of `ventcel` itself, so this program has its flags, messages and exit statuses.
int main(int argc, char **argv)
try
{
  ParameterHandler prm;
  FluxCheck check(prm);

  ventcel::Program program{&prm};
  program.in_2d.prepare = FluxCheck::prepare;
  program.in_2d.observer.on_snapshot = [&](const ventcel::Snapshot &snapshot) { check.last = snapshot; };
  program.in_2d.finish = [&](const auto &setup, const auto &cells, const auto &results)
  { check.finish(setup, cells, results); };
  return program.main(argc, argv);
}
catch (const std::exception &error)
{
  std::cerr << error.what() << '\n';
  return 1;
}
