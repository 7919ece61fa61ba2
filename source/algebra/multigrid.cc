#include <ventcel/algebra/multigrid.h>
#include <ventcel/base/mpi_turn.h>

#include <Epetra_CrsMatrix.h>
#include <Epetra_Map.h>
#include <Epetra_MpiComm.h>
#include <Epetra_Vector.h>
#include <Teuchos_ParameterList.hpp>
#include <ml_MultiLevelPreconditioner.h>

#include <mutex>
#include <numeric>
#include <stdexcept>

namespace ventcel
{
  namespace
  {
    Teuchos::ParameterList smoothed_aggregation()
    {
      Teuchos::ParameterList list;
      ML_Epetra::SetDefaults("SA", list);
      list.set("ML output", 0);
      list.set("max levels", 20);
      list.set("coarse: max size", 500);
      list.set("aggregation: type", "Uncoupled");
      list.set("aggregation: threshold", 0.02);
      list.set("eigen-analysis: type", "Anorm"); // the other estimates draw random numbers
      list.set("smoother: type", "symmetric Gauss-Seidel");
      list.set("smoother: sweeps", 1);
      return list;
    }

    struct Hierarchy
    {
      Hierarchy(const Network &network, const Communicator &ranks)
        : communicator(MPI_Comm_f2c(ranks.mpi_handle()))
        , map(int(network.n_all_nodes), int(network.n_own_nodes()), 0, communicator)
        , matrix(Copy, map, row_lengths(network).data(), true)
      {
        std::vector<int> columns;
        std::vector<double> values;
        for (unsigned int row = 0; row < network.n_own_nodes(); ++row)
        {
          columns = {int(network.first_node + row)};
          values = {network.grounds[row] + network.leaks[row]};
          for (std::size_t k = network.offsets[row]; k < network.offsets[row + 1]; ++k)
          {
            columns.push_back(network.neighbours[k]);
            values.push_back(-network.weights[k]);
            values[0] += network.weights[k];
          }
          matrix.InsertGlobalValues(columns[0], int(columns.size()), values.data(), columns.data());
        }
        matrix.FillComplete();
        cycle = std::make_unique<ML_Epetra::MultiLevelPreconditioner>(matrix, smoothed_aggregation());
      }

      static std::vector<int> row_lengths(const Network &network)
      {
        std::vector<int> lengths(network.n_own_nodes());
        for (unsigned int row = 0; row < lengths.size(); ++row)
          lengths[row] = 1 + network.offsets[row + 1] - network.offsets[row];
        return lengths;
      }

      std::lock_guard<std::mutex> lock{mpi_turn()};

      Epetra_MpiComm communicator;
      Epetra_Map map;
      Epetra_CrsMatrix matrix;
      std::unique_ptr<ML_Epetra::MultiLevelPreconditioner> cycle;
    };
  } // namespace

  Preconditioner multigrid(const Network &network, const Communicator &communicator)
  {
    return [levels = std::make_shared<Hierarchy>(network, communicator)](const std::vector<double> &right_hand_side,
                                                                         std::vector<double> &solution)
    {
      solution.resize(right_hand_side.size());
      const Epetra_Vector b(View, levels->map, const_cast<double *>(right_hand_side.data()));
      Epetra_Vector x(View, levels->map, solution.data());
      if (levels->cycle->ApplyInverse(b, x) != 0)
        throw std::runtime_error("Trilinos ML failed");
    };
  }
} // namespace ventcel
