#include "core/fleet/fleet.hpp"

#include "core/base/text.hpp"

#include <algorithm>
#include <set>

namespace centipede {

std::string_view nameOf(Priority priority) {
    constexpr std::array<std::string_view, 3> names{"routine", "important", "critical"};
    return names.at(std::to_underlying(priority));
}

std::size_t countRecording(const Fleet& fleet) {
    return static_cast<std::size_t>(std::ranges::count(fleet, false, &Camera::storageOnly));
}

Status checkCameraId(const CameraId& id) {
    const std::string& text = id.text();
    if (text.empty()) {
        return fail(Fault::BadInput, "the id is empty");
    }
    if (text.size() > CameraId::maxBytes) {
        return fail(Fault::BadInput, "the id {} is longer than {} bytes", quote(text),
                    CameraId::maxBytes);
    }
    if (hasControlCharacters(text) || findInvalidUtf8(text)) {
        return fail(Fault::BadInput, "the id {} is not plain text", quote(text));
    }
    return {};
}

Status checkFleet(const Fleet& fleet) {
    if (fleet.size() > maxFleetSize) {
        return fail(Fault::BadInput, "the fleet has {} cameras; the limit is {}", fleet.size(),
                    maxFleetSize);
    }
    std::set<std::string_view> seen;
    for (const Camera& camera : fleet) {
        CENTIPEDE_CHECK(checkCameraId(camera.id));
        if (!seen.insert(camera.id.text()).second) {
            return fail(Fault::BadInput, "two cameras have the id {}", quote(camera.id.text()));
        }
        if (!camera.position.isValid()) {
            return fail(Fault::BadInput, "camera {} is at {}, {}, which is not on the globe",
                        quote(camera.id.text()), camera.position.lat, camera.position.lon);
        }
        for (const auto& amount : {camera.storageBytes, camera.bitsPerSecond,
                                   camera.linkBitsPerSecond, camera.batterySeconds}) {
            if (amount && !isPlausibleAmount(*amount)) {
                return fail(
                    Fault::BadInput,
                    "camera {} has a storage, rate or battery time of {}, which is impossible",
                    quote(camera.id.text()), *amount);
            }
        }
    }
    return {};
}

Result<std::size_t> findCamera(const Fleet& fleet, const CameraId& id) {
    const auto found = std::ranges::find(fleet, id, &Camera::id);
    if (found != fleet.end()) {
        return static_cast<std::size_t>(found - fleet.begin());
    }
    constexpr std::size_t shown = 5;
    std::string examples;
    for (std::size_t i = 0; i < std::min(fleet.size(), shown); ++i) {
        examples += (i > 0 ? ", " : "") + quote(fleet[i].id.text());
    }
    if (fleet.size() > shown) {
        examples += fmt::format(" and {} more", fleet.size() - shown);
    }
    return fail(Fault::BadInput, "there is no camera {}. The ids are {}", quote(id.text()),
                examples);
}

std::map<CameraId, std::size_t> indexById(const Fleet& fleet) {
    std::map<CameraId, std::size_t> indexOf;
    for (std::size_t i = 0; i < fleet.size(); ++i) {
        indexOf.emplace(fleet[i].id, i);
    }
    return indexOf;
}

CameraId unusedId(const Fleet& fleet, std::string_view stem) {
    const std::map<CameraId, std::size_t> taken = indexById(fleet);
    for (std::size_t number = 1;; ++number) {
        if (CameraId id(fmt::format("{}-{}", stem, number)); !taken.contains(id)) {
            return id;
        }
    }
}

std::vector<GeoPoint> positionsOf(const Fleet& fleet) {
    std::vector<GeoPoint> positions(fleet.size());
    std::ranges::transform(fleet, positions.begin(), &Camera::position);
    return positions;
}

} // namespace centipede
