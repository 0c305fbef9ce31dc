#include "ui/report/pdf_writer.hpp"

#include "ui/report/map_picture.hpp"
#include "ui/report/print_style.hpp"
#include "ui/report/text_box.hpp"

#include <QBuffer>
#include <QPainter>
#include <QPdfWriter>

namespace centipede::report {
namespace {

// A4, in pixels at 96 to the inch.
constexpr QSizeF pageSize(794, 1123);
constexpr double sideMargin = (pageSize.width() - columnWidth) / 2;
constexpr double topMargin = 60;
constexpr double textHeight = pageSize.height() - topMargin - 76;
constexpr double blockGap = 14;

/// Something that is never split between pages. It paints from its own top left corner.
struct Strip {
    double height = 0;
    std::function<void(QPainter&)> paint;
    double gapAbove = blockGap;
    bool keepWithNext = false;
    /// What stands above it if it begins a page: a grid's header.
    std::shared_ptr<const Strip> header;
};

TextBox::Style bodyStyle() {
    return {printFont(13), inkColour};
}

class Typesetter {
public:
    explicit Typesetter(const Backdrop& backdrop) : backdrop_(backdrop) {}

    void title(const Document& document) {
        add({document.kind + "  ·  " + document.date,
             {printFont(12, QFont::Medium), accentColour},
             columnWidth},
            0);
        add({document.title, {printFont(28, QFont::DemiBold), inkColour, 1.25}, columnWidth}, 2);
    }

    void operator()(const Heading& heading) {
        add({heading.text, {printFont(17, QFont::DemiBold), inkColour}, columnWidth}, 26)
            .keepWithNext = true;
    }

    void operator()(const Paragraph& paragraph) {
        add({paragraph.text, bodyStyle(), columnWidth}, afterHeading(8));
    }

    void operator()(const Verdict& verdict) {
        const TextBox text(verdict.text, {printFont(14), inkColour, 1.5}, columnWidth - 42);
        const double height = text.height() + 28;
        strips_.push_back({height,
                           [=, tone = verdict.tone](QPainter& painter) {
                               painter.fillRect(QRectF(0, 0, columnWidth, height), panelColour);
                               painter.fillRect(QRectF(0, 0, 4, height),
                                                colourOf(tone, accentColour));
                               text.paint(painter, {22, 14});
                           },
                           18});
    }

    void operator()(const Figures& block) {
        const double pitch = (columnWidth + 18) / static_cast<double>(block.figures.size());
        std::vector<std::pair<TextBox, TextBox>> boxes;
        double height = 0;
        for (const Figures::Figure& figure : block.figures) {
            const auto& [value, meaning] = boxes.emplace_back(
                TextBox(figure.value, {printFont(24, QFont::DemiBold), colourOf(figure.tone), 1.3},
                        pitch - 18),
                TextBox(figure.meaning, {printFont(11), mutedColour, 1.35}, pitch - 18));
            height = std::max(height, value.height() + meaning.height() + 8);
        }
        strips_.push_back({height,
                           [=](QPainter& painter) {
                               for (const auto& [value, meaning] : boxes) {
                                   painter.fillRect(QRectF(0, 0, pitch - 18, 1), ruleColour);
                                   value.paint(painter, {0, 8});
                                   meaning.paint(painter, {0, 8 + value.height()});
                                   painter.translate(pitch, 0);
                               }
                           },
                           22});
    }

    void operator()(const Bullets& bullets) {
        for (const Bullets::Item& item : bullets.items) {
            const TextBox text(item.text, bodyStyle(), columnWidth - 18, item.lead);
            strips_.push_back({text.height(),
                               [=](QPainter& painter) {
                                   painter.setPen(Qt::NoPen);
                                   painter.setBrush(accentColour);
                                   painter.drawEllipse(QPointF(4, 10), 2.2, 2.2);
                                   text.paint(painter, {18, 0});
                               },
                               8});
        }
    }

