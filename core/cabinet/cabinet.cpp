#include "core/cabinet/cabinet.hpp"

#include "core/cabinet/key_service.hpp"
#include "core/cabinet/mailbox.hpp"
#include "core/cabinet/share_mender.hpp"
#include "core/part/messages.hpp"

#include <ranges>

namespace centipede::drive {
namespace {

using proto::NodeReply;
using proto::NodeRequest;

constexpr std::size_t syncAfterBytes = 4 * mebibyte;
constexpr std::size_t mostAnswersOwed = 256;
constexpr std::uint64_t scrubbedAtOnce = 4'000'000;
constexpr Duration betweenClearings = 1h;

Result<NodeReply> plainly(const Status& done) {
    return done.transform([] { return NodeReply(); });
}

/// Who may ask it.
Role askerOf(NodeRequest::AskCase ask) {
    switch (ask) {
    case NodeRequest::kAssist:
        return Role::Node;
    case NodeRequest::kManifest:
    case NodeRequest::kWanted:
    case NodeRequest::kOwnKeys:
    case NodeRequest::kDeal:
    case NodeRequest::kDealt:
        return Role::Coordinator;
    default:
        return Role::Operator;
    }
}

class RunningCabinet final : public Cabinet {
public:
    RunningCabinet(Surroundings around, Stores stores)
        : around_(std::move(around)), stores_(std::move(stores)) {
        if (!drawers_.dockets().drawers().empty()) {
            shelving_.sync();
        }
    }

    void setAssignment(const Assignment& assignment) override {
        const bool moved = std::exchange(mates_, assignment.drawerMates) != mates_;
        drawers_.listKey = assignment.listKey;
        policy_ = assignment.policy.value_or(Policy());
        policy_.expireAfter = {};
        mailRoomBytes_ =
            std::clamp<std::uint64_t>(assignment.capacityBytes / 50, 64 * mebibyte, 256 * mebibyte);
        if (const auto before = std::exchange(check_, assignment.check);
            before && before != check_ && assignment.check != 0) {
            drawers_.scrubRecords(stores_.records.size());
            scrubOn(stores_.shards.heldBytes());
        } else if (!before) {
            checked_ = assignment.check;
        }
        directMender();
        if (moved) {
            shares_.hurry();
        }
    }

    void tend() override {
        scrubOwed_ +=
            static_cast<double>(stores_.shards.heldBytes()) / toSeconds(policy_.scrubEvery);
        if (scrubOwed_ >= std::min(static_cast<double>(stores_.shards.heldBytes()), 64e3)) {
            stores_.shards.scrub(
                std::min(static_cast<std::uint64_t>(std::exchange(scrubOwed_, 0)), scrubbedAtOnce));
        }
        recordsOwed_ += static_cast<double>(stores_.records.size()) / toSeconds(policy_.scrubEvery);
        drawers_.scrubRecords(static_cast<std::size_t>(recordsOwed_));
        recordsOwed_ -= std::floor(recordsOwed_);
        if (const auto now = strand().retentionTime(); now && strand().now() >= nextClearing_) {
            nextClearing_ = strand().now() + betweenClearings;
            if (mailbox_.expire(*now)) {
                shelving_.sync();
            }
        }
        takeStock();
    }

    std::optional<Status> receive(Server::ClientId client, const Certificate& peer,
                                  const proto::Frame& frame) override {
        if (const auto drawer =
                drawerNamed(frame.has_list() ? frame.list().camera() : frame.fetch().camera())) {
            return serveMender(client, peer, *drawer, frame);
        }
        if (!frame.has_drive()) {
            return std::nullopt;
        }
        NodeRequest request;
        if (!request.ParseFromString(frame.drive()) || owed_[client].size() >= mostAnswersOwed) {
            return fail(Fault::Corrupt, "its request is malformed, or one too many");
        }
        const auto slot = owed_[client].emplace_back(std::make_shared<Slot>());
        dispatch(peer, request, [this, client, slot](const Result<NodeReply>& reply) {
            *slot = frameOf(reply);
            payUp(client);
        });
        return Status();
    }

    void forget(Server::ClientId client) override { owed_.erase(client); }

    void takeCarried(const Certificate& source, const std::string& bytes,
                     Courier::Conclude conclude) override {
        proto::Parcel parcel;
        parcel.ParseFromString(bytes);
        const Status kept = deposit(source, parcel);
        if (!kept && kept.error().fault != Fault::BadInput) {
            conclude(std::unexpected(kept.error()));
            return;
        }
        shelving_.sync([conclude = std::move(conclude)](const Status& synced) {
            conclude(synced.transform([] { return std::string(); }));
        });
    }

    void addTo(proto::Report& report, bool first) override {
        takeStock();
        if (!std::exchange(told_, true) || first) {
            report.set_cabinet(stock_);
        }
    }

    [[nodiscard]] const MendingTotals& mending() const override { return mender_.totals(); }

private:
    using Answer = std::function<void(const Result<NodeReply>&)>;
    using Slot = std::optional<proto::Frame>;

