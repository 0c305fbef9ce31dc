// The cameras of a site. Plain values.
#pragma once

#include "core/base/ids.hpp"
#include "core/base/result.hpp"
#include "core/geo/geo.hpp"

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace centipede {

struct Camera {
    CameraId id;
    /// For people; may be empty.
    std::string name;
    GeoPoint position;
    std::optional<double> storageBytes;
    std::optional<double> bitsPerSecond;
    /// What the `given` strategy uses.
    std::vector<CameraId> givenHolders;

    [[nodiscard]] const std::string& label() const { return name.empty() ? id.text() : name; }
    bool operator==(const Camera&) const = default;
};

/// Plans and drills name a camera by its index in the fleet.
using Fleet = std::vector<Camera>;

inline constexpr std::size_t maxFleetSize = 200'000;

Status checkCameraId(const CameraId& id);
/// Ids are valid and unique, and positions are on the globe.
Status checkFleet(const Fleet& fleet);

/// The camera's index, or an error that suggests ids which do exist.
Result<std::size_t> findCamera(const Fleet& fleet, const CameraId& id);
std::map<CameraId, std::size_t> indexById(const Fleet& fleet);
std::vector<GeoPoint> positionsOf(const Fleet& fleet);

} // namespace centipede
