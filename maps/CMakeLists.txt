# The map and its layers, and GIS files. The only user of QtLocation and GDAL.

# Free of Qt, for the command line.
add_library(centipede_gis STATIC gis/base_map_file.cpp gis/gdal_file.cpp gis/gdal_tables.cpp gis/import.cpp)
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
        circle_painter.cpp circle_painter.hpp
        clusters.cpp clusters.hpp
        graticule.cpp graticule.hpp
        heat_layer.cpp heat_layer.hpp
        image_node.cpp image_node.hpp
        labeller.cpp labeller.hpp
        link_painter.cpp link_painter.hpp
        map_colours.hpp
        map_scene.cpp map_scene.hpp
        marker.cpp marker.hpp
        marker_icon.cpp marker_icon.hpp
        tile_layer.cpp tile_layer.hpp
        tiles.cpp tiles.hpp
        viewport.cpp viewport.hpp
    QML
        qml/AttackDisc.qml
        qml/Discs.qml
        qml/Flows.qml
        qml/Graticule.qml
        qml/MapGestures.qml
        qml/MapPin.qml
        qml/ScaleBar.qml
        qml/SiteMap.qml
)
target_link_libraries(centipede_maps PUBLIC Qt6::Network)
