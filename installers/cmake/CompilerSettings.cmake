# The language, the warnings, and the tools that keep builds short on two cores.

set(CMAKE_CXX_STANDARD 23)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

# A newer compiler's new warnings must not stop a user's build.
set(reference_compiler OFF)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION MATCHES "^14\\.")
    set(reference_compiler ON)
endif()
option(CENTIPEDE_WERROR "Make warnings errors" ${reference_compiler})

find_program(CCACHE_PROGRAM ccache)
if(CCACHE_PROGRAM AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    # With a base folder, checkouts in different places share their results.
    set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${CCACHE_PROGRAM})
endif()
find_program(MOLD_PROGRAM mold)
if(MOLD_PROGRAM AND NOT CMAKE_CROSSCOMPILING)
    add_link_options(-fuse-ld=mold)
endif()
add_link_options(LINKER:--as-needed)

# A plan must not depend on whether the processor fuses a multiply with an add.
add_compile_options(-ffp-contract=off -fstack-protector-strong)
if(CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
    # The planner counts bits in its inner loop. Processors have had this since 2008.
    add_compile_options(-mpopcnt)
endif()
add_compile_definitions(_GLIBCXX_ASSERTIONS _FILE_OFFSET_BITS=64)
if(CENTIPEDE_SANITIZERS)
    add_compile_options(-fsanitize=${CENTIPEDE_SANITIZERS} -fno-sanitize-recover=all
                        -fno-omit-frame-pointer)
    add_link_options(-fsanitize=${CENTIPEDE_SANITIZERS})
endif()

# For the project's own code; generated code gets none.
function(centipede_warnings target)
    target_compile_options(${target} PRIVATE
        -Wall -Wextra -Wpedantic -Wconversion -Wsign-conversion -Wnon-virtual-dtor
        -Woverloaded-virtual -Wimplicit-fallthrough -Wno-missing-field-initializers
        $<$<BOOL:${CENTIPEDE_WERROR}>:-Werror>)
endfunction()

# Compiles each of a target's folders as one file. Reading the same headers again and again is most
# of a build, and of a clang-tidy run. The debug preset turns this off.
option(CENTIPEDE_UNITY "Compile each folder as one translation unit" ON)
function(centipede_unity target)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ${CENTIPEDE_UNITY} UNITY_BUILD_MODE GROUP)
    # GCC takes an included source file for a header, and warns of its anonymous namespaces.
    target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
    get_target_property(sources ${target} SOURCES)
    list(FILTER sources INCLUDE REGEX "\\.(cpp|cc)$")
    foreach(source IN LISTS sources)
        cmake_path(ABSOLUTE_PATH source OUTPUT_VARIABLE path)
        cmake_path(GET path PARENT_PATH folder)
        cmake_path(GET folder FILENAME group)
        cmake_path(IS_PREFIX PROJECT_BINARY_DIR ${path} generated)
        if(generated)
            set(group generated)
        endif()
        set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endforeach()
endfunction()