    void operator()(const Grid& grid) {
        std::vector<std::string> titles;
        for (const Grid::Column& column : grid.columns) {
            titles.push_back(column.title);
        }
        std::shared_ptr<const Strip> header;
        const std::size_t first = strips_.size();
        const double gap = afterHeading(6);
        if (!titles.front().empty()) {
            strips_.push_back(row(grid, titles, {printFont(11, QFont::DemiBold), mutedColour, 1.35},
                                  mutedColour));
            header = std::make_shared<const Strip>(strips_.back());
        }
        for (const std::vector<std::string>& cells : grid.rows) {
            strips_.push_back(row(grid, cells, {printFont(12), inkColour, 1.35}, ruleColour));
            strips_.back().header = header;
        }
        // A short grid stays whole, and a long one leaves no row alone on a page.
        for (std::size_t at = first; at + 1 < strips_.size(); ++at) {
            strips_[at].keepWithNext =
                grid.rows.size() <= 8 || at < first + 3 || at + 3 > strips_.size();
        }
        strips_[first].gapAbove = gap;
    }

    void operator()(const CommandLine& command) {
        QFont font(QStringLiteral("DejaVu Sans Mono"));
        font.setStyleHint(QFont::Monospace);
        font.setPixelSize(10);
        font.setHintingPreference(QFont::PreferNoHinting);
        const TextBox text(command.text, {font, inkColour, 1.55}, columnWidth - 24);
        strips_.push_back({text.height() + 18, [=](QPainter& painter) {
                               painter.fillRect(QRectF(0, 0, columnWidth, text.height() + 18),
                                                panelColour);
                               text.paint(painter, {12, 9});
                           }});
    }

    void operator()(const ChartFigure& figure) {
        addFigure(chartHeight, figure.caption, [&figure](QPainter& painter) {
            paintChart(painter, {0, 0, columnWidth, chartHeight}, figure.chart, printChartStyle());
        });
    }

    void operator()(const MapFigure& map) {
        // The first map fills what is left of the first page.
        const double used =
            std::ranges::fold_left(strips_, 0.0, [](double sum, const Strip& strip) {
                return sum + strip.gapAbove + strip.height;
            });
        const QSizeF size(columnWidth, textHeight - used > 400 ? textHeight - used - 70 : 400);
        addFigure(size.height(), map.caption,
                  [size, image = paintMapPicture(map, backdrop_, size)](QPainter& painter) {
                      painter.drawImage(QRectF(QPointF(), size), image);
                  });
    }

    void operator()(const Gallery& gallery) {
        constexpr double width = (columnWidth - 14) / 2;
        for (std::size_t first = 0; first < gallery.pictures.size(); first += 2) {
            const auto pair =
                std::span(gallery.pictures)
                    .subspan(first, std::min<std::size_t>(2, gallery.pictures.size() - first));
            const double height = width * pair.front().first.height / pair.front().first.width;
            strips_.push_back({height + 22, [=](QPainter& painter) {
                                   for (const auto& [picture, caption] : pair) {
                                       painter.drawImage(QRectF(0, 0, width, height),
                                                         toImage(picture));
                                       TextBox(caption, {printFont(11), mutedColour}, width)
                                           .paint(painter, {0, height + 4});
                                       painter.translate(width + 14, 0);
                                   }
                               }});
        }
    }

    [[nodiscard]] const std::vector<Strip>& strips() const { return strips_; }

private:
    [[nodiscard]] double afterHeading(double gap) const {
        return strips_.back().keepWithNext ? gap : blockGap;
    }

    Strip& add(const TextBox& text, double gapAbove) {
        return strips_.emplace_back(
            text.height(), [text](QPainter& painter) { text.paint(painter, {}); }, gapAbove);
    }

    void addFigure(double height, const std::string& caption,
                   std::function<void(QPainter&)> paint) {
        strips_.push_back({height, std::move(paint), afterHeading(10) + 2, true});
        add({caption, {printFont(11), mutedColour}, columnWidth}, 6);
    }

