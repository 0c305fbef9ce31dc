#include "core/node/node.hpp"

#include "core/archive/archive_service.hpp"
#include "core/base/log.hpp"
#include "core/base/text.hpp"
#include "core/node/coordinator_link.hpp"
#include "core/node/detour.hpp"
#include "core/node/holder_service.hpp"
#include "core/node/kept_assignment.hpp"
#include "core/node/link_meter.hpp"
#include "core/node/messages.hpp"
#include "core/node/recording.hpp"
#include "core/node/reporting.hpp"
#include "core/node/shipper.hpp"
#include "core/node/sounder.hpp"
#include "core/proto/wire.pb.h"

namespace centipede {
namespace {

/// One report in so many asks for the time.
constexpr std::size_t reportsForEachTick = 10;
constexpr Duration betweenRenewals = 1h;
constexpr Duration liarsNamedFor = 1h;
/// Of its room, on top of that. A carrier has it all for bundles.
constexpr double shareForBundles = 0.05;
constexpr double leastBytesForBundles = 64e6;

class RunningNode final : public Node {
public:
    RunningNode(const NodeSurroundings& around, Credentials credentials, NodeSettings settings,
                ShardStore store, Spool spool, CarriedStore carried, drive::Stores stores,
                const ReadingKey& relayKey, std::unique_ptr<Source> source)
        : around_(around),
          credentials_(std::move(credentials)),
          settings_(std::move(settings)),
          clock_(around.strand),
          holder_(clock_, around.transport, credentials_.authority, settings_.camera.id,
                  std::move(store), [this] { coordinator_.beat(); }),
          mender_(clock_, around.transport, credentials_.authority, settings_.camera.id,
                  holder_.forMending()),
          shipper_(clock_, around.transport, std::move(spool)),
          meter_(clock_, around.transport),
          sounder_(clock_, around.transport, [this](Sounder::Trips trips) { trips_.merge(trips); }),
          coordinator_(clock_, around.transport, settings_.coordinator,
                       {.fillReport = std::bind_front(&RunningNode::fillReport, this),
                        .onMessage = std::bind_front(&RunningNode::receive, this)}),
          relayKey_(relayKey.publicKey()),
          courier_({clock_, around.transport, around.random, credentials_, relayKey,
                    std::bind_front(&HolderService::takeCarried, &holder_),
                    std::bind_front(&CoordinatorLink::dialAnother, &coordinator_)},
                   std::move(carried)),
          detour_(
              {clock_, courier_, shipper_, coordinator_, assignment_,
               [this](proto::Assignment relayed) { std::ignore = reassign(std::move(relayed)); }}),
          cabinet_(drive::Cabinet::make({clock_, around.transport, around.random, credentials_,
                                         relayKey, holder_.server(), courier_},
                                        std::move(stores))),
          upkeep_(clock_),
          recording_({clock_, around.disk, around.random, credentials_.key, settings_, assignment_,
                      shipper_, [this] { detour_.review(); }, [this] { coordinator_.beat(); },
                      std::bind_front(&RunningNode::complain, this)},
                     std::move(source)) {
        holder_.courier = &courier_;
        holder_.cabinet = cabinet_.get();
        holder_.onSummons = std::bind_front(&CoordinatorLink::addStandby, &coordinator_);
    }

    Status begin() {
        coordinator_.setStandbys(settings_.standbys);
        if (settings_.camera.holds) {
            CENTIPEDE_CHECK(holder_.server().listen(around_.transport, settings_.listenOn));
        }
        if (auto kept = loadAssignment(around_.disk).and_then([](const auto& message) {
                return fromMessage(message);
            })) {
            clock_.recall(std::max(
                {kept->issued, holder_.store().lastReceived(), loadLastTime(around_.disk)}));
            apply(std::move(*kept));
        }
        measureLinks();
        tend();
        coordinator_.beat();
        return {};
    }

    void finishRecording() override { recording_.finish(); }

    void tidy() override { shipper_.tidy(); }

