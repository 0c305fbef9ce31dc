// The engine's values, in the operator's words.
#pragma once

#include "core/base/result.hpp"
#include "core/base/time.hpp"

#include <QString>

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

} // namespace centipede::ui
