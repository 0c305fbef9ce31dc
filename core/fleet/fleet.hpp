// The cameras of a site. Plain values.
#pragma once

#include "core/base/ids.hpp"
#include "core/base/result.hpp"
#include "core/coding/code.hpp"
#include "core/geo/geo.hpp"

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace centipede {

enum class Priority : std::uint8_t { Routine, Important, Critical };

std::string_view nameOf(Priority priority);

/// A job that a stress test gives a node of its own. Such a node neither records nor holds.
enum class Post : std::uint8_t { None, Archive, Carrier };

struct Camera {
    CameraId id;
    /// For people; may be empty.
    std::string name;
    GeoPoint position;
    std::optional<double> storageBytes;
    std::optional<double> bitsPerSecond;
    /// What the `given` strategy uses.
    std::vector<CameraId> givenHolders;
    /// In each direction.
    std::optional<double> linkBitsPerSecond;
    Priority priority = Priority::Routine;
    /// How long it runs once the mains fail.
    std::optional<double> batterySeconds;
    /// Where its video comes from. It may hold a password: show it through `withoutSecrets`.
    std::string stream;
    /// A node that holds others' shards and records nothing.
    bool storageOnly = false;
    /// False for one that is gone, unfit or only a further stream. It gets no slots.
    bool holds = true;
    /// For a further stream, the node that it runs on, which never holds its shards.
    CameraId host;
    /// Nodes that name the same delay circle are near on the network. Empty: near to none.
    std::string circle;
    /// In place of the site's.
    std::optional<Code> code;
    Post post = Post::None;

    [[nodiscard]] const std::string& label() const { return name.empty() ? id.text() : name; }
    bool operator==(const Camera&) const = default;
};

/// Plans and drills name a camera by its index in the fleet.
using Fleet = std::vector<Camera>;

inline constexpr std::size_t maxFleetSize = 200'000;

/// For bytes, bits a second and seconds.
inline bool isPlausibleAmount(double amount) {
    return amount > 0 && amount < 1e18;
}

/// Leaves out the nodes that only store.
std::size_t countRecording(const Fleet& fleet);

Status checkCameraId(const CameraId& id);
/// Ids are valid and unique, and positions are on the globe.
Status checkFleet(const Fleet& fleet);

/// The camera's index, or an error that suggests ids which do exist.
Result<std::size_t> findCamera(const Fleet& fleet, const CameraId& id);
std::map<CameraId, std::size_t> indexById(const Fleet& fleet);
/// "STEM-1", or the first such id after it that no camera has.
CameraId unusedId(const Fleet& fleet, std::string_view stem);
std::vector<GeoPoint> positionsOf(const Fleet& fleet);

} // namespace centipede
