// The colours that the map's layers paint with. The console's theme sets them.
#pragma once

#include <QColor>
#include <QObject>
#include <QtQml/qqmlregistration.h>

namespace centipede::maps {

struct MapColours {
    Q_GADGET
    QML_VALUE_TYPE(mapColours)
    QML_STRUCTURED_VALUE
    Q_PROPERTY(QColor land MEMBER land)
    Q_PROPERTY(QColor block MEMBER block)
    Q_PROPERTY(QColor building MEMBER building)
    Q_PROPERTY(QColor park MEMBER park)
    Q_PROPERTY(QColor water MEMBER water)
    Q_PROPERTY(QColor street MEMBER street)
    Q_PROPERTY(QColor mainRoad MEMBER mainRoad)
    Q_PROPERTY(QColor faintText MEMBER faintText)
    Q_PROPERTY(QColor text MEMBER text)
    Q_PROPERTY(QColor surface MEMBER surface)
    Q_PROPERTY(QColor accent MEMBER accent)
    Q_PROPERTY(QColor good MEMBER good)
    Q_PROPERTY(QColor warning MEMBER warning)
    Q_PROPERTY(QColor danger MEMBER danger)

public:
    QColor land;
    QColor block;
    QColor building;
    QColor park;
    QColor water;
    QColor street;
    QColor mainRoad;
    QColor faintText;
    QColor text;
    QColor surface;
    QColor accent;
    QColor good;
    QColor warning;
    QColor danger;

    bool operator==(const MapColours&) const = default;
};

} // namespace centipede::maps
