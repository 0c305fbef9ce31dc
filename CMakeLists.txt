cmake_minimum_required(VERSION 3.25)
project(Centipede VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Cameras that keep each other's footage")

option(BUILD_TESTING "Build the tests" OFF)
set(CENTIPEDE_SANITIZERS "" CACHE STRING "Passed to -fsanitize=")

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/installers/cmake)
include(Dependencies)
include(CompilerSettings)
include(QmlModule)

add_subdirectory(core)
add_subdirectory(maps)
add_subdirectory(ui)
add_subdirectory(app)

if(BUILD_TESTING)
    enable_testing()
    add_subdirectory(tests)
endif()
