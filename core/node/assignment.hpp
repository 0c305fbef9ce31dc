// A node's share of the schedule.
#pragma once

#include "core/base/ids.hpp"
#include "core/coding/code.hpp"
#include "core/net/transport.hpp"

#include <map>
#include <set>
#include <vector>

namespace centipede {

struct Assignment {
    Epoch epoch = 0;
    Code code;
    /// Holder i gets shard i.
    std::vector<CameraId> holders;
    /// Of those holders whose address is known.
    std::map<CameraId, Endpoint> addresses;
    /// The cameras whose shards this node holds.
    std::set<CameraId> owners;
    std::uint64_t ownerQuotaBytes = 0;
    Duration keepFor{};
    std::vector<PublicKey> readers;

    bool operator==(const Assignment&) const = default;
};

inline constexpr std::size_t maxReaders = 256;

} // namespace centipede
