// What a report says, apart from how it looks. Every string is plain text, never markup.
#pragma once

#include "core/analysis/heat_map.hpp"
#include "core/media/picture.hpp"
#include "core/report/chart.hpp"

#include <memory>
#include <variant>

namespace centipede::report {

enum class Tone : std::uint8_t { Plain, Good, Bad };

struct Heading {
    std::string text;
};

struct Paragraph {
    std::string text;
};

/// The paragraph to read, if only one is read.
struct Verdict {
    std::string text;
    Tone tone = Tone::Plain;
};

struct Figures {
    struct Figure {
        std::string value;
        std::string meaning;
        Tone tone = Tone::Plain;
    };
    std::vector<Figure> figures;
};

struct Bullets {
    struct Item {
        std::string lead;
        std::string text;
    };
    std::vector<Item> items;
};

struct Grid {
    struct Column {
        /// With none at all, the grid has no header.
        std::string title;
        /// Its share of the width, against the other columns'.
        double width = 1;
        bool numeric = false;
    };
    std::vector<Column> columns;
    std::vector<std::vector<std::string>> rows;
};

struct CommandLine {
    std::string text;
};

struct ChartFigure {
    Chart chart;
    std::string caption;
};

struct MapFigure {
    Fleet fleet;
    std::vector<Disc> discs;
    /// Each camera's chances.
    std::vector<double> destroyed;
    std::vector<double> lost;
    std::shared_ptr<const HeatMap> heat;
    /// Cameras to pick out and name, where there is no attack to show.
    std::vector<std::size_t> chosen;
    std::string caption;
};

struct Gallery {
    std::vector<std::pair<Picture, std::string>> pictures;
};

using Block = std::variant<Heading, Paragraph, Verdict, Figures, Bullets, Grid, CommandLine,
                           ChartFigure, MapFigure, Gallery>;

struct Document {
    /// What kind of report it is, what it is about, and when it was made.
    std::string kind;
    std::string title;
    std::string date;
    std::vector<Block> blocks;
};

/// For a terminal. Charts become tables; maps and pictures are left out.
std::string toPlainText(const Document& document);

} // namespace centipede::report
