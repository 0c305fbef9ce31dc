// The ways in which people write positions and amounts in a cell.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace centipede {

struct Coordinate {
    enum class Axis : std::uint8_t { Unknown, NorthSouth, EastWest };

    /// Degrees, or a projection's own units.
    double value = 0;
    /// Known where a hemisphere's letter was given.
    Axis axis = Axis::Unknown;
};

/// `-3.67`, `-3,67`, `28.287N`, `S 33° 52.5'` or `33°52'30"S`.
std::optional<Coordinate> parseCoordinate(std::string_view cell);

struct CoordinatePair {
    Coordinate east;
    Coordinate north;
    /// Written as WKT, which fixes the order.
    bool wellKnown = false;
};

/// `POINT (lon lat)`, or `lat, lon` with or without brackets. Hemisphere letters overrule that
/// order.
std::optional<CoordinatePair> parsePair(std::string_view cell);

/// A positive number with a unit such as `GB` or `Mbit/s`, which may be in the cell or else in its
/// header. Gives it in the plain unit, bytes or bits a second; `usualScale` is for no unit at all.
std::optional<double> parseAmount(std::string_view cell, std::string_view header,
                                  double usualScale);

/// Like `8 h`, `90 min` or `2 days`, in seconds. With no unit in the cell or its header, hours.
std::optional<double> parseSpan(std::string_view cell, std::string_view header);

/// An id or a name: with each run of white space as one space, and without the apostrophe that
/// keeps a spreadsheet from taking it for a formula.
std::string readLabel(std::string_view cell);

} // namespace centipede
