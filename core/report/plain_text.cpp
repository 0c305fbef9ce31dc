#include "core/report/document.hpp"

#include "core/base/text.hpp"

#include <algorithm>

namespace centipede::report {
namespace {

constexpr std::size_t lineWidth = 100;

std::size_t charactersIn(std::string_view text) {
    return static_cast<std::size_t>(std::ranges::count_if(
        text, [](char byte) { return (static_cast<unsigned char>(byte) & 0xc0U) != 0x80; }));
}

std::vector<std::string> wrapped(std::string_view text, std::size_t width) {
    std::vector<std::string> lines(1);
    for (const std::string_view word : split(text, " ")) {
        if (!lines.back().empty() && charactersIn(lines.back()) + 1 + charactersIn(word) > width) {
            lines.emplace_back();
        }
        lines.back() += (lines.back().empty() ? "" : " ") + printable(word, 1000);
    }
    return lines;
}

std::string paragraph(std::string_view text, std::string_view bullet = {}) {
    std::string result;
    for (const std::string& line : wrapped(text, lineWidth - bullet.size())) {
        result +=
            (result.empty() ? std::string(bullet) : std::string(bullet.size(), ' ')) + line + '\n';
    }
    return result;
}

/// As wide as their text, but the widest are narrowed until the line fits.
std::vector<std::size_t> columnWidths(const std::vector<std::vector<std::string>>& rows) {
    std::vector<std::size_t> widths(rows.front().size());
    for (const std::vector<std::string>& row : rows) {
        for (std::size_t column = 0; column < widths.size(); ++column) {
            widths[column] = std::max(widths[column], charactersIn(row[column]));
        }
    }
    while (std::ranges::fold_left(widths, 2 * widths.size(), std::plus()) > lineWidth + 2) {
        --*std::ranges::max_element(widths);
    }
    return widths;
}

struct PlainText {
    std::string operator()(const Heading& heading) const {
        return heading.text + '\n' + std::string(charactersIn(heading.text), '-') + '\n';
    }
    std::string operator()(const Paragraph& block) const { return paragraph(block.text); }
    std::string operator()(const Verdict& block) const { return paragraph(block.text); }
    std::string operator()(const CommandLine& block) const { return "  " + block.text + '\n'; }
    std::string operator()(const MapFigure& /*map*/) const { return {}; }
    std::string operator()(const Gallery& /*gallery*/) const { return {}; }

    std::string operator()(const Figures& block) const {
        std::string text;
        for (const Figures::Figure& figure : block.figures) {
            text += paragraph(figure.value + ' ' + figure.meaning);
        }
        return text;
    }

    std::string operator()(const Bullets& block) const {
        std::string text;
        for (const Bullets::Item& item : block.items) {
            text += paragraph(item.lead + ' ' + item.text, "- ");
        }
        return text;
    }

    std::string operator()(const Grid& grid) const {
        std::vector<std::vector<std::string>> rows(1);
        for (const Grid::Column& column : grid.columns) {
            rows.front().push_back(column.title);
        }
        rows.insert(rows.end(), grid.rows.begin(), grid.rows.end());
        const std::vector<std::size_t> widths = columnWidths(rows);
        std::string text;
        for (const std::vector<std::string>& row : rows) {
            std::vector<std::string> lines;
            std::size_t start = 0;
            for (std::size_t column = 0; column < row.size(); start += widths[column++] + 2) {
                const std::vector<std::string> pieces = wrapped(row[column], widths[column]);
                lines.resize(std::max(lines.size(), pieces.size()));
                for (std::size_t line = 0; line < pieces.size(); ++line) {
                    const std::size_t used =
                        charactersIn(lines[line]) +
                        (grid.columns[column].numeric ? charactersIn(pieces[line]) : 0);
                    const std::size_t wanted =
                        start + (grid.columns[column].numeric ? widths[column] : 0);
                    lines[line] += std::string(wanted - std::min(used, wanted), ' ') + pieces[line];
                }
            }
            for (const std::string& line : lines) {
                text += trim(line).empty() ? "" : line + '\n';
            }
        }
        return text;
    }

    std::string operator()(const ChartFigure& figure) const {
        const Chart& chart = figure.chart;
        Grid grid{.columns = {{chart.x.title, 1, true}}};
        const std::size_t count = chart.series.front().points.size();
        const std::size_t stride = count > 15 ? 2 : 1;
        for (std::size_t at = stride - 1; at < count; at += stride) {
            std::vector<std::string>& row = grid.rows.emplace_back();
            row.push_back(formatIn(chart.x.unit, chart.series.front().points[at].x));
            for (const Chart::Series& series : chart.series) {
                row.push_back(formatIn(chart.y.unit, series.points[at].y));
            }
        }
        for (const Chart::Series& series : chart.series) {
            grid.columns.push_back({series.name, 1, true});
        }
        return paragraph(figure.caption + ' ' + chart.y.title + ':') + (*this)(grid);
    }
};

} // namespace

std::string toPlainText(const Document& document) {
    std::string text = paragraph(document.kind + ": " + document.title);
    for (const Block& block : document.blocks) {
        const std::string more = std::visit(PlainText(), block);
        text += more.empty() ? "" : '\n' + more;
    }
    return text;
}

} // namespace centipede::report
