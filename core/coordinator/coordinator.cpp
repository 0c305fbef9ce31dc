#include "core/coordinator/coordinator.hpp"

#include "core/base/log.hpp"
#include "core/base/text.hpp"
#include "core/node/messages.hpp"
#include "core/part/messages.hpp"
#include "core/proto/wire.pb.h"
#include "core/site/plan_file.hpp"

namespace centipede {
namespace {

/// How long the first plan waits for cameras that have not reported.
constexpr Duration planPatience = 3s;
/// Nodes that start together are told of each other in one assignment.
constexpr Duration assignDelay = 30ms;
constexpr Duration saveInterval = 2s;
/// For a node that does not say how much room it has.
constexpr double assumedStorageBytes = 1e12;

/// A camera may not take back what it has said that it recorded.
bool follows(const ChainHead& head, const std::optional<ChainHead>& known) {
    return !known || head.run != known->run || head.sequence > known->sequence;
}

} // namespace

Result<std::unique_ptr<Coordinator>> Coordinator::start(Strand& strand, Transport& transport,
                                                        Catalog& catalog,
                                                        CoordinatorSettings settings) {
    CENTIPEDE_TRY(SiteRecords records, loadRecords(catalog, settings.fleet));
    const Endpoint listenOn = settings.listenOn;
    auto made =
        std::make_unique<Coordinator>(strand, catalog, std::move(settings), std::move(records));
    CENTIPEDE_CHECK(made->server_.listen(transport, listenOn));
    return made;
}

Coordinator::Coordinator(Strand& strand, Catalog& catalog, CoordinatorSettings settings,
                         SiteRecords records)
    : strand_(strand),
      catalog_(catalog),
      settings_(std::move(settings)),
      records_(std::move(records)),
      indexOf_(indexById(settings_.fleet)),
      presence_(settings_.fleet.size()),
      owners_(settings_.fleet.size()),
      planTimer_(strand),
      assignTimer_(strand),
      saveTimer_(strand),
      server_(strand, "the coordinator",
              {.onMessage = std::bind_front(&Coordinator::receive, this),
               .onGone = [](Server::ClientId) {}}) {
    if (!records_.epochs.empty()) {
        const EpochRecord& latest = records_.epochs.back();
        useSchedule(assess(reportedFleet(), latest.schedule, latest.slots));
    } else if (settings_.plan) {
        planTimer_.start(planPatience, [this] { plan(); });
    }
}

Status Coordinator::receive(Server::ClientId client, const Certificate& peer,
                            const proto::Frame& frame) {
    const Identity& who = peer.identity();
    if (frame.has_locate() && who.role == Role::Operator) {
        locate(client, CameraId(frame.locate().camera()));
        return {};
    }
    if (!frame.has_report() || who.role != Role::Node) {
        return fail(Fault::Refused, "the coordinator does not take that message from a {}",
                    nameOf(who.role));
    }
    const auto camera = indexOf_.find(CameraId(who.name));
    if (camera == indexOf_.end()) {
        return fail(Fault::Refused, "it is not enrolled");
    }
    takeReport(camera->second, client, frame.report());
    return {};
}

void Coordinator::takeReport(std::size_t camera, Server::ClientId client,
                             const proto::Report& report) {
    CameraRecord& record = records_.cameras[camera];
    const CameraRecord before = record;
    applyFacts(report.facts(), record.camera);
    record.address = fromMessage(report.address());
    if (const auto head = fromMessage(report.head()); head && follows(*head, record.head)) {
        record.head = head;
        record.firstRecorded = record.firstRecorded.value_or(head->runStart);
    }
    if (record != before) {
        toSave_.insert(camera);
        if (!saveTimer_.isRunning()) {
            saveTimer_.start(saveInterval, [this] { std::ignore = save(); });
        }
    }

    Presence& presence = presence_[camera];
    heard_ += presence.lastHeard ? 0U : 1U;
    presence.lastHeard = strand_.now();
    presence.reported.recording = report.recording();
    presence.reported.heldBytes = report.held_bytes();
    presence.reported.waitingParts = report.waiting_parts();
    presence.reported.problem = printable(report.problem(), 500);
    if (std::exchange(presence.client, client) != client || record.camera != before.camera) {
        assignSoon(camera);
    }
    if (record.address != before.address) {
        for (const std::size_t owner : owners_[camera]) {
            assignSoon(owner);
        }
    }
    if (planTimer_.isRunning() && heard_ == presence_.size()) {
        plan();
    }
}

Fleet Coordinator::reportedFleet() const {
    Fleet fleet(records_.cameras.size());
    std::ranges::transform(records_.cameras, fleet.begin(), &CameraRecord::camera);
    return fleet;
}

void Coordinator::plan() {
    planTimer_.cancel();
    SiteConfig wanted{.fleet = settings_.schedule.empty() ? reportedFleet() : settings_.fleet,
                      .plan = settings_.plan.value_or(PlanRequest()),
                      .schedule = settings_.schedule};
    strand_.offload([wanted = std::move(wanted), stop = planning_.get_token(),
                     adopt = lifetime_.guard(std::bind_front(&Coordinator::adoptPlan, this))] {
        return Task(std::bind_front(adopt, planOf(wanted, {.onStep = {}, .stop = stop})));
    });
}

void Coordinator::adoptPlan(Result<Plan> made) {
    EpochRecord epoch;
    // No node may act on a schedule that a restarted coordinator would not know.
    const Status saved = made.and_then([&](const Plan& plan) {
        epoch = {.epoch = records_.epochs.empty() ? 1 : records_.epochs.back().epoch + 1,
                 .began = strand_.wallTime(),
                 .schedule = plan.schedule,
                 .slots = plan.slots};
        return saveEpoch(catalog_, settings_.fleet, epoch);
    });
    if (!saved) {
        problem_ = saved.error().message;
        log(LogLevel::Warning, "the coordinator could not plan: {}", problem_);
        planTimer_.start(planPatience, [this] { plan(); });
        return;
    }
    problem_.clear();
    records_.epochs.push_back(std::move(epoch));
    useSchedule(std::move(*made));
}

void Coordinator::useSchedule(Plan plan) {
    plan_ = std::make_shared<const Plan>(std::move(plan));
    owners_.assign(presence_.size(), {});
    for (std::size_t camera = 0; camera < presence_.size(); ++camera) {
        for (const std::size_t holder : plan_->schedule[camera].holders) {
            owners_[holder].push_back(camera);
        }
        assignSoon(camera);
    }
}

void Coordinator::assignSoon(std::size_t camera) {
    toAssign_.insert(camera);
    if (!assignTimer_.isRunning()) {
        assignTimer_.start(assignDelay, [this] {
            for (const std::size_t each : std::exchange(toAssign_, {})) {
                assign(each);
            }
        });
    }
}

void Coordinator::assign(std::size_t camera) {
    const std::optional<Server::ClientId> client = presence_[camera].client;
    if (!plan_ || !client) {
        return;
    }
    Assignment assignment;
    assignment.epoch = records_.epochs.back().epoch;
    assignment.code = plan_->schedule[camera].code;
    for (const std::size_t holder : plan_->schedule[camera].holders) {
        const CameraRecord& record = records_.cameras[holder];
        assignment.holders.push_back(record.camera.id);
        if (record.address) {
            assignment.addresses.emplace(record.camera.id, *record.address);
        }
    }
    for (const std::size_t owner : owners_[camera]) {
        assignment.owners.insert(settings_.fleet[owner].id);
    }
    assignment.ownerQuotaBytes = static_cast<std::uint64_t>(
        records_.cameras[camera].camera.storageBytes.value_or(assumedStorageBytes) /
        static_cast<double>(std::max<std::size_t>(plan_->slots[camera], 1)));
    assignment.keepFor = settings_.keepFor;
    assignment.readers = settings_.readers;
    proto::Frame frame;
    toMessage(assignment, *frame.mutable_assignment());
    server_.send(*client, frame);
}

void Coordinator::locate(Server::ClientId client, const CameraId& camera) {
    proto::Frame frame;
    const auto index = findCamera(settings_.fleet, camera);
    if (!index) {
        frame.mutable_refusal()->set_reason(index.error().message);
        server_.send(client, frame);
        return;
    }
    proto::Location& location = *frame.mutable_location();
    const auto addPeer = [](proto::Location::Holders& holders, const CameraRecord& record) {
        proto::Peer& peer = *holders.add_peers();
        peer.set_id(record.camera.id.text());
        if (record.address) {
            toMessage(*record.address, *peer.mutable_address());
        }
    };
    for (const EpochRecord& epoch : records_.epochs) {
        proto::Location::Holders& holders = *location.add_holders();
        holders.set_k(static_cast<std::uint32_t>(epoch.schedule[*index].code.k));
        for (const std::size_t holder : epoch.schedule[*index].holders) {
            addPeer(holders, records_.cameras[holder]);
        }
    }
    if (records_.epochs.empty()) {
        proto::Location::Holders& everyone = *location.add_holders();
        for (const CameraRecord& record : records_.cameras) {
            addPeer(everyone, record);
        }
    }
    const CameraRecord& record = records_.cameras[*index];
    if (record.head) {
        toMessage(*record.head, *location.mutable_head());
    }
    location.set_first_recorded(toMicros(record.firstRecorded.value_or(latestTime)));
    location.set_recording(healthOf(*index).recording);
    if (settings_.keepFor > Duration::zero()) {
        location.set_promised_since(toMicros(strand_.wallTime() - settings_.keepFor));
    }
    server_.send(client, frame);
}

CameraHealth Coordinator::healthOf(std::size_t camera) const {
    const Presence& presence = presence_[camera];
    CameraHealth health = presence.reported;
    health.head = records_.cameras[camera].head;
    health.address = records_.cameras[camera].address;
    if (presence.lastHeard) {
        const bool online = strand_.now() - *presence.lastHeard < silentAfter;
        health.state = online ? CameraHealth::State::Online : CameraHealth::State::Silent;
        health.recording = health.recording && online;
    }
    return health;
}

SiteHealth Coordinator::health() const {
    SiteHealth health{.epoch = records_.epochs.empty() ? 0 : records_.epochs.back().epoch,
                      .plan = plan_,
                      .cameras = {},
                      .problem = problem_};
    for (std::size_t camera = 0; camera < presence_.size(); ++camera) {
        health.cameras.push_back(healthOf(camera));
    }
    return health;
}

Status Coordinator::save() {
    std::vector<const CameraRecord*> changed;
    for (const std::size_t camera : toSave_) {
        changed.push_back(&records_.cameras[camera]);
    }
    Status saved = saveCameras(catalog_, changed);
    if (saved) {
        toSave_.clear();
    }
    if (!saved || plan_) {
        problem_ = saved ? "" : saved.error().message;
    }
    return saved;
}

} // namespace centipede
