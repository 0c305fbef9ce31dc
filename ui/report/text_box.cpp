#include "ui/report/text_box.hpp"

#include <QPainter>

namespace centipede::report {

TextBox::TextBox(std::string_view text, const Style& style, double width, std::string_view lead)
    : colour_(style.colour) {
    const QString bold = QString::fromUtf8(lead);
    layout_ = std::make_shared<QTextLayout>(
        bold + (lead.empty() ? "" : " ") + QString::fromUtf8(text), style.font);
    QTextOption option(style.alignment | Qt::AlignAbsolute);
    option.setWrapMode(QTextOption::WrapAtWordBoundaryOrAnywhere);
    option.setUseDesignMetrics(true);
    layout_->setTextOption(option);
    QTextCharFormat strong;
    strong.setFontWeight(QFont::DemiBold);
    layout_->setFormats({{.start = 0, .length = static_cast<int>(bold.size()), .format = strong}});

    const double pitch = style.font.pixelSize() * style.leading;
    layout_->beginLayout();
    for (QTextLine line = layout_->createLine(); line.isValid(); line = layout_->createLine()) {
        line.setLineWidth(width);
        // By its baseline, so that a fallback font with other metrics does not shift the line.
        line.setPosition({0, height_ + pitch / 2 + 0.36 * style.font.pixelSize() - line.ascent()});
        height_ += pitch;
    }
    layout_->endLayout();
}

void TextBox::paint(QPainter& painter, QPointF at) const {
    painter.setPen(colour_);
    layout_->draw(&painter, at);
}

} // namespace centipede::report
