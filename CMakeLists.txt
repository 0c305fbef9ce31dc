cmake_minimum_required(VERSION 3.25)
project(Centipede VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Cameras that keep each other's footage")

option(BUILD_TESTING "Build the tests" OFF)
option(CENTIPEDE_NODE_ONLY "Build only the engine and the node, which need no Qt" OFF)
set(CENTIPEDE_SANITIZERS "" CACHE STRING "Passed to -fsanitize=")

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/installers/cmake)
include(Dependencies)
include(CompilerSettings)

add_subdirectory(core)
if(NOT CENTIPEDE_NODE_ONLY)
    include(QmlModule)
    add_subdirectory(maps)
    add_subdirectory(ui)
endif()
add_subdirectory(app)
include(Install)
include(Packages)

if(BUILD_TESTING)
    enable_testing()
    add_subdirectory(tests)
endif()
