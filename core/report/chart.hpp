// A line chart, as the console, the reports and the terminal all take it. A plain value.
#pragma once

#include "core/geo/geo.hpp"

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace centipede {

struct Chart {
    /// A share is from 0 to 1, and is shown as a percentage.
    enum class Unit : std::uint8_t { Plain, Metres, Share };

    struct Axis {
        std::string title;
        Unit unit = Unit::Plain;
        /// Along the bottom, it runs from right to left, as time that has passed does.
        bool reversed = false;
    };

    struct Series {
        enum class Look : std::uint8_t { Main, Other, Baseline, Dotted };

        std::string name;
        std::vector<Point> points;
        Look look = Look::Other;
    };

    /// A vertical line.
    struct Mark {
        double x = 0;
        std::string label;
    };

    Axis x;
    Axis y;
    std::vector<Series> series;
    std::optional<Mark> mark;
};

std::string formatIn(Chart::Unit unit, double value);

} // namespace centipede
