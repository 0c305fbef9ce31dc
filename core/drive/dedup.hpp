// What people, nodes and the coordinator must agree on for deduplication. docs/deduplication.md has
// the schemes. One thread.
#pragma once

#include "core/base/time.hpp"
#include "core/crypto/keys.hpp"
#include "core/crypto/ristretto.hpp"
#include "core/proto/drive.pb.h"

#include <map>

namespace centipede::drive {

/// Each short hash has a key of its own, so nothing is gained by naming the wrong one.
inline constexpr std::uint32_t shortHashes = 16;
inline constexpr std::size_t mostRingNodes = 64;
/// The paper's n, of the committee and of the nodes that keep one file's clues.
inline constexpr std::size_t mostKeyNodes = 20;
inline constexpr std::size_t fewestKeyNodes = 3;

/// The paper's t: 12 of 20.
inline std::size_t thresholdOf(std::size_t keyNodes) {
    return std::max<std::size_t>((3 * keyNodes + 4) / 5, 2);
}

/// "centralised", "semi-distributed", "distributed" or "off".
std::string_view nameOf(proto::DedupScheme scheme);
Result<proto::DedupScheme> parseScheme(std::string_view name);

/// A node's or the coordinator's key for one short hash.
Result<Scalar> oprfKeyOf(const SigningKey& own, std::uint32_t shortHash);
Result<proto::Evaluation> evaluateBlinded(const Scalar& key, std::string_view blinded,
                                          Random& random);

Hash placeOnRing(std::string_view node);
/// Indexes of up to `count` of the nodes, in their order round the ring from that place.
std::vector<std::size_t> followersOf(const Hash& place, std::span<const std::string> nodes,
                                     std::size_t count);

/// Slows down someone who asks about one guess after another.
class GuessLimit {
public:
    static constexpr Duration epoch = 1h;
    /// For each short hash: from one person, and from all.
    static constexpr std::size_t mostFromOne = 300;
    static constexpr std::size_t mostFromAll = 600;

    Status spend(const std::string& user, std::uint32_t shortHash, SteadyTime now);

private:
    std::optional<SteadyTime> began_;
    /// All of them together have no name.
    std::map<std::pair<std::string, std::uint32_t>, std::size_t> spent_;
};

} // namespace centipede::drive
