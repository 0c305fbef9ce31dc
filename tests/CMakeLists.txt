# Each folder is a program and a label; each file in it is a test.

set(CENTIPEDE_DATA_DIR ${PROJECT_SOURCE_DIR}/../shared/data CACHE PATH
    "Real camera lists and video. The tests that need them are skipped if it is absent.")

# The tests' own code is quick to run, and slow to optimise.
add_compile_options(-O0)

add_library(centipede_test_support STATIC
    support/background.cpp
    support/fake_ensemble.cpp
    support/live_processes.cpp
    support/live_simulation.cpp
    support/made_up.cpp
    support/recorded_site.cpp
    support/replicated_processes.cpp
    support/replicated_simulation.cpp
    support/simulated_site.cpp
    support/videos.cpp
)
target_link_libraries(centipede_test_support PUBLIC
    centipede_allocator centipede_core centipede_proto Qt6::Network Qt6::Test Qt6::Widgets)
target_compile_definitions(centipede_test_support PUBLIC
    QT_NO_KEYWORDS CENTIPEDE_PROGRAM="$<TARGET_FILE:centipede>"
    CENTIPEDE_NODE_PROGRAM="$<TARGET_FILE:centipede-node>"
    CENTIPEDE_RTSP_SERVER="$<TARGET_FILE:rtsp_server>")
# The simulations spend their time here.
target_compile_options(centipede_test_support PRIVATE -O1)
centipede_unity(centipede_test_support)
centipede_warnings(centipede_test_support)

add_library(test_main OBJECT support/main.cpp)
target_link_libraries(test_main PRIVATE centipede_test_support)
centipede_warnings(test_main)

add_executable(rtsp_server support/rtsp_server.cpp)
set_target_properties(rtsp_server PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(rtsp_server PRIVATE PkgConfig::RtspServer)

set(environment QT_SCALE_FACTOR=1 CENTIPEDE_DATA=${CENTIPEDE_DATA_DIR}
    "TSAN_OPTIONS=suppressions='${CMAKE_CURRENT_SOURCE_DIR}/support/tsan.supp'")

# centipede_tests(FOLDER TESTS name... [SOURCES file...] [LIBRARIES library...] [LAUNCHER word...])
function(centipede_tests folder)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "TESTS;SOURCES;LIBRARIES;LAUNCHER")
    string(MAKE_C_IDENTIFIER ${folder}_tests target)
    list(TRANSFORM arg_TESTS REPLACE ".+" "${folder}/\\0_test.cpp" OUTPUT_VARIABLE files)
    add_executable(${target} $<TARGET_OBJECTS:test_main> ${files} ${arg_SOURCES})
    set_target_properties(${target} PROPERTIES
        AUTOMOC ON RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
    target_link_libraries(${target} PRIVATE centipede_test_support ${arg_LIBRARIES})
    centipede_unity(${target})
    centipede_warnings(${target})
    foreach(name IN LISTS arg_TESTS)
        add_test(NAME ${name} COMMAND ${arg_LAUNCHER} $<TARGET_FILE:${target}> ${name})
        set_tests_properties(${name} PROPERTIES LABELS ${folder} TIMEOUT 900
            ENVIRONMENT "${environment}")
    endforeach()
endfunction()

centipede_tests(unit
    TESTS adaptive analysis base coding drive_keys drive_paths fleet import keyed_log limits link
          live_parts local_code plan_file planning recorder relay_parts samples scenario sealing store
          store_index tls_stream transfers
    LIBRARIES centipede_gis OpenSSL::SSL rapidcheck)
centipede_tests(simulation
    TESTS archive circles courier cut_off dedup drive drive_faults false_reports healing leadership
          membership mutation node post priorities reader storm
    SOURCES fuzz/targets.cpp simulation/drive_site.cpp simulation/leader_storm.cpp simulation/storm.cpp
    LIBRARIES centipede_study)
centipede_tests(emulation
    TESTS audit evidence planned_site refusal running_site survival timeline
    LIBRARIES centipede_proto OpenSSL::SSL)
centipede_tests(process
    TESTS case_files catalog codes command_line live repair replication report streams stress
    LIBRARIES PkgConfig::Httplib OpenSSL::SSL)
centipede_tests(ui
    TESTS archive_console base_map cases_console codes_console console footage live_console plan
          replicas_console story stress_console
    SOURCES ui/console_driver.cpp
    LIBRARIES centipede_console_qml
    LAUNCHER ${XVFB_RUN_PROGRAM} --auto-servernum "--server-args=-screen 0 1920x1080x24"
             # Mesa and D-Bus keep memory to the end, some of it in modules that are unloaded by then.
             env CENTIPEDE_TEST_PLATFORM=xcb LSAN_OPTIONS=detect_leaks=0)
# Timed, so never run as a test. docs/drills.md has the command.
target_sources(ui_tests PRIVATE ui/recolour_benchmark.cpp)
set_source_files_properties(ui/recolour_benchmark.cpp PROPERTIES UNITY_GROUP ui)
centipede_tests(real-data TESTS real_data)
# These record in real time, and need the machine to themselves.
set_tests_properties(archive_console cases_console catalog codes codes_console command_line footage live
    live_console replicas_console replication story streams stress stress_console PROPERTIES RUN_SERIAL ON)
set_tests_properties(real_data PROPERTIES SKIP_REGULAR_EXPRESSION "SKIP +: ")

# Timed, so never run as a test. docs/benchmarks.md has the command.
add_executable(benchmarks
    benchmarks/coordinator.cpp
    benchmarks/crowd.cpp
    benchmarks/deaths.cpp
    benchmarks/failover.cpp
    benchmarks/footprint.cpp
    benchmarks/gauges.cpp
    benchmarks/growth.cpp
    benchmarks/main.cpp
    benchmarks/panning.cpp
    benchmarks/sealing.cpp
    benchmarks/soak.cpp
    benchmarks/tahoe.cpp
    benchmarks/throughput.cpp
    ui/console_driver.cpp
)
set_target_properties(benchmarks PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(benchmarks PRIVATE
    centipede_console_qml centipede_test_support OpenSSL::Crypto PkgConfig::Isal)
target_compile_options(benchmarks PRIVATE -O1)
add_dependencies(benchmarks centipede centipede-node rtsp_server)
centipede_unity(benchmarks)
centipede_warnings(benchmarks)

# docs/building.md has the commands.
if(CMAKE_CXX_FLAGS MATCHES "fuzzer-no-link")
    add_executable(fuzzer fuzz/fuzzer.cpp fuzz/targets.cpp)
    target_link_libraries(fuzzer PRIVATE centipede_test_support)
    target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
endif()

add_test(NAME installers COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/process/installers_test.sh)
add_test(NAME install COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/process/install_test.sh ${PROJECT_BINARY_DIR})
set_tests_properties(install installers PROPERTIES LABELS process)
if(CENTIPEDE_SANITIZERS)
    set_tests_properties(install PROPERTIES DISABLED ON)
endif()
# That test builds it outside the tree. This is for clang-tidy to find it.
add_library(example OBJECT EXCLUDE_FROM_ALL ../docs/example/main.cpp)
target_link_libraries(example PRIVATE Centipede::core)
