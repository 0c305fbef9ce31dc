// A node's side as a holder: it takes shards from their cameras, and serves them to readers and to
// the other holders of the same camera. Owned by one strand.
#pragma once

#include "core/cabinet/cabinet.hpp"
#include "core/healing/combiner.hpp"
#include "core/healing/mender.hpp"
#include "core/net/server.hpp"
#include "core/node/site_clock.hpp"
#include "core/node/test_bench.hpp"
#include "core/relay/courier.hpp"

namespace centipede {

namespace proto {
class Fetch;
class Store;
class Survey;
} // namespace proto

class HolderService {
public:
    /// `onTrouble` is called when `diskProblem` begins.
    HolderService(SiteClock& strand, Transport& transport, const Certificate& authority,
                  const CameraId& self, ShardStore store, Task onTrouble);

    [[nodiscard]] Server& server() { return server_; }
    [[nodiscard]] const Server& server() const { return server_; }
    void setAssignment(const Assignment& assignment);
    /// On an archive: it is offered each question first, from a peer in good standing.
    std::function<std::optional<proto::Frame>(const Identity&, const proto::Frame&)> archive;
    /// A coordinator has said where it is.
    std::function<void(const Endpoint&)> onSummons = [](const Endpoint&) {};
    /// It takes other nodes' exchanges. It must be set before any comes, and stay.
    Courier* courier = nullptr;
    /// It takes all that is about the drive, if there is one.
    drive::Cabinet* cabinet = nullptr;
    /// Stores the shards that relays have brought.
    void takeCarried(const Courier::Arrival& arrival, Courier::Conclude conclude);
    /// Call once a second: it drops what has expired, and scrubs a little.
    void tend();
    /// Reads back every shard, a little at a time, and then calls back.
    void scrubAll(Task done);

    [[nodiscard]] Mender::Holder forMending();
    [[nodiscard]] const ShardStore& store() const { return store_; }
    /// What has been wrong with the disk in the last hour; empty if nothing has.
    [[nodiscard]] std::string diskProblem() const;

    [[nodiscard]] std::uint64_t heldBytes() const { return store_.heldBytes(); }
    /// Since it started: from cameras, and to readers.
    [[nodiscard]] std::uint64_t receivedBytes() const { return receivedBytes_; }
    [[nodiscard]] std::uint64_t servedBytes() const { return servedBytes_; }
    /// And from other holders, to combine.
    [[nodiscard]] std::uint64_t combinedBytes() const { return combiner_.bytesRead(); }
    /// Why the last shard could not be stored; empty if it was.
    [[nodiscard]] const std::string& problem() const { return problem_; }

private:
    using Acknowledgements = std::map<Server::ClientId, std::uint64_t>;

    Status receive(Server::ClientId client, const Certificate& peer, proto::Frame& frame);
    [[nodiscard]] bool mayRead(const Identity& who, const std::string& camera) const;
    [[nodiscard]] Allowance allowanceFor(const CameraId& camera) const;
    Status take(Server::ClientId client, const Certificate& peer, proto::Store& request);
    Status keep(const Shard& shard, const Certificate& camera, Duration age);
    void refuse(Server::ClientId client, std::uint64_t ticket, const Error& why);
    void answer(Server::ClientId client, const proto::Survey& request);
    Status answer(Server::ClientId client, const proto::Fetch& request, bool toReader);
    void syncSoon();
    void sync();
    void acknowledge(const Acknowledgements& acknowledgements, const Status& synced);
    void scrubOn(double bytesLeft, Task done);
    void lookForTrouble();
    void noteTrouble(std::string what);

    SiteClock& strand_;
    SteadyTime started_ = strand_.now();
    ShardStore store_;
    TestBench bench_{strand_, store_.disk()};
    Assignment assignment_;
    std::uint64_t receivedBytes_ = 0;
    std::uint64_t servedBytes_ = 0;
    /// When each camera last sent a shard from its backlog.
    std::map<CameraId, SteadyTime> lastBacklog_;
    std::pair<std::size_t, std::size_t> troublesSeen_;
    Task onTrouble_;
    std::string trouble_;
    SteadyTime troubleAt_;
    double scrubOwed_ = 0;
    std::vector<Task> afterSync_;
    /// What the next sync will let us acknowledge.
    Acknowledgements unsynced_;
    std::size_t unsyncedBytes_ = 0;
    bool syncing_ = false;
    /// A moving average.
    Duration syncTakes_{};
    /// Acknowledgements are cumulative, so nothing is taken after a shard that was turned away.
    std::set<Server::ClientId> turnedAway_;
    std::string problem_;
    Timer syncTimer_;
    Timer scrubTimer_;
    Server server_;
    Combiner combiner_;
    Lifetime lifetime_;
};

} // namespace centipede
