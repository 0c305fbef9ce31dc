#include "core/coordinator/coordinator.hpp"

#include "core/base/log.hpp"
#include "core/base/text.hpp"
#include "core/coordinator/archivist.hpp"
#include "core/coordinator/assignments.hpp"
#include "core/coordinator/circle_keeper.hpp"
#include "core/coordinator/desk.hpp"
#include "core/coordinator/dock.hpp"
#include "core/coordinator/filing/filing_desk.hpp"
#include "core/coordinator/intake.hpp"
#include "core/coordinator/prober.hpp"
#include "core/coordinator/recovery.hpp"
#include "core/coordinator/registrar.hpp"
#include "core/coordinator/replica_keeper.hpp"
#include "core/coordinator/summoner.hpp"

namespace centipede {
namespace {

/// Nodes that start together are told of each other in one assignment.
constexpr Duration assignDelay = 30ms;
/// Reports are heard in between, since a new epoch is told to every node.
constexpr int assignedAtOnce = 200;
constexpr Duration saveInterval = 2s;

class RunningCoordinator final : public Coordinator {
public:
    RunningCoordinator(std::unique_ptr<Roster> roster, Transport& transport)
        : owned_(std::move(roster)),
          roster_(*owned_),
          scheduler_(roster_, [this] { followUp(); }),
          prober_(roster_, transport),
          summoner_(roster_, transport),
          circles_(roster_, std::bind_front(&Server::send, &server_)),
          replicas_(roster_, std::bind_front(&Server::send, &server_)),
          watch_(roster_),
          archivist_(roster_, watch_, std::bind_front(&Server::send, &server_)),
          dock_(roster_),
          recovery_(roster_),
          desk_(roster_, scheduler_, watch_),
          assignTimer_(roster_.strand),
          saveTimer_(roster_.strand),
          reviewTimer_(roster_.strand),
          server_(roster_.strand, "the coordinator",
                  {.onMessage = std::bind_front(&RunningCoordinator::receive, this),
                   .onGone = [](Server::ClientId) {}}) {}

    Status begin(Transport& transport) {
        CENTIPEDE_CHECK(server_.listen(transport, roster_.settings.listenOn));
        if (roster_.settings.live) {
            CENTIPEDE_CHECK(watch_.load());
            CENTIPEDE_TRY(filing_, drive::FilingDesk::open(roster_, transport));
            review();
        }
        return {};
    }

    [[nodiscard]] Endpoint endpoint() const override { return server_.endpoint(); }

    [[nodiscard]] SiteHealth health() const override {
        SiteHealth health{.epoch = roster_.epoch,
                          .plan = scheduler_.plan(),
                          .problem = saveProblem_.empty() ? scheduler_.problem() : saveProblem_};
        for (std::size_t index = 0; index < roster_.nodes.size(); ++index) {
            const Enrolled& node = roster_.nodes[index];
            CameraHealth& camera = health.cameras.emplace_back(node.presence.reported);
            camera.head = node.record.head;
            camera.address = node.record.address;
            if (node.presence.lastHeard) {
                camera.state = roster_.isOnline(index) ? CameraHealth::State::Online
                                                       : CameraHealth::State::Silent;
                camera.recording = camera.recording && roster_.isOnline(index);
            }
        }
        return health;
    }

    [[nodiscard]] std::map<CameraId, Endpoint> directory() const override {
        std::map<CameraId, Endpoint> addresses;
        for (std::size_t node = 0; node < roster_.nodes.size(); ++node) {
            if (const auto& address = roster_.nodes[node].record.address;
                address && !roster_.isRevoked(node)) {
                addresses.emplace(roster_.nodes[node].id(), *address);
            }
        }
        return addresses;
    }

    Status save() override {
        Status saved = roster_.save();
        saveProblem_ = saved ? "" : saved.error().message;
        return saved;
    }

private:
    void review() {
        for (std::size_t node = 0; node < roster_.nodes.size(); ++node) {
            Presence& presence = roster_.nodes[node].presence;
            if (!presence.away && roster_.silence(node) >= silentAfter) {
                presence.away = true;
                roster_.reassignAround(node);
            }
        }
        if (const Status recovered = recovery_.review(); !recovered) {
            saveProblem_ = recovered.error().message;
        }
        dock_.review();
        replicas_.review();
        prober_.review();
        summoner_.review();
        circles_.review();
        scheduler_.review();
        archivist_.review();
        filing_->review();
        watch_.review();
        followUp();
        reviewTimer_.start(1s, [this] { review(); });
    }

