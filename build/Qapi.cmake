# Adds QAPI schemas to CMake targets. Part of Qapi.Build, under the MIT licence; docs/cmake.md is the reference.
#
# A target's sources depend on what the schema includes, and CMake fixes them when it configures. So the generator runs
# then, and each file that it reads or writes is a reason to configure again, which a build does by itself.

include_guard(GLOBAL)
cmake_policy(VERSION 3.20...3.25)

# Generates C from a schema, and compiles it into a target.
#
#   qapi_add_schema(<target> <schema> [PREFIX <prefix>] [DIALECT <dialect>] [RUNTIME bundled|external|qemu]
#                   [OUTPUT_DIR <folder>] [NO_SERVER] [ONLY <name>...] [SEARCH_PATH <folder>...]
#                   [SYMBOL_PREFIX <prefix>] [UNITY] [SOCKETS] [CLIENT] [USES <library>...]
#                   [QEMU_RELEASE <release>] [BASELINE <file>] [CHECK_EXAMPLES] [OPTIONS <option>...])
function(qapi_add_schema target schema)
  cmake_parse_arguments(PARSE_ARGV 2 arg "NO_SERVER;UNITY;SOCKETS;CLIENT;CHECK_EXAMPLES"
                        "PREFIX;SYMBOL_PREFIX;DIALECT;RUNTIME;QEMU_RELEASE;BASELINE;OUTPUT_DIR"
                        "ONLY;SEARCH_PATH;USES;OPTIONS")
  if(DEFINED arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "qapi_add_schema: unknown arguments: ${arg_UNPARSED_ARGUMENTS}")
  elseif(DEFINED arg_KEYWORDS_MISSING_VALUES)
    message(FATAL_ERROR "qapi_add_schema: no value follows: ${arg_KEYWORDS_MISSING_VALUES}")
  endif()
  cmake_path(ABSOLUTE_PATH schema)
  _qapi_claim_target("${target}" "${arg_PREFIX}")
  _qapi_claim_symbols("${target}" "${arg_SYMBOL_PREFIX}" ${arg_USES})
  _qapi_use_libraries("${target}" ${arg_USES})
  _qapi_choose_runtime("${target}" arg_RUNTIME)
  get_property(arg_REFERENCE TARGET "${target}" PROPERTY _QAPI_MANIFESTS)
  list(REMOVE_DUPLICATES arg_REFERENCE)
  _qapi_extend_search_path("${target}" "${schema}" arg_SEARCH_PATH)

  cmake_path(GET schema STEM LAST_ONLY name)
  set(stem "${CMAKE_CURRENT_BINARY_DIR}/qapi/${target}/${arg_PREFIX}${name}")
  if(NOT DEFINED arg_OUTPUT_DIR)
    set(arg_OUTPUT_DIR "${stem}")
  endif()
  cmake_path(ABSOLUTE_PATH arg_OUTPUT_DIR BASE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}" NORMALIZE)

  set(options --export --remove-orphans --output-dir "${arg_OUTPUT_DIR}" --file-list "${stem}.files")
  foreach(keyword IN ITEMS PREFIX SYMBOL_PREFIX DIALECT RUNTIME ONLY SEARCH_PATH REFERENCE BASELINE)
    string(TOLOWER "--${keyword}" option)
    string(REPLACE "_" "-" option "${option}")
    foreach(value IN LISTS arg_${keyword})
      list(APPEND options "${option}" "${value}")
    endforeach()
  endforeach()
  if(DEFINED arg_QEMU_RELEASE)
    list(APPEND options --qemu "${arg_QEMU_RELEASE}")
  endif()
  foreach(keyword IN ITEMS NO_SERVER UNITY SOCKETS CLIENT CHECK_EXAMPLES)
    if(arg_${keyword})
      string(TOLOWER "--${keyword}" option)
      string(REPLACE "_" "-" option "${option}")
      list(APPEND options "${option}")
    endif()
  endforeach()
  list(APPEND options ${arg_OPTIONS})
  _qapi_claim_parts("${target}" "${arg_RUNTIME}" "${options}")

  _qapi_generate("${schema}" "${options}")
  set_property(TARGET "${target}" APPEND PROPERTY _QAPI_MANIFESTS "${arg_OUTPUT_DIR}/${arg_PREFIX}schema.qapi-manifest")
  _qapi_read_file_list("${stem}.files")
  _qapi_watch(${qapi_input} ${qapi_source} ${qapi_header})
  _qapi_watch_absent(${qapi_absent})
  _qapi_name_plainly(qapi_source "${CMAKE_CURRENT_BINARY_DIR}/qapi/${target}")
  _qapi_compile("${target}" "${arg_OUTPUT_DIR}" "${qapi_source};${qapi_header}")
