#include "core/node/node.hpp"

#include "core/base/log.hpp"
#include "core/base/text.hpp"
#include "core/node/coordinator_link.hpp"
#include "core/node/holder_service.hpp"
#include "core/node/messages.hpp"
#include "core/node/recorder.hpp"
#include "core/node/shipper.hpp"
#include "core/part/messages.hpp"
#include "core/part/sealing.hpp"
#include "core/proto/wire.pb.h"

namespace centipede {
namespace {

constexpr const char* assignmentFile = "assignment";

Result<Assignment> loadAssignment(Disk& disk) {
    CENTIPEDE_TRY(const std::shared_ptr<File> file, disk.open(assignmentFile));
    CENTIPEDE_TRY(const Record record, readRecord(*file, 0));
    proto::Assignment message;
    message.ParseFromString(record.body);
    return fromMessage(message);
}

/// As a record, for its checksum: a flipped bit in a reader's key would seal footage to no one.
Status saveAssignment(Disk& disk, const Assignment& assignment) {
    proto::Assignment message;
    toMessage(assignment, message);
    return disk.replace(assignmentFile,
                        asText(frameRecord(0, "1", asBytes(message.SerializeAsString()))));
}

class RunningNode final : public Node {
public:
    RunningNode(const NodeSurroundings& around, const SigningKey& key, NodeSettings settings,
                ShardStore store, Spool spool, std::unique_ptr<Source> source)
        : around_(around),
          settings_(std::move(settings)),
          source_(std::move(source)),
          sealer_(settings_.camera.id, key, settings_.cipher, around.random),
          holder_(around.strand, settings_.camera.id, std::move(store)),
          shipper_(around.strand, around.transport, std::move(spool)),
          coordinator_(around.strand, around.transport, settings_.coordinator,
                       {.fillReport = std::bind_front(&RunningNode::fillReport, this),
                        .onAssignment = std::bind_front(&RunningNode::reassign, this)}) {}

    Status begin() {
        shipper_.setRecording(source_ != nullptr);
        CENTIPEDE_CHECK(holder_.server().listen(around_.transport, settings_.listenOn));
        if (auto kept = loadAssignment(around_.disk)) {
            apply(std::move(*kept));
        }
        coordinator_.beat();
        return {};
    }

    void finishRecording() override {
        source_.reset();
        shipper_.setRecording(false);
        if (recorder_ && recorder_->isRecording()) {
            recorder_->finish();
            coordinator_.beat();
        }
    }

    void tidy() override { shipper_.tidy(); }

    [[nodiscard]] NodeStatus status() const override {
        return {.address = holder_.server().endpoint(),
                .epoch = assignment_.epoch,
                .recording = recorder_ && recorder_->isRecording(),
                .sourceOutcome = sourceOutcome_,
                .head = head_,
                .waitingParts = shipper_.spool().waitingParts(),
                .awaitedHolders = shipper_.spool().awaitedHolders(),
                .undelivered = shipper_.undelivered() + unsealed_,
                .heldBytes = holder_.heldBytes(),
                .refusals = holder_.server().refusals(),
                .problem = problem()};
    }

private:
    [[nodiscard]] std::string problem() const {
        if (!problem_.empty()) {
            return problem_;
        }
        return holder_.problem().empty() ? shipper_.problem() : holder_.problem();
    }

    void complain(const Error& error) {
        problem_ = error.message;
        log(LogLevel::Warning, "node {}: {}", quote(settings_.camera.id.text()), problem_);
    }

    void fillReport(proto::Report& report) const {
        toFacts(settings_.camera, *report.mutable_facts());
        const NodeStatus now = status();
        toMessage(now.address, *report.mutable_address());
        if (now.head) {
            toMessage(*now.head, *report.mutable_head());
        }
        report.set_epoch(now.epoch);
        report.set_recording(now.recording);
        report.set_held_bytes(now.heldBytes);
        report.set_waiting_parts(now.waitingParts);
        report.set_problem(now.problem);
    }

    void reassign(Assignment assignment) {
        // Addresses that the coordinator has not heard yet are better old than missing.
        assignment.addresses.insert(assignment_.addresses.begin(), assignment_.addresses.end());
        if (assignment == assignment_) {
            return;
        }
        if (const Status saved = saveAssignment(around_.disk, assignment); !saved) {
            complain(saved.error());
        }
        apply(std::move(assignment));
    }

    void apply(Assignment assignment) {
        assignment_ = std::move(assignment);
        holder_.setAssignment(assignment_);
        shipper_.setAddresses(assignment_.addresses);
        if (source_) {
            recorder_.emplace(
                around_.strand, std::move(source_), settings_.partLength,
                Recorder::Events{.onPart = std::bind_front(&RunningNode::seal, this),
                                 .onEnd = std::bind_front(&RunningNode::sourceEnded, this),
                                 .isCongested = [this] { return shipper_.isCongested(); }});
        }
    }

    void seal(Part part) {
        auto sealed = sealer_.seal(std::move(part), assignment_.code, assignment_.readers);
        if (!sealed) {
            ++unsealed_;
            complain(sealed.error());
            return;
        }
        const bool first = !head_;
        head_ = chainHeadOf(sealed->header);
        shipper_.ship(std::move(*sealed), assignment_.holders);
        if (first) {
            coordinator_.beat();
        }
    }

    void sourceEnded(const Status& outcome) {
        sourceOutcome_ = outcome;
        shipper_.setRecording(false);
        if (!outcome) {
            complain(outcome.error());
        }
        coordinator_.beat();
    }

    NodeSurroundings around_;
    NodeSettings settings_;
    std::unique_ptr<Source> source_;
    Assignment assignment_;
    std::optional<ChainHead> head_;
    std::optional<Status> sourceOutcome_;
    std::size_t unsealed_ = 0;
    std::string problem_;
    Sealer sealer_;
    HolderService holder_;
    Shipper shipper_;
    CoordinatorLink coordinator_;
    std::optional<Recorder> recorder_;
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
    auto node =
        std::make_unique<RunningNode>(surroundings, credentials.key, std::move(settings),
                                      std::move(store), std::move(spool), std::move(source));
    CENTIPEDE_CHECK(node->begin());
    return node;
}

} // namespace centipede
