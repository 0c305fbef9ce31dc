// What the coordinator keeps in the catalog, as values. docs/formats.md lists the keys.
#pragma once

#include "core/coordinator/catalog.hpp"
#include "core/fleet/fleet.hpp"
#include "core/net/transport.hpp"
#include "core/part/part.hpp"
#include "core/planning/schedule.hpp"

namespace centipede {

struct CameraRecord {
    Camera camera;
    std::optional<Endpoint> address;
    std::optional<ChainHead> head;
    std::optional<WallTime> firstRecorded;

    bool operator==(const CameraRecord&) const = default;
};

struct EpochRecord {
    Epoch epoch = 0;
    WallTime began;
    Schedule schedule;
    std::vector<std::size_t> slots;
};

struct SiteRecords {
    /// In fleet order.
    std::vector<CameraRecord> cameras;
    /// Oldest first.
    std::vector<EpochRecord> epochs;
};

/// Cameras that the catalog does not know are as the fleet describes them.
Result<SiteRecords> loadRecords(Catalog& catalog, const Fleet& fleet);
Status saveCameras(Catalog& catalog, const std::vector<const CameraRecord*>& cameras);
Status saveEpoch(Catalog& catalog, const Fleet& fleet, const EpochRecord& epoch);

} // namespace centipede
