#pragma once

/// Kernels are written once, for registers of any size, and compiled for each instruction set. The choice is made
/// at run time, because a compiler flag would change deal.II's ABI and tie the program to one kind of machine.
namespace ventcel::simd
{
  enum class InstructionSet
  {
    baseline,
    avx2,
    avx512
  };

  /// The widest that this processor has. It also has those before it.
  inline InstructionSet best()
  {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f"))
      return InstructionSet::avx512;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
      return InstructionSet::avx2;
#endif
    return InstructionSet::baseline;
  }

  /// `size` numbers with elementwise arithmetic.
  template <unsigned int size>
  struct Pack
  {
    using Type [[gnu::vector_size(size * sizeof(double))]] = double;

    /// At any address. Clang forgets an alignment that only an alias states.
    struct [[gnu::packed, gnu::may_alias]] Stored { Type value; };
  };

  template <typename P>
  [[gnu::always_inline]] inline typename P::Stored &at(double *address)
  {
    return *reinterpret_cast<typename P::Stored *>(address);
  }

  template <typename P>
  [[gnu::always_inline]] inline const typename P::Stored &at(const double *address)
  {
    return *reinterpret_cast<const typename P::Stored *>(address);
  }

#ifdef __x86_64__
  template <typename Kernel, typename... Arguments>
  [[gnu::target("avx2,fma")]] void run_avx2(Arguments... arguments)
  {
    Kernel::template run<4>(arguments...);
  }

  template <typename Kernel, typename... Arguments>
  [[gnu::target("avx512f,fma")]] void run_avx512(Arguments... arguments)
  {
    Kernel::template run<8>(arguments...);
  }
#endif

  /// Calls `Kernel::run<numbers in a register>(arguments...)`, which must be always_inline.
  template <typename Kernel, typename... Arguments>
  void dispatch([[maybe_unused]] const InstructionSet set, Arguments... arguments)
  {
#ifdef __x86_64__
    if (set == InstructionSet::avx512)
      return run_avx512<Kernel>(arguments...);
    if (set == InstructionSet::avx2)
      return run_avx2<Kernel>(arguments...);
#endif
    Kernel::template run<2>(arguments...);
  }
} // namespace ventcel::simd
