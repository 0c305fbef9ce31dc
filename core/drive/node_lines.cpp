#include "core/drive/node_lines.hpp"

namespace centipede::drive {
namespace {

constexpr Duration betweenLineSweeps = 20s;

} // namespace

void NodeLines::ask(const std::string& node, const Endpoint& address, std::string request,
                    OnReply onReply) {
    const Key key(node, address);
    Line& line = lines_[key];
    if (!line.requester) {
        line.requester =
            std::make_unique<Requester>(strand_, transport_.dial(address, {Role::Node, node}),
                                        std::bind_front(&NodeLines::lose, this, key));
    }
    line.usedLately = true;
    line.awaited.push_back(std::move(onReply));
    proto::Frame frame;
    frame.set_drive(std::move(request));
    line.requester->ask(frame, [&line](const proto::Frame& answer) {
        const OnReply next = std::move(line.awaited.front());
        line.awaited.pop_front();
        next(replyIn<proto::NodeReply>(answer));
    });
    if (!sweeper_.isRunning()) {
        sweeper_.start(betweenLineSweeps, [this] { sweep(); });
    }
}

void NodeLines::lose(const Key& key, const Error& why) {
    for (OnReply& onReply : lines_.at(key).awaited) {
        strand_.post(lifetime_.guard([onReply = std::move(onReply), why] {
            onReply(fail(Fault::Unavailable, "{}", why.message));
        }));
    }
    lines_.erase(Key(key));
}

void NodeLines::sweep() {
    for (auto line = lines_.begin(); line != lines_.end();) {
        const bool idle =
            !std::exchange(line->second.usedLately, false) && line->second.awaited.empty();
        line = idle ? lines_.erase(line) : std::next(line);
    }
    if (!lines_.empty()) {
        sweeper_.start(betweenLineSweeps, [this] { sweep(); });
    }
}

} // namespace centipede::drive
