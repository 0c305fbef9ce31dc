#include "ui/circles.hpp"

#include "core/base/text.hpp"
#include "core/planning/circles.hpp"
#include "ui/live/live_state.hpp"
#include "ui/wording.hpp"

namespace centipede::ui {

Circles::Circles(Session& session, maps::MapScene& scene) : session_(session), scene_(scene) {
    // Queued, so that the map has the new cameras first.
    connect(&session_, &Session::fleetChanged, this, &Circles::refresh, Qt::QueuedConnection);
    connect(&session_, &Session::viewChanged, this, &Circles::refresh, Qt::QueuedConnection);
    connect(this, &Circles::shownChanged, this, &Circles::refresh);
}

void Circles::refresh() {
    const auto& running = session_.view().desk;
    std::vector<std::string> names;
    if (shown_ && running) {
        for (const proto::Overview::Node& node : running->overview.nodes()) {
            names.push_back(
                node.standing() == proto::Overview::Node::ACTIVE ? node.record().circle() : "");
        }
    } else if (shown_ && session_.isOpen()) {
        names = circlesOf(session_.fleet());
    }
    names.resize(std::min(names.size(), scene_.cameras().size()));
    std::vector<maps::MapCircle> circles;
    for (std::vector<std::size_t>& members : membersOfCircles(names)) {
        circles.push_back({toQString(printable(names[members.front()])), std::move(members)});
    }
    QString summary = circles.empty() ? tr("No two nodes share a delay circle")
                                      : toQString(countOf(circles.size(), "delay circle"));
    if (!shown_) {
        summary.clear();
    }
    scene_.setCircles(std::move(circles));
    if (std::exchange(summary_, summary) != summary) {
        Q_EMIT changed();
    }
}

} // namespace centipede::ui
