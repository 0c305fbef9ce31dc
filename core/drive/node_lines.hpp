// Puts the drive's requests to nodes, over connections that it opens and closes as needed. Owned by
// one strand. Destroying it ends its callbacks.
#pragma once

#include "core/base/ids.hpp"
#include "core/base/text.hpp"
#include "core/net/requester.hpp"
#include "core/proto/drive.pb.h"

namespace centipede::drive {

/// For a DriveReply or a NodeReply.
template <class Reply>
proto::Frame frameOf(const Result<Reply>& outcome) {
    Reply refusal;
    if (!outcome) {
        refusal.set_error(outcome.error().message);
        refusal.set_fault(std::to_underlying(outcome.error().fault));
    }
    proto::Frame frame;
    frame.set_drive((outcome ? *outcome : refusal).SerializeAsString());
    return frame;
}

template <class Reply>
Result<Reply> replyIn(const proto::Frame& frame) {
    Reply reply;
    if (!frame.has_drive() || !reply.ParseFromString(frame.drive())) {
        return fail(Fault::Corrupt, "its answer is malformed");
    }
    if (!reply.error().empty()) {
        const bool known = reply.fault() <= std::to_underlying(Fault::Unavailable);
        return fail(known ? static_cast<Fault>(reply.fault()) : Fault::Io, "{}",
                    printable(reply.error(), 2000));
    }
    return reply;
}

class NodeLines {
public:
    /// It always comes later, from the strand. Unavailable if the node is out of reach.
    using OnReply = std::function<void(Result<proto::NodeReply>)>;

    NodeLines(Strand& strand, Transport& transport) : strand_(strand), transport_(transport) {}

    /// `request` is a NodeRequest's bytes.
    void ask(const std::string& node, const Endpoint& address, std::string request,
             OnReply onReply);

private:
    using Key = std::pair<std::string, Endpoint>;

    struct Line {
        std::unique_ptr<Requester> requester;
        std::deque<OnReply> awaited;
        bool usedLately = true;
    };

    void lose(const Key& key, const Error& why);
    void sweep();

    Strand& strand_;
    Transport& transport_;
    std::map<Key, Line> lines_;
    Timer sweeper_{strand_};
    Lifetime lifetime_;
};

} // namespace centipede::drive
