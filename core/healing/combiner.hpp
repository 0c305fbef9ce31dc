// A holder as the lead of its delay circle: it fetches the circle's shards of a group, and sends
// their XOR to a holder that is rebuilding, so that one chunk crosses in place of several. Owned by
// one strand.
#pragma once

#include "core/healing/circle.hpp"
#include "core/net/server.hpp"

namespace centipede {

namespace proto {
class Combine;
}

class Combiner {
public:
    /// From one client, which asks for a batch of parts at once.
    static constexpr std::size_t mostWaiting = 32;
    /// Less than the client's own, so that a silent member does not cost it the lead as well.
    static constexpr Duration patience = Requester::answerTimeout / 2;

    Combiner(Strand& strand, Transport& transport, Certificate authority, CameraId self,
             ShardStore& store, Server& server);

    /// Each is answered in turn. The client must be one that may read the holding.
    Status take(Server::ClientId client, const Assignment& assignment, const Holding& holding,
                const proto::Combine& request);
    void forget(Server::ClientId client) { queues_.erase(client); }

    /// From the members, since it started.
    [[nodiscard]] std::uint64_t bytesRead() const { return bytesRead_; }

private:
    struct Job {
        ShardMask wanted = 0;
        /// Its own comes first.
        std::vector<Shard> shards;
        std::size_t awaited = 0;
    };

    struct Queue {
        std::unique_ptr<HolderCircle> circle;
        std::deque<Job> jobs;
        std::unique_ptr<Timer> deadline;
    };

    void askMembers(Server::ClientId client, Job& job, const proto::Combine& request);
    void answerFinished(Server::ClientId client);
    void answer(Server::ClientId client, const Job& job);

    Strand& strand_;
    LinePool lines_;
    Certificate authority_;
    CameraId self_;
    ShardStore& store_;
    Server& server_;
    std::map<Server::ClientId, Queue> queues_;
    std::uint64_t bytesRead_ = 0;
};

} // namespace centipede
