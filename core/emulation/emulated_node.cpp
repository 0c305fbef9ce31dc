#include "core/emulation/emulated_node.hpp"

#include "core/crypto/key_files.hpp"
#include "core/emulation/emulated_replica.hpp"
#include "core/site/site_folder.hpp"

namespace centipede {

EmulatedNode::EmulatedNode(Strand& strand) : strand_(strand) {}

Result<std::unique_ptr<EmulatedNode>> EmulatedNode::start(Runtime& runtime,
                                                          EmulatedNodeSettings settings) {
    CENTIPEDE_TRY(const Credentials credentials, loadCredentials(settings.store, nodeCredentials));
    CENTIPEDE_TRY(Member member, runtime.join(credentials));
    Strand& strand = *member.strand;
    std::unique_ptr<Source> source;
    if (!settings.video.empty()) {
        CENTIPEDE_TRY(VideoFile file, VideoFile::open(settings.video));
        source =
            std::make_unique<FileSource>(strand, settings.video, std::move(file), settings.playing);
        if (settings.extraBitrate) {
            source = padded(std::move(source), settings.extraBitrate);
        }
    }
    auto made = std::make_unique<EmulatedNode>(strand);
    CENTIPEDE_TRY(std::unique_ptr<Disk> disk, openFolderAsDisk(settings.store));
    made->disk_ = std::make_unique<FillableDisk>(std::move(disk));
    if (settings.replica) {
        CENTIPEDE_TRY(made->replica_, EmulatedReplica::beside(settings.store));
        settings.node.replica = made->replica_.get();
    }
    Status started;
    runOn(strand, [&] {
        made->link_ = Link::over(strand, std::move(member.transport), std::move(settings.directory),
                                 std::move(settings.edge));
        made->applyLink(settings.link);
        started = Node::start({strand, *made->link_, *made->disk_, secureRandom()}, credentials,
                              std::move(settings.node), std::move(source))
                      .transform([&](std::unique_ptr<Node> node) {
                          settings.onListening(node->status().address);
                          made->node_ = std::move(node);
                      });
    });
    CENTIPEDE_CHECK(started);
    return made;
}

EmulatedNode::~EmulatedNode() {
    cutPower();
    awaitStop();
}

WallTime EmulatedNode::awaitStop() {
    runOn(strand_, [] {});
    return stopped_;
}

void EmulatedNode::cutPower() {
    strand_.post([this] {
        stopped_ = strand_.wallTime();
        node_.reset();
        replica_.reset();
        link_.reset();
    });
}

void EmulatedNode::applyLink(const LinkConditions& conditions) {
    link_->setConditions(conditions);
    if (replica_) {
        replica_->setReachable(!conditions.down && !conditions.island);
    }
}

void EmulatedNode::setLink(const LinkConditions& conditions) {
    runOn(strand_, [&] { applyLink(conditions); });
}

void EmulatedNode::setDiskFull(bool full) {
    runOn(strand_, [&] { disk_->setFull(full); });
}

void EmulatedNode::finishRecording() {
    runOn(strand_, [this] { node_->finishRecording(); });
}

void EmulatedNode::tidy() {
    runOn(strand_, [this] { node_->tidy(); });
}

NodeStatus EmulatedNode::status() const {
    NodeStatus status;
    runOn(strand_, [&] { status = node_->status(); });
    return status;
}

} // namespace centipede