    [[nodiscard]] NodeStatus status() const override {
        NodeStatus now{.address = settings_.camera.holds ? holder_.server().endpoint() : Endpoint(),
                       .epoch = assignment_.epoch,
                       .waitingParts = shipper_.spool().waitingParts(),
                       .awaitedHolders = shipper_.spool().awaitedHolders(),
                       .undelivered = shipper_.undelivered(),
                       .heldBytes = heldBytes(),
                       .refusals = holder_.server().refusals(),
                       .problem = problem(),
                       .diskProblem = archive_ ? archive_->diskProblem() : holder_.diskProblem(),
                       .rebuiltShards = mender_.totals().shards,
                       .damagedShards = holder_.store().damagedShards(),
                       .receivedBytes = holder_.receivedBytes(),
                       .servedBytes = holder_.servedBytes(),
                       .unprotected = shipper_.spool().unprotected(),
                       .clockError = clock_.systemError(),
                       .linkRates = meter_.rates(),
                       .carriedBytes = courier_.bytesForOthers()};
        recording_.addTo(now);
        return now;
    }

private:
    [[nodiscard]] std::uint64_t heldBytes() const {
        return holder_.heldBytes() + (archive_ ? archive_->heldBytes() : 0);
    }

    [[nodiscard]] std::string problem() const {
        for (const std::string* own :
             {&recording_.streamProblem(), &problem_, &holder_.problem()}) {
            if (!own->empty()) {
                return *own;
            }
        }
        return shipper_.problem();
    }

    void complain(const Error& error) {
        problem_ = error.message;
        log(LogLevel::Warning, "node {}: {}", quote(settings_.camera.id.text()), problem_);
    }

    void tend() {
        clock_.followSystem();
        holder_.tend();
        if (archive_) {
            archive_->tend(clock_.retentionTime());
        }
        if (std::exchange(damageSeen_, holder_.store().damagedShards()) !=
            holder_.store().damagedShards()) {
            mender_.hurry();
        }
        cabinet_->tend();
        detour_.review();
        upkeep_.start(1s, [this] { tend(); });
    }

    [[nodiscard]] Camera facts() const {
        Camera camera = settings_.camera;
        if (!settings_.measures) {
            return camera;
        }
        if (const auto free = around_.disk.freeBytes(); free && !camera.storageBytes) {
            // The spool and the file system need the rest.
            const double room =
                0.9 * static_cast<double>(*free + heldBytes() + courier_.diskBytes());
            camera.storageBytes =
                coarsely(std::max(room - static_cast<double>(settings_.spoolLimitBytes), room / 2));
        }
        if (const std::optional<double> measured = recording_.bitsPerSecond()) {
            camera.bitsPerSecond = coarsely(*measured);
        }
        camera.linkBitsPerSecond = camera.linkBitsPerSecond.or_else(
            [this] { return meter_.bitsPerSecond().transform(coarsely); });
        return camera;
    }

    void fillReport(proto::Report& report, bool first) {
        const Power power = settings_.power ? settings_.power() : Power();
        Camera camera = facts();
        camera.batterySeconds =
            power.batterySeconds ? power.batterySeconds.transform(coarsely) : camera.batterySeconds;
        NodeStatus now = status();
        now.address = settings_.advertised.value_or(now.address);
        MendingTotals mending = mender_.totals();
        mending.add(cabinet_->mending());
        mending.bytesRead += holder_.combinedBytes();
        std::erase_if(mending.liars, [this](const auto& liar) {
            return clock_.now() - liar.second > liarsNamedFor;
        });
        describeNode(camera, now, mending, report);
        for (const auto& [node, took] : std::exchange(trips_, {})) {
            proto::Report::Trip& trip = *report.add_trips();
            trip.set_node(node.text());
            trip.set_microseconds(static_cast<std::uint32_t>(took.count()));
        }
        report.mutable_condition()->set_on_battery(power.onBattery);
        report.mutable_condition()->set_disk_failed(!holder_.store().checkWritable());
        addLink(coordinator_.quality(), *report.mutable_condition());
        for (const LinkQuality& link : shipper_.links()) {
            addLink(link, *report.mutable_condition());
        }
        if (settings_.replica != nullptr) {
            settings_.replica->addOffer(*report.mutable_condition());
        }
        report.set_charter_version(assignment_.charterVersion);
        report.set_relay_key(first ? toString(relayKey_) : "");
        report.mutable_condition()->set_carried_bytes(now.carriedBytes);
        if (const std::optional<double> radius = detour_.shelteredRadiusM()) {
            report.mutable_condition()->set_sheltered_radius_m(*radius);
        }
        reports_ = first ? 0 : reports_ + 1;
        if (reports_ % reportsForEachTick == 0 || detour_.isDoubtful()) {
            report.set_sent(clock_.now().time_since_epoch().count());
        }
        const bool reassigned = std::exchange(stocksEpoch_, assignment_.epoch) != assignment_.epoch;
        if (std::exchange(stocksSent_, mender_.reports()) != mender_.reports() || first ||
            reassigned) {
            describeStocks(stocksSent_, holder_.store().bytesByOwner(), *report.mutable_stocks());
        }
        if (archive_) {
            archive_->addTo(report, first);
        }
        cabinet_->addTo(report, first);
        if (std::exchange(recalled_, false)) {
            *report.mutable_kept() = loadAssignment(around_.disk).value_or(proto::Assignment());
        }
    }

