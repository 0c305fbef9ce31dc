// A made-up network link in front of a real transport. Owned by its node's strand.
#pragma once

#include "core/net/strand.hpp"
#include "core/net/transport.hpp"

#include <functional>
#include <memory>
#include <set>

namespace centipede {

/// Links between nodes that come and go. Each pair's is up or down for a spell at a time, and both
/// ends agree on which.
struct Availability {
    /// Of the time.
    double share = 1;
    Duration spell = 10s;
    std::uint64_t seed = 1;
    /// The node whose conditions these are.
    std::string self;

    [[nodiscard]] bool isUp(const std::string& other, SteadyTime now) const;
    bool operator==(const Availability&) const = default;
};

struct LinkConditions {
    /// One way, in each direction.
    Duration delay{};
    /// In each direction, shared fairly among the node's connections. Zero is no limit.
    double bitsPerSecond = 0;
    /// Nothing passes. As on a cut cable, frames wait, and no one is told.
    bool down = false;
    /// If set, the same goes for every peer but these nodes.
    std::shared_ptr<const std::set<std::string>> island;
    /// Every shard that the node serves has a bit changed.
    bool forges = false;
    Availability availability;

    bool operator==(const LinkConditions&) const = default;
};

/// A node's delay circle, and what lies between it and every node outside.
struct CircleEdge {
    /// Null: it is in none, and nothing lies between.
    std::shared_ptr<const std::set<std::string>> members;
    /// Its delay and its rate.
    LinkConditions crossing;
};

inline constexpr Duration longestLinkDelay = 2s;
inline constexpr double slowestLinkBitsPerSecond = 100'000;

Status checkLinkConditions(const LinkConditions& conditions);

/// It must outlive its connections.
class Link : public Transport {
public:
    /// Says which addresses exist in the made-up network. No other is ever dialled, so an address
    /// remembered from an earlier run cannot reach some other program.
    using Directory = std::function<bool(const Endpoint&)>;

    static std::unique_ptr<Link> over(Strand& strand, std::unique_ptr<Transport> real,
                                      Directory directory, CircleEdge edge = {});

    virtual void setConditions(const LinkConditions& conditions) = 0;
};

} // namespace centipede
