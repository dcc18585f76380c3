# Usage: cmake -DDATABASE=FILE -DGENERATED=END-OF-PATH -DSOURCE=FILE [-DEXTRA=FLAG] -DOUTPUT=FILE
#              -P hbgen-pick-command.cmake
# Writes a compilation database that gives SOURCE the command of its generated file. An unchanged
# one is left alone, so that configuring again transforms nothing again.
cmake_minimum_required(VERSION 3.21)

# By text, since string(JSON) would parse the whole database for each entry.
file(READ "${DATABASE}" entries)
string(FIND "${entries}" "${GENERATED}\"" middle)
if(middle EQUAL -1)
    message(FATAL_ERROR "hbgen_target_sources: ${DATABASE} has no command for ...${GENERATED}")
endif()
string(SUBSTRING "${entries}" 0 ${middle} before)
string(FIND "${before}" "\n{" start REVERSE)
string(SUBSTRING "${entries}" ${start} -1 entry)
string(FIND "${entry}" "\n}" end)
string(SUBSTRING "${entry}" 0 ${end} entry)

string(JSON directory GET "${entry}}" directory)
string(JSON command GET "${entry}}" command)
string(APPEND command " ${EXTRA}")
foreach(field directory command SOURCE)
    string(REGEX REPLACE "([\\\"])" "\\\\\\1" ${field} "${${field}}")
endforeach()
set(picked "[{\"directory\": \"${directory}\", \"file\": \"${SOURCE}\", \"command\": \"${command}\"}]\n")

set(previous "")
if(EXISTS "${OUTPUT}")
    file(READ "${OUTPUT}" previous)
endif()
if(NOT picked STREQUAL previous)
    file(WRITE "${OUTPUT}" "${picked}")
endif()