    [[nodiscard]] SiteClock& strand() const { return around_.clock; }

    /// Answers go in the order of their questions, though some wait for the disk.
    void payUp(Server::ClientId client) {
        for (auto owed = owed_.find(client);
             owed != owed_.end() && !owed->second.empty() && *owed->second.front();
             owed = owed_.find(client)) {
            const std::shared_ptr<Slot> next = std::move(owed->second.front());
            owed->second.pop_front();
            around_.server.send(client, **next);
        }
    }

    void dispatch(const Certificate& peer, NodeRequest& request, Answer answer) {
        const Role role = peer.identity().role;
        const bool settling = request.has_settle() && role == Role::Coordinator;
        if (role != askerOf(request.ask_case()) && !settling) {
            answer(fail(Fault::Refused, "a node does not take that from a {}", nameOf(role)));
            return;
        }
        const std::uint64_t before = drawers_.changes();
        const Status taken = drawers_.take(request.dockets());
        if (drawers_.changes() != before) {
            directMender();
        }
        if (request.has_settle()) {
            shelving_.settle([taken, answer = std::move(answer)](const Status& synced) {
                answer(plainly(taken ? synced : taken));
            });
            return;
        }
        Result<NodeReply> reply =
            role == Role::Operator ? servePerson(peer, request) : serveMember(peer, request);
        if (reply && (request.has_confirm() || request.has_deposit() || request.has_dealt() ||
                      request.has_discard())) {
            shelving_.sync([reply, answer = std::move(answer)](const Status& synced) {
                answer(synced.and_then([&] { return reply; }));
            });
        } else {
            answer(reply);
        }
    }

    Result<NodeReply> servePerson(const Certificate& person, NodeRequest& request) {
        const std::string& name = person.identity().name;
        switch (request.ask_case()) {
        case NodeRequest::kShare:
            return plainly(
                drawers_.keepShare(docketIdIn(request.share().content()), request.share().share()));
        case NodeRequest::kBlock:
            unsyncedBytes_ += request.block().data().size();
            if (unsyncedBytes_ >= syncAfterBytes) {
                unsyncedBytes_ = 0;
                shelving_.sync();
            }
            return plainly(drawers_.keepBlock(*request.mutable_block()));
        case NodeRequest::kConfirm:
            return drawers_.confirm(docketIdIn(request.confirm()));
        case NodeRequest::kRelease:
            return drawers_.release(person, request.release());
        case NodeRequest::kRead:
            return drawers_.read(person, request.read());
        case NodeRequest::kEvaluate:
            return keys_.evaluate(name, request.evaluate(), strand().now());
        case NodeRequest::kClue:
            return keys_.clue(name, request.clue(), strand().now());
        case NodeRequest::kDeposit:
            return plainly(deposit(person, request.deposit()));
        case NodeRequest::kForward:
            return plainly(forward(request.forward()));
        case NodeRequest::kListMail:
            return mailbox_.list(name);
        case NodeRequest::kCollect:
            return mailbox_.collect(name, request.collect());
        case NodeRequest::kDiscard:
            return plainly(mailbox_.discard(name, request.discard()));
        default:
            return fail(Fault::BadInput, "this node does not know that request");
        }
    }

    Result<NodeReply> serveMember(const Certificate& member, const NodeRequest& request) {
        switch (request.ask_case()) {
        case NodeRequest::kAssist:
            return shares_.assist(member.identity().name, request.assist());
        case NodeRequest::kManifest:
            return drawers_.manifestOf(docketIdIn(request.manifest()));
        case NodeRequest::kOwnKeys:
            return keys_.ownKeys();
        case NodeRequest::kDeal:
            return keys_.deal(request.deal());
        case NodeRequest::kDealt:
            return keys_.takeDealings(request.dealt());
        default:
            return docketsWanted(request.wanted());
        }
    }

    [[nodiscard]] NodeReply docketsWanted(const NodeRequest::Wanted& wanted) const {
        NodeReply reply;
        std::size_t bytes = 0;
        for (const std::string& id : wanted.ids()) {
            if (const Docket* docket = drawers_.dockets().find(docketIdIn(id));
                docket != nullptr && bytes < maxFrameBytes / 4) {
                *reply.add_dockets() = docket->endorsed;
                bytes += docket->endorsed.ByteSizeLong();
            }
        }
        return reply;
    }

    Status deposit(const Certificate& giver, const proto::Parcel& parcel) {
        const Identity& who = giver.identity();
        return mailbox_.deposit(fmt::format("{} {}", nameOf(who.role), who.name), parcel,
                                mailRoomBytes_, strand().wallTime());
    }