endfunction()

# Checks that the target can compile C, and that none of its schemas has this prefix.
function(_qapi_claim_target target prefix)
  if(NOT TARGET "${target}")
    message(FATAL_ERROR "qapi_add_schema: there is no target '${target}'; add it first")
  endif()
  get_target_property(type "${target}" TYPE)
  if(NOT type MATCHES "^(EXECUTABLE|(STATIC|SHARED|MODULE|OBJECT)_LIBRARY)$")
    message(FATAL_ERROR "qapi_add_schema: '${target}' compiles nothing; use an executable, or a library with sources")
  elseif(NOT CMAKE_C_COMPILER_LOADED)
    message(FATAL_ERROR "qapi_add_schema: the generated code is C; add C to the languages of project()")
  endif()
  get_target_property(taken "${target}" _QAPI_HEADERS)
  if("${prefix}qapi-types.h" IN_LIST taken)
    message(FATAL_ERROR "qapi_add_schema: two schemas of '${target}' would both generate '${prefix}qapi-types.h'; "
                        "give one a different PREFIX")
  endif()
  set_property(TARGET "${target}" APPEND PROPERTY _QAPI_HEADERS "${prefix}qapi-types.h")
endfunction()

# Checks that the target's schemas, and those of the given libraries, have one symbol prefix, as they have one runtime.
function(_qapi_claim_symbols target prefix)
  foreach(other IN LISTS ARGN ITEMS "${target}")
    if(TARGET "${other}")
      get_target_property(theirs "${other}" _QAPI_SYMBOL_PREFIX)
      if(theirs AND NOT theirs STREQUAL "'${prefix}'")
        message(FATAL_ERROR "qapi_add_schema: SYMBOL_PREFIX is '${prefix}', but the runtime of '${other}' has "
                            "${theirs}; give both the same")
      endif()
    endif()
  endforeach()
  set_property(TARGET "${target}" PROPERTY _QAPI_SYMBOL_PREFIX "'${prefix}'")
endfunction()

# Links the target to the given libraries, and offers it their generated code and their runtime.
function(_qapi_use_libraries target)
  foreach(library IN LISTS ARGN)
    set(manifests "")
    if(TARGET "${library}")
      get_property(manifests TARGET "${library}" PROPERTY _QAPI_MANIFESTS)
    endif()
    if(NOT manifests)
      message(FATAL_ERROR "qapi_add_schema: USES names '${library}', which is no target with a schema; add that first")
    endif()
    set_property(TARGET "${target}" APPEND PROPERTY _QAPI_MANIFESTS ${manifests})
    get_property(folders TARGET "${library}" PROPERTY _QAPI_FOLDERS)
    set_property(TARGET "${target}" APPEND PROPERTY _QAPI_FOLDERS ${folders})
    get_target_property(has_runtime "${library}" _QAPI_HAS_RUNTIME)
    if(has_runtime)
      set_property(TARGET "${target}" PROPERTY _QAPI_HAS_RUNTIME TRUE)
      get_property(parts TARGET "${library}" PROPERTY _QAPI_PARTS)
      set_property(TARGET "${target}" APPEND PROPERTY _QAPI_PARTS ${parts})
    endif()
    # target_link_libraries() would tie the project to one of its two signatures.
    set_property(TARGET "${target}" APPEND PROPERTY LINK_LIBRARIES "${library}")
    set_property(TARGET "${target}" APPEND PROPERTY INTERFACE_LINK_LIBRARIES "${library}")
    _qapi_pass_on_objects("${target}" "${library}")
  endforeach()
