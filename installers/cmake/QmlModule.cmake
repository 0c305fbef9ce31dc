# One way to declare a QML module with its C++ types.

qt_policy(SET QTP0001 NEW)
qt_policy(SET QTP0004 NEW)
set(QT_QML_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/qml)

# Qt's `slots` and `signals` macros would swallow the engine's own words.
add_library(centipede_qt INTERFACE)
target_compile_definitions(centipede_qt INTERFACE QT_NO_KEYWORDS)
target_link_libraries(centipede_qt INTERFACE centipede_core Qt6::Quick Qt6::Positioning)

# The remaining arguments go to qt_add_qml_module. QML files live in qml/, but are named without it.
function(centipede_qml_module target)
    cmake_parse_arguments(PARSE_ARGV 1 module "" "" "QML")
    foreach(file IN LISTS module_QML)
        cmake_path(GET file FILENAME name)
        set_source_files_properties(${file} PROPERTIES QT_RESOURCE_ALIAS ${name})
    endforeach()
    qt_add_library(${target} STATIC)
    set_target_properties(${target} PROPERTIES AUTOMOC ON)
    # Compiling QML ahead of time would add minutes to a build, to save a fraction of a second.
    qt_add_qml_module(${target} NO_CACHEGEN ${module_UNPARSED_ARGUMENTS} QML_FILES ${module_QML})
    target_link_libraries(${target} PUBLIC centipede_qt)
    centipede_unity(${target})
    centipede_warnings(${target})
endfunction()
