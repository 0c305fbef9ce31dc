// The engine's values, in the operator's words.
#pragma once

#include "core/base/result.hpp"
#include "core/base/time.hpp"

#include <QString>
#include <QVariant>
#include <filesystem>

namespace centipede {
struct Disc;
}

namespace centipede::ui {

inline QString toQString(std::string_view text) {
    return QString::fromUtf8(text);
}

/// With a capital and a full stop.
QString sentence(std::string_view text);
QString distanceText(double metres);
QString daysText(double days);
/// Local time to the hundredth of a second, with its zone.
QString clockText(WallTime time);
/// The same to the second.
QString momentText(WallTime time);
/// Local time to the minute, with its date.
QString dayAndTimeText(WallTime time);
/// As it is offered for editing, with its offset from UTC.
QString typedText(WallTime time);
/// What the command line takes, or a time of day alone, which is yesterday's if it is over an hour
/// ahead.
Result<WallTime> parseTyped(const QString& text, WallTime now);
/// A whole path, or one that starts with ~/.
Result<std::filesystem::path> parseFolder(const QString& text);

/// As the map takes a disc: {centre, radius}.
QVariant outlineOf(const Disc& disc);

/// qmllint knows no list of pointers to our own types.
template <class Object>
QVariantList listForQml(const QList<Object*>& objects) {
    QVariantList list;
    for (Object* object : objects) {
        list.append(QVariant::fromValue(object));
    }
    return list;
}

/// QML keeps times as milliseconds since 1970.
inline double toMillis(WallTime time) {
    return static_cast<double>(toMicros(time)) / 1000;
}
WallTime fromMillis(double millis);

} // namespace centipede::ui
