# The programs. They only wire things together.

# With glibc's malloc, a quarter of a large emulated site's time goes to finding free blocks.
add_library(centipede_allocator INTERFACE)
if(NOT CENTIPEDE_SANITIZERS)
    add_library(centipede_allocator_settings OBJECT allocator.cpp)
    target_link_libraries(centipede_allocator INTERFACE
        $<TARGET_OBJECTS:centipede_allocator_settings> PkgConfig::Jemalloc)
endif()

add_library(centipede_interrupt STATIC interrupt.cpp secret_input.cpp service_user.cpp)
target_link_libraries(centipede_interrupt PUBLIC centipede_allocator centipede_core)
centipede_warnings(centipede_interrupt)

add_executable(centipede-node node/main.cpp)
target_link_libraries(centipede-node PRIVATE centipede_interrupt centipede_proto CLI11::CLI11)
target_compile_definitions(centipede-node PRIVATE CENTIPEDE_VERSION="${PROJECT_VERSION}")
target_compile_options(centipede-node PRIVATE -O1)
centipede_warnings(centipede-node)

if(CENTIPEDE_NODE_ONLY)
    return()
endif()

add_executable(centipede
    cli/drill.cpp
    cli/drive.cpp
    cli/drive_options.cpp
    cli/drive_visit.cpp
    cli/emulate.cpp
    cli/evidence.cpp
    cli/import.cpp
    cli/live_archives.cpp
    cli/live_commands.cpp
    cli/live_options.cpp
    cli/live_replicas.cpp
    cli/live_site.cpp
    cli/live_status.cpp
    cli/main.cpp
    cli/messages.cpp
    cli/options.cpp
    cli/plan.cpp
    cli/planning.cpp
    cli/reading.cpp
    cli/reading_options.cpp
    cli/repair.cpp
    cli/retrieve.cpp
    cli/stress.cpp
    cli/study.cpp
    cli/terminal.cpp
    cli/timeline.cpp
)
target_link_libraries(centipede PRIVATE
    centipede_gis centipede_interrupt centipede_proto centipede_report centipede_study
    CLI11::CLI11 nlohmann_json::nlohmann_json)
target_compile_definitions(centipede PRIVATE CENTIPEDE_VERSION="${PROJECT_VERSION}")
# These libraries take long to optimise. With less than this, the linker would give the engine
# slow copies of the standard templates.
target_compile_options(centipede PRIVATE -O1)
centipede_unity(centipede)
centipede_warnings(centipede)

add_executable(centipede-console console/main.cpp console/unattended.cpp)
target_link_libraries(centipede-console PRIVATE centipede_interrupt centipede_console_qml)
target_compile_definitions(centipede-console PRIVATE CENTIPEDE_VERSION="${PROJECT_VERSION}")
centipede_unity(centipede-console)
centipede_warnings(centipede-console)

add_custom_target(programs DEPENDS centipede centipede-console centipede-node)