    Status receive(const proto::Frame& frame) {
        if (frame.has_assignment()) {
            return reassign(frame.assignment());
        }
        if (frame.has_certificates()) {
            return takeRenewal(frame.certificates());
        }
        if (frame.has_recall()) {
            recalled_ = true;
            coordinator_.beat();
        } else if (frame.has_sounding()) {
            for (const proto::Peer& peer : frame.sounding().peers()) {
                if (const auto address = fromMessage(peer.address())) {
                    sounder_.add(CameraId(peer.id()), *address);
                }
            }
        } else if (frame.has_duty() && settings_.replica != nullptr) {
            settings_.replica->take(frame.duty());
        } else if (frame.has_order() && archive_) {
            archive_->take(frame.order());
        } else if (frame.has_tick()) {
            clock_.tell(fromMicros(frame.tick().time()), SteadyTime(Duration(frame.tick().sent())));
            renewIfDue();
        } else {
            return fail(Fault::Corrupt, "it sent a message that is not for a node");
        }
        return {};
    }

    void renewIfDue() {
        if (settings_.onRenewed && credentials_.certificate.isDueForRenewal(clock_.wallTime()) &&
            clock_.now() >= nextRenewal_) {
            nextRenewal_ = clock_.now() + betweenRenewals;
            proto::Frame frame;
            frame.mutable_renew();
            coordinator_.send(frame);
        }
    }

    Status takeRenewal(const proto::Certificates& message) {
        CENTIPEDE_TRY(const Certificate renewed, renewedIn(message, credentials_));
        CENTIPEDE_CHECK(settings_.onRenewed ? settings_.onRenewed(renewed) : Status());
        CENTIPEDE_CHECK(around_.transport.useCertificate(renewed));
        credentials_.certificate = renewed;
        log(LogLevel::Info, "node {} renewed its certificate", quote(settings_.camera.id.text()));
        coordinator_.reconnect();
        return {};
    }

    Status reassign(proto::Assignment message) {
        // Addresses that the coordinator has not heard yet are better old than missing.
        for (proto::Peer& peer : *message.mutable_holders()) {
            const auto known = assignment_.addresses.find(CameraId(peer.id()));
            if (!peer.has_address() && known != assignment_.addresses.end()) {
                toMessage(known->second, *peer.mutable_address());
            }
        }
        CENTIPEDE_TRY(Assignment assignment, fromMessage(message));
        if (assignment == assignment_) {
            return {};
        }
        problem_.clear();
        if (const Status saved = saveAssignment(around_.disk, message); !saved) {
            complain(saved.error());
        }
        apply(std::move(assignment));
        measureLinks();
        return {};
    }