endfunction()

# CMake gives the objects of an object library only to those that link to it directly, and another object library
# cannot hold them. So its users get them as an archive, from which the linker takes only what they still lack.
function(_qapi_pass_on_objects target library)
  get_target_property(own_type "${target}" TYPE)
  get_target_property(type "${library}" TYPE)
  if(NOT own_type STREQUAL "OBJECT_LIBRARY" OR NOT type STREQUAL "OBJECT_LIBRARY")
    return()
  endif()
  get_target_property(name "${library}" NAME)
  set(archive "${name}-qapi-objects")
  if(NOT TARGET "${archive}")
    add_library("${archive}" STATIC EXCLUDE_FROM_ALL "$<TARGET_OBJECTS:${name}>")
    set_property(TARGET "${archive}" PROPERTY INTERFACE_LINK_LIBRARIES "${name}")
  endif()
  # A plain name would have to be exported with the target.
  set_property(TARGET "${target}" APPEND PROPERTY INTERFACE_LINK_LIBRARIES
               "$<BUILD_INTERFACE:$<TARGET_NAME_IF_EXISTS:${archive}>>")
endfunction()

# Adds to the variable the folders of the schemas that this one may share, and notes its own for those that follow.
function(_qapi_extend_search_path target schema variable)
  get_property(shared TARGET "${target}" PROPERTY _QAPI_FOLDERS)
  cmake_path(GET schema PARENT_PATH home)
  foreach(folder IN LISTS ${variable} ITEMS "${home}")
    cmake_path(ABSOLUTE_PATH folder)
    set_property(TARGET "${target}" APPEND PROPERTY _QAPI_FOLDERS "${folder}")
  endforeach()
  list(APPEND ${variable} ${shared})
  list(REMOVE_DUPLICATES ${variable})
  set(${variable} "${${variable}}" PARENT_SCOPE)
endfunction()

# Sets the variable so that the target compiles the runtime once, with its first schema that asks for it.
function(_qapi_choose_runtime target variable)
  string(TOLOWER "${${variable}}" runtime)
  get_target_property(has_runtime "${target}" _QAPI_HAS_RUNTIME)
  if(runtime MATCHES "^(bundled)?$")
    set(runtime bundled)
    if(has_runtime)
      set(runtime external)
    endif()
    set_property(TARGET "${target}" PROPERTY _QAPI_HAS_RUNTIME TRUE)
  endif()
  set(${variable} "${runtime}" PARENT_SCOPE)
endfunction()

# Notes the parts that a new runtime has on request, or checks that the runtime of an earlier schema has them.
function(_qapi_claim_parts target runtime options)
  get_property(parts TARGET "${target}" PROPERTY _QAPI_PARTS)
  get_target_property(has_runtime "${target}" _QAPI_HAS_RUNTIME)
  foreach(part IN ITEMS SOCKETS CLIENT)
    string(TOLOWER "--${part}" option)
    if(NOT option IN_LIST options)
      continue()
    elseif(runtime STREQUAL "bundled")
      set_property(TARGET "${target}" APPEND PROPERTY _QAPI_PARTS "${part}")
      # Before glibc 2.34, the socket server's threads need a library of their own.
      set(system "$<IF:$<PLATFORM_ID:Windows>,ws2_32,-pthread>")
      set_property(TARGET "${target}" APPEND PROPERTY LINK_LIBRARIES "${system}")
      set_property(TARGET "${target}" APPEND PROPERTY INTERFACE_LINK_LIBRARIES "${system}")
    elseif(has_runtime AND NOT part IN_LIST parts)
      message(FATAL_ERROR "qapi_add_schema: '${target}' has the runtime of an earlier schema, which lacks ${part}; "
                          "give that schema ${part} too")
    endif()
  endforeach()
endfunction()

