// Plain text, wrapped to a width, in whatever scripts it has. Copies share one layout.
#pragma once

#include <QTextLayout>

#include <memory>

namespace centipede::report {

class TextBox {
public:
    struct Style {
        QFont font;
        QColor colour;
        double leading = 1.45;
        Qt::Alignment alignment = Qt::AlignLeft;
    };

    /// `lead` comes first, in bold.
    TextBox(std::string_view text, const Style& style, double width, std::string_view lead = {});

    [[nodiscard]] double height() const { return height_; }
    void paint(QPainter& painter, QPointF at) const;

private:
    std::shared_ptr<QTextLayout> layout_;
    QColor colour_;
    double height_ = 0;
};

} // namespace centipede::report
