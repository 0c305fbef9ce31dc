# The map and its layers, and GIS files. The only user of QtLocation and GDAL.

# Free of Qt, for the command line.
add_library(centipede_gis STATIC gis/gdal_tables.cpp gis/import.cpp)
target_link_libraries(centipede_gis PUBLIC centipede_core PRIVATE PkgConfig::Gdal)
centipede_unity(centipede_gis)
centipede_warnings(centipede_gis)

centipede_qml_module(centipede_maps
    URI Centipede.Maps
    DEPENDENCIES QtQuick QtPositioning
    SOURCES
        base_map_layer.cpp base_map_layer.hpp
        base_map_painter.cpp base_map_painter.hpp
        camera_layer.cpp camera_layer.hpp
        image_node.cpp image_node.hpp
        map_colours.hpp
        map_scene.cpp map_scene.hpp
        marker.cpp marker.hpp
        marker_icon.cpp marker_icon.hpp
        viewport.cpp viewport.hpp
    QML
        qml/AttackDisc.qml
        qml/MapGestures.qml
        qml/ScaleBar.qml
        qml/SiteMap.qml
)
