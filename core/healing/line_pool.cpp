#include "core/healing/line_pool.hpp"

namespace centipede {

std::unique_ptr<LinePool::Line> LinePool::take(const CameraId& node, const Endpoint& address,
                                               std::function<void()> onLost) {
    auto kept = idle_.extract(node);
    std::unique_ptr<Line> line = kept ? std::move(kept.mapped()) : nullptr;
    if (!line || line->lost || line->address != address) {
        line = std::make_unique<Line>(node, address);
        line->requester = std::make_unique<Requester>(
            strand_, transport_.dial(address, {Role::Node, node.text()}),
            [own = line.get()](const Error&) {
                own->lost = true;
                if (const auto tell = std::exchange(own->onLost, nullptr)) {
                    tell();
                }
            });
    }
    line->onLost = std::move(onLost);
    return line;
}

void LinePool::giveBack(std::unique_ptr<Line> line) {
    if (line->lost || idle_.size() >= mostIdle) {
        return;
    }
    line->onLost = nullptr;
    line->idleSince = strand_.now();
    const CameraId node = line->node;
    idle_.try_emplace(node, std::move(line));
    if (!sweeper_.isRunning()) {
        sweep();
    }
}

void LinePool::sweep() {
    std::erase_if(idle_, [this](const auto& each) {
        return each.second->lost || strand_.now() - each.second->idleSince >= idleLimit;
    });
    if (!idle_.empty()) {
        sweeper_.start(idleLimit / 8, [this] { sweep(); });
    }
}

} // namespace centipede
