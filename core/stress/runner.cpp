#include "core/stress/runner.hpp"

#include "core/base/parallel.hpp"
#include "core/base/text.hpp"
#include "core/live/client.hpp"
#include "core/live/live_folder.hpp"
#include "core/live/site_picture.hpp"
#include "core/live/wording.hpp"
#include "core/stress/demand.hpp"
#include "core/stress/harms.hpp"
#include "core/stress/load.hpp"
#include "core/stress/read_back.hpp"

namespace centipede::stress {
namespace {

constexpr Duration lookEvery = 250ms;
constexpr Duration warmUpLimit = 2min;
constexpr Duration warmUpFootage = 4s;
/// A site counts as healed once it has been whole for this long.
constexpr double steadyS = 3;
constexpr double leastHealWaitS = 120;
/// More than are on their way in ordinary running.
constexpr std::uint64_t mostPartsWaiting = 12;
constexpr std::size_t mostLiveCamerasReadBack = 20;

class Run {
public:
    Run(const Scenario& scenario, ReaderAccess access, EmulatedSite* site, const Watcher& watcher)
        : scenario_(scenario), access_(std::move(access)), site_(site), watcher_(watcher) {}

    Result<Outcome> carryOut() {
        CENTIPEDE_TRY(client_,
                      SiteClient::make(access_.credentials, access_.coordinator, access_.standbys));
        CENTIPEDE_CHECK(warmUp());
        CENTIPEDE_CHECK(announce());
        CENTIPEDE_TRY(load_, Load::start(access_, scenario_.seed));
        const Status played = play();
        load_.reset();
        std::ignore = client_->ask(commandTo(proto::Command::ALLOW_TEST));
        if (harms_) {
            site_->setExtraBitrate(0);
            CENTIPEDE_CHECK(harms_->lift());
        }
        CENTIPEDE_CHECK(played);
        CENTIPEDE_CHECK(conclude());
        return std::move(outcome_);
    }

private:
    [[nodiscard]] double now() const { return toSeconds(steadyTime() - began_); }
    [[nodiscard]] const std::stop_token& stop() const { return watcher_.progress.stop; }

    Status look() {
        auto answer = client_->ask({}, stop());
        heard_ = answer.has_value();
        CENTIPEDE_CHECK(answer);
        overview_ = std::move(*answer->mutable_overview());
        meter_.add(overview_);
        return {};
    }

    [[nodiscard]] bool isWhole() const {
        const Pulse pulse = pulseOf(overview_);
        return heard_ && !overview_.planning() && pulse.unsettled == 0 &&
               std::ranges::all_of(overview_.nodes(), [](const proto::Overview::Node& node) {
                   return node.state() != proto::Overview::Node::ONLINE ||
                          node.waiting_parts() <= mostPartsWaiting;
               });
    }

    /// An emulated site has only just started.
    Status warmUp() {
        const auto hasFootage = [](const proto::Overview::Node& node) {
            const proto::ChainHead& head = node.record().head();
            return node.code().n() == 0 || Duration(head.end() - head.run_start()) >= warmUpFootage;
        };
        for (const SteadyTime deadline = steadyTime() + warmUpLimit;;
             waitForStop(stop(), lookEvery)) {
            CENTIPEDE_CHECK(watcher_.progress.step("Waiting for the site to settle", 0, 1));
            CENTIPEDE_CHECK(look());
            if (site_ == nullptr ||
                (isWhole() && std::ranges::all_of(overview_.nodes(), hasFootage))) {
                break;
            }
            if (steadyTime() > deadline) {
                return fail(Fault::Unavailable,
                            "the site did not settle in {} minutes, before any step. This machine "
                            "may be too slow to emulate so many cameras",
                            warmUpLimit / 1min);
            }
        }
        const SiteConfig config = configOf(overview_);
        if (config.schedule.empty()) {
            return fail(Fault::Unavailable, "no camera of the site is recording yet");
        }
        outcome_ = {.scenario = scenario_,
                    .site = config.name,
                    .live = site_ == nullptr,
                    .fleet = config.fleet};
        spare_ = Code::maxShards;
        for (const Placement& placement : config.schedule) {
            spare_ = placement.code.n > 0 ? std::min(spare_, placement.code.spare()) : spare_;
        }
        access_.directory = directoryIn(overview_);
        if (site_ != nullptr) {
            harms_.emplace(*site_, scenario_, planIn(overview_, config));
            harms_->observe(0, overview_);
            outcome_.fleet.resize(static_cast<std::size_t>(
                std::ranges::count(site_->config().fleet, Post::None, &Camera::post)));
        }
        return {};
    }

