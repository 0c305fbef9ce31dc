// Does to an emulated site what a scenario's harmful steps say, and times the site's noticing it.
// One thread.
#pragma once

#include "core/emulation/emulated_site.hpp"
#include "core/stress/runner.hpp"

namespace centipede::stress {

class Harms {
public:
    Harms(EmulatedSite& site, const Scenario& scenario, std::shared_ptr<const Plan> plan);

    /// Does what is due by that second of the test.
    Status advance(double now);
    /// Ends all that can be ended. What is destroyed stays so.
    Status lift();

    /// Call before the first `advance`, too.
    void observe(double now, const proto::Overview& overview);
    void observeLiars(double now, const std::set<CameraId>& caught);
    /// Some node is destroyed, or damaged, and the coordinator does not know yet. Or a replica is
    /// yet to be replaced.
    [[nodiscard]] bool isHiding() const;

    /// Without their time to heal.
    [[nodiscard]] std::vector<Incident> incidents() const;
    /// Where it has struck.
    [[nodiscard]] const std::vector<Disc>& struck() const { return struck_; }
    /// All but its sample.
    [[nodiscard]] Moment moment(double now) const;
    [[nodiscard]] bool nothingStands() const { return destroyed_.size() == fleet_.size(); }
    /// What its steps have begun to lock since the last call.
    std::vector<Locked> takeLocks() { return std::exchange(locks_, {}); }
    /// A camera whose holders are lying, so that reading it meets them.
    [[nodiscard]] std::optional<std::size_t> liedAbout() const;

private:
    struct Harm {
        Step step;
        enum class Stage : std::uint8_t { Waiting, Lasting, Over } stage = Stage::Waiting;
        /// By node, the second at which it was harmed, and noticed.
        std::map<std::size_t, double> harmed;
        std::map<std::size_t, double> noticed;
        /// For random failures: those still to come, the next last.
        std::vector<double> moments;
        /// For a patrol: its node, and where it has stopped, unless it is on the road.
        std::size_t carrier = 0;
        std::optional<GeoPoint> stop;
        /// The coordinator that it has stopped, and when.
        std::optional<std::pair<Endpoint, double>> deposed;
        std::optional<double> takeoverS;
        /// When it first destroyed a replica, and how long they took to be whole again.
        std::optional<double> replicaLost;
        std::optional<double> replicaS;
    };

    Status begin(Harm& harm, double now);
    Status proceed(Harm& harm, double now);
    Status destroy(Harm& harm, const std::vector<std::size_t>& nodes, double now);
    void observeCatalog(double now, const proto::Overview& overview);
    Status applyConditions();
    /// Gives the nodes that it cuts off, with the patrols that have stopped among them.
    std::shared_ptr<const std::set<std::string>>
    islandOf(const Harm& partition, std::vector<EmulatedCamera>& wanted) const;
    [[nodiscard]] std::vector<std::size_t> standingIn(const Disc& disc) const;
    std::vector<std::size_t> choose(std::size_t count, bool holdersFirst);
    [[nodiscard]] std::size_t countFor(const Step& step) const;
    [[nodiscard]] static bool isLasting(const Harm& harm) {
        return harm.stage == Harm::Stage::Lasting;
    }
    [[nodiscard]] bool awaitsNotice(const Harm& harm) const;

    EmulatedSite& site_;
    /// Without the patrols and the archives, which come last.
    Fleet fleet_;
    std::uint64_t seed_;
    std::shared_ptr<const Plan> plan_;
    SeededRandom random_;
    /// Faults go to this camera's holders first, which is the hardest case.
    std::size_t victim_ = 0;
    std::vector<EmulatedCamera> before_;
    std::vector<Harm> harms_;
    std::set<std::size_t> destroyed_;
    std::vector<Disc> struck_;
    std::vector<Locked> locks_;
    /// As last seen.
    std::optional<Endpoint> leader_;
    std::vector<std::size_t> replicas_;
};

} // namespace centipede::stress