    static Strip row(const Grid& grid, const std::vector<std::string>& cells, TextBox::Style style,
                     QColor rule) {
        const double total =
            std::ranges::fold_left(grid.columns, 0.0, [](double sum, const Grid::Column& column) {
                return sum + column.width;
            });
        std::vector<std::pair<double, TextBox>> boxes;
        double left = 0;
        double height = 0;
        for (std::size_t at = 0; at < cells.size(); ++at) {
            const double width = (columnWidth + 12) * grid.columns[at].width / total;
            style.alignment = grid.columns[at].numeric ? Qt::AlignRight : Qt::AlignLeft;
            height = std::max(
                height,
                boxes.emplace_back(left, TextBox(cells[at], style, width - 12)).second.height() +
                    10);
            left += width;
        }
        return {height,
                [=](QPainter& painter) {
                    for (const auto& [x, text] : boxes) {
                        text.paint(painter, {x, 5});
                    }
                    painter.fillRect(QRectF(0, height - 0.6, columnWidth, 0.6), rule);
                },
                0};
    }

    const Backdrop& backdrop_;
    std::vector<Strip> strips_;
};

/// Each strip on a page, with how far down it stands.
using Page = std::vector<std::pair<double, const Strip*>>;

std::vector<Page> paginate(const std::vector<Strip>& strips) {
    std::vector<Page> pages(1);
    double down = 0;
    for (std::size_t at = 0; at < strips.size(); ++at) {
        double needed = 0;
        for (std::size_t next = at;
             next < strips.size() && (next == at || strips[next - 1].keepWithNext); ++next) {
            needed += strips[next].gapAbove + strips[next].height;
        }
        const Strip& strip = strips[at];
        if (down > 0 && down + (needed > textHeight ? strip.height : needed) > textHeight) {
            pages.emplace_back(strip.header ? Page{{0, strip.header.get()}} : Page());
            down = strip.header ? strip.header->height : 0;
        } else {
            down += strip.gapAbove;
        }
        pages.back().emplace_back(down, &strip);
        down += strip.height;
    }
    return pages;
}

void paintFooter(QPainter& painter, const Document& document, std::size_t page, std::size_t pages) {
    TextBox::Style style{printFont(10), mutedColour};
    const QString whose = QFontMetricsF(style.font)
                              .elidedText(QString::fromStdString("Centipede  ·  " + document.kind +
                                                                 "  ·  " + document.title),
                                          Qt::ElideRight, columnWidth - 120);
    TextBox(whose.toStdString(), style, columnWidth).paint(painter, {0, textHeight + 26});
    style.alignment = Qt::AlignRight;
    TextBox(fmt::format("Page {} of {}", page, pages), style, columnWidth)
        .paint(painter, {0, textHeight + 26});
}

} // namespace

QByteArray toPdf(const Document& document, const Backdrop& backdrop) {
    Typesetter typesetter(backdrop);
    typesetter.title(document);
    for (const Block& block : document.blocks) {
        std::visit(typesetter, block);
    }
    const std::vector<Page> pages = paginate(typesetter.strips());

    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    QPdfWriter writer(&buffer);
    writer.setResolution(96);
    writer.setPageLayout(QPageLayout(QPageSize(QPageSize::A4), QPageLayout::Portrait, {}));
    writer.setTitle(QString::fromStdString(document.kind + ": " + document.title));
    writer.setCreator(QStringLiteral("Centipede"));
    QPainter painter(&writer);
    painter.setRenderHints(QPainter::Antialiasing | QPainter::LosslessImageRendering);
    painter.translate(sideMargin, topMargin);
    for (std::size_t page = 0; page < pages.size(); ++page) {
        if (page > 0) {
            writer.newPage();
        }
        for (const auto& [down, strip] : pages[page]) {
            painter.save();
            painter.translate(0, down);
            strip->paint(painter);
            painter.restore();
        }
        paintFooter(painter, document, page + 1, pages.size());
    }
    painter.end();
    return buffer.data();
}

} // namespace centipede::report
