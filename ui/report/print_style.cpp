#include "ui/report/print_style.hpp"

#include <QImage>

namespace centipede::report {

QColor colourOf(Tone tone, const QColor& plain) {
    if (tone == Tone::Plain) {
        return plain;
    }
    return tone == Tone::Good ? QColor(0x12, 0x87, 0x5a) : QColor(0xc0, 0x26, 0x2c);
}

QFont printFont(int pixels, QFont::Weight weight) {
    QFont font(QStringLiteral("Inter"));
    font.setStyleHint(QFont::SansSerif);
    font.setPixelSize(pixels);
    font.setWeight(weight);
    font.setHintingPreference(QFont::PreferNoHinting);
    // Inter swaps punctuation beside digits for forms that a reader cannot copy or search for.
    font.setFeature("calt", 0);
    return font;
}

maps::MapColours printMapColours() {
    return {.land = 0xf6f7f5,
            .block = 0xefeee9,
            .building = 0xe1ded7,
            .park = 0xd9ead2,
            .water = 0xbdd7eb,
            .street = 0xdcdfe3,
            .mainRoad = 0xc3c8cf,
            .faintText = mutedColour,
            .text = inkColour,
            .surface = Qt::white,
            .accent = accentColour,
            .good = colourOf(Tone::Good),
            .warning = 0xd98300,
            .danger = 0xcd2b31};
}

ChartStyle printChartStyle() {
    return {.text = inkColour,
            .muted = mutedColour,
            .grid = ruleColour,
            .surface = Qt::white,
            .accent = accentColour,
            .font = printFont(11)};
}

QImage toImage(const Picture& picture) {
    return QImage(reinterpret_cast<const uchar*>(picture.pixels.data()), picture.width,
                  picture.height, QImage::Format_RGB32)
        .copy();
}

} // namespace centipede::report
