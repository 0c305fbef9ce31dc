# The console's view models and QML.

set_source_files_properties(qml/Icons.qml qml/Theme.qml PROPERTIES QT_QML_SINGLETON_TYPE TRUE)

centipede_qml_module(centipede_ui
    URI Centipede.Console
    DEPENDENCIES QtQuick QtPositioning Centipede.Maps
    SOURCES
        camera_filter.cpp camera_filter.hpp
        camera_model.cpp camera_model.hpp
        drill.cpp drill.hpp
        file_chooser.cpp file_chooser.hpp
        importer.cpp importer.hpp
        player.cpp player.hpp
        saver.cpp saver.hpp
        selection.cpp selection.hpp
        session.cpp session.hpp
        video_surface.cpp video_surface.hpp
        wording.cpp wording.hpp
        worker.hpp
        workspace.cpp workspace.hpp
    QML
        qml/Icons.qml
        qml/Main.qml
        qml/Theme.qml
        qml/controls/CameraRow.qml
        qml/controls/Card.qml
        qml/controls/Choice.qml
        qml/controls/Copy.qml
        qml/controls/Entry.qml
        qml/controls/Figure.qml
        qml/controls/FigureRow.qml
        qml/controls/FocusRing.qml
        qml/controls/Glyph.qml
        qml/controls/Hint.qml
        qml/controls/Meter.qml
        qml/controls/Note.qml
        qml/controls/Picker.qml
        qml/controls/Pill.qml
        qml/controls/PushButton.qml
        qml/controls/Scroller.qml
        qml/controls/Section.qml
        qml/controls/Track.qml
        qml/panels/CameraList.qml
        qml/panels/CameraPanel.qml
        qml/panels/DrillPanel.qml
        qml/panels/ImportPanel.qml
        qml/panels/Inspector.qml
        qml/panels/LinkSettings.qml
        qml/panels/SitePanel.qml
        qml/panels/VideoPane.qml
        qml/window/Commands.qml
        qml/window/DrillBar.qml
        qml/window/ImportView.qml
        qml/window/Legend.qml
        qml/window/MainMenu.qml
        qml/window/MapArea.qml
        qml/window/MenuEntry.qml
        qml/window/Message.qml
        qml/window/Notice.qml
        qml/window/PlainMenu.qml
        qml/window/Rail.qml
        qml/window/StartView.qml
        qml/window/StatusStrip.qml
)
qt_add_resources(centipede_ui icons PREFIX / BASE ../resources FILES ../resources/icons/centipede.svg)
target_link_libraries(centipede_ui PUBLIC centipede_gis centipede_maps Qt6::Widgets)

# What a program links to show the console.
add_library(centipede_console_qml INTERFACE)
target_link_libraries(centipede_console_qml INTERFACE
    centipede_ui centipede_uiplugin centipede_mapsplugin)