    /// After anything that may have changed the roster.
    void followUp() {
        if (roster_.hasUnsaved() && !saveTimer_.isRunning()) {
            saveTimer_.start(saveInterval, [this] { std::ignore = save(); });
        }
        if (!roster_.toAssign.empty() && !assignTimer_.isRunning()) {
            assignTimer_.start(assignDelay, [this] { assign(); });
        }
    }

    void assign() {
        std::set<std::size_t>& waiting = roster_.toAssign;
        for (int count = 0; count < assignedAtOnce && !waiting.empty(); ++count) {
            // In turn, so that a node which keeps changing holds up no other.
            const auto next = waiting.upper_bound(lastAssigned_);
            const std::size_t node = lastAssigned_ =
                waiting.extract(next == waiting.end() ? waiting.begin() : next).value();
            const std::optional<Server::ClientId> client = roster_.nodes[node].presence.client;
            proto::Frame frame;
            if (client && !roster_.isRevoked(node) &&
                fillAssignment(roster_, node, *frame.mutable_assignment())) {
                server_.send(*client, frame);
            }
        }
        followUp();
    }

    Status receive(Server::ClientId client, const Certificate& peer, const proto::Frame& frame) {
        Status handled = handle(client, peer, frame);
        followUp();
        if (!handled && handled.error().fault != Fault::Corrupt) {
            // It is owed the reason, which cutting it off would lose.
            proto::Frame refusal;
            refusal.mutable_refusal()->set_reason(handled.error().message);
            server_.send(client, refusal);
            return {};
        }
        return handled;
    }

    Status handle(Server::ClientId client, const Certificate& peer, const proto::Frame& frame) {
        const Role role = peer.identity().role;
        const bool live = roster_.settings.live.has_value();
        proto::Frame reply;
        if (role == Role::Applicant && frame.has_join() && live) {
            CENTIPEDE_TRY(*reply.mutable_certificates(), admit(roster_, peer, frame.join()));
        } else if (role == Role::Node && frame.has_report()) {
            return takeReport(client, peer, frame.report());
        } else if (role == Role::Node && frame.has_exchange() && live) {
            CENTIPEDE_CHECK(checkStanding(roster_, peer));
            *reply.mutable_exchange() = dock_.answer(peer, frame.exchange());
        } else if (frame.has_probe()) {
            reply.mutable_probe();
        } else if (role == Role::Operator && frame.has_locate()) {
            CENTIPEDE_CHECK(live ? rankOf(peer) : proto::VIEWER);
            CENTIPEDE_CHECK(locate(frame.locate().camera(), *reply.mutable_location()));
            // A drill tries the holders alone.
            if (frame.locate().purpose() != proto::Locate::TEST) {
                archivist_.addArchives(*reply.mutable_location());
            }
            CENTIPEDE_CHECK(live ? auditRead(peer, frame.locate()) : Status());
        } else if (role == Role::Operator && frame.has_command() && live) {
            CENTIPEDE_TRY(const proto::Rank rank, rankOf(peer));
            *reply.mutable_answer() = desk_.answer(frame.command(), peer, rank);
        } else if (role == Role::Operator && frame.has_drive() && live) {
            CENTIPEDE_CHECK(checkStanding(roster_, peer));
            reply = filing_->answer(frame.drive(), peer, desk_.rankOf(peer));
        } else if ((role == Role::Node || role == Role::Operator) && frame.has_renew() && live) {
            CENTIPEDE_CHECK(checkStanding(roster_, peer));
            CENTIPEDE_TRY(*reply.mutable_certificates(), renew(roster_, peer));
        } else {
            return fail(Fault::Corrupt, "the coordinator does not take that message from a {}",
                        nameOf(role));
        }
        server_.send(client, reply);
        return {};
    }

    [[nodiscard]] Result<proto::Rank> rankOf(const Certificate& person) const {
        CENTIPEDE_CHECK(checkStanding(roster_, person));
        return desk_.rankOf(person);
    }

