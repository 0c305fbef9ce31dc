#include "core/healing/combiner.hpp"

#include "core/coding/reed_solomon.hpp"
#include "core/part/messages.hpp"
#include "core/proto/wire.pb.h"

namespace centipede {

Combiner::Combiner(Strand& strand, Transport& transport, Certificate authority, CameraId self,
                   ShardStore& store, Server& server)
    : strand_(strand),
      lines_(strand, transport),
      authority_(std::move(authority)),
      self_(std::move(self)),
      store_(store),
      server_(server) {}

Status Combiner::take(Server::ClientId client, const Assignment& assignment, const Holding& holding,
                      const proto::Combine& request) {
    const auto run = toArray<RunId>(request.run());
    if (!run || request.sequence() > maxSequence ||
        request.others_size() + 1 != std::popcount(request.shards())) {
        return fail(Fault::Corrupt, "it asked for an impossible combined chunk");
    }
    Queue& queue = queues_[client];
    if (queue.jobs.empty()) {
        queue.circle.reset();
        queue.circle = std::make_unique<HolderCircle>(strand_, lines_, authority_, self_, holding,
                                                      assignment.addresses, assignment.circles);
        queue.deadline = std::make_unique<Timer>(strand_);
    } else if (queue.jobs.size() >= mostWaiting || queue.circle->camera() != holding.camera) {
        return fail(Fault::Refused, "it asked for too many combined chunks at once");
    }
    Job& job = queue.jobs.emplace_back(
        request.shards(),
        store_.fetch(holding.camera, *run, request.sequence(), request.sequence(), 1).shards);
    if (!job.shards.empty() && job.shards.front().header->code.isLocal()) {
        askMembers(client, job, request);
    }
    answerFinished(client);
    return {};
}

void Combiner::askMembers(Server::ClientId client, Job& job, const proto::Combine& request) {
    HolderCircle& circle = *queues_.at(client).circle;
    proto::Frame frame;
    proto::Fetch& fetch = *frame.mutable_fetch();
    fetch.set_camera(request.camera());
    fetch.set_run(request.run());
    fetch.set_first(request.sequence());
    fetch.set_last(request.sequence());
    for (std::size_t peer = 0; peer < circle.stocks().size(); ++peer) {
        if (!std::ranges::contains(request.others(), circle.stocks()[peer].node.text())) {
            continue;
        }
        ++job.awaited;
        // The job stays until it awaits nothing, or else goes together with the circle.
        circle.ask(peer, frame, [this, client, &job](proto::Frame* reply) {
            if (reply != nullptr && reply->fetched().shards_size() == 1) {
                bytesRead_ += reply->ByteSizeLong();
                if (auto shard = takeFromMessage(*reply->mutable_fetched()->mutable_shards(0))) {
                    job.shards.push_back(std::move(*shard));
                }
            }
            --job.awaited;
            answerFinished(client);
        });
    }
}

void Combiner::answerFinished(Server::ClientId client) {
    Queue& queue = queues_.at(client);
    for (; !queue.jobs.empty() && queue.jobs.front().awaited == 0; queue.jobs.pop_front()) {
        answer(client, queue.jobs.front());
        queue.deadline->cancel();
    }
    if (queue.deadline->isRunning()) {
        return;
    }
    queue.deadline->start(queue.jobs.empty() ? Duration() : patience, [this, client] {
        const auto late = queues_.extract(client);
        for (const Job& job : late.mapped().jobs) {
            answer(client, job);
        }
    });
}

void Combiner::answer(Server::ClientId client, const Job& job) {
    ShardMask found = 0;
    std::vector<ByteView> pieces;
    for (const Shard& shard : job.shards) {
        if (shard.header.hash() == job.shards.front().header.hash() &&
            shard.header->code.isLocal() && shard.isIntact() &&
            (found & maskOf(shard.index)) == 0) {
            found |= maskOf(shard.index);
            pieces.push_back(asBytes(shard.data));
        }
    }
    proto::Frame frame;
    proto::Shard& chunk = *frame.mutable_combined();
    if (found == job.wanted) {
        toMessage({job.shards.front().header, 0, toString(xorOf(pieces))}, chunk);
    }
    server_.send(client, frame);
}

} // namespace centipede
