// Delimited text, as spreadsheets save it, into rows of cells.
#pragma once

#include "core/base/result.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace centipede {

struct Row {
    /// As a spreadsheet would number it, from 1.
    std::size_t number = 0;
    /// Trimmed UTF-8.
    std::vector<std::string> cells;

    [[nodiscard]] std::string_view cell(std::size_t column) const {
        return column < cells.size() ? std::string_view(cells[column]) : std::string_view();
    }
};

/// Blank rows are left out.
using Table = std::vector<Row>;

inline constexpr std::size_t maxColumns = 1000;
inline constexpr std::size_t maxRows = 250'000;

/// Reads UTF-8, separated by commas, semicolons, tabs or bars.
Result<Table> parseCsv(std::string_view text);

} // namespace centipede
