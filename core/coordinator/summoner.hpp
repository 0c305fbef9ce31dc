// Tells the nodes that do not report where this coordinator is. One that was off while coordinators
// were added knows only the earlier ones, and they do not listen. Owned by the coordinator's
// strand.
#pragma once

#include "core/coordinator/roster.hpp"
#include "core/net/requester.hpp"

namespace centipede {

class Summoner {
public:
    Summoner(Roster& roster, Transport& transport) : roster_(roster), transport_(transport) {}

    /// Calls the next silent nodes in turn, if the site has ever been replicated.
    void review();

private:
    void call(std::size_t node, const Endpoint& at, const Endpoint& own);

    Roster& roster_;
    Transport& transport_;
    std::map<std::size_t, std::unique_ptr<Requester>> calling_;
    std::size_t next_ = 0;
    SteadyTime nextRound_;
};

} // namespace centipede
