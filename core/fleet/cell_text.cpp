#include "core/fleet/cell_text.hpp"

#include "core/base/text.hpp"

#include <algorithm>
#include <array>
#include <string>

namespace centipede {
namespace {

using Axis = Coordinate::Axis;

/// Longer than any position, so that prose is dismissed at once.
constexpr std::size_t longestPosition = 120;

void replaceAll(std::string& text, std::string_view from, std::string_view to) {
    for (std::size_t at = text.find(from); at != std::string::npos;
         at = text.find(from, at + to.size())) {
        text.replace(at, from.size(), to);
    }
}

/// Removes a hemisphere's letter from either end, and returns it.
char takeHemisphere(std::string& text) {
    constexpr std::string_view letters = "nsew";
    for (const std::size_t at : {text.size() - 1, std::size_t{0}}) {
        if (!text.empty() && letters.contains(text[at])) {
            const char letter = text[at];
            text.erase(at, 1);
            return letter;
        }
    }
    return '\0';
}

std::optional<double> scaleOf(std::string_view text) {
    const std::string lower = lowerAscii(text);
    for (const std::string_view word : split(lower, " _-()[]/,")) {
        const std::size_t power = std::string_view("kmgt").find(word.front());
        const std::string_view unit = power == std::string_view::npos ? word : word.substr(1);
        const bool binary = unit == "ib";
        if (binary || unit == "b" || unit == "bps" || unit == "bit" || unit == "bits" ||
            unit == "bytes") {
            double scale = 1;
            for (std::size_t i = 0; power != std::string_view::npos && i <= power; ++i) {
                scale *= binary ? 1024 : 1000;
            }
            // Megabytes a second, where a rate's plain unit is the bit.
            return text.contains("B/s") ? 8 * scale : scale;
        }
    }
    return std::nullopt;
}

std::optional<double> secondsOf(std::string_view text) {
    constexpr std::array<std::pair<std::string_view, double>, 4> units{{
        {" s sec secs second seconds ", 1},
        {" min mins minute minutes ", 60},
        {" h hr hrs hour hours ", 3600},
        {" d day days ", 86'400},
    }};
    const std::string lower = lowerAscii(text);
    for (const std::string_view word : split(lower, " _-()[]/,")) {
        for (const auto& [spellings, seconds] : units) {
            if (spellings.contains(' ' + std::string(word) + ' ')) {
                return seconds;
            }
        }
    }
    return std::nullopt;
}

std::optional<double> parseWithUnit(std::string_view cell, std::string_view header,
                                    double usualScale,
                                    std::optional<double> (*scaleIn)(std::string_view)) {
    const std::size_t end = std::min(cell.find_first_not_of("0123456789.,"), cell.size());
    std::string digits(cell.substr(0, end));
    // "4,000" may be four or four thousand.
    const std::size_t comma = digits.find(',');
    if (comma != std::string::npos && digits.size() - comma == 4) {
        return std::nullopt;
    }
    std::ranges::replace(digits, ',', '.');
    const auto number = parseNumber(digits);
    const std::string_view unit = trim(cell.substr(end));
    const auto scale = unit.empty() ? scaleIn(header).value_or(usualScale) : scaleIn(unit);
    if (!number || !scale || *number <= 0 || *number * *scale >= 1e18) {
        return std::nullopt;
    }
    return *number * *scale;
}

} // namespace

std::optional<Coordinate> parseCoordinate(std::string_view cell) {
    if (const auto plain = parseNumber(cell)) {
        return Coordinate{.value = *plain};
    }
    if (cell.size() > longestPosition) {
        return std::nullopt;
    }
    std::string text = lowerAscii(trim(cell));
    const char hemisphere = takeHemisphere(text);
    replaceAll(text, "\u2212", "-");
    replaceAll(text, ",", ".");
    // The full-width forms of East Asian keyboards.
    for (const char narrow : std::string_view("-.0123456789")) {
        replaceAll(text, std::string{'\xef', '\xbc', static_cast<char>(narrow + 0x60)},
                   {&narrow, 1});
    }
    // Without one of these marks, "12 30" is more likely a house number and "12:30" a time.
    const bool marked = hemisphere != '\0' || text.contains("°") || text.contains("º");
    for (const std::string_view mark : {"°", "º", "′", "″", "’", "”", "'", "\"", ":"}) {
        replaceAll(text, mark, " ");
    }
    const std::vector<std::string_view> pieces = split(text, " ");
    if (pieces.empty() || pieces.size() > (marked ? 3U : 1U)) {
        return std::nullopt;
    }
    double degrees = 0;
    double unit = 1;
    for (const std::string_view piece : pieces) {
        const auto number = parseNumber(piece);
        if (!number || (unit < 1 && (*number < 0 || *number >= 60))) {
            return std::nullopt;
        }
        degrees += std::abs(*number) * unit;
        unit /= 60;
    }
    const bool negative = pieces.front().starts_with('-') || hemisphere == 's' || hemisphere == 'w';
    Coordinate coordinate{.value = negative ? -degrees : degrees};
    if (hemisphere != '\0') {
        coordinate.axis =
            hemisphere == 'n' || hemisphere == 's' ? Axis::NorthSouth : Axis::EastWest;
    }
    return coordinate;
}

std::optional<CoordinatePair> parsePair(std::string_view cell) {
    if (cell.size() > longestPosition) {
        return std::nullopt;
    }
    const std::string text = lowerAscii(cell);
    const bool wellKnown =
        text.starts_with("point") || (text.starts_with("srid=") && text.contains(";point"));
    const std::size_t open = text.find_first_of("([");
    if (open != std::string::npos && open > 0 && !wellKnown) {
        return std::nullopt;
    }
    std::string_view inside =
        open == std::string::npos ? text : std::string_view(text).substr(open + 1);
    inside = inside.substr(0, inside.find_first_of(")]"));
    // A comma with no point beside it is a decimal comma, or a list of something else.
    const char* separators = inside.contains(';') ? ";" : ",";
    std::vector<std::string_view> pieces = split(inside, separators);
    if (wellKnown || pieces.size() != 2) {
        pieces = split(inside, " ");
    }
    const auto precise = [](std::string_view piece) {
        return piece.find_first_of(".,") != std::string::npos || piece.contains("°");
    };
    if (pieces.size() < 2 || pieces.size() > (wellKnown ? 4U : 2U) ||
        (open == std::string::npos && !std::ranges::all_of(pieces, precise))) {
        return std::nullopt;
    }
    const auto first = parseCoordinate(trim(pieces[0]));
    const auto second = parseCoordinate(trim(pieces[1]));
    if (!first || !second) {
        return std::nullopt;
    }
    return wellKnown || first->axis == Axis::EastWest ? CoordinatePair{*first, *second, wellKnown}
                                                      : CoordinatePair{*second, *first, false};
}

std::optional<double> parseAmount(std::string_view cell, std::string_view header,
                                  double usualScale) {
    return parseWithUnit(cell, header, usualScale, scaleOf);
}

std::optional<double> parseSpan(std::string_view cell, std::string_view header) {
    return parseWithUnit(cell, header, 3600, secondsOf);
}

std::string readLabel(std::string_view cell) {
    if (cell.size() > 1 && cell.front() == '\'' && std::string_view("=+-@").contains(cell[1])) {
        cell.remove_prefix(1);
    }
    std::string text;
    for (const std::string_view word : split(cell, " \t\r\n")) {
        text += (text.empty() ? "" : " ") + std::string(word);
    }
    return printable(text);
}

} // namespace centipede
