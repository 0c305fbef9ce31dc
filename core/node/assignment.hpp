// A node's share of the schedule.
#pragma once

#include "core/base/ids.hpp"
#include "core/coding/code.hpp"
#include "core/net/transport.hpp"
#include "core/relay/correspondent.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <vector>

namespace centipede {

/// How a site heals, and how long it keeps footage.
struct Policy {
    /// Zero: footage is dropped only for space.
    Duration expireAfter{};
    /// A holder that is away this long is replaced. Holders compare their shards this often, too.
    Duration replaceAfter = 10min;
    /// Each holder reads all its shards back in this time.
    Duration scrubEvery = std::chrono::days(7);
    /// What one holder may read from others to rebuild shards.
    double repairBitsPerSecond = 20e6;
    /// Zero: it follows from `replaceAfter`.
    Duration settleFor{};
    /// The life of a bundle.
    Duration carryFor = usualBundleLife;

    /// Newer parts may simply be on their way.
    [[nodiscard]] Duration settle() const {
        return std::clamp<Duration>(settleFor > Duration::zero() ? settleFor : replaceAfter / 2, 1s,
                                    30s);
    }
    bool operator==(const Policy&) const = default;
};

/// A camera whose shards a node holds, or held until lately.
struct Holding {
    CameraId camera;
    Code code;
    /// Any past the code's n are guards, which hold reserve shards.
    std::vector<CameraId> holders;
    std::vector<CameraId> formers;
    /// When the holders last changed.
    WallTime began;
    std::uint64_t quotaBytes = 0;

    [[nodiscard]] bool isGuarded() const { return holders.size() > code.n; }
    bool operator==(const Holding&) const = default;
};

/// Lets one person send test data for a while.
struct TestPermit {
    PublicKey key{};
    double bitsPerSecond = 0;
    WallTime until;

    bool operator==(const TestPermit&) const = default;
};

/// To each node of a live site.
inline constexpr double mostTestBitsPerSecond = 20e6;

/// Whom a node may send through.
struct Relaying {
    std::vector<Correspondent> peers;
    /// In the order of their shards.
    std::vector<Correspondent> holders;
    Correspondent coordinator;
    /// The node itself.
    bool carrier = false;

    bool operator==(const Relaying&) const = default;
};

struct Assignment {
    Epoch epoch = 0;
    Code code;
    /// Holder i gets shard i.
    std::vector<CameraId> holders;
    /// Of those holders, and of the holdings' nodes, whose address is known.
    std::map<CameraId, Endpoint> addresses;
    /// Of the same nodes, the delay circles that are known.
    std::map<CameraId, std::string> circles;
    /// The cameras whose shards this node takes.
    std::set<CameraId> owners;
    /// For an owner that has no holding.
    std::uint64_t ownerQuotaBytes = 0;
    Duration keepFor{};
    std::vector<PublicKey> readers;
    std::map<CameraId, std::vector<TimeRange>> locks;
    std::optional<TestPermit> test;
    /// The other nodes of its drawers of case files.
    std::vector<Correspondent> drawerMates;
    std::string listKey;

    /// The rest is for a site that heals.
    std::optional<Policy> policy;
    std::vector<Holding> holdings;
    std::set<PublicKey> revoked;
    std::uint64_t capacityBytes = 0;
    WallTime issued;
    std::uint64_t check = 0;
    std::uint64_t charterVersion = 0;
    /// Empty unless the site has been replicated.
    std::vector<Endpoint> coordinators;
    std::set<CameraId> archives;
    /// How long they keep what is not locked.
    Duration archiveKeep{};
    Relaying relaying;

    bool operator==(const Assignment&) const = default;
};

inline constexpr std::size_t maxReaders = 256;
/// In one report.
inline constexpr int mostLiarsNamed = 8;

} // namespace centipede
