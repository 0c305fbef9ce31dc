// How soon a replicated site serves again, and has all its replicas again.

#include "tests/benchmarks/benchmarks.hpp"
#include "tests/benchmarks/gauges.hpp"
#include "tests/support/replicated_processes.hpp"

namespace centipede::test {
namespace {

constexpr int leadersKilled = 10;
constexpr int replicasKilled = 6;

class Failover {
public:
    Failover() {
        require(site_.run(QStringList{"site", "replicate", "--on"} + site_.ids.mid(1)).status == 0,
                "the catalog was not replicated");
        site_.addCoordinator("second");
        site_.addCoordinator("third");
        settle();
        scribe_.emplace(LiveFolder(site_.at("site").toStdString()));
    }

    /// Seconds until writes are acknowledged again.
    double killLeader(const QString& replica = {}) {
        const QString leader = site_.leader();
        const std::size_t before = scribe_->notes().size();
        await([&] { return scribe_->notes().size() > before + 40; }, "writes");
        site_.kill(leader);
        if (!replica.isEmpty()) {
            site_.kill(replica);
        }
        const SteadyTime killed = steadyTime();
        const std::size_t last = scribe_->notes().size();
        // The first may have been on its way.
        await([&] { return scribe_->notes().size() > last + 1; }, "a new leader");
        site_.serveHome(leader);
        return toSeconds(scribe_->notes()[last + 1].second - killed);
    }

    Rows run() {
        std::vector<double> alone;
        std::vector<double> together;
        std::vector<double> replaced;
        for (int turn = 0; turn < leadersKilled; ++turn) {
            alone.push_back(killLeader());
            settle();
        }
        for (int turn = 0; turn < replicasKilled; ++turn) {
            const QString replica = voters().at(turn % 3);
            replaced.push_back(secondsOf([&] {
                together.push_back(killLeader(replica));
                await([&] { return !voters().contains(replica) && voters().size() == 3; },
                      "a new replica");
            }));
            site_.start(replica);
            settle();
        }
        const std::size_t lost = scribe_->lost().size();
        const auto spread = [](const std::vector<double>& seconds) {
            return fmt::format("At worst {:.1f} s; median {:.1f} s", quantile(seconds, 1),
                               median(seconds));
        };
        return {
            {fmt::format("A new coordinator serves, after {} kills of the leader", leadersKilled),
             spread(alone), "", "5 s", quantile(alone, 1) <= 5},
            {fmt::format("The same with a replica killed too, {} times", replicasKilled),
             spread(together), "", "5 s", quantile(together, 1) <= 5},
            {"That replica's successor votes", spread(replaced), "EdgeKeeper's paper: about 65 s",
             "20 s", quantile(replaced, 1) <= 20},
            {"Acknowledged writes lost meanwhile",
             fmt::format("{} of {}", lost, scribe_->notes().size()), "", "None", lost == 0}};
    }

private:
    [[nodiscard]] QStringList voters() const { return site_.inState("replicas", "voting"); }

    void settle() const {
        await(
            [this] {
                return site_.inState("coordinators", "standing by").size() == 2 &&
                       voters().size() == 3;
            },
            "the site to settle");
    }

    ReplicatedProcesses site_{7};
    std::optional<Scribe> scribe_;
};

} // namespace

Rows measureFailover() {
    return Failover().run();
}

} // namespace centipede::test
