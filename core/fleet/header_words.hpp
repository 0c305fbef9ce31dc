// What a column's header suggests that it holds, in the languages that camera lists come in.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace centipede {

/// `Position` is both coordinates in one cell.
enum class Field : std::uint8_t {
    Id,
    Name,
    Latitude,
    Longitude,
    Position,
    Storage,
    Bitrate,
    Holders,
    LinkRate,
    Priority,
    Battery,
    Stream,
    Role,
    Circle,
    ErasureCode
};

inline constexpr std::array allFields{
    Field::Id,      Field::Name,    Field::Latitude, Field::Longitude, Field::Position,
    Field::Storage, Field::Bitrate, Field::Holders,  Field::LinkRate,  Field::Priority,
    Field::Battery, Field::Stream,  Field::Role,     Field::Circle,    Field::ErasureCode};

/// As the command line spells it: "id", "lat", "link-rate" and so on.
std::string_view nameOf(Field field);

/// From 0, for no suggestion, to 3, for a header that says exactly that.
int suggests(std::string_view header, Field field);

} // namespace centipede
