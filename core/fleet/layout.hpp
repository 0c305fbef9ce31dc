// Which columns of a table are which. They are judged by their values as well as their headers.
#pragma once

#include "core/fleet/csv.hpp"
#include "core/fleet/header_words.hpp"

#include <map>

namespace centipede {

struct Layout {
    /// One for each column; "column 3" where the table gives none.
    std::vector<std::string> headers;
    /// The index in the table of the first camera's row.
    std::size_t firstRow = 0;
    std::map<Field, std::size_t> columns;
    /// The `Position` column gives longitude first, against custom.
    bool positionSwapped = false;
    /// Each choice that the headers alone did not settle.
    std::vector<std::string> warnings;
    /// Why no position was chosen.
    std::string problem;

    [[nodiscard]] bool hasPosition() const {
        return columns.contains(Field::Position) ||
               (columns.contains(Field::Latitude) && columns.contains(Field::Longitude));
    }

    /// Overrules the choice for a field, by a header or by a number from 1. Empty means no column.
    Status choose(Field field, std::string_view column);
    void assign(Field field, std::size_t column);
};

/// With `projected`, coordinates are expected in a projection's units, not in degrees.
Layout findLayout(const Table& table, bool projected = false);

} // namespace centipede
