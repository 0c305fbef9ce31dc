#include "ui/report/html_writer.hpp"

#include "ui/report/map_picture.hpp"
#include "ui/report/print_style.hpp"

#include <QBuffer>
#include <QFile>
#include <QPainter>

namespace centipede::report {
namespace {

QString escaped(const std::string& text) {
    return QString::fromStdString(text).toHtmlEscaped();
}

QString element(const char* tag, const QString& inner, const QString& attributes = {}) {
    return u'<' + QString(tag) + (attributes.isEmpty() ? "" : " ") + attributes + u'>' + inner +
           "</" + tag + ">\n";
}

QString classOf(Tone tone, const QString& base) {
    constexpr std::array names{"", " good", " bad"};
    return "class=\"" + base + names.at(std::to_underlying(tone)) + u'"';
}

QString figure(const QImage& image, const std::string& description, const std::string& caption) {
    QBuffer png;
    image.save(&png, "PNG");
    return element("figure", "<img alt=\"" + escaped(description) +
                                 "\" src=\"data:image/png;base64," + png.data().toBase64() + "\">" +
                                 element("figcaption", escaped(caption)));
}

struct Markup {
    const Backdrop& backdrop;

    QString operator()(const Heading& block) const { return element("h2", escaped(block.text)); }
    QString operator()(const Paragraph& block) const { return element("p", escaped(block.text)); }
    QString operator()(const CommandLine& block) const {
        return element("pre", escaped(block.text));
    }

    QString operator()(const Verdict& block) const {
        return element("p", escaped(block.text), classOf(block.tone, "verdict"));
    }

    QString operator()(const Figures& block) const {
        QString inner;
        for (const Figures::Figure& each : block.figures) {
            inner += element("div", element("b", escaped(each.value)) + escaped(each.meaning),
                             classOf(each.tone, "figure"));
        }
        return element("div", inner, R"(class="figures")");
    }

    QString operator()(const Bullets& block) const {
        QString inner;
        for (const Bullets::Item& item : block.items) {
            inner += element("li", element("b", escaped(item.lead)) + escaped(item.text));
        }
        return element("ul", inner);
    }

    QString operator()(const Grid& grid) const {
        const auto cell = [&](const char* tag, std::size_t column, const std::string& text) {
            return element(tag, "<bdi>" + escaped(text) + "</bdi>",
                           grid.columns[column].numeric ? R"(class="number")" : "");
        };
        QString header;
        for (std::size_t column = 0; column < grid.columns.size(); ++column) {
            header += cell("th", column, grid.columns[column].title);
        }
        QString inner =
            grid.columns.front().title.empty() ? "" : element("thead", element("tr", header));
        for (const std::vector<std::string>& row : grid.rows) {
            QString cells;
            for (std::size_t column = 0; column < row.size(); ++column) {
                cells += cell("td", column, row[column]);
            }
            inner += element("tr", cells);
        }
        return element("table", inner);
    }

    QString operator()(const ChartFigure& block) const {
        constexpr double scale = 2.5;
        QImage image((QSizeF(columnWidth, chartHeight) * scale).toSize(), QImage::Format_RGB32);
        image.fill(Qt::white);
        QPainter painter(&image);
        painter.scale(scale, scale);
        paintChart(painter, {0, 0, columnWidth, chartHeight}, block.chart, printChartStyle());
        painter.end();
        return figure(image, "Chart: " + block.chart.y.title + ", by " + block.chart.x.title,
                      block.caption);
    }

    QString operator()(const MapFigure& map) const {
        return figure(paintMapPicture(map, backdrop, {columnWidth, 520}), "Map of the cameras",
                      map.caption);
    }

    QString operator()(const Gallery& gallery) const {
        QString inner;
        for (const auto& [picture, caption] : gallery.pictures) {
            inner += figure(toImage(picture), caption, caption);
        }
        return element("div", inner, R"(class="gallery")");
    }
};

} // namespace

QByteArray toHtml(const Document& document, const Backdrop& backdrop) {
    QFile style(":/reports/report.css");
    const QString head =
        R"(<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
)" + element("title", escaped(document.kind + ": " + document.title)) +
        element("style",
                style.open(QIODevice::ReadOnly) ? QString::fromUtf8(style.readAll()) : QString());
    QString body = element("p", escaped(document.kind + " · " + document.date), R"(class="kind")") +
                   element("h1", escaped(document.title));
    for (const Block& block : document.blocks) {
        body += std::visit(Markup{backdrop}, block);
    }
    body += element("footer", "Made with Centipede");
    return ("<!DOCTYPE html>\n" +
            element("html", element("head", head) + element("body", body), R"(lang="en")"))
        .toUtf8();
}

} // namespace centipede::report
