// One production node with its own folder, certificate, loopback port and made-up link. Its methods
// wait for the node's strand, so they are called from outside the runtime, one at a time.
#pragma once

#include "core/emulation/faults.hpp"
#include "core/emulation/link.hpp"
#include "core/net/runtime.hpp"
#include "core/node/file_source.hpp"
#include "core/node/node.hpp"

namespace centipede {

class EmulatedReplica;

struct EmulatedNodeSettings {
    Path store;
    NodeSettings node;
    /// Empty: it only stores and serves.
    Path video;
    Playing playing;
    /// If set, its stream is padded at this rate.
    std::shared_ptr<const std::atomic<double>> extraBitrate;
    /// It may run a replica of the catalog.
    bool replica = false;
    LinkConditions link;
    CircleEdge edge;
    Link::Directory directory;
    /// Told the node's address before any other node can learn it.
    std::function<void(const Endpoint&)> onListening;
};

class EmulatedNode {
public:
    static Result<std::unique_ptr<EmulatedNode>> start(Runtime& runtime,
                                                       EmulatedNodeSettings settings);

    /// Use `start`.
    explicit EmulatedNode(Strand& strand);
    EmulatedNode(const EmulatedNode&) = delete;
    EmulatedNode& operator=(const EmulatedNode&) = delete;
    /// Stops it at once. Nothing is flushed, and what is on its link is lost.
    ~EmulatedNode();

    /// Begins that stop and returns, so that many nodes can go in the same instant.
    void cutPower();
    /// Waits for that stop, and gives its moment.
    WallTime awaitStop();

    void setLink(const LinkConditions& conditions);
    void setDiskFull(bool full);
    void finishRecording();
    void tidy();
    [[nodiscard]] NodeStatus status() const;

private:
    void applyLink(const LinkConditions& conditions);

    Strand& strand_;
    WallTime stopped_;
    std::unique_ptr<FillableDisk> disk_;
    std::unique_ptr<Link> link_;
    std::unique_ptr<EmulatedReplica> replica_;
    std::unique_ptr<Node> node_;
};

} // namespace centipede
