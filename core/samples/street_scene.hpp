// Made-up footage for an emulated camera: a street with traffic, as a seamless H.264 loop.
#pragma once

#include "core/base/files.hpp"
#include "core/fleet/fleet.hpp"

namespace centipede {

/// The street, the light and the traffic follow from `number`. The camera's id and name are burnt
/// in.
Status writeStreetScene(const Path& file, const Camera& camera, std::size_t number);

} // namespace centipede
