// A node, as a courier knows it. A plain value.
#pragma once

#include "core/base/ids.hpp"
#include "core/geo/geo.hpp"
#include "core/net/transport.hpp"

#include <optional>

namespace centipede {

inline constexpr Duration usualBundleLife = 24h;
inline constexpr Duration longestBundleLife = std::chrono::days(7);
inline constexpr int mostCarriers = 16;

struct Correspondent {
    /// Empty for the coordinator.
    CameraId id;
    std::optional<Endpoint> address;
    /// Its relay key. Nothing can be sent to it without one.
    std::optional<PublicKey> key;
    GeoPoint position;
    /// It moves, so it may come within reach of anyone.
    bool carrier = false;
    /// The coordinator has had no word of it, by any way.
    bool away = false;

    bool operator==(const Correspondent&) const = default;
};

} // namespace centipede