    Status forward(const NodeRequest::Forward& request) {
        const proto::Peer& mailbox = request.mailbox();
        proto::Consignment consignment;
        consignment.set_parcel(request.parcel().SerializeAsString());
        if (consignment.parcel().size() > parcelBytes + kibibyte || mailbox.id().empty() ||
            mailbox.id().size() > CameraId::maxBytes) {
            return fail(Fault::BadInput, "the parcel is malformed");
        }
        const Correspondent to{CameraId(mailbox.id()), fromMessage(mailbox.address()),
                               toArray<PublicKey>(mailbox.relay_key())};
        CENTIPEDE_CHECK(around_.courier.send(to, consignment.SerializeAsString(), policy_.carryFor,
                                             [](const std::optional<std::string>&) {}));
        return {};
    }

    /// Another holder needs the shards to rebuild its own. It cannot open them.
    Status serveMender(Server::ClientId client, const Certificate& peer, const DocketId& id,
                       const proto::Frame& frame) {
        const Docket* drawer = drawers_.dockets().findDrawer(id);
        if (drawer == nullptr || peer.identity().role != Role::Node ||
            !drawer->placeOf(peer.identity().name)) {
            // One that is new to the drawer may hear of that before this one does.
            return fail(Fault::Unavailable, "it is not one of that drawer's holders");
        }
        proto::Frame reply;
        if (frame.has_list()) {
            fillListing(stores_.shards, ownerOf(id),
                        {fromMicros(frame.list().from()), fromMicros(frame.list().to())},
                        *reply.mutable_listing());
        } else {
            CENTIPEDE_CHECK(fillFetched(stores_.shards, frame.fetch(), *reply.mutable_fetched()));
        }
        around_.server.send(client, reply);
        return {};
    }

    void directMender() {
        Assignment view{.epoch = 1, .policy = policy_, .holdings = drawers_.holdings()};
        for (const Correspondent& mate : mates_) {
            if (mate.address && !mate.away) {
                view.addresses.emplace(mate.id, *mate.address);
            }
        }
        if (!view.holdings.empty() || std::exchange(mending_, false)) {
            mending_ = !view.holdings.empty();
            mender_.setAssignment(view);
        }
    }

    void scrubOn(std::uint64_t bytesLeft) {
        scrubTimer_.start(10ms, [this, bytesLeft] {
            stores_.shards.scrub(std::min(bytesLeft, scrubbedAtOnce));
            if (bytesLeft > scrubbedAtOnce) {
                scrubOn(bytesLeft - scrubbedAtOnce);
            } else {
                checked_ = *check_;
            }
        });
    }

    void takeStock() {
        const std::array<std::uint64_t, 4> now{drawers_.changes(), mender_.totals().shards,
                                               stores_.shards.damagedShards(), checked_};
        if (std::exchange(stockBasis_, now) == now) {
            return;
        }
        proto::CabinetReport stock = drawers_.report();
        stock.set_check(checked_);
        if (std::ranges::any_of(stock.drawers(), [](const auto& drawer) {
                return drawer.bare() || !drawer.lacking().empty();
            })) {
            mender_.hurry();
            shares_.hurry();
        }
        told_ = std::exchange(stock_, stock.SerializeAsString()) == stock_ && told_;
    }

    Surroundings around_;
    std::string self_ = around_.credentials.certificate.identity().name;
    Stores stores_;
    Policy policy_;
    std::vector<Correspondent> mates_;
    std::uint64_t mailRoomBytes_ = 0;
    Shelving shelving_{around_.clock, stores_, around_.credentials.authority};
    Drawers drawers_{self_, around_.credentials.authority, stores_, around_.random};
    KeyService keys_{around_.credentials, around_.relayKey, stores_.records, around_.random};
    Mailbox mailbox_{stores_.mail};
    ShareMender shares_{{around_.clock, around_.transport, around_.random, self_, around_.relayKey,
                         mates_, drawers_, shelving_}};
    Mender mender_{around_.clock,
                   around_.transport,
                   around_.credentials.authority,
                   CameraId(self_),
                   {.store = stores_.shards,
                    .allowanceFor = [](const CameraId&) { return Drawers::allowance(); },
                    .sync =
                        [this](Task done) {
                            shelving_.sync([done = std::make_shared<Task>(std::move(done))](
                                               const Status&) { (*done)(); });
                        },
                    .isCatchingUp = [](const CameraId&) { return false; },
                    .voucher = drawers_.voucher()}};
    bool mending_ = false;
    std::map<Server::ClientId, std::deque<std::shared_ptr<Slot>>> owed_;
    std::size_t unsyncedBytes_ = 0;
    double scrubOwed_ = 0;
    double recordsOwed_ = 0;
    /// The last check that it was asked for, and that it has finished.
    std::optional<std::uint64_t> check_;
    std::uint64_t checked_ = 0;
    std::optional<std::array<std::uint64_t, 4>> stockBasis_;
    std::string stock_;
    bool told_ = false;
    SteadyTime nextClearing_;
    Timer scrubTimer_{around_.clock};
};

} // namespace

std::unique_ptr<Cabinet> Cabinet::make(Surroundings around, Stores stores) {
    return std::make_unique<RunningCabinet>(std::move(around), std::move(stores));
}

} // namespace centipede::drive
