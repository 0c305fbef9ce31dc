#include "tests/support/simulated_site.hpp"

#include "core/node/coordinator_link.hpp"
#include "tests/support/made_up.hpp"
#include "tests/support/testing.hpp"

namespace centipede::test {
namespace {

class MadeUpSource final : public Source {
public:
    MadeUpSource(Strand& strand, std::vector<Packet>& recorded)
        : strand_(strand), recorded_(recorded), timer_(strand) {}

    void start(Events events) override {
        events_ = std::move(events);
        began_ = events_.now();
        events_.onTracks(madeUpTracks());
        timer_.start({}, [this] { give(); });
    }

private:
    void give() {
        recorded_.push_back(madeUpPacket(index_++, began_, recorded_.size()));
        events_.onPacket(recorded_.back());
        timer_.start(100ms, [this] { give(); });
    }

    Strand& strand_;
    std::vector<Packet>& recorded_;
    Events events_;
    WallTime began_;
    std::size_t index_ = 0;
    Timer timer_;
};

class CollectingSink final : public FootageSink {
public:
    explicit CollectingSink(Recovered& into) : into_(into) {}

    Status beginStretch(const Tracks& /*tracks*/) override {
        ++into_.stretches;
        return {};
    }

    Status write(Packet packet) override {
        into_.packets.push_back(std::move(packet));
        return {};
    }

private:
    Recovered& into_;
};

} // namespace

SimulatedSite::SimulatedSite(const Settings& settings)
    : settings(settings),
      fleet(scatteredFleet(settings.cameras)),
      authority(must(makeAuthority(random, strand.wallTime()))),
      access{.credentials =
                 must(enrol(authority, {Role::Operator, "op"}, random, strand.wallTime())),
             .key = must(ReadingKey::generate(random)),
             .coordinator = {"fake", 1}},
      catalog(must(openTemporaryCatalog())),
      coordinatorTransport(network.join(
          must(enrol(authority, coordinatorIdentity(), random, strand.wallTime())).certificate)) {
    startCoordinator();
    for (Camera& camera : fleet) {
        camera.storageBytes = settings.storageBytes;
        members.push_back(
            {must(enrol(authority, {Role::Node, camera.id.text()}, random, strand.wallTime()))});
        startNode(members.size() - 1);
    }
    strand.runUntil([this] { return status().epoch > 0; });
    plan = coordinator->health().plan;
}

SimulatedSite::~SimulatedSite() {
    for (Member& member : members) {
        member.node.reset();
    }
    coordinator.reset();
    // Syncs and connections that are still under way refer to the disks and the network.
    strand.runFor(1s);
}

void SimulatedSite::startCoordinator() {
    coordinator = must(Coordinator::start(strand, *coordinatorTransport, *catalog,
                                          {.fleet = fleet,
                                           .plan = PlanRequest{.code = settings.code},
                                           .readers = {access.key.publicKey()},
                                           .keepFor = settings.keepFor,
                                           .listenOn = access.coordinator}));
}

void SimulatedSite::startNode(std::size_t camera) {
    Member& member = members[camera];
    member.link = Link::over(strand, network.join(member.credentials.certificate),
                             [](const Endpoint&) { return true; });
    member.node =
        must(Node::start({strand, *member.link, member.disk, random}, member.credentials,
                         {.camera = fleet[camera],
                          .listenOn = {"fake", 0},
                          .coordinator = access.coordinator,
                          .spoolLimitBytes = settings.spoolLimitBytes},
                         camera == 0 ? std::make_unique<MadeUpSource>(strand, recorded) : nullptr));
}

void SimulatedSite::cutPower(std::size_t camera) {
    members[camera].node.reset();
    members[camera].link.reset();
    members[camera].disk.cutPower();
}

bool SimulatedSite::finishRecording() {
    members[0].node->finishRecording();
    return strand.runUntil([this] { return status().waitingParts == 0; });
}

Recovered SimulatedSite::read(TimeRange range, bool checkEveryHolder) {
    return must(readOn(strand, network, access, {fleet[0].id, range, checkEveryHolder}));
}

std::unique_ptr<Source> madeUpSource(Strand& strand, std::vector<Packet>& recorded) {
    return std::make_unique<MadeUpSource>(strand, recorded);
}

Result<Recovered> readOn(FakeStrand& strand, FakeNetwork& network, const ReaderAccess& access,
                         const ReadRequest& request) {
    Recovered recovered;
    CollectingSink sink(recovered);
    Result<ReadReport> outcome = fail(Fault::Internal, "the read never ended");
    bool done = false;
    const SteadyTime began = strand.now();
    const auto transport = network.join(access.credentials.certificate);
    const auto reader =
        Reader::start(strand, *transport, access, request, sink, [&](Result<ReadReport> report) {
            outcome = std::move(report);
            done = true;
        });
    strand.runUntil([&] { return done; });
    recovered.took = strand.now() - began;
    CENTIPEDE_TRY(recovered.report, std::move(outcome));
    return recovered;
}

} // namespace centipede::test
