// A camera's optional details, as a list's cells and the console's fields write them.
#pragma once

#include "core/fleet/fleet.hpp"
#include "core/fleet/header_words.hpp"

namespace centipede {

inline constexpr std::array detailFields{Field::Storage,  Field::Bitrate, Field::LinkRate,
                                         Field::Priority, Field::Battery, Field::Stream,
                                         Field::Role,     Field::Circle,  Field::ErasureCode};

inline constexpr std::size_t maxStreamBytes = 2000;

/// An empty text clears the detail. `header` may give the unit. An error says what would be
/// understood, and leaves the camera as it was.
Status setDetail(Camera& camera, Field field, std::string_view text, std::string_view header = {});

/// With its unit, and with no password. Empty where the camera does not state it.
std::string detailText(const Camera& camera, Field field);

} // namespace centipede
