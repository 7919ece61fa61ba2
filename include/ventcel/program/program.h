#pragma once

#include <ventcel/driver/observer.h>
#include <ventcel/model/results.h>
#include <ventcel/program/case_file.h>

namespace ventcel
{
  /// What a program adds to the run of a case file. Each member may be left empty, and each is called on every rank.
  /// With `--samples` they are called for one row after another, on the rank that solves it, and no row has a folder.
  template <int dim>
  struct Extension
  {
    /// May change the case before it is checked and run. An InputError with a key gets that key's file and line.
    /// In a case with species, each species has materials and boundaries of its own: change those.
    std::function<void(const CaseFile &file, Case<dim> &setup)> prepare{};

    Observer observer{};

    /// Called when the output folder is complete, also if the results are not to be trusted.
    std::function<void(const Case<dim> &setup, const dealii::Triangulation<dim, dim> &cells, const Results &results)>
      finish{};
  };

  /// The program `ventcel`, with its flags, messages, threads, ranks and checkpoints, and with what you add to it.
  ///
  /// \code
  /// int main(int argc, char **argv)
  /// {
  ///   dealii::ParameterHandler prm;
  ///   double scale = 1;
  ///   prm.add_parameter("Scale", scale, "Multiplies the source.");
  ///
  ///   ventcel::Program program{&prm};
  ///   program.in_2d.prepare = [&](const auto &, auto &setup) { setup.problem.materials[0].source_factor = scale; };
  ///   return program.main(argc, argv);
  /// }
  /// \endcode
  struct Program
  {
    /// Your own keys, if you have any. They count like Ventcel's for `--set`, `--defaults`, `case.prm` and `--resume`.
    dealii::ParameterHandler *parameters = nullptr;

    /// If only one of the two has any member set, cases of the other dimension are refused.
    Extension<2> in_2d{};
    Extension<3> in_3d{};

    /// Returns the exit status: 0 done, 2 bad input, 3 not to be trusted, 1 anything else. Call it once. It starts and
    /// ends MPI if a launcher has started the process and you have not, and it limits the threads of the whole process.
    int main(int argc, char **argv) const;
  };
} // namespace ventcel