    /// This enters the test in the audit trail, and has the nodes take its test data.
    Status announce() {
        proto::Command command = commandTo(proto::Command::ALLOW_TEST, scenario_.name);
        command.set_valid_seconds(static_cast<std::uint64_t>(scenario_.length()) + 10);
        for (const Step& step : scenario_.steps) {
            if (step.kind == Step::Kind::TestData) {
                command.set_bits_per_second(
                    std::max(command.bits_per_second(), step.megabits * 1e6));
            }
        }
        CENTIPEDE_CHECK(client_->ask(command, stop()));
        testOrder_.assign(access_.directory.begin(), access_.directory.end());
        SeededRandom(scenario_.seed).shuffle(testOrder_);
        // For the permit to reach them.
        waitForStop(stop(), 500ms);
        began_ = steadyTime();
        beganAt_ = site_ != nullptr ? systemTime() : fromMicros(overview_.time());
        return {};
    }

    Status play() {
        const double length = scenario_.length();
        const double deadline =
            length + std::max(leastHealWaitS, 1.5 * scenario_.limits.healS.value_or(0));
        for (double at = 0; at < deadline; at = now()) {
            CENTIPEDE_CHECK(harms_ ? harms_->advance(at) : Status());
            CENTIPEDE_CHECK(watcher_.progress.step(
                at < length ? "Running the steps" : "Waiting for the site to heal",
                static_cast<std::size_t>(1000 * std::min(at, length)),
                static_cast<std::size_t>(1000 * length) + 1));
            // An emulated coordinator is stopped on purpose. A live one's loss ends the test.
            if (const Status seen = look(); !seen && site_ == nullptr) {
                return seen;
            }
            if (harms_ && heard_) {
                harms_->observe(now(), overview_);
                CENTIPEDE_CHECK(placeLocks());
            }
            applyLoad(at);
            const bool whole = !harms_ || (isWhole() && !harms_->isHiding());
            wholeness_.emplace_back(now(), whole);
            wholeSince_ = whole ? std::optional(wholeSince_.value_or(now())) : std::nullopt;
            if (at >= static_cast<double>(outcome_.samples.size())) {
                takeSample(at);
            }
            // More load on a live site that is behind would put real footage at risk.
            const bool strained = !harms_ && outcome_.fellBehind() != nullptr;
            const bool wiped =
                harms_ && harms_->nothingStands() && !harms_->isHiding() && at >= length + steadyS;
            if (strained || wiped ||
                (wholeSince_ && at >= std::max(*wholeSince_, length) + steadyS)) {
                break;
            }
            waitForStop(stop(), lookEvery - (steadyTime() - began_) % lookEvery);
        }
        return {};
    }

    Status placeLocks() {
        for (Locked& locked : harms_->takeLocks()) {
            proto::Command command = commandTo(proto::Command::LOCK);
            for (const std::size_t camera : locked.cameras) {
                command.mutable_lock()->add_cameras(outcome_.fleet[camera].id.text());
            }
            command.mutable_lock()->set_from(toMicros(locked.time.from));
            command.mutable_lock()->set_to(toMicros(locked.time.to));
            if (!locked.cameras.empty()) {
                CENTIPEDE_CHECK(client_->ask(command, stop()));
                locked_.push_back(std::move(locked));
            }
        }
        return {};
    }

    [[nodiscard]] Load::Orders ordersFor(const Demand& demand) const {
        // One reader always runs, to time retrieval.
        Load::Orders orders{.readers = std::max<std::size_t>(demand.readers, 1)};
        orders.testBitsPerSecond = demand.testBitsPerSecond;
        std::set<std::string> fit;
        for (const proto::Overview::Node& node : overview_.nodes()) {
            if (node.record().has_head() && node.spare_shards() >= 0 &&
                (node.recording() || harms_)) {
                orders.footage.emplace_back(node.id(), fromMicros(node.record().head().end()));
            }
            if (node.unfit().empty()) {
                fit.insert(node.id());
            }
        }
        for (const auto& [node, address] : testOrder_) {
            if (orders.testNodes.size() < demand.testNodes && fit.contains(node.text())) {
                orders.testNodes.emplace(node, address);
            }
        }
        return orders;
    }

    void applyLoad(double at) {
        Demand demand = demandAt(scenario_, at, std::min(spare_, mostLiveTestNodes));
        Load::Orders orders = ordersFor(demand);
        demand.testNodes = orders.testNodes.size();
        pending_.load = demand.share;
        pending_.loadText = describe(demand);
        if (harms_) {
            site_->setExtraBitrate(demand.extraBitsPerSecond);
            orders.watched = harms_->liedAbout().transform(
                [this](std::size_t camera) { return outcome_.fleet[camera].id; });
        }
        const Load::Harvest harvest = load_->order(std::move(orders));
        if (harms_) {
            harms_->observeLiars(at, harvest.caught);
        }
        for (const double ms : harvest.readMs) {
            outcome_.readMs.push_back(ms);
            slowestRead_ = std::max(slowestRead_, std::optional(ms));
        }
        pending_.readMs = std::max(slowestRead_.value_or(pending_.readMs), harvest.waitingMs);
        pending_.testDataLagS = harvest.testDataLagS;
        outcome_.failedReads += harvest.failedReads;
        pending_.readFailed = pending_.readFailed || harvest.failedReads > 0;
    }

