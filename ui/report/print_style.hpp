// The colours and type of everything that goes on paper.
#pragma once

#include "core/report/document.hpp"
#include "maps/map_colours.hpp"
#include "ui/report/chart_painter.hpp"

namespace centipede::report {

inline constexpr QColor inkColour(0x17, 0x1b, 0x22);
inline constexpr QColor mutedColour(0x5a, 0x64, 0x73);
inline constexpr QColor ruleColour(0xd7, 0xdc, 0xe3);
inline constexpr QColor panelColour(0xf3, 0xf5, 0xf8);
inline constexpr QColor accentColour(0x1f, 0x63, 0xd6);

/// The width of the text, in pixels at 96 to the inch.
inline constexpr double columnWidth = 666;
inline constexpr double chartHeight = 280;

/// `plain` for no tone.
QColor colourOf(Tone tone, const QColor& plain = inkColour);
QFont printFont(int pixels, QFont::Weight weight = QFont::Normal);
maps::MapColours printMapColours();
ChartStyle printChartStyle();

QImage toImage(const Picture& picture);

} // namespace centipede::report
