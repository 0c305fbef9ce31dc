#include "core/stress/harms.hpp"

#include "core/live/replicas.hpp"
#include "core/live/services.hpp"
#include "core/net/channel.hpp"
#include "core/stress/places.hpp"

#include <numeric>

namespace centipede::stress {
namespace {

using enum Step::Kind;

bool destroys(const Step& step) {
    return step.kind <= Failures || step.kind == ReplicaLoss;
}

bool shows(const Step& step, const proto::Overview::Node& node) {
    if (destroys(step) || step.kind == Partition) {
        return node.state() == proto::Overview::Node::SILENT;
    }
    return step.kind == Corruption
               ? node.condition().damaged_shards() > 0
               : step.kind == FullDisks && !node.condition().disk_problem().empty();
}

} // namespace

Harms::Harms(EmulatedSite& site, const Scenario& scenario, std::shared_ptr<const Plan> plan)
    : site_(site),
      fleet_(site.config().fleet),
      seed_(scenario.seed),
      plan_(std::move(plan)),
      random_(scenario.seed),
      victim_(plan_->weakest),
      before_(site.snapshot().cameras) {
    std::erase_if(fleet_, [](const Camera& node) { return node.post != Post::None; });
    for (std::size_t carrier = fleet_.size(); const Step& step : scenario.steps) {
        if (!step.isLoad()) {
            harms_.push_back({.step = step, .carrier = step.kind == Patrol ? carrier++ : 0});
        }
    }
}

std::vector<std::size_t> Harms::standingIn(const Disc& disc) const {
    std::vector<std::size_t> nodes;
    for (std::size_t node = 0; node < fleet_.size(); ++node) {
        if (!destroyed_.contains(node) && disc.chanceAt(fleet_[node].position) > 0) {
            nodes.push_back(node);
        }
    }
    return nodes;
}

std::size_t Harms::countFor(const Step& step) const {
    return step.nodes.value_or(plan_->code().spare());
}

std::vector<std::size_t> Harms::choose(std::size_t count, bool holdersFirst) {
    std::vector<std::size_t> nodes(fleet_.size());
    std::ranges::iota(nodes, 0U);
    random_.shuffle(nodes);
    std::erase_if(nodes, [this](std::size_t node) { return destroyed_.contains(node); });
    if (const std::shared_ptr<const Plan> now = site_.snapshot().health.plan; now && holdersFirst) {
        std::ranges::stable_partition(nodes, [&](std::size_t node) {
            return std::ranges::contains(now->schedule[victim_].holders, node);
        });
    }
    nodes.resize(std::min(nodes.size(), count));
    return nodes;
}

Status Harms::destroy(Harm& harm, const std::vector<std::size_t>& nodes, double now) {
    for (const std::size_t node : nodes) {
        harm.harmed[node] = now;
        destroyed_.insert(node);
        if (std::ranges::contains(replicas_, node)) {
            harm.replicaLost = harm.replicaLost.value_or(now);
            harm.replicaS.reset();
        }
    }
    return nodes.empty() ? Status() : site_.destroy(nodes);
}

Status Harms::begin(Harm& harm, double now) {
    const Step& step = harm.step;
    harm.stage = Harm::Stage::Lasting;
    if (step.kind == Failures) {
        harm.moments.resize(countFor(step));
        std::ranges::generate(harm.moments, [&] { return random_.between(step.at, step.end()); });
        std::ranges::sort(harm.moments, std::greater());
    }
    if (step.kind == Lock) {
        Locked& locked =
            locks_.emplace_back(standingIn(discOf(step, fleet_, *plan_)),
                                TimeRange{systemTime(), systemTime() + fromSeconds(step.length)});
        std::erase_if(locked.cameras,
                      [this](std::size_t node) { return fleet_[node].storageOnly; });
    }
    if (step.kind == LeaderLoss && leader_) {
        harm.deposed = {*leader_, now};
    }
    if (step.kind == ReplicaLoss) {
        std::vector<std::size_t> hit = replicas_;
        std::erase_if(hit, [this](std::size_t node) { return destroyed_.contains(node); });
        random_.shuffle(hit);
        hit.resize(std::min(hit.size(), step.nodes.value_or(replicas_.size() / 2)));
        return destroy(harm, hit, now);
    }
    if (destroys(step) || step.kind == CoordinatorLoss || step.kind == Patrol ||
        step.kind == Lock || step.kind == LeaderLoss) {
        return {};
    }
    for (const std::size_t node : step.kind == Partition ? standingIn(discOf(step, fleet_, *plan_))
                                                         : choose(countFor(step), true)) {
        CENTIPEDE_TRY(const bool harmed, step.kind == Corruption
                                             ? site_.corrupt(node, random_.next())
                                             : Result<bool>(true));
        if (harmed) {
            harm.harmed[node] = now;
        }
    }
    return {};
}

Status Harms::proceed(Harm& harm, double now) {
    const Step& step = harm.step;
    for (; !harm.moments.empty() && harm.moments.back() <= now; harm.moments.pop_back()) {
        CENTIPEDE_CHECK(destroy(harm, choose(1, false), now));
    }
    if (step.kind != Attack && step.kind != MovingAttack) {
        return {};
    }
    const Disc disc = discOf(step, fleet_, *plan_,
                             step.length > 0 ? std::min((now - step.at) / step.length, 1.0) : 0);
    const std::vector<std::size_t> hit = standingIn(disc);
    if (!hit.empty() || struck_.empty() || now >= step.end() ||
        distanceM(struck_.back().centre, disc.centre) > std::max(disc.radiusM / 2, 25.0)) {
        struck_.push_back(disc);
    }
    return destroy(harm, hit, now);
}

Status Harms::advance(double now) {
    bool changed = false;
    for (Harm& harm : harms_) {
        if (harm.stage == Harm::Stage::Waiting && now >= harm.step.at) {
            CENTIPEDE_CHECK(begin(harm, now));
            changed = true;
        }
        CENTIPEDE_CHECK(isLasting(harm) ? proceed(harm, now) : Status());
        if (harm.step.kind == Patrol) {
            const Whereabouts at = patrolAt(harm.step, fleet_, *plan_, now);
            const auto stop = at.stopped ? std::optional(at.position) : std::nullopt;
            changed = std::exchange(harm.stop, stop) != stop || changed;
        }
        if (isLasting(harm) && now >= harm.step.end()) {
            harm.stage = Harm::Stage::Over;
            changed = true;
        }
    }
    return changed ? applyConditions() : Status();
}

Status Harms::lift() {
    for (Harm& harm : harms_) {
        harm.stage = isLasting(harm) ? Harm::Stage::Over : harm.stage;
    }
    return applyConditions();
}

std::shared_ptr<const std::set<std::string>>
Harms::islandOf(const Harm& partition, std::vector<EmulatedCamera>& wanted) const {
    const auto island = std::make_shared<std::set<std::string>>();
    for (const auto& [node, at] : partition.harmed) {
        island->insert(fleet_[node].id.text());
    }
    for (const Harm& patrol : harms_) {
        if (patrol.stop && discOf(partition.step, fleet_, *plan_).chanceAt(*patrol.stop) > 0) {
            island->insert(site_.config().fleet[patrol.carrier].id.text());
            wanted[patrol.carrier].link.island = island;
        }
    }
    return island;
}

Status Harms::applyConditions() {
    std::vector<EmulatedCamera> wanted = before_;
    bool coordinator = true;
    std::set<Endpoint> deposed;
    for (const Harm& harm : harms_) {
        if (!isLasting(harm)) {
            continue;
        }
        const Step& step = harm.step;
        coordinator = coordinator && step.kind != CoordinatorLoss;
        if (harm.deposed) {
            deposed.insert(harm.deposed->first);
        }
        if (step.kind == Patrol && !harm.stop) {
            wanted[harm.carrier].link.island = std::make_shared<std::set<std::string>>();
        }
        const auto island = step.kind == Partition ? islandOf(harm, wanted) : nullptr;
        for (const auto& [node, at] : harm.harmed) {
            LinkConditions& link = wanted[node].link;
            link.island = island ? island : link.island;
            if (step.kind == FlakyLinks) {
                link.availability = {
                    .share = step.upPercent / 100, .seed = seed_, .self = fleet_[node].id.text()};
            }
            link.forges = link.forges || step.kind == Lies;
            wanted[node].diskFull = wanted[node].diskFull || step.kind == FullDisks;
            if (step.kind == SlowLinks) {
                link.delay = fromSeconds(step.delayMs / 1000);
                link.bitsPerSecond = step.megabits * 1e6;
            }
        }
    }
    for (std::size_t node = 0; node < wanted.size(); ++node) {
        CENTIPEDE_CHECK(site_.setLink(node, wanted[node].link));
        CENTIPEDE_CHECK(site_.setDiskFull(node, wanted[node].diskFull));
    }
    return site_.setCoordinatorsRunning(coordinator, deposed);
}

void Harms::observeCatalog(double now, const proto::Overview& overview) {
    leader_ = fromMessage(overview.replication().leader());
    replicas_.clear();
    for (const Provider& replica : providersOf(overview, Service::Replica)) {
        replicas_.push_back(replica.node.value_or(0));
    }
    const bool whole =
        areReplicasSettled(overview) && std::ranges::none_of(replicas_, [this](std::size_t node) {
            return destroyed_.contains(node);
        });
    for (Harm& harm : harms_) {
        if (harm.deposed && !harm.takeoverS) {
            harm.takeoverS = now - harm.deposed->second;
        }
        if (harm.replicaLost && !harm.replicaS && whole) {
            harm.replicaS = now - *harm.replicaLost;
        }
    }
}

void Harms::observe(double now, const proto::Overview& overview) {
    observeCatalog(now, overview);
    for (Harm& harm : harms_) {
        for (const auto& [node, at] : harm.harmed) {
            const bool there =
                isLasting(harm) || destroys(harm.step) || harm.step.kind == Corruption;
            if (there && shows(harm.step, overview.nodes(static_cast<int>(node)))) {
                harm.noticed.emplace(node, now);
            }
        }
    }
}

void Harms::observeLiars(double now, const std::set<CameraId>& caught) {
    for (Harm& harm : harms_) {
        for (const auto& [node, at] : harm.harmed) {
            if (harm.step.kind == Lies && isLasting(harm) && caught.contains(fleet_[node].id)) {
                harm.noticed.emplace(node, now);
            }
        }
    }
}

bool Harms::awaitsNotice(const Harm& harm) const {
    return std::ranges::any_of(harm.harmed, [&](const auto& each) {
        return !harm.noticed.contains(each.first) &&
               (destroys(harm.step) ||
                (harm.step.kind == Corruption && !destroyed_.contains(each.first)));
    });
}

bool Harms::isHiding() const {
    return std::ranges::any_of(harms_, [this](const Harm& harm) {
        return awaitsNotice(harm) || (harm.replicaLost && !harm.replicaS && !nothingStands());
    });
}

std::vector<Incident> Harms::incidents() const {
    std::vector<Incident> incidents;
    for (const Harm& harm : harms_) {
        Incident& incident = incidents.emplace_back(harm.step, harm.harmed.size());
        incident.missed = awaitsNotice(harm);
        constexpr double forEver = std::numeric_limits<double>::infinity();
        incident.takeoverS = harm.deposed ? harm.takeoverS.value_or(forEver) : harm.takeoverS;
        incident.replicaS = harm.replicaLost ? harm.replicaS.value_or(forEver) : harm.replicaS;
        for (const auto& [node, at] : harm.noticed) {
            incident.noticeS = std::max(incident.noticeS, std::optional(at - harm.harmed.at(node)));
        }
        incident.noticed = harm.noticed.size();
        const Step::Kind kind = harm.step.kind;
        if (incident.noticed < incident.nodes &&
            (kind == Partition || kind == Lies || kind == FullDisks)) {
            incident.noticeS = std::max(incident.noticeS, std::optional(harm.step.length));
        }
    }
    return incidents;
}

Moment Harms::moment(double now) const {
    Moment moment{.struck = struck_};
    for (const Harm& harm : harms_) {
        if (isLasting(harm) && harm.step.kind == Partition) {
            moment.cutOff.push_back(discOf(harm.step, fleet_, *plan_));
        } else if (harm.step.kind == Patrol) {
            const std::uint64_t bytes =
                site_.nodeStatus(harm.carrier).value_or(NodeStatus()).carriedBytes;
            moment.vehicles.push_back(
                {patrolAt(harm.step, fleet_, *plan_, now).position, static_cast<double>(bytes)});
        }
    }
    const SiteSnapshot site = site_.snapshot();
    const auto isDown = [&](std::size_t from, std::size_t to) {
        return !site.cameras[from].link.availability.isUp(fleet_[to].id.text(), steadyTime());
    };
    for (std::size_t camera = 0; camera < fleet_.size(); ++camera) {
        for (const std::size_t holder :
             (site.health.plan ? site.health.plan : plan_)->schedule[camera].holders) {
            if (isDown(camera, holder) || isDown(holder, camera)) {
                moment.downLinks.emplace_back(camera, holder);
            }
        }
    }
    return moment;
}

std::optional<std::size_t> Harms::liedAbout() const {
    return std::ranges::any_of(
               harms_, [](const Harm& harm) { return isLasting(harm) && harm.step.kind == Lies; })
               ? std::optional(victim_)
               : std::nullopt;
}

} // namespace centipede::stress
