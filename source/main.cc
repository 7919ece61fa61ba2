#include <ventcel/program/program.h>

#include <cstdlib>
#include <iostream>

int main(int argc, char **argv)
{
  const int status = ventcel::Program().main(argc, argv);

  // All files are closed by now. Taking down deal.II's two hundred libraries would only add to every run's time.
  std::cout.flush();
  std::quick_exit(status);
}
