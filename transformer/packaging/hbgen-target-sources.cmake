# hbgen_target_sources(TARGET FILE... [OPTIONS hbgen-option...] [DEPENDS file-or-target...]
#                      [SHARED_RUNTIME])
#
# Transforms each FILE with TARGET's own flags, adds the results to TARGET and links the runtime.
# DEPENDS names generated headers that must exist first. The variable HBGEN_EXECUTABLE, if set,
# names the hbgen to run, as a cross build needs.
#
# No list of properties and variables has every flag, so hbgen gets the very command that CMake
# records for the generated file.
cmake_policy(PUSH)
cmake_policy(VERSION 3.21)

# The generated file is compiled as its source would have been, and finds that one's neighbours.
# This runs once the whole project has been read, when the properties are final.
function(_hbgen_inherit_properties generated target source)
    set_property(TARGET ${target} PROPERTY EXPORT_COMPILE_COMMANDS ON)
    get_property(home TARGET ${target} PROPERTY SOURCE_DIR)
    get_directory_property(build_type DIRECTORY "${home}" DEFINITION CMAKE_BUILD_TYPE)
    cmake_path(GET source PARENT_PATH neighbours)
    set(properties INCLUDE_DIRECTORIES COMPILE_DEFINITIONS COMPILE_OPTIONS COMPILE_FLAGS
                   SKIP_PRECOMPILE_HEADERS)
    set(paths "${generated}")
    list(FILTER paths EXCLUDE REGEX "[$]<CONFIG>")
    foreach(config IN LISTS CMAKE_CONFIGURATION_TYPES build_type)
        string(TOUPPER "COMPILE_DEFINITIONS_${config}" property)
        string(REPLACE "$<CONFIG>" "${config}" path "${generated}")
        list(APPEND properties ${property})
        list(APPEND paths "${path}")
    endforeach()
    list(REMOVE_DUPLICATES paths)

    set(files SOURCE ${paths} TARGET_DIRECTORY ${target})
    foreach(property IN LISTS properties)
        get_property(value SOURCE "${source}" TARGET_DIRECTORY ${target} PROPERTY ${property})
        if(NOT "${value}" STREQUAL "")
            set_property(${files} PROPERTY ${property} "${value}")
        endif()
    endforeach()
    set_property(${files} APPEND PROPERTY COMPILE_OPTIONS "-iquote${neighbours}")
    set_property(${files} PROPERTY GENERATED ON)
    set_property(${files} PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()

function(_hbgen_transform target source options depends)
    if(HBGEN_EXECUTABLE)
        set(hbgen "${HBGEN_EXECUTABLE}")
    elseif(TARGET hbgen::hbgen)
        set(hbgen "$<TARGET_FILE:hbgen::hbgen>")
    else()
        message(FATAL_ERROR "hbgen_target_sources: this copy of hbgen has only the runtime; "
                            "set HBGEN_EXECUTABLE to the path of an hbgen")
    endif()

    # The hash keeps apart two sources of one name, and one source under two sets of options.
    string(SHA1 hash "${source};${options}")
    string(SUBSTRING "${hash}" 0 8 hash)
    cmake_path(GET source STEM LAST_ONLY stem)
    set(place "/${target}.hbgen/${hash}")
    get_property(has_several_configurations GLOBAL PROPERTY GENERATOR_IS_MULTI_CONFIG)
    if(has_several_configurations)
        string(APPEND place "/$<CONFIG>")
    endif()
    set(folder "${CMAKE_CURRENT_BINARY_DIR}${place}")
    set(generated "${folder}/${stem}_hb.c")

    # A cross compiler's name need not say its target.
    set(extra "")
    if(CMAKE_CROSSCOMPILING AND CMAKE_C_LIBRARY_ARCHITECTURE AND NOT CMAKE_C_COMPILER_TARGET)
        set(extra "--target=${CMAKE_C_LIBRARY_ARCHITECTURE}")
    endif()
    set(database "${CMAKE_BINARY_DIR}/compile_commands.json")
    set(picker "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/hbgen-pick-command.cmake")
    # make repeats this step while it changes nothing, so there it is silent.
    set(comment "")
    if(CMAKE_GENERATOR MATCHES "Ninja")
        set(comment "Finding the flags of ${stem}.c")
    endif()
    add_custom_command(
        OUTPUT "${folder}/compile_commands.json"
        COMMAND "${CMAKE_COMMAND}" "-DDATABASE=${database}" "-DGENERATED=${place}/${stem}_hb.c"
                "-DSOURCE=${source}" "-DEXTRA=${extra}" "-DOUTPUT=${folder}/compile_commands.json"
                -P "${picker}"
        DEPENDS "${database}" "${picker}"
        COMMENT "${comment}"
        VERBATIM)
    add_custom_command(
        OUTPUT "${generated}"
        COMMAND "${hbgen}" "${source}" -o "${generated}" -MD -MF "${generated}.d" -p "${folder}"
                ${options}
        DEPENDS "${source}" "${hbgen}" "${folder}/compile_commands.json" ${depends}
        DEPFILE "${generated}.d"
        COMMENT "Transforming ${stem}.c with hbgen"
        VERBATIM)
    target_sources(${target} PRIVATE "${generated}")
    cmake_language(EVAL CODE "cmake_language(DEFER DIRECTORY [==[${CMAKE_SOURCE_DIR}]==]
        CALL _hbgen_inherit_properties [==[${generated}]==] ${target} [==[${source}]==])")

    # A custom command is only seen by targets of the directory that holds it.
    get_property(home TARGET ${target} PROPERTY BINARY_DIR)
    if(NOT home STREQUAL CMAKE_CURRENT_BINARY_DIR)
        add_custom_target(${target}_hbgen_${hash} DEPENDS "${generated}")
        add_dependencies(${target} ${target}_hbgen_${hash})
    endif()
endfunction()

function(hbgen_target_sources target)
    cmake_parse_arguments(PARSE_ARGV 1 arg SHARED_RUNTIME "" "OPTIONS;DEPENDS")
    if(NOT TARGET ${target} OR NOT arg_UNPARSED_ARGUMENTS)
        message(FATAL_ERROR "hbgen_target_sources needs an existing target, then its C files")
    elseif(NOT CMAKE_GENERATOR MATCHES "Make|Ninja")
        message(FATAL_ERROR "hbgen_target_sources needs a Makefile or Ninja generator")
    endif()
    foreach(source IN LISTS arg_UNPARSED_ARGUMENTS)
        cmake_path(ABSOLUTE_PATH source NORMALIZE)
        _hbgen_transform(${target} "${source}" "${arg_OPTIONS}" "${arg_DEPENDS}")
    endforeach()

    set(runtime hbgen::hbrt)
    if(arg_SHARED_RUNTIME)
        set(runtime hbgen::hbrt_shared)
    endif()
    # Users of the target get the runtime too: its headers may include <hbgen.h>. Only those of a
    # library that is not yet linked cannot do without. Inside a generator expression the name is
    # exported as it is, so the runtime need not be in the project's export set.
    get_property(type TARGET ${target} PROPERTY TYPE)
    if(type MATCHES "^(STATIC|OBJECT)_LIBRARY$")
        set(for_users "$<1:${runtime}>")
    else()
        set(for_users "$<TARGET_NAME_IF_EXISTS:${runtime}>")
    endif()
    # Properties, because target_link_libraries() may be used on a target in only one of its two
    # forms.
    set_property(TARGET ${target} APPEND PROPERTY LINK_LIBRARIES ${runtime})
    set_property(TARGET ${target} APPEND PROPERTY INTERFACE_LINK_LIBRARIES "${for_users}")
endfunction()

cmake_policy(POP)