    void takeSample(double at) {
        Sample& sample = outcome_.samples.emplace_back(pending_);
        slowestRead_.reset();
        pending_.readFailed = false;
        sample.at = at;
        sample.heard = heard_;
        sample.pulse = pulseOf(overview_);
        sample.traffic = meter_.rates();
        sample.safeRadiusM = safeRadiusOf(overview_);
        if (watcher_.onMoment) {
            Moment moment = harms_ ? harms_->moment(at) : Moment();
            moment.sample = sample;
            watcher_.onMoment(moment);
        }
    }

    /// Wholeness that the next step cuts short still counts.
    [[nodiscard]] std::optional<double> healedAfter(double end) const {
        std::optional<double> since;
        for (const auto& [at, whole] : wholeness_) {
            const bool interrupted =
                since && std::ranges::any_of(outcome_.incidents, [&](const Incident& next) {
                    return next.step.at > *since && next.step.at <= at;
                });
            if (since && (at - *since >= steadyS || interrupted)) {
                break;
            }
            since = whole && at >= end ? std::optional(since.value_or(at)) : std::nullopt;
        }
        return since.transform([end](double at) { return at - end; });
    }

    Status conclude() {
        std::ranges::sort(outcome_.readMs);
        std::map<std::size_t, WallTime> hit;
        if (harms_) {
            outcome_.incidents = harms_->incidents();
            outcome_.discs = harms_->struck();
            for (Incident& incident : outcome_.incidents) {
                incident.healS = healedAfter(incident.step.end());
            }
            for (std::size_t node = 0; const EmulatedCamera& camera : site_->snapshot().cameras) {
                if (camera.destroyedAt) {
                    hit[node] = *camera.destroyedAt;
                }
                ++node;
            }
        }
        std::vector<std::size_t> cameras;
        for (std::size_t node = 0; node < outcome_.fleet.size(); ++node) {
            if (!outcome_.fleet[node].storageOnly &&
                (harms_ || overview_.nodes(static_cast<int>(node)).recording())) {
                cameras.push_back(node);
            }
        }
        if (!harms_) {
            SeededRandom(scenario_.seed).shuffle(cameras);
            cameras.resize(std::min(cameras.size(), mostLiveCamerasReadBack));
        }
        const TimeRange time{beganAt_ - warmUpFootage, beganAt_ + fromSeconds(now() - steadyS)};
        for (const Locked& locked : locked_) {
            CENTIPEDE_CHECK(readBackLocked(access_, locked, hit, outcome_, watcher_.progress));
        }
        return readBack(access_, cameras, time, hit, beganAt_, outcome_, watcher_.progress);
    }

    const Scenario& scenario_;
    ReaderAccess access_;
    /// Null for a live site.
    EmulatedSite* site_;
    const Watcher& watcher_;
    std::unique_ptr<SiteClient> client_;
    std::unique_ptr<Load> load_;
    std::optional<Harms> harms_;
    std::vector<std::pair<CameraId, Endpoint>> testOrder_;
    std::vector<Locked> locked_;
    std::size_t spare_ = 0;
    proto::Overview overview_;
    bool heard_ = false;
    TrafficMeter meter_;
    SteadyTime began_;
    WallTime beganAt_;
    /// What is gathered for the next sample.
    Sample pending_;
    std::optional<double> slowestRead_;
    std::vector<std::pair<double, bool>> wholeness_;
    std::optional<double> wholeSince_;
    Outcome outcome_;
};

} // namespace

Result<Outcome> runOnCopy(const Scenario& scenario, EmulatedSite& site, const Watcher& watcher) {
    CENTIPEDE_CHECK(checkScenario(scenario));
    return Run(scenario, site.access(), &site, watcher).carryOut();
}

Result<Outcome> runOnLiveSite(const Scenario& scenario, const ReaderAccess& access,
                              const Watcher& watcher) {
    CENTIPEDE_TRY(const Scenario harmless, harmlessPartOf(scenario));
    CENTIPEDE_TRY(Outcome outcome, Run(harmless, access, nullptr, watcher).carryOut());
    std::ranges::copy_if(scenario.steps, std::back_inserter(outcome.skipped),
                         [](const Step& step) { return !step.isHarmless(); });
    return outcome;
}

} // namespace centipede::stress
