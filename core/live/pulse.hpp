// A site's overview, added up: the figures that say whether everything is safe.
#pragma once

#include "core/base/time.hpp"
#include "core/proto/control.pb.h"

#include <deque>
#include <map>
#include <optional>

namespace centipede {

struct Pulse {
    /// Those that should be recording, and those that are.
    std::size_t cameras = 0;
    std::size_t recording = 0;
    /// The most of any camera that reports.
    double unprotectedSeconds = 0;
    std::uint64_t missingShards = 0;
    std::uint64_t lostParts = 0;
    /// Cameras with a holder out of reach, or whose holders have yet to find all their shards.
    std::size_t unsettled = 0;
    /// Of the nodes that report.
    double heldBytes = 0;
    double roomBytes = 0;
    /// Of bundles, on relays.
    double carriedBytes = 0;
};

Pulse pulseOf(const proto::Overview& overview);

/// In bits a second, over the whole site.
struct Traffic {
    double stored = 0;
    double repaired = 0;
    double served = 0;
};

/// Turns the nodes' counters, which start again when they do, into rates.
class TrafficMeter {
public:
    /// Nodes report once a second, each at a moment of its own, so less than this would waver.
    static constexpr Duration averagedOver = 4s;

    void add(const proto::Overview& overview);

    [[nodiscard]] Traffic rates() const;
    /// Since the first overview.
    [[nodiscard]] std::uint64_t rebuiltShards() const { return rebuilt_; }
    /// It has read shards for a repair within the last few seconds.
    [[nodiscard]] bool isRepairing(const std::string& node) const;

    struct Outlook {
        /// How long the first disk to fill takes from empty, and from now.
        double keptSeconds = 0;
        double leftSeconds = 0;
    };
    /// At each holder's mean intake so far. Nothing until that is known.
    [[nodiscard]] std::optional<Outlook> outlook(const proto::Overview& overview) const;

private:
    struct Counted {
        proto::Condition last;
        WallTime since;
        double received = 0;
        WallTime lastRepair;
    };

    std::map<std::string, Counted> nodes_;
    /// Totals in bytes, oldest first.
    std::deque<std::pair<WallTime, Traffic>> totals_;
    std::uint64_t rebuilt_ = 0;
};

} // namespace centipede
