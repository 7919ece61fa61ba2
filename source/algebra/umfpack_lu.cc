#include <ventcel/algebra/sparse_lu.h>

#include <umfpack.h>

#include <array>
#include <memory>
#include <stdexcept>

namespace ventcel
{
  namespace
  {
    struct Umfpack
    {
      void *symbolic = nullptr;
      void *numeric = nullptr;
      std::array<double, UMFPACK_CONTROL> control{};
      std::vector<long> index_work;
      std::vector<double> work;

      ~Umfpack()
      {
        umfpack_dl_free_symbolic(&symbolic);
        umfpack_dl_free_numeric(&numeric);
      }
    };

    void require_success(const long status)
    {
      if (status == UMFPACK_ERROR_out_of_memory)
        throw std::bad_alloc();
      if (status != UMFPACK_OK)
        throw std::runtime_error("the matrix of a time step is singular (UMFPACK status " + std::to_string(status) +
                                 ")");
    }
  } // namespace

  SparseSolve umfpack_lu(const SparseRows &matrix)
  {
    const long n = long(matrix.offsets.size()) - 1;
    const auto lu = std::make_shared<Umfpack>();
    lu->index_work.resize(n);
    lu->work.resize(n);
    umfpack_dl_defaults(lu->control.data());
    lu->control[UMFPACK_IRSTEP] = 0;

    // UMFPACK reads columns, so it factors the transpose.
    require_success(umfpack_dl_symbolic(n, n, matrix.offsets.data(), matrix.columns.data(), matrix.values.data(),
                                        &lu->symbolic, lu->control.data(), nullptr));
    require_success(umfpack_dl_numeric(matrix.offsets.data(), matrix.columns.data(), matrix.values.data(), lu->symbolic,
                                       &lu->numeric, lu->control.data(), nullptr));
    umfpack_dl_free_symbolic(&lu->symbolic);

    return [lu](double *right_hand_side, double *solution)
    {
      require_success(umfpack_dl_wsolve(UMFPACK_At, nullptr, nullptr, nullptr, solution, right_hand_side, lu->numeric,
                                        lu->control.data(), nullptr, lu->index_work.data(), lu->work.data()));
    };
  }
} // namespace ventcel
