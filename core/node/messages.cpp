#include "core/node/messages.hpp"

#include "core/net/channel.hpp"
#include "core/part/messages.hpp"
#include "core/proto/wire.pb.h"

namespace centipede {

void toMessage(const Assignment& assignment, proto::Assignment& message) {
    message.set_epoch(assignment.epoch);
    toMessage(assignment.code, *message.mutable_code());
    for (const CameraId& holder : assignment.holders) {
        proto::Peer& peer = *message.add_holders();
        peer.set_id(holder.text());
        if (const auto known = assignment.addresses.find(holder);
            known != assignment.addresses.end()) {
            toMessage(known->second, *peer.mutable_address());
        }
    }
    for (const CameraId& owner : assignment.owners) {
        message.add_owners(owner.text());
    }
    message.set_owner_quota_bytes(assignment.ownerQuotaBytes);
    message.set_keep_seconds(static_cast<std::uint64_t>(assignment.keepFor / 1s));
    for (const PublicKey& reader : assignment.readers) {
        message.add_reader_keys(toString(reader));
    }
}

Result<Assignment> fromMessage(const proto::Assignment& message) {
    Assignment assignment;
    assignment.epoch = message.epoch();
    assignment.code = fromMessage(message.code());
    for (const proto::Peer& peer : message.holders()) {
        assignment.holders.emplace_back(peer.id());
        if (const auto address = fromMessage(peer.address())) {
            assignment.addresses.emplace(peer.id(), *address);
        }
    }
    for (const std::string& owner : message.owners()) {
        assignment.owners.emplace(owner);
    }
    assignment.ownerQuotaBytes = message.owner_quota_bytes();
    const auto longest = static_cast<std::uint64_t>(latestTime.time_since_epoch() / 1s);
    assignment.keepFor = std::chrono::seconds(std::min(message.keep_seconds(), longest));
    for (const std::string& bytes : message.reader_keys()) {
        const auto key = toArray<PublicKey>(bytes);
        if (!key) {
            return fail(Fault::Corrupt, "the assignment has a malformed reader's key");
        }
        assignment.readers.push_back(*key);
    }
    const std::set<CameraId> distinct(assignment.holders.begin(), assignment.holders.end());
    const bool onlyStores = assignment.code == Code{};
    if ((!assignment.code.isValid() && !onlyStores) ||
        assignment.holders.size() != assignment.code.n || distinct.size() != assignment.code.n) {
        return fail(Fault::Corrupt, "the assignment's holders do not match its code");
    }
    if (assignment.readers.empty() || assignment.readers.size() > maxReaders) {
        return fail(Fault::Corrupt, "the assignment must name from 1 to {} readers", maxReaders);
    }
    return assignment;
}

void toFacts(const Camera& camera, proto::CameraFacts& facts) {
    facts.set_lat(camera.position.lat);
    facts.set_lon(camera.position.lon);
    if (camera.storageBytes) {
        facts.set_storage_bytes(*camera.storageBytes);
    }
    if (camera.bitsPerSecond) {
        facts.set_bits_per_second(*camera.bitsPerSecond);
    }
}

void applyFacts(const proto::CameraFacts& facts, Camera& camera) {
    const auto plausible = [](double amount) { return amount > 0 && amount < 1e18; };
    if (const GeoPoint position{facts.lat(), facts.lon()};
        position.isValid() && position != GeoPoint{}) {
        camera.position = position;
    }
    if (plausible(facts.storage_bytes())) {
        camera.storageBytes = facts.storage_bytes();
    }
    if (plausible(facts.bits_per_second())) {
        camera.bitsPerSecond = facts.bits_per_second();
    }
}

} // namespace centipede
