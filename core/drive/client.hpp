// One person's lines to the coordinator and the nodes, for the drive. Its calls wait, and are for
// one thread at a time, which must not be its strand's.
#pragma once

#include "core/drive/node_lines.hpp"
#include "core/drive/persona.hpp"

#include <condition_variable>
#include <set>

namespace centipede {
class Runtime;
struct Member;
} // namespace centipede

namespace centipede::drive {

/// A request to a node. Its reply is set only while the client waits.
struct Call {
    std::string node;
    std::optional<Result<proto::NodeReply>> reply;

    [[nodiscard]] bool isGood() const { return reply && *reply; }
};
using Pending = std::shared_ptr<Call>;

class Client {
public:
    /// Runs made-up time until the condition holds, or for that long.
    using Pump = std::function<void(const std::function<bool()>&, Duration)>;

    static Result<std::unique_ptr<Client>> open(Persona persona);

    /// For a strand that runs only when it is pumped. All must outlive it.
    Client(Persona persona, Strand& strand, Transport& transport, Random& random, Pump pump);
    Client(const Client&) = delete;
    Client& operator=(const Client&) = delete;
    ~Client();

    /// Begins a piece of work, which that cancels. Nodes that have failed are tried again.
    void begin(std::stop_token stop = {});

    /// Fails in the coordinator's words.
    Result<proto::DriveReply> ask(proto::DriveRequest request);
    /// The same, and then it takes the reply's dockets to their nodes.
    Result<proto::DriveReply> change(proto::DriveRequest request);

    /// It fails at once for a node that is away or avoided, or has been out of reach in this work.
    Pending call(const proto::Peer& node, const proto::NodeRequest& request);
    /// False if the time ran out.
    Result<bool> wait(const std::function<bool()>& done, Duration limit = 1min);
    /// Waits for them all, but for no more than `grace` once enough are good. Gives the good ones.
    Result<std::vector<Pending>> gather(const std::vector<Pending>& calls, std::size_t enough,
                                        Duration grace);

    [[nodiscard]] const Persona& persona() const { return persona_; }
    [[nodiscard]] Random& random() const { return random_; }
    [[nodiscard]] WallTime wallTime() const { return strand_.wallTime(); }
    /// Of requests and replies, without their framing.
    [[nodiscard]] std::uint64_t bytesMoved() const { return bytesMoved_; }

    /// For a drill: these nodes are never asked.
    std::set<CameraId> avoid;

private:
    /// From the strand, to run on the waiting thread.
    void handBack(Task task);
    Result<proto::DriveReply> askOnce(const proto::Frame& frame);

    std::unique_ptr<Runtime> runtime_;
    std::unique_ptr<Member> member_;
    Persona persona_;
    Strand& strand_;
    Transport& transport_;
    Random& random_;
    Pump pump_;
    std::stop_token stop_;
    std::map<std::string, Error> unreachable_;
    std::uint64_t bytesMoved_ = 0;

    std::mutex mutex_;
    std::condition_variable_any handed_;
    std::vector<Task> inbox_;

    /// Only the strand touches these.
    std::unique_ptr<NodeLines> lines_ = std::make_unique<NodeLines>(strand_, transport_);
    std::unique_ptr<Requester> coordinator_;
    std::deque<std::function<void(Result<proto::Frame>)>> awaited_;
    Lifetime lifetime_;
};

proto::DriveRequest requestTo(proto::DriveRequest::Verb verb, const std::string& path = {});
/// Waits until the site's scheme of deduplication has its keys. False if the time runs out.
Result<bool> awaitScheme(Client& client, Duration limit);
/// Why one of them failed, to end a sentence with. Empty if none has.
std::string failureAmong(const std::vector<Pending>& calls);

} // namespace centipede::drive
