#include "tests/support/live_simulation.hpp"

#include "core/live/client.hpp"
#include "core/node/coordinator_link.hpp"
#include "core/part/messages.hpp"
#include "core/store/shard_store.hpp"
#include "tests/support/made_up.hpp"
#include "tests/support/testing.hpp"

namespace centipede::test {

LiveSimulation::LiveSimulation(const Settings& settings)
    : settings(settings),
      random(settings.seed),
      authority(must(makeAuthority(random, strand.wallTime()))),
      access{.credentials =
                 must(enrol(authority, {Role::Operator, "operator"}, random, strand.wallTime())),
             .key = must(ReadingKey::generate(random)),
             .coordinator = {"fake", 1}},
      catalog(must(openTemporaryCatalog())),
      coordinatorTransport(network.join(
          must(enrol(authority, coordinatorIdentity(), random, strand.wallTime())).certificate)) {
    startCoordinator();
    proto::Command command = commandTo(proto::Command::CONFIGURE);
    toMessage(settings.adaptive ? Code{} : settings.code, *command.mutable_code());
    command.set_adaptive(settings.adaptive);
    command.set_webhook("http://hook.invalid/");
    must(ask(command));
    for (const Camera& camera : scatteredFleet(settings.nodes, settings.seed)) {
        start(addDevice(camera.position, devices.size() < settings.cameras));
    }
    soon([this] { return devices[this->settings.cameras - 1].node->status().recording; });
}

LiveSimulation::~LiveSimulation() {
    network.tamper = nullptr;
    for (Device& device : devices) {
        device.node.reset();
    }
    coordinator.reset();
    strand.runFor(1s);
}

CoordinatorSettings LiveSimulation::coordinatorSettings() {
    return {.readers = {access.key.publicKey()},
            .listenOn = access.coordinator,
            .live = LiveSettings{.name = "Simulated",
                                 .authority = authority,
                                 .founder = access.credentials.key.publicKey(),
                                 .random = &random,
                                 .policy = settings.policy,
                                 .onAlert = [this](const std::string&, const proto::Alert& alert) {
                                     posted.push_back(alert);
                                 }}};
}

void LiveSimulation::startCoordinator() {
    coordinator.reset();
    coordinator =
        must(Coordinator::start(clock, *coordinatorTransport, *catalog, coordinatorSettings()));
}

std::size_t LiveSimulation::addDevice(GeoPoint position, bool records,
                                      proto::Command::Verb invitation) {
    const std::size_t index = devices.size();
    proto::Command command = commandTo(invitation, idOf(index));
    command.set_streams(records ? 1 : 0);
    command.mutable_facts()->set_lat(position.lat);
    command.mutable_facts()->set_lon(position.lon);
    devices.emplace_back(
        must(join(must(ask(command)).secret())),
        NodeSettings{.camera = {.id = CameraId(idOf(index)), .storageOnly = !records},
                     .listenOn = {"fake", static_cast<std::uint16_t>(100 + index)},
                     .coordinator = access.coordinator},
        SkewedStrand(strand));
    return index;
}

void LiveSimulation::start(std::size_t device) {
    Device& own = devices[device];
    CircleEdge edge{.crossing = {.delay = 15ms}};
    if (settings.circleOf) {
        std::set<std::string> members;
        // Some may join later.
        for (std::size_t other = 0; other < 2 * settings.nodes; ++other) {
            if (settings.circleOf(other) == settings.circleOf(device)) {
                members.insert(idOf(other));
            }
        }
        edge.members = std::make_shared<const std::set<std::string>>(std::move(members));
    }
    own.link = Link::over(
        strand, network.join(own.credentials.certificate), [](const Endpoint&) { return true; },
        edge);
    own.node = must(Node::start(
        {own.clock, *own.link, own.disk, random}, own.credentials, own.settings,
        own.settings.camera.storageOnly ? nullptr : madeUpSource(strand, own.recorded)));
}

void LiveSimulation::restartAll() {
    for (std::size_t device = 0; device < devices.size(); ++device) {
        if (devices[device].node) {
            cutPower(device);
            start(device);
        }
    }
}

void LiveSimulation::cutPower(std::size_t device, SeededRandom* tearing) {
    devices[device].node.reset();
    devices[device].link.reset();
    devices[device].disk.cutPower(tearing);
}

void LiveSimulation::destroy(std::size_t device) {
    cutPower(device);
    devices[device].disk.files.clear();
}

Result<proto::Frame> LiveSimulation::exchange(const Certificate& as, const Endpoint& at,
                                              const Identity& with, const proto::Frame& question) {
    std::optional<Result<proto::Frame>> outcome;
    const auto transport = network.join(as);
    Requester requester(strand,
                        at == access.coordinator
                            ? dialCoordinator(strand, *transport, at, access.standbys)
                            : transport->dial(at, with),
                        [&](const Error& why) { outcome = std::unexpected(why); });
    requester.ask(question, [&](proto::Frame& answer) { outcome = std::move(answer); });
    strand.runUntil([&] { return outcome.has_value(); });
    return *std::move(outcome);
}

Result<proto::Answer> LiveSimulation::ask(const proto::Command& command, const Certificate* as) {
    proto::Frame frame;
    *frame.mutable_command() = command;
    CENTIPEDE_TRY(frame, exchange(as != nullptr ? *as : access.credentials.certificate,
                                  access.coordinator, coordinatorIdentity(), frame));
    if (!frame.answer().error().empty()) {
        return fail(Fault::BadInput, "{}", frame.answer().error());
    }
    return std::move(*frame.mutable_answer());
}

proto::Overview LiveSimulation::overview() {
    return must(ask({})).overview();
}

proto::Overview::Node LiveSimulation::look(std::size_t device) {
    const proto::Overview now = overview();
    const auto found = std::ranges::find(now.nodes(), idOf(device), &proto::Overview::Node::id);
    return found == now.nodes().end() ? proto::Overview::Node() : *found;
}

Result<Credentials> LiveSimulation::join(const std::string& secret, const ReadingKey* reading,
                                         const SigningKey* key) {
    Credentials own = must(makeApplicant(key != nullptr ? *key : must(SigningKey::generate(random)),
                                         authority.key.publicKey(), random, strand.wallTime()));
    proto::Frame frame;
    frame.mutable_join()->set_secret(secret);
    frame.mutable_join()->set_reading_key(reading != nullptr ? toString(reading->publicKey()) : "");
    CENTIPEDE_TRY(frame,
                  exchange(own.certificate, access.coordinator, coordinatorIdentity(), frame));
    own.certificate = must(Certificate::fromDer(asBytes(frame.certificates().issued(0))));
    own.authority = authority.certificate;
    return own;
}

Result<Recovered> LiveSimulation::read(std::size_t camera, const ReaderAccess* as,
                                       const std::set<CameraId>& avoid) {
    return readOn(strand, network, as != nullptr ? *as : access,
                  {.camera = CameraId(idOf(camera)), .avoid = avoid});
}

bool LiveSimulation::soon(const std::function<bool()>& condition, Duration limit) {
    for (const SteadyTime end = strand.now() + limit; strand.now() < end; strand.runFor(500ms)) {
        if (condition()) {
            return true;
        }
    }
    return false;
}

std::vector<std::size_t> LiveSimulation::holdersOf(std::size_t camera) {
    const proto::Overview now = overview();
    std::vector<std::size_t> holders;
    for (const proto::Overview::Node& node : now.nodes()) {
        for (int at = 0; node.id() == idOf(camera) && at < node.holders_size(); ++at) {
            holders.push_back(
                std::stoul(now.nodes(static_cast<int>(node.holders(at))).id().substr(1)));
        }
    }
    return holders;
}

ShardsByPart LiveSimulation::shardsOn(const std::vector<std::size_t>& holders, std::size_t camera,
                                      Duration age) {
    ShardsByPart parts;
    const CameraId id(idOf(camera));
    const WallTime now = clock.wallTime();
    for (const std::size_t holder : holders) {
        MemoryDisk copy = devices[holder].disk;
        copy.cutPower();
        ShardStore store =
            must(ShardStore::open(copy, {authority.certificate.identity().name, idOf(holder)}));
        for (const HeldStretch& held : store.list(id, {})) {
            for (const Shard& shard :
                 store.fetch(id, held.run, held.first, held.last, maxFrameBytes).shards) {
                if (shard.isIntact() && std::chrono::abs(now - shard.header->time.to) > age) {
                    parts[{held.run, shard.header->sequence, held.code.n, held.code.k}].insert(
                        shard.index);
                }
            }
        }
    }
    return parts;
}

bool LiveSimulation::isWhole(std::size_t camera) {
    const std::vector<std::size_t> holders = holdersOf(camera);
    std::vector<std::size_t> others;
    for (std::size_t device = 0; device < devices.size(); ++device) {
        if (std::ranges::contains(holders, device) && !devices[device].node) {
            return false;
        }
        if (!std::ranges::contains(holders, device) && devices[device].node) {
            others.push_back(device);
        }
    }
    auto held = shardsOn(holders, camera);
    auto anywhere = shardsOn(others, camera);
    for (const auto& [part, shards] : held) {
        anywhere[part].insert(shards.begin(), shards.end());
    }
    return !held.empty() && std::ranges::all_of(anywhere, [&](const auto& part) {
        const auto& [run, sequence, n, k] = part.first;
        return part.second.size() < k || held[part.first].size() == n;
    });
}

} // namespace centipede::test
