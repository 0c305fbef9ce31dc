// A live site's state, as a console shows it.
#pragma once

#include "core/coordinator/protection.hpp"

namespace centipede {

class Surveyor {
public:
    explicit Surveyor(const Roster& roster) : roster_(roster) {}

    /// Leaves the alerts and the planner's state to the caller.
    void fill(proto::Rank rank, proto::Overview& overview);

private:
    /// A radius takes long to find, and seldom changes.
    struct Measured {
        decltype(Protection::keepers) keepers;
        std::optional<double> radiusM;
    };

    void describe(std::size_t index, const Protection& protection, proto::Overview::Node& node);

    const Roster& roster_;
    Protections protections_{roster_};
    std::vector<GeoPoint> positions_;
    std::map<std::size_t, Measured> measured_;
};

} // namespace centipede