# Runs qapi-gen. Its messages pass straight through, as message() would break the lines that editors read.
function(_qapi_generate schema options)
  find_program(QAPI_GEN qapi-gen PATHS "$ENV{HOME}/.dotnet/tools" "$ENV{USERPROFILE}/.dotnet/tools"
               DOC "The QAPI generator, or a command that runs it" NO_CMAKE_FIND_ROOT_PATH)
  if(NOT QAPI_GEN)
    message(FATAL_ERROR "qapi_add_schema: qapi-gen was not found; install the .NET tool Qapi.Cli, or set QAPI_GEN")
  endif()
  execute_process(COMMAND ${QAPI_GEN} ${options} "${schema}" WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
                  RESULT_VARIABLE status)
  if(NOT status MATCHES "^[0-9]+$")
    message(FATAL_ERROR "qapi_add_schema: cannot run '${QAPI_GEN}', which QAPI_GEN names: ${status}")
  elseif(NOT status EQUAL 0)
    message(FATAL_ERROR "qapi_add_schema: qapi-gen failed on '${schema}'")
  endif()
  foreach(word IN LISTS QAPI_GEN)
    if(IS_ABSOLUTE "${word}" AND EXISTS "${word}")
      _qapi_watch("${word}")
    endif()
  endforeach()
endfunction()

# Sets qapi_input, qapi_absent, qapi_source and qapi_header to the files of those roles.
function(_qapi_read_file_list path)
  file(READ "${path}" text)
  string(REGEX REPLACE "\\[([^][\n]*)\\]" "(\\1)" unpaired "${text}")
  if(unpaired MATCHES "[a-z]+ ([^\n]*([][;|\"\\\\]|\\$[({<])[^\n]*)")
    message(FATAL_ERROR "qapi_add_schema: CMake cannot track '${CMAKE_MATCH_1}'; "
                        "use a path without ; | \" \\ $( \${ $< or a lone square bracket")
  endif()
  foreach(role IN ITEMS input absent source header)
    string(REGEX MATCHALL "\n${role} [^\n]*" lines "\n${text}")
    string(REPLACE "\n${role} " "" files "${lines}")
    set(qapi_${role} "${files}" PARENT_SCOPE)
  endforeach()
endfunction()

# Makes a build configure again when one of the given files is changed or deleted.
function(_qapi_watch)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
endfunction()

# Makes a build configure again when one of the given files appears, which only a glob can see.
function(_qapi_watch_absent)
  foreach(file IN LISTS ARGN)
    string(REGEX REPLACE "[][*?]" "?" pattern "${file}")
    file(GLOB found CONFIGURE_DEPENDS "${pattern}")
  endforeach()
endfunction()

# Replaces each source in the variable that has an odd name by a file in the folder that includes it. An object is
# named after its source, and CMake's build files lose the headers of one with a character such as '(', '#' or '%'.
function(_qapi_name_plainly variable folder)
  set(sources "")
  foreach(source IN LISTS ${variable})
    file(RELATIVE_PATH name "${CMAKE_CURRENT_BINARY_DIR}" "${source}")
    if(NOT name MATCHES "^[-+./0-9A-Z_a-z]*$")
      string(MD5 hash "${name}")
      # The linter is older than this form of file().
      # cmake-lint: disable=E1126
      file(CONFIGURE OUTPUT "${folder}/${hash}.c" CONTENT "#include \"@source@\"\n" @ONLY)
      set(source "${folder}/${hash}.c")
      _qapi_watch("${source}")
    endif()
    list(APPEND sources "${source}")
  endforeach()
  set(${variable} "${sources}" PARENT_SCOPE)
endfunction()

# Adds the generated files to the target, and shows their headers to whatever links to it.
function(_qapi_compile target folder files)
  target_sources("${target}" PRIVATE ${files})
  string(REPLACE ">" "$<ANGLE-R>" folder "${folder}")
  target_include_directories("${target}" PUBLIC "$<BUILD_INTERFACE:${folder}>")
  target_compile_features("${target}" PUBLIC c_std_11)
  # The sources have private names in common, and expect no header before their own.
  set_source_files_properties(${files} TARGET_DIRECTORY "${target}"
                              PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON)
endfunction()
