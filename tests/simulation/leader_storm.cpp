#include "tests/simulation/leader_storm.hpp"

#include "core/live/client.hpp"
#include "core/net/requester.hpp"

namespace centipede::test {
namespace {

class LeaderStorm {
public:
    LeaderStorm(std::uint64_t seed, bool unfenced)
        : random_(seed), site_({.nodes = 9, .seed = seed}), story_(fmt::format("seed {}:", seed)) {
        site_.etcd().conditionsIgnored = unfenced;
    }

    Status run() {
        write();
        for (int round = 0; round < 3; ++round) {
            for (std::size_t faults = 1 + random_.below(3); faults > 0; --faults) {
                deal();
                site_.strand.runFor(fromSeconds(random_.between(0.1, 7)));
            }
            relent();
            if (!site_.soon([this] { return site_.leader() != nullptr && site_.isSettled(); })) {
                return fail(Fault::Internal, "{} and then the replicas did not settle", story_);
            }
        }
        writing_.cancel();
        site_.strand.runFor(7s);
        // The last word is with one that has only the replicas to go by.
        ReplicatedSimulation::kill(*site_.leader());
        return check();
    }

private:
    /// To any home at all, as a console that has missed a change of leader would.
    void write() {
        proto::Frame frame;
        proto::Command& command = *frame.mutable_command() = commandTo(proto::Command::LOCK);
        command.mutable_lock()->add_cameras("c8");
        command.mutable_lock()->set_to(1);
        command.mutable_lock()->set_reason(std::to_string(++written_));
        const Endpoint& at = site_.homes[random_.below(site_.homes.size())].address;
        if (asking_.size() > 30) {
            asking_.pop_front();
        }
        asking_
            .emplace_back(site_.strand, console_->dial(at, coordinatorIdentity()),
                          [](const Error&) {})
            .ask(frame, [this, reason = command.lock().reason()](const proto::Frame& reply) {
                if (reply.answer().error().empty()) {
                    acknowledged_.insert(reason);
                }
            });
        writing_.start(400ms, [this] { write(); });
    }

    void deal() {
        ReplicatedSimulation::Home& home = site_.leader() != nullptr && random_.chance(0.8)
                                               ? *site_.leader()
                                               : site_.homes[random_.below(site_.homes.size())];
        std::vector<std::size_t> replicas = site_.replicas();
        std::erase_if(replicas, [this](std::size_t device) { return !site_.devices[device].node; });
        const std::size_t kind = random_.below(replicas.empty() ? 5 : 7);
        const std::size_t device = replicas.empty() ? 0 : replicas[random_.below(replicas.size())];
        constexpr std::array names{"kill",   "freeze",    "cut",    "flaky",
                                   "vanish", "power cut", "destroy"};
        story_ += fmt::format(" {} {},", names.at(kind), kind < 5 ? home.address.port : device);
        if (kind == 0) {
            ReplicatedSimulation::kill(home);
        } else if (kind == 1) {
            home.frozen = true;
        } else if (kind == 2 || kind == 4) {
            home.line.cut = true;
            home.link->setConditions({.down = kind == 4});
        } else if (kind == 3) {
            home.line.flakiness = 0.3;
        } else if (kind == 6 && !std::exchange(destroyed_, true)) {
            site_.destroy(device);
        } else {
            site_.cutPower(device);
            off_.push_back(device);
        }
    }

    void relent() {
        for (const std::size_t device : std::exchange(off_, {})) {
            site_.start(device);
        }
        for (ReplicatedSimulation::Home& home : site_.homes) {
            home.line = {};
            home.frozen = false;
            home.link->setConditions({});
            if (!home.seat) {
                site_.open(home);
            }
        }
    }

    Status check() {
        const proto::Overview overview = site_.overview();
        for (const std::string& reason : acknowledged_) {
            if (!std::ranges::contains(overview.charter().locks(), reason, &proto::Lock::reason)) {
                return fail(Fault::Corrupt, "{} write {} was acknowledged, and is lost", story_,
                            reason);
            }
        }
        if (acknowledged_.empty() || !site_.soon([this] { return site_.isWhole(0); })) {
            return fail(Fault::Internal, "{} nothing was written, or the footage did not heal",
                        story_);
        }
        CENTIPEDE_TRY(const Recovered read, site_.read(0));
        return read.report.gaps.empty() ? Status()
                                        : fail(Fault::Corrupt, "{} the footage has a gap", story_);
    }

    SeededRandom random_;
    ReplicatedSimulation site_;
    std::unique_ptr<Transport> console_ = site_.network.join(site_.access.credentials.certificate);
    std::deque<Requester> asking_;
    Timer writing_{site_.strand};
    std::size_t written_ = 0;
    std::set<std::string> acknowledged_;
    std::vector<std::size_t> off_;
    bool destroyed_ = false;
    std::string story_;
};

} // namespace

Status runLeaderStorm(std::uint64_t seed, bool unfenced) {
    return LeaderStorm(seed, unfenced).run();
}

} // namespace centipede::test