    /// A full disk here must not keep anyone from the footage.
    Status auditRead(const Certificate& person, const proto::Locate& read) {
        Status added = roster_.audit.addRead(person.identity().name, read);
        if (!added && added.error().fault != Fault::Refused) {
            saveProblem_ = added.error().message;
            log(LogLevel::Warning, "a read is not in the audit trail: {}", saveProblem_);
            return {};
        }
        return added;
    }

    Status locate(const std::string& id, proto::Location& location) const {
        const auto camera = roster_.find(id);
        if (!camera && !roster_.recovering) {
            return findCamera(roster_.fleet(), CameraId(id)).transform([](std::size_t) {});
        }
        fillLocation(roster_, camera, location);
        return {};
    }

    Result<std::size_t> identify(const Certificate& peer, const proto::Report& report) {
        const auto known = roster_.find(peer.identity().name);
        if (roster_.isEmulated() && !roster_.recovering) {
            return known ? Result<std::size_t>(*known) : fail(Fault::Corrupt, "it is not enrolled");
        }
        CENTIPEDE_CHECK(checkStanding(roster_, peer));
        const std::optional<PublicKey> key =
            known ? roster_.nodes[*known].record.key : std::nullopt;
        if (known && key.value_or(peer.publicKey()) == peer.publicKey()) {
            return *known;
        }
        if (known && !roster_.isRevoked(*known) && !recovery_.isHearsay(*known)) {
            return fail(Fault::Refused, "another device has this id");
        }
        return recovery_.readmit(peer, report);
    }

    Status takeReport(Server::ClientId client, const Certificate& peer,
                      const proto::Report& report) {
        CENTIPEDE_TRY(const std::size_t node, identify(peer, report));
        Presence& presence = roster_.nodes[node].presence;
        presence.key = peer.publicKey();
        const bool connecting = presence.client != client;
        heard_ += presence.lastHeard ? 0U : 1U;
        noteReport(roster_, node, client, server_.hostOf(client), report);
        circles_.note(node, report);
        replicas_.note(node);
        archivist_.note(node, report, connecting);
        if (filing_ && report.has_cabinet()) {
            filing_->note(node, report.cabinet());
        }
        if (connecting && heard_ == roster_.nodes.size()) {
            scheduler_.planFirst();
        }
        if (!roster_.healing) {
            return {};
        }
        proto::Frame frame;
        if (report.has_sent()) {
            frame.mutable_tick()->set_sent(report.sent());
            frame.mutable_tick()->set_time(toMicros(roster_.strand.wallTime()));
            server_.send(client, frame);
        }
        if (report.has_kept()) {
            return recovery_.take(node, report.kept());
        }
        if (connecting && recovery_.wants(node, report)) {
            frame.mutable_recall();
            server_.send(client, frame);
        }
        return {};
    }

    std::unique_ptr<Roster> owned_;
    Roster& roster_;
    Scheduler scheduler_;
    Prober prober_;
    Summoner summoner_;
    CircleKeeper circles_;
    ReplicaKeeper replicas_;
    Watch watch_;
    Archivist archivist_;
    Dock dock_;
    CatalogRecovery recovery_;
    Desk desk_;
    /// Null without live settings.
    std::unique_ptr<drive::FilingDesk> filing_;
    std::size_t heard_ = 0;
    std::size_t lastAssigned_ = 0;
    std::string saveProblem_;
    Timer assignTimer_;
    Timer saveTimer_;
    Timer reviewTimer_;
    Server server_;
};

} // namespace

Result<std::unique_ptr<Coordinator>> Coordinator::start(Strand& strand, Transport& transport,
                                                        Catalog& catalog,
                                                        CoordinatorSettings settings) {
    if (settings.live && settings.live->heals && !settings.plan) {
        settings.plan.emplace();
    }
    auto roster = std::make_unique<Roster>(strand, catalog, std::move(settings));
    CENTIPEDE_CHECK(roster->load());
    auto made = std::make_unique<RunningCoordinator>(std::move(roster), transport);
    CENTIPEDE_CHECK(made->begin(transport));
    return made;
}

} // namespace centipede
