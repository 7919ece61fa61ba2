# Runs and plots an installed case with the commands in SCRATCH/prefix, from an empty folder.
cmake_minimum_required(VERSION 3.21)

set(prefix ${SCRATCH}/prefix)
set(folder ${SCRATCH}/commands)
file(MAKE_DIRECTORY ${folder})

function(run command)
  execute_process(COMMAND ${prefix}/bin/${command} ${ARGN} WORKING_DIRECTORY ${folder} COMMAND_ERROR_IS_FATAL ANY)
endfunction()

run(ventcel ${prefix}/share/ventcel/parameters/paper/smooth.prm)
file(READ ${folder}/output/summary.json summary)
string(JSON error GET "${summary}" errors concentration)
if(NOT (error GREATER 0.0640 AND error LESS 0.0642))
  message(FATAL_ERROR "The error in c is ${error}, and the paper's is 0.0641.")
endif()

run(ventcel-plot output)
execute_process(COMMAND /usr/bin/python3 ${prefix}/bin/ventcel-import --help COMMAND_ERROR_IS_FATAL ANY)
run(ventcel-paper --help)
run(ventcel-study --help)

execute_process(COMMAND ${CMAKE_COMMAND} -E env PYTHONPATH=${prefix}/share/ventcel/python /usr/bin/python3 -B -c
                        "import ventcel; assert ventcel.run('output/case.prm').errors['concentration'] < 0.0642"
                WORKING_DIRECTORY ${folder} COMMAND_ERROR_IS_FATAL ANY)
