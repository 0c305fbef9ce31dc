// A simulated live site whose production coordinators take turns, on a made-up etcd. Every node but
// the first may run a replica.
#pragma once

#include "core/live/seat.hpp"
#include "tests/support/fake_ensemble.hpp"
#include "tests/support/live_simulation.hpp"

namespace centipede::test {

class ReplicatedSimulation : public LiveSimulation {
public:
    struct Home {
        Endpoint address;
        std::unique_ptr<Catalog> own;
        FakeEnsemble::Line line;
        /// It neither renews its lease nor notices that it has lost it, and goes on serving.
        bool frozen = false;
        std::unique_ptr<Link> link;
        std::unique_ptr<Seat> seat;
        std::unique_ptr<Coordinator> coordinator;
        /// What the coordinator runs on.
        Catalog* serving = nullptr;
        std::size_t terms = 0;
    };

    /// Returns once there are three replicas and three coordinators.
    explicit ReplicatedSimulation(const Settings& settings);
    ReplicatedSimulation(const ReplicatedSimulation&) = delete;
    ReplicatedSimulation& operator=(const ReplicatedSimulation&) = delete;
    ~ReplicatedSimulation();

    /// With a copy of that catalog. It is not opened.
    Home& addHome(Catalog& from);
    void open(Home& home);
    /// With no word to anyone.
    static void kill(Home& home);
    /// Null unless just one coordinator serves.
    Home* leader();
    Result<proto::Answer> replicate(std::uint32_t count);
    /// The devices that have a duty, running or not.
    [[nodiscard]] std::vector<std::size_t> replicas() const;
    /// The catalog has all the replicas that are wanted, each on a running device.
    bool isSettled();
    FakeEnsemble& etcd() { return *latest_; }

    std::deque<Home> homes;

private:
    class Host final : public ReplicaHost {
    public:
        explicit Host(std::size_t device) : port_(static_cast<std::uint32_t>(2000 + 2 * device)) {}

        void take(const proto::Duty& given) override;
        void addOffer(proto::Condition& condition) const override;

        proto::Duty duty;

    private:
        std::uint32_t port_;
    };

    std::shared_ptr<Ensemble> reach(const Home& home, const proto::Replication& replication);
    void turn();

    std::deque<Host> hosts_;
    std::map<std::string, FakeEnsemble> ensembles_;
    FakeEnsemble* latest_ = nullptr;
    Timer timer_{strand};
};

} // namespace centipede::test
