# Each test file is a program, labelled with its folder's name.

set(CENTIPEDE_DATA_DIR ${PROJECT_SOURCE_DIR}/../shared/data CACHE PATH
    "Real camera lists and video. The tests that need them are skipped if it is absent.")

# The tests' own code is quick to run, and slow to optimise.
add_compile_options(-O0)

add_library(centipede_test_support STATIC
    support/fake_network.cpp
    support/made_up.cpp
    support/memory_disk.cpp
    support/recorded_site.cpp
    support/simulated_site.cpp
    support/videos.cpp
)
target_link_libraries(centipede_test_support PUBLIC centipede_core Qt6::Test)
target_compile_definitions(centipede_test_support PUBLIC
    QT_NO_KEYWORDS CENTIPEDE_PROGRAM="$<TARGET_FILE:centipede>")
centipede_unity(centipede_test_support)
centipede_warnings(centipede_test_support)

add_library(centipede_console_driver STATIC ui/console_driver.cpp)
target_link_libraries(centipede_console_driver PUBLIC centipede_test_support centipede_console_qml)
centipede_warnings(centipede_console_driver)

# centipede_test(FOLDER/NAME [libraries...])
function(centipede_test path)
    cmake_path(GET path FILENAME name)
    cmake_path(GET path PARENT_PATH label)
    add_executable(${name}_test ${path}_test.cpp)
    set_target_properties(${name}_test PROPERTIES
        AUTOMOC ON RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
    target_link_libraries(${name}_test PRIVATE centipede_test_support ${ARGN})
    centipede_warnings(${name}_test)
    set(launcher "")
    if(label STREQUAL "ui")
        set(launcher ${XVFB_RUN_PROGRAM} --auto-servernum "--server-args=-screen 0 1920x1080x24")
    endif()
    add_test(NAME ${name} COMMAND ${launcher} $<TARGET_FILE:${name}_test>)
    set_tests_properties(${name} PROPERTIES LABELS ${label} TIMEOUT 900
        ENVIRONMENT "QT_QPA_PLATFORM=xcb;QT_SCALE_FACTOR=1;CENTIPEDE_DATA=${CENTIPEDE_DATA_DIR}")
endfunction()

centipede_test(unit/base)
centipede_test(unit/coding rapidcheck)
centipede_test(unit/fleet)
centipede_test(unit/link)
centipede_test(unit/planning rapidcheck)
centipede_test(unit/recorder)
centipede_test(unit/samples)
centipede_test(unit/sealing)
centipede_test(unit/store rapidcheck)
centipede_test(simulation/node centipede_proto)
centipede_test(simulation/reader centipede_proto)
centipede_test(emulation/refusal centipede_proto OpenSSL::SSL)
centipede_test(emulation/running_site)
centipede_test(emulation/survival)
centipede_test(process/command_line Qt6::Gui)
centipede_test(ui/console centipede_console_driver)
centipede_test(ui/story centipede_console_driver)
centipede_test(real-data/real_data)
set_tests_properties(real_data PROPERTIES SKIP_REGULAR_EXPRESSION "SKIP +: ")

add_test(NAME installers COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/process/installers_test.sh)
set_tests_properties(installers PROPERTIES LABELS process)
