# The first three steps of the tutorial are programs that users of release 1.0 have copied, and the tests build and run
# them. This makes sure that they are still those programs.
cmake_minimum_required(VERSION 3.21)

set(steps step-1 step-2 step-3)
set(released_sums ea9e7e22596e6b2a45d3409894b483d7092e8663
                  b2e70edead1082ec7f277553b7b16ac2d853b05d
                  e9de524b6822758f9c4518b34ba222daa6513020)
foreach(step released IN ZIP_LISTS steps released_sums)
  file(SHA1 ${TUTORIAL}/${step}/${step}.cc found)
  if(NOT found STREQUAL released)
    message(FATAL_ERROR "${step}.cc is not that of release 1.0. Show what is new in a new step, or keep the released "
                        "file under test beside the changed one.")
  endif()
endforeach()
