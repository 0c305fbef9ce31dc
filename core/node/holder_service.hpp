// A node's side as a holder: it takes shards from their cameras, and serves them to readers. Owned
// by one strand.
#pragma once

#include "core/net/server.hpp"
#include "core/node/assignment.hpp"
#include "core/store/shard_store.hpp"

namespace centipede {

namespace proto {
class Fetch;
class Store;
class Survey;
} // namespace proto

class HolderService {
public:
    HolderService(Strand& strand, const CameraId& self, ShardStore store);

    [[nodiscard]] Server& server() { return server_; }
    [[nodiscard]] const Server& server() const { return server_; }
    void setAssignment(const Assignment& assignment);

    [[nodiscard]] std::uint64_t heldBytes() const { return store_.heldBytes(); }
    /// Why the last shard could not be stored; empty if it was.
    [[nodiscard]] const std::string& problem() const { return problem_; }

private:
    using Acknowledgements = std::map<Server::ClientId, std::uint64_t>;

    Status receive(Server::ClientId client, const Certificate& peer, proto::Frame& frame);
    Status store(Server::ClientId client, const Certificate& peer, proto::Store& request);
    void refuse(Server::ClientId client, std::uint64_t ticket, const Error& why);
    void answer(Server::ClientId client, const proto::Survey& request);
    Status answer(Server::ClientId client, const proto::Fetch& request);
    void syncSoon();
    void sync();
    void acknowledge(const Acknowledgements& acknowledgements, const Status& synced);

    Strand& strand_;
    ShardStore store_;
    std::set<CameraId> owners_;
    Allowance allowance_;
    /// What the next sync will let us acknowledge.
    Acknowledgements unsynced_;
    std::size_t unsyncedBytes_ = 0;
    bool syncing_ = false;
    /// Acknowledgements are cumulative, so nothing is taken after a shard that was turned away.
    std::set<Server::ClientId> turnedAway_;
    std::string problem_;
    Timer syncTimer_;
    Server server_;
    Lifetime lifetime_;
};

} // namespace centipede
