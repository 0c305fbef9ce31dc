#include "core/fleet/csv.hpp"

#include "core/base/text.hpp"

#include <algorithm>
#include <map>

namespace centipede {
namespace {

class Parser {
public:
    Parser(std::string_view text, char separator) : rest_(text), separator_(separator) {}

    /// Reads at most `limit` rows that are not blank.
    Result<Table> rows(std::size_t limit) {
        Table table;
        for (std::size_t number = 1; !rest_.empty() && table.size() < limit; ++number) {
            CENTIPEDE_TRY(Row next, row(number));
            if (!std::ranges::all_of(next.cells, &std::string::empty)) {
                table.push_back(std::move(next));
            }
        }
        return table;
    }

private:
    bool take(char wanted) {
        const bool found = rest_.starts_with(wanted);
        rest_.remove_prefix(found ? 1 : 0);
        return found;
    }

    Result<Row> row(std::size_t number) {
        Row result{.number = number, .cells = {}};
        for (bool more = true; more; more = take(separator_)) {
            if (result.cells.size() == maxColumns) {
                return fail(Fault::BadInput, "row {} has more than {} columns", number, maxColumns);
            }
            std::string cell;
            while (take(' ')) {
            }
            if (take('"') && !quoted(cell)) {
                return fail(Fault::BadInput, "a quotation mark in row {} is never closed", number);
            }
            const std::string ends{separator_, '\r', '\n'};
            const std::size_t end = std::min(rest_.find_first_of(ends), rest_.size());
            cell += rest_.substr(0, end);
            rest_.remove_prefix(end);
            result.cells.emplace_back(trim(cell));
        }
        take('\r');
        take('\n');
        return result;
    }

    bool quoted(std::string& cell) {
        for (std::size_t end = rest_.find('"'); end != std::string::npos; end = rest_.find('"')) {
            cell += rest_.substr(0, end);
            rest_.remove_prefix(end + 1);
            if (!take('"')) {
                return true;
            }
            cell += '"';
        }
        return false;
    }

    std::string_view rest_;
    char separator_;
};

/// The separator that cuts the most of the first rows into the same number of cells. Commas come
/// last, so that they lose a tie: they may be decimal commas.
char chooseSeparator(std::string_view text) {
    char best = ',';
    std::pair<std::size_t, std::size_t> bestScore;
    for (const char separator : {'\t', ';', '|', ','}) {
        std::map<std::size_t, std::size_t> rowsOfWidth;
        for (const Row& row : Parser(text, separator).rows(50).value_or(Table())) {
            ++rowsOfWidth[row.cells.size()];
        }
        for (const auto& [width, rows] : rowsOfWidth) {
            if (width > 1 && std::pair(rows, width) > bestScore) {
                bestScore = {rows, width};
                best = separator;
            }
        }
    }
    return best;
}

} // namespace

Result<Table> parseCsv(std::string_view text) {
    CENTIPEDE_TRY(Table table, Parser(text, chooseSeparator(text)).rows(maxRows + 1));
    if (table.size() > maxRows) {
        return fail(Fault::BadInput, "it has more than {} rows", maxRows);
    }
    return table;
}

} // namespace centipede