    void apply(Assignment assignment) {
        const bool checking =
            assignment.check != 0 && assignment.check != assignment_.check && assignment_.epoch > 0;
        assignment_ = std::move(assignment);
        coordinator_.setStandbys(assignment_.coordinators);
        holder_.setAssignment(assignment_);
        const double room = static_cast<double>(assignment_.capacityBytes) *
                            (assignment_.relaying.carrier ? 1 : shareForBundles);
        courier_.setTerms({assignment_.relaying.peers, assignment_.relaying.carrier,
                           assignment_.policy
                               ? static_cast<std::uint64_t>(std::max(room, leastBytesForBundles))
                               : 0,
                           assignment_.revoked});
        cabinet_->setAssignment(assignment_);
        if (!archive_ && assignment_.archives.contains(settings_.camera.id)) {
            archive_.emplace(clock_, around_.transport, around_.disk, credentials_.authority,
                             assignment_, [this] { coordinator_.beat(); });
            holder_.archive = std::bind_front(&ArchiveService::answer, &*archive_);
        }
        if (checking) {
            scrubbing_ = true;
            holder_.scrubAll([this] {
                scrubbing_ = false;
                mender_.setAssignment(assignment_);
            });
        }
        if (!scrubbing_) {
            mender_.setAssignment(assignment_);
        }
        if (assignment_.holders.empty()) {
            // It is retired, or there are no holders for it yet.
            return;
        }
        shipper_.setHolders(assignment_.holders, assignment_.addresses);
        recording_.follow();
    }

    void measureLinks() {
        std::vector<LinkMeter::Peer> peers{{coordinatorIdentity(), settings_.coordinator}};
        for (const auto& [holder, address] : assignment_.addresses) {
            if (std::ranges::contains(assignment_.holders, holder)) {
                peers.emplace_back(Identity{Role::Node, holder.text()}, address);
            }
        }
        if (settings_.measures && settings_.camera.holds) {
            meter_.setPeers(std::move(peers));
        }
    }

    NodeSurroundings around_;
    Credentials credentials_;
    NodeSettings settings_;
    SiteClock clock_;
    Assignment assignment_;
    /// For the next report.
    Sounder::Trips trips_;
    std::string problem_;
    std::size_t reports_ = 0;
    std::size_t damageSeen_ = 0;
    std::map<CameraId, StockReport> stocksSent_;
    Epoch stocksEpoch_ = 0;
    bool recalled_ = false;
    bool scrubbing_ = false;
    SteadyTime nextRenewal_;
    HolderService holder_;
    std::optional<ArchiveService> archive_;
    Mender mender_;
    Shipper shipper_;
    LinkMeter meter_;
    Sounder sounder_;
    CoordinatorLink coordinator_;
    PublicKey relayKey_;
    Courier courier_;
    Detour detour_;
    std::unique_ptr<drive::Cabinet> cabinet_;
    Timer upkeep_;
    Recording recording_;
};

} // namespace

Result<std::unique_ptr<Node>> Node::start(const NodeSurroundings& surroundings,
                                          const Credentials& credentials, NodeSettings settings,
                                          std::unique_ptr<Source> source) {
    const Identity& identity = credentials.certificate.identity();
    if (identity != Identity{.role = Role::Node, .name = settings.camera.id.text()}) {
        return fail(Fault::Refused, "the certificate is that of the {} {}, not of node {}",
                    nameOf(identity.role), quote(identity.name), quote(settings.camera.id.text()));
    }
    const LogOwner owner{.site = credentials.authority.identity().name, .node = identity.name};
    CENTIPEDE_TRY(ShardStore store, ShardStore::open(surroundings.disk, owner));
    CENTIPEDE_TRY(Spool spool, Spool::open(surroundings.disk, owner, settings.spoolLimitBytes));
    CENTIPEDE_TRY(CarriedStore carried, CarriedStore::open(surroundings.disk, owner));
    CENTIPEDE_TRY(drive::Stores stores, drive::Stores::open(surroundings.disk, owner));
    CENTIPEDE_TRY(const ReadingKey relayKey, relayKeyOf(credentials.key));
    auto node = std::make_unique<RunningNode>(
        surroundings, credentials, std::move(settings), std::move(store), std::move(spool),
        std::move(carried), std::move(stores), relayKey, std::move(source));
    CENTIPEDE_CHECK(node->begin());
    return node;
}

} // namespace centipede
