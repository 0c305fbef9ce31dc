# The map and its layers. The only user of QtLocation.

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
