#include "core/coordinator/records.hpp"

#include "core/base/text.hpp"
#include "core/net/channel.hpp"
#include "core/node/messages.hpp"
#include "core/part/messages.hpp"
#include "core/proto/catalog.pb.h"

namespace centipede {
namespace {

constexpr std::string_view cameraPrefix = "camera/";
constexpr std::string_view epochPrefix = "epoch/";

std::string placementPrefix(Epoch epoch) {
    return fmt::format("placement/{:020}/", epoch);
}

std::unexpected<Error> malformed(std::string_view key) {
    return fail(Fault::Corrupt, "the catalog's entry {} is missing or malformed", quote(key));
}

Result<CameraRecord> loadCamera(const Catalog::Entries& entries, const Camera& camera) {
    CameraRecord record{.camera = camera, .address = {}, .head = {}, .firstRecorded = {}};
    const auto entry = entries.find(std::string(cameraPrefix) + camera.id.text());
    if (entry == entries.end()) {
        return record;
    }
    proto::CameraRecord stored;
    if (!stored.ParseFromString(entry->second)) {
        return malformed(entry->first);
    }
    applyFacts(stored.facts(), record.camera);
    record.address = fromMessage(stored.address());
    record.head = fromMessage(stored.head());
    if (record.head) {
        record.firstRecorded = fromMicros(stored.first_recorded());
    }
    return record;
}

Status loadPlacements(Catalog& catalog, const Fleet& fleet, EpochRecord& epoch) {
    const std::map<CameraId, std::size_t> indexOf = indexById(fleet);
    const std::string prefix = placementPrefix(epoch.epoch);
    CENTIPEDE_TRY(const Catalog::Entries entries, catalog.list(prefix));
    for (const Camera& camera : fleet) {
        const std::string key = prefix + camera.id.text();
        proto::PlacementRecord stored;
        stored.ParseFromString(entries.contains(key) ? entries.at(key) : "");
        Placement placement{.code = fromMessage(stored.code()), .holders = {}};
        for (const std::string& holder : stored.holders()) {
            if (const auto found = indexOf.find(CameraId(holder)); found != indexOf.end()) {
                placement.holders.push_back(found->second);
            }
        }
        const bool placed =
            placement.code.isValid() || (camera.storageOnly && entries.contains(key));
        if (!placed || placement.holders.size() != placement.code.n) {
            return malformed(key);
        }
        epoch.schedule.push_back(std::move(placement));
        epoch.slots.push_back(stored.slots());
    }
    return {};
}

} // namespace

Result<SiteRecords> loadRecords(Catalog& catalog, const Fleet& fleet) {
    SiteRecords records;
    CENTIPEDE_TRY(const Catalog::Entries cameras, catalog.list(cameraPrefix));
    for (const Camera& camera : fleet) {
        CENTIPEDE_TRY(records.cameras.emplace_back(), loadCamera(cameras, camera));
    }
    CENTIPEDE_TRY(const Catalog::Entries epochs, catalog.list(epochPrefix));
    for (const auto& [key, value] : epochs) {
        proto::EpochRecord stored;
        if (!stored.ParseFromString(value) || stored.epoch() == 0) {
            return malformed(key);
        }
        EpochRecord& epoch = records.epochs.emplace_back();
        epoch.epoch = stored.epoch();
        epoch.began = fromMicros(stored.began());
        CENTIPEDE_CHECK(loadPlacements(catalog, fleet, epoch));
    }
    return records;
}

Status saveCameras(Catalog& catalog, const std::vector<const CameraRecord*>& cameras) {
    Catalog::Entries entries;
    for (const CameraRecord* record : cameras) {
        proto::CameraRecord stored;
        toFacts(record->camera, *stored.mutable_facts());
        if (record->address) {
            toMessage(*record->address, *stored.mutable_address());
        }
        if (record->head) {
            toMessage(*record->head, *stored.mutable_head());
        }
        stored.set_first_recorded(toMicros(record->firstRecorded.value_or(earliestTime)));
        entries.emplace(std::string(cameraPrefix) + record->camera.id.text(),
                        stored.SerializeAsString());
    }
    return catalog.put(entries);
}

Status saveEpoch(Catalog& catalog, const Fleet& fleet, const EpochRecord& epoch) {
    Catalog::Entries entries;
    for (std::size_t i = 0; i < fleet.size(); ++i) {
        proto::PlacementRecord stored;
        toMessage(epoch.schedule[i].code, *stored.mutable_code());
        for (const std::size_t holder : epoch.schedule[i].holders) {
            stored.add_holders(fleet[holder].id.text());
        }
        stored.set_slots(static_cast<std::uint32_t>(epoch.slots[i]));
        entries.emplace(placementPrefix(epoch.epoch) + fleet[i].id.text(),
                        stored.SerializeAsString());
    }
    proto::EpochRecord stored;
    stored.set_epoch(epoch.epoch);
    stored.set_began(toMicros(epoch.began));
    entries.emplace(fmt::format("{}{:020}", epochPrefix, epoch.epoch), stored.SerializeAsString());
    return catalog.put(entries);
}

} // namespace centipede
