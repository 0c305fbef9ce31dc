#include "tests/support/replicated_simulation.hpp"

#include "core/live/replicas.hpp"
#include "tests/support/testing.hpp"

namespace centipede::test {

void ReplicatedSimulation::Host::take(const proto::Duty& given) {
    if (given.name() != duty.name() && given.charter_version() >= duty.charter_version()) {
        duty = given;
    }
}

void ReplicatedSimulation::Host::addOffer(proto::Condition& condition) const {
    condition.mutable_offer()->set_client_port(port_);
    condition.mutable_offer()->set_peer_port(port_ + 1);
    condition.mutable_offer()->set_name(duty.name());
}

ReplicatedSimulation::ReplicatedSimulation(const Settings& settings) : LiveSimulation(settings) {
    must(coordinator->save());
    coordinator.reset();
    open(addHome(*catalog));
    turn();
    for (Device& device : devices) {
        device.settings.replica = &hosts_.emplace_back(hosts_.size());
    }
    for (std::size_t device = 1; device < devices.size(); ++device) {
        cutPower(device);
        start(device);
    }
    access.standbys = {access.coordinator};
    const bool founded =
        soon([this] { return replicate(3).has_value(); }) && soon([this] { return isSettled(); });
    while (homes.size() < 3) {
        open(addHome(*homes.front().own));
        access.standbys.push_back(homes.back().address);
    }
    must(founded && soon([this] { return overview().replication().present_size() == 3; })
             ? Status()
             : fail(Fault::Internal, "the site was not replicated"));
}

ReplicatedSimulation::~ReplicatedSimulation() {
    timer_.cancel();
    for (Device& device : devices) {
        device.node.reset();
    }
    std::ranges::for_each(homes, kill);
    strand.runFor(1s);
}

ReplicatedSimulation::Home& ReplicatedSimulation::addHome(Catalog& from) {
    Home& home = homes.emplace_back(Endpoint{"fake", static_cast<std::uint16_t>(homes.size() + 1)},
                                    must(openTemporaryCatalog()));
    must(home.own->put(must(from.list(""))));
    home.link = Link::over(
        strand,
        network.join(
            must(enrol(authority, coordinatorIdentity(), random, strand.wallTime())).certificate),
        [](const Endpoint&) { return true; });
    return home;
}

std::shared_ptr<Ensemble> ReplicatedSimulation::reach(const Home& home,
                                                      const proto::Replication& replication) {
    const auto duties = [this] {
        std::vector<proto::Duty> running;
        for (const std::size_t device : replicas()) {
            if (devices[device].node) {
                running.push_back(hosts_[device].duty);
            }
        }
        return running;
    };
    const auto [found, isNew] =
        ensembles_.try_emplace(replication.ensemble(), strand, settings.seed, replication, duties);
    latest_ = isNew ? &found->second : latest_;
    return found->second.connect(home.line);
}

void ReplicatedSimulation::open(Home& home) {
    home.seat = std::make_unique<Seat>(Seat::Surroundings{
        .own = *home.own,
        .authority = authority.key,
        .address = home.address,
        .founder = access.credentials.key.publicKey(),
        .standbys = access.standbys,
        .now = [this] { return strand.now(); },
        .openEnsemble =
            [this, &home](const proto::Replication& replication) {
                return reach(home, replication);
            },
        .start =
            [this, &home](Catalog& given, Tenure tenure) {
                CoordinatorSettings whole = coordinatorSettings();
                whole.listenOn = home.address;
                home.serving = &given;
                ++home.terms;
                whole.live->tenure = std::move(tenure);
                return Coordinator::start(clock, *home.link, given, std::move(whole))
                    .transform([&](auto made) { home.coordinator = std::move(made); });
            },
        .stop =
            [&home](bool saving) {
                std::ignore = saving ? home.coordinator->save() : Status();
                home.coordinator.reset();
            },
        .askLeader = [this, &home](const proto::Replication&) -> Result<proto::Replication> {
            for (const Home& other : homes) {
                if (&other != &home && other.coordinator && !home.line.cut) {
                    return readCharter(*other.serving).transform([](const proto::Charter& charter) {
                        return charter.replication();
                    });
                }
            }
            return fail(Fault::Unavailable, "none leads");
        }});
}

void ReplicatedSimulation::kill(Home& home) {
    home.coordinator.reset();
    home.seat.reset();
}

void ReplicatedSimulation::turn() {
    for (Home& home : homes) {
        if (home.seat && !home.frozen) {
            home.seat->campaign();
            std::ignore = home.seat->tend();
        }
    }
    timer_.start(Election::betweenSteps, [this] { turn(); });
}

ReplicatedSimulation::Home* ReplicatedSimulation::leader() {
    const auto serves = [](const Home& home) { return home.coordinator != nullptr; };
    return std::ranges::count_if(homes, serves) == 1 ? &*std::ranges::find_if(homes, serves)
                                                     : nullptr;
}

Result<proto::Answer> ReplicatedSimulation::replicate(std::uint32_t count) {
    proto::Command command = commandTo(proto::Command::REPLICATE);
    command.set_replicas(count);
    for (std::size_t device = 1; device < devices.size(); ++device) {
        if (devices[device].node) {
            command.add_allowed(idOf(device));
        }
    }
    return ask(command);
}

std::vector<std::size_t> ReplicatedSimulation::replicas() const {
    std::vector<std::size_t> found;
    for (std::size_t device = 0; device < hosts_.size(); ++device) {
        if (!hosts_[device].duty.name().empty()) {
            found.push_back(device);
        }
    }
    return found;
}

bool ReplicatedSimulation::isSettled() {
    const Result<proto::Answer> answer = ask({});
    if (!answer || !areReplicasSettled(answer->overview())) {
        return false;
    }
    std::set<std::string> running;
    for (const std::size_t device : replicas()) {
        if (devices[device].node) {
            running.insert(idOf(device));
        }
    }
    std::set<std::string> chartered;
    for (const auto& replica : answer->overview().charter().replication().replicas()) {
        chartered.insert(replica.node());
    }
    return running == chartered && (chartered.empty() || etcd().members.size() == chartered.size());
}

} // namespace centipede::test
