// Has the nodes time their round trips to each other, and keeps their delay circles up to date.
// Owned by the coordinator's strand.
#pragma once

#include "core/coordinator/roster.hpp"

namespace centipede {

class CircleKeeper {
public:
    using Send = std::function<void(Server::ClientId, const proto::Frame&)>;

    CircleKeeper(Roster& roster, Send send) : roster_(roster), send_(std::move(send)) {}

    /// Every second.
    void review();
    /// It takes only the trips that it has asked that node for.
    void note(std::size_t node, const proto::Report& report);

private:
    struct Trip {
        SteadyTime asked;
        std::optional<Duration> took;
        /// It was long between two nodes of one circle, and is being timed once more.
        bool doubted = false;
    };

    struct Member {
        bool present = false;
        /// It may since be on another link.
        std::optional<Endpoint> address;
        SteadyTime arrived;
        /// To nodes that were enrolled before it.
        std::map<std::size_t, Trip> trips;
    };

    void followMembers();
    [[nodiscard]] std::vector<std::size_t> nearestBefore(std::size_t node) const;
    void sound(std::size_t node);
    void regroup();

    Roster& roster_;
    Send send_;
    std::vector<Member> members_;
    std::size_t turn_ = 0;
    bool changed_ = false;
};

} // namespace centipede
