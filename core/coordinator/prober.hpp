// Finds out which nodes can be reached at the addresses that they give. Owned by the coordinator's
// strand.
#pragma once

#include "core/coordinator/roster.hpp"
#include "core/net/requester.hpp"

namespace centipede {

class Prober {
public:
    Prober(Roster& roster, Transport& transport) : roster_(roster), transport_(transport) {}

    /// Tries the nodes whose turn has come.
    void review();

private:
    void ask(std::size_t node);
    void conclude(std::size_t node, const Endpoint& address, bool reached);

    Roster& roster_;
    Transport& transport_;
    std::map<std::size_t, std::unique_ptr<Requester>> asking_;
    std::map<std::size_t, SteadyTime> next_;
    /// No plan can count on these yet, so each is tried as soon as there is room.
    std::vector<std::size_t> untried_;
};

} // namespace centipede
